"""One fit, checked and set in the units that the search works in."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from predprey.fitting.bounds import (
    Bounds,
    build_space,
    check_bounds,
    fit_dimensions,
    given_for,
    has_initial,
    log_extremes,
    to_coordinates,
    to_values,
)
from predprey.fitting.errors.filter_law import PROCESS_NOISE, FilterLaw, all_noise_names
from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.errors.names import DEFAULT
from predprey.fitting.errors.registry import find_law, number_of
from predprey.fitting.losses import observation
from predprey.fitting.losses.loss import Loss
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.problem import Problem, Space, beginning, describe_data
from predprey.fitting.scorers import SCORERS
from predprey.kernels.schedule import is_driven
from predprey.kernels.source import Layout
from predprey.kernels.system import build_system
from predprey.models.by_run import ByRun, for_each_run, run_mark, split_by_run, start_name
from predprey.models.model import Model
from predprey.series.series import Series, autocorrelation_horizon

ASSUMED_CV = 0.1
ALIAS_CHOICES = ("exclude", "allow")
# Within these logs, no product in a model's derivatives overflows single precision.
SINGLE_SAFE_DATA, SINGLE_SAFE_PARAMETERS = 18.0, 36.0


class TooFewCounts(ValueError):
    pass


@dataclass(frozen=True)
class Task:
    model: Model
    loss: Loss
    series: Series
    horizon: int  # 0 for a loss without one
    observation_cv: float
    given: Bounds
    space: Space  # in the user's units
    scaled_series: Series
    scaled_space: Space
    shift: np.ndarray  # from the scaled coordinates to those of `space`
    allows_aliases: bool
    errors: FilterLaw

    @property
    def noise_names(self) -> tuple[str, ...]:
        return self.errors.noise_names(self.model) * self.loss.process.is_filter

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Of the coordinates. Runs after the first start from `N0[2]` and so on."""
        runs = len(self.series.starts) if has_initial(self.series, self.loss) else 0
        initial = (start_name(x, run) for run in range(runs) for x in self.model.initial_names)
        return (*self.model.parameters, *self.noise_names, *initial)

    @cached_property
    def in_use(self) -> np.ndarray:
        """Which coordinates matter: the filter fits the start only of a species it never sees."""
        used = np.ones(len(self.names), dtype=bool)
        if has_initial(self.series, self.loss):
            series = self.series
            is_fitted = series.is_uncounted if self.loss.process.is_filter else series.is_present
            used[len(self.space.unit) :] = is_fitted.ravel()
        return used

    @cached_property
    def _data(self) -> dict[str, Any]:
        return describe_data(self.model, self.scaled_series, self.horizon, self.errors)

    @cached_property
    def _allows_single(self) -> bool:
        space = self.scaled_space
        return bool(
            np.nanmax(np.abs(self.scaled_series.logs)) < SINGLE_SAFE_DATA
            and np.abs([space.low, space.high]).max() < SINGLE_SAFE_PARAMETERS
            and not self.series.full_protocol.absent.any()
        )

    def problem(self, derivatives: bool = True, squares: bool = False) -> Problem:
        """For the loss itself, or for the plain sum of `squares` that goes with it."""
        process, space = self.loss.process, self.scaled_space
        law = LOGNORMAL if squares else self.loss.law
        layout = Layout(
            by_parameters=derivatives,
            by_initial=derivatives and len(space.low) > len(space.unit),
            propagator=law.is_weighted,
            noises=len(self.noise_names),
            driven=is_driven(self.model, self.series),
        )
        return Problem(
            system=build_system(self.model, layout, self._allows_single),
            kind=SCORERS.index(process.squares if squares else self.loss.scorer),
            is_trajectory=process.fits_initial,
            is_likelihood=process.is_filter and not squares,
            error_unit=self.observation_cv if law.is_weighted else 1.0,
            error_power=float(law.power),
            space=space,
            size=len(space.low) * derivatives,
            residuals=len(self.predicted_logs),
            observation_cv=self.observation_cv,
            error_law=number_of(self.errors),
            first_noise=len(self.model.parameters),
            **self._data,
        )

    def easy_problem(self) -> Problem:
        """For the first steps of a search: a plain sum of squares, on the series' beginning."""
        if self.loss.process.is_filter:
            # A trajectory that is pulled toward the data is a crude filter at a third of the cost.
            return self.changed(loss=observation.LOSS).easy_problem()
        whole, part = self.problem(squares=True), beginning(self.scaled_series)
        if part is self.scaled_series or self.horizon > len(part.runs[0].times) // 4:
            return whole
        residuals = max(1, whole.residuals * len(part.times) // len(whole.times))
        data = describe_data(self.model, part, self.horizon, self.errors)
        return whole._replace(residuals=residuals, **data)

    def changed(self, **arguments: Any) -> "Task":
        """The same task but for these arguments of `prepare_task`."""
        kept = ("model", "series", "loss", "horizon", "observation_cv", "given", "allows_aliases")
        return prepare_task(**{x: getattr(self, x) for x in (*kept, "errors")} | arguments)

    def with_counts(self, counts: np.ndarray) -> "Task":
        """The same fit to other counts at the same times, by row, species and repeat."""
        other = self.series.with_counts(counts, self.series.limit)
        return _with_enough_counts(self.changed(series=_with_two_values(other)))

    def values(self, x: np.ndarray) -> np.ndarray:
        """Parameters in the user's units, from coordinates in the scaled space."""
        return to_values(self.space, np.clip(x + self.shift, self.space.low, self.space.high))

    def coordinates(self, values: np.ndarray) -> np.ndarray:
        return to_coordinates(self.space, values) - self.shift

    def point(self, parameters: Mapping[str, float]) -> np.ndarray:
        """The coordinates of a fit's estimates."""
        fallback = self.values(self.scaled_space.low)
        named = zip(self.names, fallback, strict=True)
        return self.coordinates(np.array([parameters.get(name, other) for name, other in named]))

    @property
    def unknowns(self) -> int:
        return int((self.space.high > self.space.low).sum())

    @cached_property
    def flat_ssq(self) -> float:
        """Of the logs about each species' mean."""
        seen = (logs[np.isfinite(logs)] for logs in self.series.count_logs.swapaxes(0, 1))
        return sum(float(logs.var()) * len(logs) for logs in seen if len(logs))

    @cached_property
    def predicted_logs(self) -> np.ndarray:
        """The observations that the loss has a residual for."""
        logs = self.series.count_logs.copy()
        if self.horizon:
            logs = logs[self.series.predictable_rows(self.horizon)]
        elif self.loss.process.is_filter:
            logs[self.series.is_first, 0] = np.nan
        return logs[np.isfinite(logs)]


def _snap(values: np.ndarray) -> np.ndarray:
    """Drops the last digits, in which a change of units shows, so the search takes one path."""
    return np.round(values * 2.0**32) / 2.0**32


def _rescale(
    model: Model, series: Series, noises: tuple[str, ...], given: Bounds, space: Space
) -> tuple[Series, Space, np.ndarray]:
    """The same fit in units near the data's size, and the shift of its coordinates."""
    dimensions, interval = fit_dimensions(model, noises), series.interval
    is_seen = np.isfinite(series.abundances).any(axis=0)
    sizes = np.nanmean(
        np.where(is_seen, series.logs, log_extremes(model, series, given).mean(axis=1)), axis=0
    )
    units = dimensions.freedom @ [math.log(interval), *sizes]
    is_exponent = dimensions.coupling.any(axis=(0, 2))
    if dimensions.coupling[space.unit > 0].any() or dimensions.powers[is_exponent].any():
        units[:] = 0.0  # such a change of units is no shift of the coordinates
    parameter_units = dimensions.powers @ units
    initial_units = np.resize(units[1:], len(space.low) - len(space.unit))
    shift = np.concatenate([np.where(space.unit > 0, 0.0, parameter_units), initial_units])
    origin = (
        np.repeat(series.times[list(series.starts)], np.diff(series.edges)) * model.is_autonomous
    )
    steps = _snap((series.times - origin) / interval)
    times = steps * math.exp(_snap(np.log(interval) - units[0]))
    scaled_space = space._replace(
        low=_snap(space.low - shift),
        high=_snap(space.high - shift),
        unit=space.unit * np.exp(-parameter_units),
        coupling=_snap(space.coupling - dimensions.coupling @ units),
    )
    abundances = np.exp(_snap(series.logs - units[1:]))
    return replace(series, times=times, abundances=abundances), scaled_space, shift


def _check_horizon(horizon: int | str, series: Series) -> int:
    if isinstance(horizon, str) and horizon == "auto":
        return autocorrelation_horizon(series)
    is_number = isinstance(horizon, numbers.Real) and not isinstance(horizon, bool)
    rows = int(np.diff(series.edges).max())
    if not is_number or horizon not in range(1, rows):
        raise ValueError(
            f"horizon must be 'auto' or a whole number of rows from 1 to {rows - 1}, "
            f"not {horizon!r}."
        )
    return int(horizon)


def prepare_task(
    model: Model,
    series: Series,
    loss: Loss,
    horizon: int,
    observation_cv: float,
    given: Bounds,
    allows_aliases: bool,
    errors: FilterLaw,
) -> Task:
    noises = errors.noise_names(model) * loss.process.is_filter
    space = build_space(model, series, given, loss, noises)
    scaled = _rescale(model, series, noises, given, space)
    return Task(
        model, loss, series, horizon, observation_cv, given, space, *scaled, allows_aliases, errors
    )


def build_task(
    model: Model,
    series: Series,
    loss_name: str,
    horizon: int | str = "auto",
    observation_cv: float = ASSUMED_CV,
    bounds: Bounds | None = None,
    aliases: str = "exclude",
    errors: str = DEFAULT,
    by_run: ByRun | None = None,
) -> Task:
    """`observation_cv` weights cb1 and cb2. The filter's noises are fixed through `bounds`, and it
    alone follows `errors`."""
    loss = find_loss(loss_name)
    law = find_law(errors if loss.process.is_filter else DEFAULT)
    series = _with_two_values(law.read(series))
    if not isinstance(aliases, str) or aliases not in ALIAS_CHOICES:
        raise ValueError(f"aliases must be 'exclude' or 'allow', not {aliases!r}.")
    lag = _check_horizon(horizon, series) if loss.process.has_horizon else 0
    for name in (x for x in model.inputs if x not in series.full_protocol.inputs):
        raise ValueError(f"{model.name} needs the input {name!r}. Give a value for each row.")
    names = model.parameters + model.initial_names + all_noise_names(model)
    if by_run and (split := tuple(x for x in model.parameters if x in by_run.names)):
        model, series = split_by_run(model, split, by_run.labels), _with_run_marks(series)
    given = for_each_run(model, check_bounds(bounds, names + model.parameters))
    is_exact = any(given_for(x, given) == (0, 0) for x in law.cv_names(model))
    is_exact = is_exact and not law.adds_scatter
    if loss.process.is_filter and is_exact and given.get(PROCESS_NOISE) == (0, 0):
        raise ValueError("With no noise of either kind there is no likelihood. Leave one free.")
    task = prepare_task(model, series, loss, lag, observation_cv, given, aliases == "allow", law)
    return _with_enough_counts(task, f"The {loss_name} loss")


def _with_run_marks(series: Series) -> Series:
    runs = np.arange(len(series.starts)).repeat(np.diff(series.edges))
    marks = {run_mark(run): (runs == run).astype(float) for run in range(len(series.starts))}
    protocol = series.full_protocol
    return replace(series, protocol=replace(protocol, inputs={**protocol.inputs, **marks}))


def _with_two_values(series: Series) -> Series:
    if any(np.isfinite(run.abundances).sum(axis=0).max() < 2 for run in series.runs):
        raise TooFewCounts("A run has under two values above zero. Give a detection limit.")
    return series


def _with_enough_counts(task: Task, subject: str = "The loss") -> Task:
    residuals, unknowns = len(task.predicted_logs), task.unknowns
    if residuals <= unknowns:
        cure = "Use a longer series or a simpler model."
        if task.horizon:
            cure = (
                "It predicts only from rows in which every species is counted. Use a longer "
                "series, a shorter horizon, or the observation or state_space loss."
            )
        raise TooFewCounts(
            f"{subject} has {residuals} values to match here, too few for the "
            f"{unknowns} unknowns of {task.model.name}. {cure}"
        )
    return task
