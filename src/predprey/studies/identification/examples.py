"""The numbers behind the figures that show single series (the paper's Figs. 1, 2 and 4)."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.dynamics.equilibrium import find_equilibria
from predprey.fitting.fit import objectives_at
from predprey.fitting.task import Task, build_task
from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.series.series import Series
from predprey.simulation.noise import simulate_series
from predprey.studies.identification.columns import species_columns
from predprey.studies.identification.designs import Design
from predprey.studies.identification.fits import fit_series, split_series
from predprey.studies.identification.series import noise_of
from predprey.studies.job import Settings, logger
from predprey.studies.seeds import generator_for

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


def _fitted_curves(
    series: pd.DataFrame, true: Model, fitted: int, loss: str, settings: Settings
) -> pd.DataFrame:
    """The first series of the true model at the highest noise, and one fit to it."""
    own = series[(series["true_model"] == true.name) & (series["noise"] == series["noise"].max())]
    rows, species = own[own["series"] == own["series"].iloc[0]], list(species_columns(true))
    model = load_model(settings["fitted_models"][fitted])
    own_settings = settings | {"loss": loss, "bounds": settings["bounds"][fitted]}
    fit = fit_series(split_series(rows)[0], species, model, own_settings)
    times, observed, lag = rows["time"].to_numpy(), rows[species].to_numpy(), fit["horizon"]
    parts = [_long(times, observed, species, kind="observed", segment=0)]
    if fit["status"] == "ok":
        values = np.array([fit[name] for name in model.parameters])
        starts = observed[:-lag] if lag else [[fit[name] for name in model.initial_names]]
        for first, start in enumerate(starts):
            end, points = (times[first + lag], 30) if lag else (times[-1], CURVE_POINTS)
            fine = np.linspace(times[first], end, points)
            path = np.exp(log_trajectories(model, values, np.log(start), fine)[0])
            parts.append(_long(fine, path, species, kind="fitted", segment=first))
    labels = {"series": fit["series"], "true_model": true.name, "model": model.name, "loss": loss}
    return pd.concat(parts).assign(**labels)[[*_CURVE_COLUMNS, "abundance"]]


def _fitted_index(settings: Settings, true: Model, same: bool) -> int:
    names = [load_model(source).name for source in settings["fitted_models"]]
    return next((i for i, name in enumerate(names) if (name == true.name) == same), 0)


def _cross_fits(series: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    return pd.concat(
        _fitted_curves(series, true, _fitted_index(settings, true, False), "observation", settings)
        for true in map(load_model, settings["true_models"])
    )


def _two_kinds_of_fit(series: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    true = load_model(settings["true_models"][0])
    return pd.concat(
        _fitted_curves(series, true, _fitted_index(settings, true, True), loss, settings)
        for loss in ("observation", "process")
    )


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
    if task.loss.process.is_filter:
        truth = np.insert(truth, count, [task.observation_cv] * 2)
    points = np.tile(truth[: len(task.names)], (count, len(factors), 1))
    for j in range(count):
        points[j, :, j] *= factors
    heights = objectives_at(task, points.reshape(-1, len(task.names))).reshape(count, -1)
    heights = np.minimum(heights, 1e300)
    scale = math.log1p(task.observation_cv**2) ** (task.loss.law.power / 2)
    scale = 1.0 if task.loss.law.is_weighted or task.loss.process.is_filter else scale
    return (heights - heights.min(axis=1, keepdims=True)) / scale


def _slice_tables(
    model: Model, values: np.ndarray, initial: np.ndarray, duration: float, settings: Settings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each loss along each parameter, the others at their true values: in
    full for a typical series, and as the slices' median height for many."""
    level = max(settings["noise_levels"])
    truth, times = np.concatenate([values, initial]), np.linspace(0, duration, settings["samples"])
    rng, noise = (
        generator_for(settings["seed"], "slices"),
        noise_of(Design("", 0, level, level), settings),
    )
    drawn = [
        simulate_series(model, values, initial, times, noise, rng)[0] for _ in range(SLICE_SERIES)
    ]

    def slices(number: int, loss: str, factors: np.ndarray) -> np.ndarray:
        series = Series(times, drawn[number])
        return _slices(
            build_task(model, series, loss, settings["horizon"], level, None), truth, factors
        )

    heights = [
        (model.name, loss, number, np.median(slices(number, loss, SLICE_FACTORS[::10])))
        for number in range(SLICE_SERIES)
        for loss in settings["losses"]
    ]
    # Typical: at the median distance from the noise-free path, among series that do not collapse.
    exact = log_trajectories(model, values, np.log(initial), times)
    errors = np.log(drawn) - exact
    persisting = max(1, int((errors.min(axis=(1, 2)) > -math.log(COLLAPSE)).sum()))
    typical = np.argsort((errors**2).sum(axis=(1, 2)))[persisting // 2]
    curves = [
        pd.DataFrame({"value": value * SLICE_FACTORS, "height": height}).assign(
            model=model.name, loss=loss, parameter=name, true_value=value
        )
        for loss in settings["losses"]
        for name, value, height in zip(
            model.parameters, values, slices(typical, loss, SLICE_FACTORS), strict=True
        )
    ]
    return pd.concat(curves), pd.DataFrame(heights, columns=_HEIGHT_COLUMNS)


def _loss_slices(sets: pd.DataFrame, settings: Settings) -> tuple[pd.DataFrame, pd.DataFrame]:
    """For the last true model. One figure that cannot be made must not cost a study its report."""
    model = load_model(settings["true_models"][-1])
    for case in _slice_cases(model, sets):
        try:
            return _slice_tables(model, *case, settings)
        except ValueError as error:
            logger.warning("No loss slices at these parameters: %s", error)
    return pd.DataFrame(columns=_SLICE_COLUMNS), pd.DataFrame(columns=_HEIGHT_COLUMNS)


def example_tables(
    sets: pd.DataFrame, series: pd.DataFrame, settings: Settings
) -> dict[str, pd.DataFrame]:
    slices, heights = _loss_slices(sets, settings)
    return {
        "fig1_cross_fits": _cross_fits(series, settings),
        "fig2_two_kinds_of_fit": _two_kinds_of_fit(series, settings),
        "fig4_loss_slices": slices,
        "loss_heights": heights,
    }
