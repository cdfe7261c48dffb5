"""The numbers behind the figures that show single series (the paper's Figs. 1, 2 and 4)."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.dynamics.equilibrium import find_equilibria
from predprey.fitting.fit import objectives_at
from predprey.fitting.options import FitOptions, Horizon
from predprey.fitting.task import Task, build_task
from predprey.kernels.columns import column_logs
from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model
from predprey.series.experiment import Experiment
from predprey.series.series import Series
from predprey.simulation.noise import simulate_run, with_errors
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import logger
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.fits import FitBatch, split_series
from predprey.studies.simulated.series import noise_of

CURVE_POINTS = 400
SLICE_FACTORS = np.linspace(0.7, 1.3, 121)
SLICE_SERIES = 100
COLLAPSE = 10  # times below the noise-free path
SLICE_PERIODS = 2.5  # as the sampler's two oscillations and the rise before them

_SLICE_COLUMNS = ["value", "height", "model", "loss", "parameter", "true_value"]
_HEIGHT_COLUMNS = ["model", "loss", "replicate", "height"]
_CURVE_COLUMNS = ["series", "true_model", "model", "loss", "kind", "segment", "time", "species"]


def _long(times: np.ndarray, values: np.ndarray, species: list[str], **labels: Any) -> pd.DataFrame:
    wide = pd.DataFrame(values, columns=species).assign(_time=times)
    long = wide.melt("_time", var_name="species", value_name="abundance")
    return long.rename(columns={"_time": "time"}).assign(**labels)


def _noise_free(
    model: Model, values: np.ndarray, start: np.ndarray, times: np.ndarray
) -> np.ndarray:
    logs = log_trajectories(model, values, start, times)[0]
    return column_logs(
        model, values, Experiment.undisturbed(times, len(model.columns)), times, logs
    )


def _fitted_curves(series: pd.DataFrame, true: Model, fitter: FitBatch) -> pd.DataFrame:
    """The first series of the true model at the highest noise, and one fit to it."""
    own = series[(series["true_model"] == true.name) & (series["noise"] == series["noise"].max())]
    rows = own[own["series"] == own["series"].iloc[0]]
    model, species, loss = fitter.model, fitter.species, fitter.loss
    fit = fitter.fit_series(split_series(rows)[0])
    times, observed, lag = rows["time"].to_numpy(), rows[species].to_numpy(), fit["horizon"]
    observed = np.where(observed > 0, observed, np.nan)  # a count of zero has no logarithm
    parts = [_long(times, observed, species, kind="observed", segment=0)]
    if fit["status"] == "ok":
        values = np.array([fit[name] for name in model.parameters])
        starts = observed[:-lag] if lag else [[fit[name] for name in model.initial_names]]
        for first, start in enumerate(starts):
            if np.isnan(start).any():
                continue
            end, points = (times[first + lag], 30) if lag else (times[-1], CURVE_POINTS)
            fine = np.linspace(times[first], end, points)
            path = np.exp(_noise_free(model, values, np.log(start), fine))
            parts.append(_long(fine, path, species, kind="fitted", segment=first))
    labels = {"series": fit["series"], "true_model": true.name, "model": model.name, "loss": loss}
    return pd.concat(parts).assign(**labels)[[*_CURVE_COLUMNS, "abundance"]]


def _slice_cases(
    model: Model, sets: pd.DataFrame
) -> Iterator[tuple[np.ndarray, np.ndarray, float]]:
    """The model's own example if it oscillates, then its first parameter set."""
    if set(model.example) == set(model.parameters + model.initial_names):
        values = np.array([model.example[name] for name in model.parameters])
        initial = np.array([model.example[name] for name in model.initial_names])
        eigenvalue = find_equilibria(model, values, initial).eigenvalue[0]
        if eigenvalue.imag > abs(eigenvalue.real):
            yield values, initial, SLICE_PERIODS * 2 * math.pi / eigenvalue.imag
    row = sets[sets["true_model"] == model.name].iloc[0]
    values, initial = (
        row[list(x)].to_numpy(float) for x in (model.parameters, model.initial_names)
    )
    yield values, initial, row["duration"]


