"""Times and abundances, checked before any compiled code sees them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

AUTOCORRELATION_LIMIT = 0.5
SMALL_COUNT = 10
MOST_RUNS = 30  # each adds unknowns to a trajectory fit, whose steps cost their number cubed


def is_whole(values: np.ndarray) -> bool:
    return not (values % 1 > 0).any()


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

    def __post_init__(self) -> None:
        # The compiled code takes one memory layout only, and pandas hands out another.
        for name in "times", "abundances":
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=float, order="C"))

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
        return Series(self.times[rows], self.abundances[rows], (0,), recorded, self.limit)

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
        """The rows that have a complete row `horizon` earlier in their own run."""
        rows = np.concatenate([np.arange(a + horizon, b) for a, b in pairwise(self.edges)])
        return rows[np.isfinite(self.abundances[rows - horizon]).all(axis=1)]


def join_runs(runs: Sequence[Series]) -> Series:
    starts = np.cumsum([0, *(len(run.times) for run in runs[:-1])])
    times, abundances = [run.times for run in runs], [run.abundances for run in runs]
    joined = Series(np.concatenate(times), np.vstack(abundances), tuple(starts.tolist()))
    if all(run.recorded is None for run in runs):
        return joined
    recorded = np.full((*joined.abundances.shape, max(x.counts.shape[2] for x in runs)), np.nan)
    for start, run in zip(starts, runs, strict=True):
        recorded[start : start + len(run.times), :, : run.counts.shape[2]] = run.as_recorded
    return replace(joined, recorded=recorded, limit=runs[0].limit)


def as_numbers(values: ArrayLike, name: str) -> np.ndarray:
    """A fresh array of floats, with masked entries as NaN."""
    if type(values) is np.ndarray and values.dtype == float:
        return values.copy()
    try:
        kind = np.asarray(values).dtype.kind
        if kind not in "mMc":
            return np.array(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan), order="C")
    except (TypeError, ValueError):
        pass
    raise ValueError(
        f"{name} must hold plain numbers, in rows of equal length. "
        "Write missing values as NaN, and dates as days since the start."
    )


def check_times(times: ArrayLike, may_repeat: bool = False) -> np.ndarray:
    checked = as_numbers(times, "The times")
    if checked.ndim != 1 or checked.size == 0:
        raise ValueError(f"The times must be one list of numbers, not of shape {checked.shape}.")
    if not np.isfinite(checked).all():
        row = int(np.argmin(np.isfinite(checked))) + 1
        raise ValueError(f"The time in row {row} is missing or infinite. Remove that row.")
    if (is_early := np.diff(checked) < 0 if may_repeat else np.diff(checked) <= 0).any():
        row = int(np.argmax(is_early)) + 1
        cure = "or label separate runs with `runs`" if may_repeat else "and give each time once"
        raise ValueError(
            f"The times must increase, but row {row + 1} has {checked[row]:g} after "
            f"{checked[row - 1]:g}. Sort the rows, {cure}."
        )
    return checked


def _rows_by_run(runs: ArrayLike, count: int) -> list[np.ndarray]:
    labels = np.asarray(runs, dtype=object)
    if labels.shape != (count,):
        raise ValueError(f"runs needs one label for each of the {count} rows.")
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows.setdefault(str(label), []).append(row)
    if len(rows) > MOST_RUNS:
        raise ValueError(f"At most {MOST_RUNS} runs can be fitted jointly, not {len(rows)}.")
    return [np.array(own) for own in rows.values()]


def check_series(
    times: ArrayLike,
    abundances: ArrayLike,
    species: tuple[str, ...],
    runs: ArrayLike | None = None,
    limit: float = 0,
) -> Series:
    """A species may be missing throughout. Rows with the same label in `runs` form one run."""
    if runs is None:
        times = check_times(times, may_repeat=True)
    checked_times = as_numbers(times, "The times").ravel()
    values = as_numbers(abundances, "The abundances")
    if values.ndim == 1 and len(species) == 1:
        values = values[:, None]
    shape = (len(checked_times), len(species))
    if values.shape != shape:
        cure = " Transpose them." if values.shape == shape[::-1] else ""
        raise ValueError(
            f"The abundances need one row per time and one column per species "
            f"({', '.join(species)}), so shape {shape}, not {values.shape}.{cure}"
        )
    for row, column in np.argwhere((values < 0) | np.isinf(values))[:1]:
        raise ValueError(
            f"{species[column]} is {values[row, column]:g} in row {row + 1}, but abundances must "
            "be positive and finite. Correct it, or mark it as missing (NaN)."
        )
    groups = [np.arange(len(values))] if runs is None else _rows_by_run(runs, len(values))
    parts = [
        Series.of_rows(check_times(checked_times[rows], may_repeat=True), values[rows], limit)
        for rows in groups
    ]
    for rows, part in zip(groups, parts, strict=True):
        if np.isfinite(part.as_recorded).any(axis=2).sum(axis=0).max() < 2:
            raise ValueError(
                f"The series that starts in row {rows[0] + 1} has fewer than two values of every "
                "species. Give at least two of one, at different times."
            )
    return join_runs(parts)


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
