"""What the compiled search needs to know about one fit."""

import math
from itertools import pairwise
from statistics import median
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.schedule import ABSENT_LOG, by_species, schedule_of
from predprey.kernels.system import System
from predprey.models.model import Model
from predprey.series.series import Series, autocorrelation_horizon, join_runs

if TYPE_CHECKING:
    from predprey.fitting.errors.law import Law

LOG, COUNT = range(2)  # the last axis of `Problem.counts`
LOW_START_VARIANCE = 1.0  # of a log that is only known to lie under a limit, about half that limit
FLAT = 1e-12  # a sum of squared logs that is only rounding
AMPLE_HORIZON = 4  # rows until the autocorrelation halves, which is some 24 samples per cycle
# The beginning of a series stands for the whole if it has so many rows, some six cycles, and this
# share of each species' range.
ENOUGH_ROWS, ENOUGH_HORIZONS, ENOUGH_RANGE = 200, 36, 0.5


class Space(NamedTuple):
    """The box searched: the parameters' coordinates, then each run's log initial abundances if
    they are fitted.

    A parameter with a `unit` is `unit * x`. Any other is `exp(x + coupling @ parameters)`.
    """

    low: np.ndarray
    high: np.ndarray
    unit: np.ndarray
    coupling: np.ndarray
    faster: np.ndarray  # the direction in which the same dynamics run faster


class Problem(NamedTuple):
    system: System
    size: int  # the coordinates that derivatives are taken by: all, or none
    plain_system: System  # the same without derivatives
    kind: int  # the number of its scorer
    is_trajectory: bool
    is_likelihood: bool  # the filter's
    is_weighted: bool  # by each prediction's sensitivity to its start
    error_unit: float  # a small residual costs (its size over this) to the `error_power`
    error_power: float
    space: Space
    times: np.ndarray
    logs: (
        np.ndarray
    )  # by species, of the column that leads it, as a mean over repeats; NaN where missing
    filled: np.ndarray  # the same with gaps interpolated, to find starts
    counts: np.ndarray  # by column; see `stacked_counts`
    leads: np.ndarray  # each species' column, or -1
    leading_rows: np.ndarray  # whose count only starts the filter, by run and column
    column_species: np.ndarray  # the one that each column leads, or -1
    edges: np.ndarray  # each run's first row, and then the number of rows
    first_rows: np.ndarray  # where each species is added, by run and species
    schedule: np.ndarray  # see kernels/schedule.py
    horizon: int
    is_predicted: np.ndarray  # for each row, whether it is, from one horizon earlier
    residuals: int
    observation_cv: float
    error_law: int  # the number of the filter's
    process_places: np.ndarray  # of each species' noise, among the system's parameters
    cv_places: np.ndarray  # of each column's
    start_places: np.ndarray  # of the CV that each species' start is as uncertain as, or -1
    prior_mean: np.ndarray  # of the filter, by run and species; NaN where it is fitted
    prior_variance: np.ndarray  # beyond the observation error's
    turning: np.ndarray  # the part of each change between rows that circles the data's centre
    longest_stretch: float  # integrated in one go, in typical intervals
    intervals: float  # between samples, that the predictions cover in all
    priors: np.ndarray  # that weigh a likelihood: each coordinate's mean and precision, or no rows

    @property
    def stack_entries(self) -> int:
        """At most: a descent holds four matrices over the coordinates, and a few vectors."""
        return self.system.stack_entries + 5 * (len(self.space.low) + 2) ** 2


@compiled
def without_derivatives(problem: Problem) -> Problem:
    return Problem(problem.plain_system, 0, *problem[2:])


class Scoring(NamedTuple):
    """Which loss to compute, and how carefully."""

    kind: int
    tolerance: float
    step_limit: float  # per typical interval; a candidate that needs more fails
    pull: float = 0.0  # the share of its residual by which a trajectory returns to the data
    speed: float = 1.0  # how many times faster than the data the slopes should circle
    turn_limit: float = math.inf  # per interval; a descent that reaches it goes no further


@entry_point
def _fill_turning(logs: np.ndarray, is_known: np.ndarray, turning: np.ndarray) -> None:
    """Each species' changes, less their straight-line regression on its level."""
    for i in range(logs.shape[1]):
        count = changes = levels = products = squares = 0.0
        for row in range(len(turning)):
            if is_known[row]:
                change = logs[row + 1, i] - logs[row, i]
                level = (logs[row + 1, i] + logs[row, i]) / 2
                count, changes, levels = count + 1, changes + change, levels + level
                products, squares = products + level * change, squares + level * level
        variation = squares - levels * levels / count
        slope = (products - levels * changes / count) / variation if variation > FLAT else 0.0
        for row in range(len(turning)):
            change = logs[row + 1, i] - logs[row, i] - changes / count
            level = (logs[row + 1, i] + logs[row, i]) / 2 - levels / count
            turning[row, i] = change - slope * level if is_known[row] else math.nan


def _turning(logs: np.ndarray, starts: tuple[int, ...]) -> np.ndarray:
    """NaN where there is no change to go by."""
    is_known = np.isfinite(logs[1:] + logs[:-1]).all(axis=1)
    for start in starts[1:]:
        is_known[start - 1] = False
    turning = np.empty((len(logs) - 1, logs.shape[1]))
    _fill_turning(logs, is_known, turning)
    return turning


def _interpolated(series: Series) -> np.ndarray:
    """Its logs, with the gaps in each run filled."""
    filled = series.logs
    if series.is_complete and series.experiment.is_undisturbed:
        return filled
    for first, end in pairwise(series.edges):
        times = series.times[first:end]
        for logs in filled[first:end].T:
            seen = np.isfinite(logs)
            if seen.any() and not seen.all():
                logs[~seen] = np.interp(times[~seen], times[seen], logs[seen])
    return np.where(series.experiment.absent, np.nan, filled)