def _slices(task: Task, truth: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """The loss above each slice's own minimum, by parameter and factor, on the paper's scale."""
    count = len(task.model.parameters)
    truth = np.insert(truth, count, [task.observation_cv] * len(task.noises.names))
    points = np.tile(truth[: len(task.names)], (count, len(factors), 1))
    for j in range(count):
        points[j, :, j] *= factors
    heights = objectives_at(task, points.reshape(-1, len(task.names))).reshape(count, -1)
    heights = np.minimum(heights, 1e300)
    scale = math.log1p(task.observation_cv**2) ** (task.loss.law.power / 2)
    scale = 1.0 if task.loss.law.is_weighted or task.loss.process.is_likelihood else scale
    return (heights - heights.min(axis=1, keepdims=True)) / scale


class ComputeExamples(Stage):
    seed: int
    true_models: list[Equations]
    cross_fits: list[FitBatch]  # a rival for each true model
    two_kinds: list[FitBatch]  # of fit, for the first true model
    noise_levels: list[float]
    samples: int
    losses: list[str]
    horizon: Horizon
    euler_steps: int
    noise_term: str

    def _slice_tables(
        self, model: Model, values: np.ndarray, initial: np.ndarray, duration: float
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Each loss along each parameter, the others at their true values: in
        full for a typical series, and as the slices' median height for many."""
        level = max(self.noise_levels)
        design, truth = Design("", self.samples, level, level), np.concatenate([values, initial])
        experiment, starts = design.experiment(duration, len(model.columns)), np.log(initial)
        rng, noise = (
            generator_for(self.seed, "slices"),
            noise_of(design, self.euler_steps, self.noise_term),
        )
        drawn = [
            with_errors(
                simulate_run(model, values, experiment, starts, noise, rng).logs, noise, rng
            )
            for _ in range(SLICE_SERIES)
        ]
        options = FitOptions(horizon=self.horizon)

        def slices(number: int, loss: str, factors: np.ndarray) -> np.ndarray:
            task = build_task(model, Series(experiment, drawn[number]), loss, options, None, level)
            return _slices(task, truth, factors)

        heights = [
            (model.name, loss, number, np.median(slices(number, loss, SLICE_FACTORS[::10])))
            for number in range(SLICE_SERIES)
            for loss in self.losses
        ]
        # Typical: at the median distance from the noise-free path, of those that do not collapse.
        exact = _noise_free(model, values, starts, experiment.times)
        errors = np.log(drawn) - exact
        persisting = max(1, int((errors.min(axis=(1, 2)) > -math.log(COLLAPSE)).sum()))
        typical = np.argsort((errors**2).sum(axis=(1, 2)))[persisting // 2]
        curves = [
            pd.DataFrame({"value": value * SLICE_FACTORS, "height": height}).assign(
                model=model.name, loss=loss, parameter=name, true_value=value
            )
            for loss in self.losses
            for name, value, height in zip(
                model.parameters, values, slices(typical, loss, SLICE_FACTORS), strict=True
            )
        ]
        return pd.concat(curves), pd.DataFrame(heights, columns=_HEIGHT_COLUMNS)

    def _loss_slices(self, sets: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
        """For the last true model. A figure that cannot be made must not cost the report."""
        model = self.true_models[-1]
        for case in _slice_cases(model, sets):
            try:
                return self._slice_tables(model, *case)
            except ValueError as error:
                logger.warning("No loss slices at these parameters: %s", error)
        return pd.DataFrame(columns=_SLICE_COLUMNS), pd.DataFrame(columns=_HEIGHT_COLUMNS)

    def run(self, work: Work) -> None:
        firsts = [read_parquet(path, where=("parameter_set", 0)) for path in work.inputs]
        sets, series, true = pd.concat(firsts[::2]), pd.concat(firsts[1::2]), self.true_models
        slices, heights = self._loss_slices(sets)
        crossed = zip(true, self.cross_fits, strict=True)
        tables = {
            "fig1_cross_fits": pd.concat(_fitted_curves(series, *pair) for pair in crossed),
            "fig2_two_kinds_of_fit": pd.concat(
                _fitted_curves(series, true[0], fitter) for fitter in self.two_kinds
            ),
            "fig4_loss_slices": slices,
            "loss_heights": heights,
        }
        work.write_tables(tables)
