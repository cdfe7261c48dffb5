"""Times and abundances, with what was done to the cultures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from predprey.series.experiment import Protocol, before_arrival, join_protocols, protocol_of_rows

AUTOCORRELATION_LIMIT = 0.5
SMALL_COUNT = 10
MOST_RUNS = 30  # each adds unknowns to a trajectory fit, whose steps cost their number cubed


def is_whole(values: np.ndarray) -> bool:
    return not (values % 1 > 0).any()


def least_count(values: np.ndarray, limit: float) -> float:
    """The smallest value that could have been counted, or 0 if that is unknown."""
    return limit or float(is_whole(values))


def zeros_are_counts(values: np.ndarray) -> bool:
    """Of values whose second axis is the species. A zero among whole numbers is a count if its
    species has small values too. Else it is more likely a density under a detection limit."""
    with_zeros = [own for own in values.swapaxes(0, 1) if (own == 0).any()]
    has_small = (((own > 0) & (own <= SMALL_COUNT)).any() for own in with_zeros)
    return is_whole(values) and bool(with_zeros) and all(has_small)


def _stand_in_logs(counts: np.ndarray, limit: float) -> np.ndarray:
    is_low = (counts < limit) | (counts == 0)
    return np.log(np.where(is_low, limit / 2 or np.nan, counts))


def _mean_of_repeats(values: np.ndarray) -> np.ndarray:
    repeats = np.isfinite(values).sum(axis=2)
    return np.nansum(values, axis=2) / np.where(repeats > 0, repeats, np.nan)


@dataclass(frozen=True)
class Series:
    """One run of an experiment, or several that share their parameters, one after another."""

    times: np.ndarray
    abundances: np.ndarray  # one row per time; NaN where a value is missing
    starts: tuple[int, ...] = (0,)  # the first row of each run
    # Where times repeat or zeros occur: the counts as written down, by row, species and repeat, the
    # largest first. `abundances` then holds their geometric mean, in whatever units.
    recorded: np.ndarray | None = None
    limit: float = 0.0  # a count under it is only known to be so; without one, a zero is missing
    protocol: Protocol | None = None  # unless the cultures were left alone

    def __post_init__(self) -> None:
        # The compiled code takes one memory layout only, and pandas hands out another.
        for name in "times", "abundances":
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=float, order="C"))
        if self.protocol and self.protocol.is_plain:
            object.__setattr__(self, "protocol", None)

    @classmethod
    def of_counts(
        cls, times: np.ndarray, counts: np.ndarray, starts: tuple[int, ...] = (0,), limit: float = 0
    ) -> "Series":
        """From counts by row, species and repeat."""
        if counts.shape[2] == 1 and not limit and not (counts == 0).any():
            return cls(times, counts[:, :, 0], starts)
        recorded = -np.sort(-counts, axis=2)
        means = _mean_of_repeats(_stand_in_logs(recorded, limit))
        return cls(times, np.exp(means), starts, recorded, limit)

    @classmethod
    def of_rows(cls, times: np.ndarray, values: np.ndarray, limit: float = 0) -> "Series":
        """One run, from rows in the order of time. Those of one time are repeated counts."""
        distinct, first, row = np.unique(times, return_index=True, return_inverse=True)
        repeat = np.arange(len(times)) - first[row]
        counts = np.full((len(distinct), values.shape[1], repeat.max() + 1), np.nan)
        counts[row, :, repeat] = values
        return cls.of_counts(distinct, counts, limit=limit)

    def with_counts(self, counts: np.ndarray, limit: float) -> "Series":
        """Other counts from the same cultures."""
        other = Series.of_counts(self.times, counts, self.starts, limit)
        return replace(other, protocol=self.protocol) if self.protocol else other

    @cached_property
    def full_protocol(self) -> Protocol:
        return self.protocol or Protocol.plain(*self.abundances.shape)

    @cached_property
    def first_rows(self) -> np.ndarray:
        """Where each species is added, by run and species; past the run's end if it never is."""
        starts = np.array(self.starts)
        return starts[:, None] + np.add.reduceat(self.full_protocol.absent.astype(int), starts)

    @cached_property
    def is_first(self) -> np.ndarray:
        """By row and species: whether this is where it is added."""
        first = self.first_rows.repeat(np.diff(self.edges), axis=0)
        return first == np.arange(len(self.times))[:, None]

    @cached_property
    def is_present(self) -> np.ndarray:
        """At any time, by run and species."""
        return self.first_rows < np.array(self.edges[1:])[:, None]

    @cached_property
    def is_uncounted(self) -> np.ndarray:
        """There, but never counted, by run and species."""
        return self.is_present & np.logical_and.reduceat(np.isnan(self.abundances), self.starts)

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
        return recorded if self.limit else np.where(recorded == 0, np.nan, recorded)

    @property
    def is_low(self) -> np.ndarray:
        return self.counts < self.limit

    @cached_property
    def count_logs(self) -> np.ndarray:
        """Of `counts`, in the units of `abundances`. Half the limit stands in for a low one."""
        if self.recorded is None:
            return self.logs[:, :, None]
        logs = _stand_in_logs(self.recorded, self.limit)
        return logs + (self.logs - _mean_of_repeats(logs))[:, :, None]

    def part(self, rows: slice) -> "Series":
        recorded = None if self.recorded is None else self.recorded[rows]
        protocol = self.protocol.part(rows) if self.protocol else None
        return Series(self.times[rows], self.abundances[rows], (0,), recorded, self.limit, protocol)

    @property
    def logs(self) -> np.ndarray:
        return np.log(self.abundances)

    @property
    def edges(self) -> tuple[int, ...]:
        return (*self.starts, len(self.times))

    @cached_property
    def runs(self) -> list["Series"]:
        return [self.part(slice(a, b)) for a, b in pairwise(self.edges)]

    @cached_property
    def interval(self) -> float:
        """The mean time between two rows of a run."""
        duration = sum(run.times[-1] - run.times[0] for run in self.runs)
        return float(duration / (len(self.times) - len(self.starts)))

    def predictable_rows(self, horizon: int) -> np.ndarray:
        """The rows that have a complete row `horizon` earlier in their own run, and no species
        added since."""
        rows = np.concatenate([np.arange(a + horizon, b) for a, b in pairwise(self.edges)])
        absent = self.full_protocol.absent[rows]
        return rows[(np.isfinite(self.abundances[rows - horizon]) | absent).all(axis=1)]


