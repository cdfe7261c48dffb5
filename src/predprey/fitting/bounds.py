"""The box to search, from the data's own scales and each parameter's dimensions."""

import math
from collections.abc import Mapping

import numpy as np

from predprey.fitting.problem import Space
from predprey.models.dimensions import infer_dimensions
from predprey.models.model import Model
from predprey.models.yaml_file import suggest
from predprey.series.series import Series

Bounds = Mapping[str, tuple[float, float]]

# How far a scale may lie from the data's, as factors below and above.
RATE_RANGE = (100.0, 30.0)  # from the steepest log slope
ABUNDANCE_RANGE = (10.0, 100.0)  # from the smallest and the largest value
PURE_NUMBER_RANGE = 100.0
EXPONENT_BOUNDS = (0.1, 5.0)
INITIAL_RANGE = 5.0  # from the first value
LINEAR_SPAN = 6.0  # coordinates across a bounded parameter that may be zero or negative


def check_bounds(bounds: Bounds | None, names: tuple[str, ...]) -> dict[str, tuple[float, float]]:
    if bounds is not None and not isinstance(bounds, Mapping):
        raise ValueError('bounds must be a dict, such as {"e": (0.001, 1)}.')
    checked = {}
    for name, pair in (bounds or {}).items():
        if name not in names:
            raise ValueError(f"bounds names {name!r}, which is unknown. {suggest(name, names)}")
        try:
            low, high = (float(end) for end in pair)
        except (TypeError, ValueError):
            low = high = math.nan
        if not low <= high or low == math.inf or high == -math.inf:
            raise ValueError(f"The bounds of {name!r} must be (low, high), in order, not {pair!r}.")
        checked[name] = (low, high)
    return checked


def _steepest_slope(series: Series) -> float:
    steepest = 1.0 / (series.times[-1] - series.times[0])
    for logs in series.logs.T:
        seen = np.isfinite(logs)
        steepest = max(steepest, np.abs(np.diff(logs[seen]) / np.diff(series.times[seen])).max())
    return steepest


def _unit_ranges(series: Series) -> np.ndarray:
    """The plausible logs of the unit of time and of each species, as rows of (low, high)."""
    rate, logs = _steepest_slope(series), series.logs
    low = np.nanmin(logs, axis=0) - math.log(ABUNDANCE_RANGE[0])
    high = np.nanmax(logs, axis=0) + math.log(ABUNDANCE_RANGE[1])
    time = -math.log(rate * RATE_RANGE[1]), -math.log(rate / RATE_RANGE[0])
    return np.vstack([time, np.column_stack([low, high])])


def _initial_range(series: Series, species: int) -> tuple[float, float]:
    logs = series.logs[:, species]
    margin = math.log(INITIAL_RANGE)
    if np.isnan(logs[0]):
        return np.nanmin(logs) - margin, np.nanmax(logs) + margin
    return logs[0] - margin, logs[0] + margin


def _log_range(name: str, given: tuple[float, float], low: float, high: float) -> list[float]:
    """The given bounds as logs. An open end (0 or inf) falls back on the data's bound."""
    if given[1] <= 0 or given[0] < 0:
        raise ValueError(
            f"{name!r} is positive, so its bounds cannot be {given}. "
            "To allow a parameter to be zero or less, give it such bounds in the model file."
        )
    span = high - low
    if given[1] < math.inf:
        high = math.log(given[1])
        low = min(low, high - span / 2)
    if given[0] > 0:
        low = math.log(given[0])
        high = high if given[1] < math.inf else max(high, low + span / 2)
    return [low, high]


def build_space(model: Model, series: Series, given: Bounds, fits_initial: bool) -> Space:
    dimensions, units = infer_dimensions(model), _unit_ranges(series)
    centres, half_widths = units.mean(axis=1), np.diff(units)[:, 0] / 2
    coupling = dimensions.coupling @ centres
    unit = np.zeros(len(model.parameters))
    box = []
    for j, name in enumerate(model.parameters):
        centre = dimensions.powers[j] @ centres
        # Independent uncertainties add in squares.
        typical_powers = dimensions.powers[j] + dimensions.coupling[j].sum(axis=0)
        half = float(np.linalg.norm(typical_powers * half_widths)) or math.log(PURE_NUMBER_RANGE)
        ends = [centre - half, centre + half]
        if name in dimensions.exponents and not typical_powers.any():
            ends = list(np.log(EXPONENT_BOUNDS))
        limits = given.get(name, model.bounds.get(name))
        if limits is not None and coupling[j].any():
            ends = [end + coupling[j].sum() for end in ends]
            coupling[j] = 0.0
        if limits is not None and not model.is_positive(name):
            limits = np.where(np.isfinite(limits), limits, model.bounds[name]).tolist()
            if limits[0] > limits[1]:
                raise ValueError(f"Give {name!r} two finite bounds, not {given[name]}.")
            unit[j] = (limits[1] - limits[0]) / LINEAR_SPAN or 1.0
            ends = [end / unit[j] for end in limits]
        elif limits is not None:
            ends = _log_range(name, limits, *ends)
        box.append(ends)
    for i, name in enumerate(model.initial_names if fits_initial else ()):
        box.append(_log_range(name, given.get(name, (0, math.inf)), *_initial_range(series, i)))
    low, high = np.array(box).T.copy()
    faster = np.zeros(len(box))
    faster[: len(unit)] = np.where(unit > 0, 0.0, -dimensions.powers[:, 0])
    return Space(low, high, unit, coupling, faster)


def to_values(space: Space, x: np.ndarray) -> np.ndarray:
    """The parameters, then any initial abundances, at search coordinates `x`."""
    count = len(space.unit)
    values = np.exp(np.minimum(x, 700))
    values[:count] = np.where(space.unit > 0, x[:count] * space.unit, values[:count])
    values[:count] *= np.exp(space.coupling @ values[:count])
    return values


def to_coordinates(space: Space, values: np.ndarray) -> np.ndarray:
    count = len(space.unit)
    linear = np.flatnonzero(space.unit > 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        x = np.log(values)
    x[:count] -= space.coupling @ values[:count]
    x[linear] = values[linear] / space.unit[linear]
    return x
