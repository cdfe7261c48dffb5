"""The box to search, from the data's own scales and each parameter's dimensions."""

import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from predprey.fitting.errors.noises import Noises
from predprey.fitting.priors import Priors, holding_prior, prior_of
from predprey.fitting.problem import Space
from predprey.models.by_run import shared_name
from predprey.models.dimensions import Dimensions, infer_dimensions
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
NOISE_RANGE = (1e-3, 5.0)  # of the observation CV, and of the process noise over one interval
# A delay: from this share of a sampling interval, which is as good as none, to this of the series.
SHORTEST_DELAY, LONGEST_DELAY = 0.01, 1 / 3
LINEAR_SPAN = 6.0  # coordinates across a bounded parameter that may be zero or negative


def check_named(option: str, given: Iterable[str], names: Sequence[str]) -> None:
    if unknown := [name for name in given if name not in names]:
        raise ValueError(
            f"{option} names {unknown[0]!r}, which is unknown. {suggest(unknown[0], names)}"
        )


def _duration(series: Series) -> float:
    return max(float(np.ptp(run.times)) for run in series.runs)


def check_delays_fit(model: Model, series: Series, given: Bounds) -> None:
    least = {name: max(low, 0) for name, (low, _) in {**model.bounds, **given}.items()}
    for name in model.delay_parameters & given.keys():
        if -math.inf < given[name][0] < 0:
            raise ValueError(f"The delay {name} cannot be negative. Raise its lower bound to 0.")
    for delay in (lag.args[1] for lag in model.lags):
        shortest = float(delay) if delay.is_number else least.get(str(delay), 0)
        if shortest >= _duration(series):
            raise ValueError(
                f"A delay of {model.name} is at least {shortest:g}, but the series lasts only "
                f"{_duration(series):g}, so it would show nothing of it. Check the unit of time."
            )


def _steepest_slope(series: Series) -> float:
    steepest = 0.0
    for run in series.runs:
        steepest = max(steepest, 1.0 / (run.times[-1] - run.times[0]))
        tracks = [(run.times, run.logs.T)]
        if not run.is_complete:
            tracks = [(run.times[np.isfinite(x)], x[np.isfinite(x)]) for x in run.logs.T]
        for times, logs in tracks:
            slopes = (logs[..., 1:] - logs[..., :-1]) / (times[1:] - times[:-1])
            steepest = max(steepest, abs(slopes).max(initial=0.0))
    return steepest


def log_extremes(model: Model, series: Series, given: Bounds) -> np.ndarray:
    """Each species' smallest and largest log. One that is never seen takes the bounds given for
    its start, or else the other species' extremes."""
    logs, extremes = series.logs, []
    if series.is_complete:
        return np.array([logs.min(axis=0), logs.max(axis=0)]).T
    for name, own in zip(model.initial_names, logs.T, strict=True):
        if np.isnan(own).all():
            ends = [math.log(end) for end in given.get(name, ()) if 0 < end < math.inf]
            own = np.array(ends) if ends else logs
        extremes.append((np.nanmin(own), np.nanmax(own)))
    return np.array(extremes)


def _unit_ranges(series: Series, extremes: np.ndarray) -> np.ndarray:
    """The plausible logs of the unit of time and of each species, as rows of (low, high)."""
    rate = _steepest_slope(series)
    time = -math.log(rate * RATE_RANGE[1]), -math.log(rate / RATE_RANGE[0])
    below, above = map(math.log, ABUNDANCE_RANGE)
    return np.array([time, *((low - below, high + above) for low, high in extremes.tolist())])


def _input_logs(model: Model, series: Series) -> np.ndarray:
    """What the sizes of the inputs add to each parameter's log."""
    if not model.inputs:
        return np.zeros(len(model.parameters))
    sizes = [np.abs(series.experiment.inputs[name]).max() or 1.0 for name in model.inputs]
    return infer_dimensions(model).input_powers @ np.log(sizes)


def typical_sizes(model: Model, series: Series, given: Bounds, values: np.ndarray) -> np.ndarray:
    """Each parameter's size if the steepest log slope is the unit of rate, and each species'
    largest value is its unit. NaN for an exponent, and for one that need not be positive. Units
    that depend on an exponent take it from `values`."""
    dimensions, count = infer_dimensions(model), len(model.parameters)
    units = [-math.log(_steepest_slope(series)), *log_extremes(model, series, given)[:, 1]]
    logs = dimensions.powers @ units + (dimensions.coupling @ units) @ values[:count]
    logs += _input_logs(model, series)
    has_size = [model.is_positive(x) and x not in dimensions.exponents for x in model.parameters]
    return np.where(has_size, np.exp(logs), np.nan)


def _initial_box(
    model: Model,
    series: Series,
    given: Bounds,
    priors: Priors,
    extremes: np.ndarray,
    is_fitted: np.ndarray,
) -> list[list[float]]:
    margin, box = math.log(INITIAL_RANGE), []
    for run, are_fitted in zip(series.runs, is_fitted, strict=True):
        for i, (name, ends) in enumerate(zip(model.initial_names, extremes, strict=True)):
            first = run.logs[run.experiment.first_rows[0, i] :, i][:1].tolist()
            low, high = first * 2 if first and math.isfinite(first[0]) else ends
            if not are_fitted[i]:
                box.append([low, low])  # not used: it is absent, or starts from its first count
            else:
                usual = holding_prior(name, priors, [low - margin, high + margin])
                box.append(log_range(name, given.get(name, (0, math.inf)), *usual))
    return box


