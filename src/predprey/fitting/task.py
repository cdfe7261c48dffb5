"""One fit, checked and set in the units that the search works in."""

import math
import numbers
from dataclasses import dataclass

import numpy as np

from predprey.fitting.bounds import Bounds, build_space, check_bounds, to_coordinates, to_values
from predprey.fitting.losses.names import Loss, find_loss
from predprey.fitting.problem import Problem, Space, build_problem
from predprey.kernels.source import Layout
from predprey.kernels.system import build_system
from predprey.models.dimensions import infer_dimensions
from predprey.models.model import Model
from predprey.series.series import Series, autocorrelation_horizon

# Within these logs, no product in a model's derivatives overflows single precision.
SINGLE_SAFE_DATA, SINGLE_SAFE_PARAMETERS = 12.0, 25.0


@dataclass(frozen=True)
class Task:
    model: Model
    loss: Loss
    series: Series
    horizon: int  # 0 for a whole trajectory
    observation_cv: float
    space: Space  # in the user's units
    scaled_series: Series
    scaled_space: Space
    shift: np.ndarray  # from the scaled coordinates to those of `space`

    @property
    def names(self) -> tuple[str, ...]:
        return self.model.parameters + self.model.initial_names * self.loss.fits_initial

    def problem(self, kind: int, layout: Layout) -> Problem:
        space, series = self.scaled_space, self.scaled_series
        allow_single = (
            np.nanmax(np.abs(series.logs)) < SINGLE_SAFE_DATA
            and np.abs([space.low, space.high]).max() < SINGLE_SAFE_PARAMETERS
        )
        system = build_system(self.model, layout, bool(allow_single))
        return build_problem(system, kind, space, series, self.horizon, self.observation_cv)

    def values(self, x: np.ndarray) -> np.ndarray:
        """Parameters in the user's units, from coordinates in the scaled space."""
        return to_values(self.space, np.clip(x + self.shift, self.space.low, self.space.high))

    def coordinates(self, values: np.ndarray) -> np.ndarray:
        return to_coordinates(self.space, values) - self.shift

    @property
    def unknowns(self) -> int:
        return int((self.space.high > self.space.low).sum())

    @property
    def predicted_logs(self) -> np.ndarray:
        """The observations that the loss has a residual for."""
        logs = self.series.logs
        if self.horizon:
            logs = logs[self.horizon :][np.isfinite(logs[: -self.horizon]).all(axis=1)]
        return logs[np.isfinite(logs)]


def _snap(values: np.ndarray) -> np.ndarray:
    """Drops the last digits, in which a change of units shows, so the search takes one path."""
    return np.round(values * 2.0**32) / 2.0**32


def _rescale(model: Model, series: Series, space: Space) -> tuple[Series, Space, np.ndarray]:
    """The same fit in units near the data's size, and the shift of its coordinates."""
    dimensions = infer_dimensions(model)
    interval = (series.times[-1] - series.times[0]) / (len(series.times) - 1)
    units = dimensions.freedom @ [math.log(interval), *np.nanmean(series.logs, axis=0)]
    is_exponent = dimensions.coupling.any(axis=(0, 2))
    if dimensions.coupling[space.unit > 0].any() or dimensions.powers[is_exponent].any():
        units[:] = 0.0  # such a change of units is no shift of the coordinates
    parameter_units = dimensions.powers @ units
    shift = np.concatenate([np.where(space.unit > 0, 0.0, parameter_units), units[1:]])
    shift = shift[: len(space.low)]
    origin = series.times[0] if model.is_autonomous else 0.0
    steps = _snap((series.times - origin) / interval)
    times = steps * math.exp(_snap(np.log(interval) - units[0]))
    scaled_space = space._replace(
        low=_snap(space.low - shift),
        high=_snap(space.high - shift),
        unit=space.unit * np.exp(-parameter_units),
        coupling=_snap(space.coupling - dimensions.coupling @ units),
    )
    return Series(times, np.exp(_snap(series.logs - units[1:]))), scaled_space, shift


def _check_horizon(horizon: int | str, series: Series) -> int:
    if isinstance(horizon, str) and horizon == "auto":
        return autocorrelation_horizon(series)
    is_number = isinstance(horizon, numbers.Real) and not isinstance(horizon, bool)
    if not is_number or horizon not in range(1, len(series.times)):
        raise ValueError(
            f"horizon must be 'auto' or a whole number of rows from 1 to {len(series.times) - 1}, "
            f"not {horizon!r}."
        )
    return int(horizon)


def build_task(
    model: Model,
    series: Series,
    loss_name: str,
    horizon: int | str,
    observation_cv: float,
    bounds: Bounds | None,
) -> Task:
    loss = find_loss(loss_name)
    lag = 0 if loss.fits_initial else _check_horizon(horizon, series)
    given = check_bounds(bounds, model.parameters + model.initial_names)
    space = build_space(model, series, given, loss.fits_initial)
    task = Task(model, loss, series, lag, observation_cv, space, *_rescale(model, series, space))
    residuals, unknowns = len(task.predicted_logs), task.unknowns
    if residuals <= unknowns:
        cure = ", a shorter horizon or the observation loss" if lag else " or a simpler model"
        raise ValueError(
            f"The {loss_name} loss has {residuals} values to match here, too few for the "
            f"{unknowns} unknowns of {model.name}. Use a longer series{cure}."
        )
    return task
