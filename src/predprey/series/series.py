"""The counts of an experiment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from predprey.series.detection import Limit, by_column
from predprey.series.experiment import (
    Experiment,
    Handling,
    before_arrival,
    experiment_of_rows,
    join_experiments,
)
from predprey.series.volumes import checked_volumes

AUTOCORRELATION_LIMIT = 0.5
SMALL_COUNT = 10
MOST_RUNS = 30  # each adds unknowns to a trajectory fit, whose steps cost their number cubed


def is_whole(values: np.ndarray) -> bool:
    return not (values % 1 > 0).any()


def least_count(values: np.ndarray, limit: Limit) -> np.ndarray:
    """By column, the smallest value that could have been counted, or 0 if that is unknown."""
    limits = by_column(limit, values.shape[1])
    return np.where(limits > 0, limits, float(is_whole(values)))


def zeros_are_counts(values: np.ndarray) -> bool:
    """Of values whose second axis is the species. A zero among whole numbers is a count if its
    species has small values too. Else it is more likely a density under a detection limit."""
    with_zeros = [own for own in values.swapaxes(0, 1) if (own == 0).any()]
    has_small = (((own > 0) & (own <= SMALL_COUNT)).any() for own in with_zeros)
    return is_whole(values) and bool(with_zeros) and all(has_small)


def _beside(counts: np.ndarray, limit: Limit) -> np.ndarray:
    """The limits, to set against counts by row, species and repeat."""
    return by_column(limit, counts.shape[1])[:, None]


def _stand_in_logs(counts: np.ndarray, limit: Limit) -> np.ndarray:
    limits = _beside(counts, limit)
    is_low = (counts < limits) | (counts == 0)
    return np.log(np.where(is_low, np.where(limits > 0, limits / 2, np.nan), counts))


def _mean_of_repeats(values: np.ndarray) -> np.ndarray:
    repeats = np.isfinite(values).sum(axis=2)
    return np.nansum(values, axis=2) / np.where(repeats > 0, repeats, np.nan)


@dataclass(frozen=True)
class Series:
    """One run of an experiment, or several that share their parameters, one after another."""

    experiment: Experiment
    abundances: np.ndarray  # one row per time; NaN where a value is missing
    # With repeats, zeros or volumes: the counts as written down, by row, species and repeat, the
    # largest first. `abundances` then holds their geometric mean per volume, in whatever units.
    recorded: np.ndarray | None = None
    limit: Limit = 0.0  # a count under it is only known to be so; without one, a zero is missing

    def __post_init__(self) -> None:
        # The compiled code takes one memory layout only, and pandas hands out another.
        object.__setattr__(self, "abundances", np.array(self.abundances, dtype=float, order="C"))

    @classmethod
    def undisturbed(cls, times: ArrayLike, abundances: np.ndarray) -> "Series":
        return cls(Experiment.undisturbed(times, np.shape(abundances)[1]), abundances)

    @classmethod
    def of_counts(cls, experiment: Experiment, counts: np.ndarray, limit: Limit = 0) -> "Series":
        """From counts by row, species and repeat."""
        sampled = experiment.sampled
        if counts.shape[2] == 1 and not limit and sampled is None and not (counts == 0).any():
            return cls(experiment, counts[:, :, 0])
        order = np.argsort(-counts, axis=2, kind="stable")
        recorded = np.take_along_axis(counts, order, axis=2)
        if sampled is not None:
            sampled = np.take_along_axis(np.broadcast_to(sampled, counts.shape), order, axis=2)
            experiment = replace(experiment, sampled=sampled)
        means = _mean_of_repeats(_stand_in_logs(recorded, limit) - np.log(experiment.volumes))
        return cls(experiment, np.exp(means), recorded, limit)

    @property
    def times(self) -> np.ndarray:
        return self.experiment.times

    @property
    def starts(self) -> tuple[int, ...]:
        return self.experiment.starts

    @property
    def edges(self) -> tuple[int, ...]:
        return self.experiment.edges

    @property
    def interval(self) -> float:
        return self.experiment.interval

    @cached_property
    def is_complete(self) -> bool:
        """Whether every row has a value of every species, which spares much work."""
        return bool(np.isfinite(self.abundances).all())

    @cached_property
    def is_uncounted(self) -> np.ndarray:
        """There, but never counted, by run and species."""
        is_empty = np.logical_and.reduceat(np.isnan(self.abundances), self.starts)
        return self.experiment.is_present & is_empty

    @property
    def is_never_counted(self) -> np.ndarray:
        """In any run, though it was there, by species."""
        return np.isnan(self.abundances).all(axis=0) & self.is_uncounted.any(axis=0)

    @property
    def as_recorded(self) -> np.ndarray:
        return self.abundances[:, :, None] if self.recorded is None else self.recorded

    @cached_property
    def counts(self) -> np.ndarray:
        """Those that are data, by row, species and repeat."""
        recorded = self.as_recorded
        return np.where((recorded == 0) & (_beside(recorded, self.limit) == 0), np.nan, recorded)

    @property
    def is_low(self) -> np.ndarray:
        return self.counts < _beside(self.counts, self.limit)

    @cached_property
    def count_logs(self) -> np.ndarray:
        """Of `counts`, in the units of `abundances`. Half the limit stands in for a low one."""
        if self.recorded is None:
            return self.logs[:, :, None]
        logs = _stand_in_logs(self.recorded, self.limit) - np.log(self.experiment.volumes)
        return logs + (self.logs - _mean_of_repeats(logs))[:, :, None]

    def part(self, rows: slice) -> "Series":
        recorded = None if self.recorded is None else self.recorded[rows]
        return Series(self.experiment.part(rows), self.abundances[rows], recorded, self.limit)

    @property
    def logs(self) -> np.ndarray:
        return np.log(self.abundances)

    @property
    def runs(self) -> list["Series"]:
        return [self] if len(self.starts) == 1 else self._parts

    @cached_property
    def _parts(self) -> list["Series"]:
        return [self.part(slice(a, b)) for a, b in pairwise(self.edges)]

    @property
    def last_counted_row(self) -> int:
        return int(np.flatnonzero(np.isfinite(self.abundances).any(axis=1))[-1])

    def predictable_rows(self, horizon: int) -> np.ndarray:
        """The rows that have a complete row `horizon` earlier in their own run, and no species
        added since."""
        rows = np.concatenate([np.arange(a + horizon, b) for a, b in pairwise(self.edges)])
        if self.is_complete:
            return rows
        absent = self.experiment.absent[rows]
        return rows[(np.isfinite(self.abundances[rows - horizon]) | absent).all(axis=1)]


@dataclass(frozen=True)
class Case:
    """A series with the names that its user gave it."""

    label: str
    series: Series
    names: list[str]  # of the time, then of each species
    runs: list[str]


def join_runs(runs: Sequence[Series]) -> Series:
    if len(runs) == 1:
        return runs[0]
    experiment = join_experiments([run.experiment for run in runs])
    abundances = np.vstack([run.abundances for run in runs])
    if all(run.recorded is None for run in runs):
        return Series(experiment, abundances)
    recorded = np.full((*abundances.shape, max(run.counts.shape[2] for run in runs)), np.nan)
    for start, run in zip(experiment.starts, runs, strict=True):
        recorded[start : start + len(run.times), :, : run.counts.shape[2]] = run.as_recorded
    return Series(experiment, abundances, recorded, runs[0].limit)


def one_run(
    times: np.ndarray,
    values: np.ndarray,
    limit: Limit = 0,
    leading_zeros: str = "counted",
    handling: Handling | None = None,
) -> Series:
    """From rows in the order of time. Those of one time are repeated counts, and zeros before a
    species is added are no counts."""
    is_left_alone = (handling is None or handling.is_empty) and values.all()
    if is_left_alone and not limit and (times[1:] > times[:-1]).all():
        return Series.undisturbed(times, values)  # as below, at a tenth of the cost
    distinct, first, row = np.unique(times, return_index=True, return_inverse=True)
    if handling is None and (leading_zeros == "counted" or values.all()):
        experiment = Experiment.undisturbed(distinct, values.shape[1])
    else:
        absent = before_arrival(times, values, least_count(values, limit), leading_zeros)
        experiment = experiment_of_rows(times, absent, handling or Handling())
        values = np.where(absent, np.nan, values)
    repeat = np.arange(len(times)) - first[row]
    counts = np.full((len(distinct), values.shape[1], repeat.max() + 1), np.nan)
    counts[row, :, repeat] = values
    if handling and handling.sampled is not None:
        sampled = np.ones(counts.shape)
        sampled[row, :, repeat] = checked_volumes(handling.sampled, values, times)
        experiment = replace(experiment, sampled=sampled)
    return Series.of_counts(experiment, counts, limit)


def _centred(values: np.ndarray) -> np.ndarray:
    """About each column's mean, and 0 where a value is missing."""
    is_seen = np.isfinite(values)
    means = values.sum(axis=0, where=is_seen) / np.maximum(is_seen.sum(axis=0), 1)
    return np.where(is_seen, values - means, 0.0)


def autocorrelation_horizon(series: Series) -> int:
    """The smallest lag, in rows, at which every species' autocorrelation is under 0.5."""
    centred = [_centred(run.abundances) for run in series.runs]
    variation = sum((run**2).sum(axis=0) for run in centred)
    longest = max(1, max(map(len, centred)) // 2)
    for lag in range(1, longest):
        covariation = sum((run[lag:] * run[:-lag]).sum(axis=0) for run in centred)
        if np.all((covariation < AUTOCORRELATION_LIMIT * variation) | (variation == 0)):
            return lag
    return longest