def _fixed_factor(model: Model, species: int) -> float:
    """Between a species and its column, if that is a plain number."""
    column = model.columns[model.leading_columns[species]]
    ratio = column.formula / model.species_symbols[species]
    return float(ratio) if ratio.is_number else 1.0


def species_series(model: Model, series: Series) -> Series:
    """Each of the model's species with the counts of the column that leads it, or with none."""
    if not model.observe:
        return series
    leads = np.array(model.leading_columns)
    scales = np.array([_fixed_factor(model, i) if x >= 0 else np.nan for i, x in enumerate(leads)])
    recorded = series.recorded
    if recorded is not None:
        recorded = np.where(leads[:, None] < 0, np.nan, recorded[:, leads])
    abundances = series.abundances[:, leads] / scales
    limit = series.limit
    if isinstance(limit, tuple):
        limit = tuple(limit[lead] for lead in leads)
    return Series(by_species(model, series.experiment), abundances, recorded, limit)


def column_fields(model: Model, series: Series) -> dict[str, np.ndarray]:
    """Those of a Problem that tie the columns to the species."""
    return {
        "counts": stacked_counts(series),
        "leads": np.array(model.leading_columns),
        "leading_rows": series.experiment.first_rows,
        "column_species": np.array([x.species if x.leads else -1 for x in model.columns]),
    }


def stacked_counts(series: Series) -> np.ndarray:
    """By row, column and repeat: each count's log, and the count in the user's units. One under
    the limit has the log of half that limit, and is 0."""
    stacked = np.empty((*series.counts.shape, 2))
    stacked[..., LOG], stacked[..., COUNT] = series.count_logs, series.counts
    if series.limit:
        stacked[series.is_low, COUNT] = 0.0
    return stacked


def filter_prior(series: Series, law: "Law") -> tuple[np.ndarray, np.ndarray]:
    """A species starts at its first count in the run. If it was there before that count, the start
    is as uncertain as the species is variable."""
    if series.is_complete and series.recorded is None and series.experiment.is_undisturbed:
        starts = list(series.starts)
        return series.logs[starts], law.added_variance(series.abundances[starts])
    rows = series.experiment.first_rows * series.experiment.is_present
    species = np.arange(rows.shape[1])
    means, first = _interpolated(series)[rows, species], (rows, species, 0)
    is_counted = np.isfinite(series.count_logs[first])
    added = law.added_variance(series.counts[first]) + LOW_START_VARIANCE * series.is_low[first]
    variances = np.where(is_counted, added, 0.0)
    if (is_late := ~is_counted & np.isfinite(means)).any():
        variances += is_late * np.ma.masked_invalid(series.logs).var(axis=0).filled(0)
    means = np.where(is_counted, series.count_logs[first], means)
    return np.where(series.experiment.is_present, means, ABSENT_LOG), variances


def _intervals_covered(series: Series, horizon: int) -> float:
    """A row without any count is no sample."""
    if series.is_complete:
        rows = len(series.predictable_rows(horizon or 1))
        return float(max(1, rows * (horizon or 1)))
    samples = np.isfinite(series.abundances).any(axis=1).cumsum()
    if horizon:
        last = series.predictable_rows(horizon)
        first = last - horizon
    else:
        first, last = np.array(series.starts), np.array(series.edges[1:]) - 1
    return float(max(1, (samples[last] - samples[first]).sum()))


def _longest_stretch(series: Series, horizon: int) -> float:
    """In typical intervals. Denser sampling of the same dynamics lengthens the horizon in rows,
    but calls for no more steps, so there the typical interval is taken as longer."""
    lag, runs = max(horizon, 1), series.runs
    longest = max((run.times[lag:] - run.times[:-lag]).max(initial=0) for run in runs)
    typical = median(b - a for run in runs for a, b in pairwise(run.times.tolist()))
    if horizon > AMPLE_HORIZON:
        typical *= max(1.0, min(horizon, autocorrelation_horizon(series)) / AMPLE_HORIZON)
    return float(longest / typical)


def beginning(series: Series) -> Series:
    """As much of a long series as it takes to rank the starts of a search."""
    if all(len(run.times) <= ENOUGH_ROWS for run in series.runs):
        return series
    rows = max(ENOUGH_ROWS, ENOUGH_HORIZONS * autocorrelation_horizon(series))
    part = join_runs([run.part(slice(rows)) for run in series.runs])
    ranges = [np.ma.masked_invalid(x.logs).ptp(axis=0).filled(0) for x in (part, series)]
    return part if (ranges[0] >= ENOUGH_RANGE * ranges[1]).all() else series


def describe_data(model: Model, counted: Series, horizon: int, law: "Law") -> dict[str, Any]:
    """The fields of a Problem that only depend on the series."""
    series = species_series(model, counted)
    filled = _interpolated(series)
    is_predicted = np.zeros(len(filled), dtype=bool)
    if horizon:
        is_predicted[series.predictable_rows(horizon)] = True
    return {
        "times": series.times,
        "logs": series.logs,
        "filled": filled,
        **column_fields(model, counted),
        "edges": np.array(series.edges),
        "first_rows": series.experiment.first_rows,
        "schedule": schedule_of(model, series.experiment),
        "horizon": horizon,
        "is_predicted": is_predicted,
        **dict(zip(("prior_mean", "prior_variance"), filter_prior(series, law), strict=True)),
        "start_places": np.full(len(model.species), -1),
        "turning": _turning(filled, series.starts),
        "longest_stretch": _longest_stretch(series, horizon),
        "intervals": _intervals_covered(series, horizon),
    }