def given_for(noise: str, given: Bounds) -> tuple[float, float]:
    """Bounds on a kind of noise hold for each species that has none of its own."""
    return given.get(noise, given.get(shared_name(noise), (0, math.inf)))


@lru_cache(maxsize=256)
def fit_dimensions(model: Model, noises: Noises) -> Dimensions:
    """The model's, and after them those of the filter's noises."""
    dimensions, added = infer_dimensions(model), (0, len(noises.names))
    if not noises.names:
        return dimensions
    powers = np.pad(dimensions.powers, (added, (0, 0)))
    powers[noises.places(model, noises.process), 0] = -0.5  # per root of a unit of time
    coupling = np.pad(dimensions.coupling, (added, added, (0, 0)))
    return dataclasses.replace(dimensions, powers=powers, coupling=coupling)


def log_range(name: str, given: tuple[float, float], low: float, high: float) -> list[float]:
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


def build_space(
    model: Model,
    series: Series,
    given: Bounds,
    noises: Noises,
    fitted_starts: np.ndarray,
    priors: Priors,
) -> Space:
    """`fitted_starts` says by run and species which initial abundances are unknowns. If any is,
    each has a coordinate."""
    extremes = log_extremes(model, series, given)
    dimensions, units = fit_dimensions(model, noises), _unit_ranges(series, extremes)
    centres, half_widths = (units[:, 0] + units[:, 1]) / 2, (units[:, 1] - units[:, 0]) / 2
    coupling = dimensions.coupling @ centres
    unit, count = np.zeros(len(coupling)), len(model.parameters)
    middles = (dimensions.powers[:count] @ centres + _input_logs(model, series)).tolist()
    # Independent uncertainties add in squares.
    halves = np.sqrt(np.square(dimensions.typical_powers) @ np.square(half_widths)).tolist()
    box, is_coupled = [], coupling.any(axis=1).tolist()
    for j, name in enumerate(model.parameters):
        half = halves[j] or math.log(PURE_NUMBER_RANGE)
        ends = [middles[j] - half, middles[j] + half]
        if name in dimensions.exponents and not dimensions.typical_powers[j].any():
            ends = list(np.log(EXPONENT_BOUNDS))
        limits = given.get(name, model.bounds.get(name))
        if name in model.delay_parameters:
            ends = list(
                np.log([SHORTEST_DELAY * series.interval, LONGEST_DELAY * _duration(series)])
            )
            if limits is not None and _duration(series) < limits[1] < math.inf:
                limits = limits[0], _duration(series)
        if (limits is not None or prior_of(name, priors)) and is_coupled[j]:
            ends = [end + coupling[j].sum() for end in ends]
            coupling[j] = 0.0
        ends = holding_prior(name, priors, ends)
        if limits is not None and not model.is_positive(name):
            limits = np.where(np.isfinite(limits), limits, model.bounds[name]).tolist()
            if limits[0] > limits[1]:
                raise ValueError(f"Give {name!r} two finite bounds, not {given[name]}.")
            unit[j] = (limits[1] - limits[0]) / LINEAR_SPAN or 1.0
            ends = [end / unit[j] for end in limits]
        elif limits is not None:
            ends = log_range(name, limits, *ends)
        box.append(ends)
    for j, name in enumerate(noises.names, len(box)):
        limits = given_for(name, given)
        unit[j] = float(limits == (0, 0))  # a noise of zero has no logarithm
        usual = np.log(NOISE_RANGE) + dimensions.powers[j, 0] * math.log(series.interval)
        usual = holding_prior(name, priors, usual)
        box.append([0.0, 0.0] if unit[j] else log_range(name, limits, *usual))
    if fitted_starts.any():
        box += _initial_box(model, series, given, priors, extremes, fitted_starts)
    low, high = np.array(box).T.copy()
    faster = np.zeros(len(box))
    faster[: len(unit)] = np.where(unit > 0, 0.0, -dimensions.powers[:, 0])
    return Space(low, high, unit, coupling, faster)


def to_values(space: Space, x: np.ndarray) -> np.ndarray:
    """The parameters, then any initial abundances, at one point or at each row of `x`."""
    count = len(space.unit)
    values = np.exp(np.minimum(x, 700))
    own = np.where(space.unit > 0, x[..., :count] * space.unit, values[..., :count])
    values[..., :count] = own * np.exp(own @ space.coupling.T)
    return values


def to_coordinates(space: Space, values: np.ndarray) -> np.ndarray:
    """Of one point, or of each row."""
    count = len(space.unit)
    linear = np.flatnonzero(space.unit > 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        x = np.log(values)
    x[..., :count] -= values[..., :count] @ space.coupling.T
    x[..., linear] = values[..., linear] / space.unit[linear]
    return x
