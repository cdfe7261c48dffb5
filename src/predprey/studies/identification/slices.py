"""Each loss along one parameter at a time, with the others at their true values (Fig. 4)."""

import itertools
import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from predprey.dynamics.equilibrium import find_equilibria
from predprey.fitting.fit import objectives_at
from predprey.fitting.options import FitOptions, Horizon
from predprey.fitting.task import Task, build_task
from predprey.models.model import Model
from predprey.series.experiment import Experiment
from predprey.series.series import Series
from predprey.simulation.noise import simulate_run, with_errors
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import logger
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet
from predprey.studies.identification.dips import measure_dips
from predprey.studies.identification.noise_free import noise_free_logs
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.series import noise_of

SLICE_FACTORS = np.linspace(0.7, 1.3, 121)
SLICE_SERIES = 100
TOLERANCE = 1e-5  # ample for a width, at half the cost of the usual one
COLLAPSE = 10  # times below the noise-free path
SLICE_PERIODS = 2.5  # as the sampler's two oscillations and the rise before them

SLICE_TABLES = {
    "fig4_loss_slices": ["value", "height", "model", "loss", "parameter", "true_value"],
    "loss_heights": ["model", "loss", "replicate", "height"],
    "loss_dips": ["model", "loss", "replicate", "collapsed", "parameter", "minimum", "width"],
}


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
    """The loss above each slice's own minimum, by parameter and factor, on the paper's scale.

    The factors of the true values are one row for all parameters, or a row for each.
    """
    count = len(task.model.parameters)
    truth = np.insert(truth, count, [task.observation_cv] * len(task.noises.names))
    points = np.tile(truth[: len(task.names)], (count, factors.shape[-1], 1))
    points[range(count), :, range(count)] *= factors
    heights = objectives_at(task, points.reshape(-1, len(task.names)), TOLERANCE)
    heights = np.minimum(heights, 1e300).reshape(count, -1)
    scale = math.log1p(task.observation_cv**2) ** (task.loss.law.power / 2)
    scale = 1.0 if task.loss.law.is_weighted or task.loss.process.is_likelihood else scale
    return (heights - heights.min(axis=1, keepdims=True)) / scale


class ComputeSlices(Stage):
    seed: int
    model: Equations
    noise_levels: list[float]
    samples: int
    losses: list[str]
    horizon: Horizon
    euler_steps: int
    noise_term: str

    def _tables(
        self, values: np.ndarray, initial: np.ndarray, duration: float
    ) -> dict[str, pd.DataFrame]:
        """The slices in full for a typical series, and their heights and dips for many."""
        model, level = self.model, max(self.noise_levels)
        design, truth = Design("", self.samples, level, level), np.concatenate([values, initial])
        experiment = Experiment.undisturbed(design.times(duration), len(model.columns))
        starts = np.log(initial)
        rng = generator_for(self.seed, "slices")
        noise = noise_of(design, self.euler_steps, self.noise_term)
        drawn = [
            with_errors(
                simulate_run(model, values, experiment, starts, noise, rng).logs, noise, rng
            )
            for _ in range(SLICE_SERIES)
        ]
        errors = np.log(drawn) - noise_free_logs(model, values, starts, experiment.times)
        collapsed = errors.min(axis=(1, 2)) <= -math.log(COLLAPSE)
        # Typical: at the median distance from the noise-free path, of those that do not collapse.
        typical = np.argsort((errors**2).sum(axis=(1, 2)))[(~collapsed).sum() // 2]
        options = FitOptions(horizon=self.horizon)
        rows: dict[str, list[tuple[object, ...]]] = {name: [] for name in SLICE_TABLES}
        for number, loss in itertools.product(range(SLICE_SERIES), self.losses):
            task = build_task(model, Series(experiment, drawn[number]), loss, options, None, level)
            rise_at, labels = partial(_slices, task, truth), (model.name, loss, number)
            rows["loss_heights"].append((*labels, np.median(rise_at(SLICE_FACTORS[::10]))))
            dips = zip(model.parameters, *measure_dips(rise_at, len(values)), strict=True)
            rows["loss_dips"] += [(*labels, collapsed[number], *dip) for dip in dips]
            if number == typical:
                slices = zip(model.parameters, values, rise_at(SLICE_FACTORS), strict=True)
                rows["fig4_loss_slices"] += [
                    (value * factor, height, model.name, loss, name, value)
                    for name, value, heights in slices
                    for factor, height in zip(SLICE_FACTORS, heights, strict=True)
                ]
        return {name: pd.DataFrame(own, columns=SLICE_TABLES[name]) for name, own in rows.items()}

    def run(self, work: Work) -> None:
        # A figure that cannot be made must not cost the report.
        tables = {name: pd.DataFrame(columns=names) for name, names in SLICE_TABLES.items()}
        sets = pd.concat(read_parquet(path, where=("parameter_set", 0)) for path in work.inputs)
        for case in _slice_cases(self.model, sets):
            try:
                tables = self._tables(*case)
                break
            except ValueError as error:
                logger.warning("No loss slices at these parameters: %s", error)
        work.write_tables(tables)