def join_runs(runs: Sequence[Series]) -> Series:
    if len(runs) == 1:
        return runs[0]
    starts = np.cumsum([0, *(len(run.times) for run in runs[:-1])])
    times, abundances = [run.times for run in runs], [run.abundances for run in runs]
    joined = Series(np.concatenate(times), np.vstack(abundances), tuple(starts.tolist()))
    if any(run.protocol for run in runs):
        joined = replace(joined, protocol=join_protocols([run.full_protocol for run in runs]))
    if all(run.recorded is None for run in runs):
        return joined
    recorded = np.full((*joined.abundances.shape, max(x.counts.shape[2] for x in runs)), np.nan)
    for start, run in zip(starts, runs, strict=True):
        recorded[start : start + len(run.times), :, : run.counts.shape[2]] = run.as_recorded
    return replace(joined, recorded=recorded, limit=runs[0].limit)


def one_run(
    times: np.ndarray,
    values: np.ndarray,
    limit: float = 0,
    leading_zeros: str = "counted",
    removal: np.ndarray | None = None,
    inputs: Mapping[str, np.ndarray] | None = None,
) -> Series:
    """From rows in the order of time. Zeros before a species is added are no counts."""
    if removal is None and not inputs and (leading_zeros == "counted" or values.all()):
        return Series.of_rows(times, values, limit)
    absent = before_arrival(times, values, least_count(values, limit), leading_zeros)
    shares = np.zeros(len(times)) if removal is None else removal
    protocol = protocol_of_rows(times, absent, shares, inputs or {})
    return replace(
        Series.of_rows(times, np.where(absent, np.nan, values), limit), protocol=protocol
    )


def autocorrelation_horizon(series: Series) -> int:
    """The smallest lag, in rows, at which every species' autocorrelation is under 0.5."""
    runs = [np.ma.masked_invalid(run.abundances) for run in series.runs]
    centred = [np.ma.filled(run - run.mean(axis=0), 0.0) for run in runs]
    variation = sum((run**2).sum(axis=0) for run in centred)
    longest = max(1, max(map(len, centred)) // 2)
    for lag in range(1, longest):
        covariation = sum((run[lag:] * run[:-lag]).sum(axis=0) for run in centred)
        if np.all((covariation < AUTOCORRELATION_LIMIT * variation) | (variation == 0)):
            return lag
    return longest
