"""Times and abundances, checked before any compiled code sees them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

AUTOCORRELATION_LIMIT = 0.5
MOST_RUNS = 30  # each adds unknowns to a trajectory fit, whose steps cost their number cubed


@dataclass(frozen=True)
class Series:
    """One run of an experiment, or several that share their parameters, one after another."""

    times: np.ndarray
    abundances: np.ndarray  # one row per time; NaN where a value is missing
    starts: tuple[int, ...] = (0,)  # the first row of each run

    def __post_init__(self) -> None:
        # The compiled code takes one memory layout only, and pandas hands out another.
        for name in "times", "abundances":
            object.__setattr__(self, name, np.array(getattr(self, name), dtype=float, order="C"))

    @property
    def logs(self) -> np.ndarray:
        return np.log(self.abundances)

    @property
    def edges(self) -> tuple[int, ...]:
        return (*self.starts, len(self.times))

    @cached_property
    def runs(self) -> list["Series"]:
        return [Series(self.times[a:b], self.abundances[a:b]) for a, b in pairwise(self.edges)]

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
    return Series(np.concatenate(times), np.vstack(abundances), tuple(starts.tolist()))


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


def check_times(times: ArrayLike) -> np.ndarray:
    checked = as_numbers(times, "The times")
    if checked.ndim != 1 or checked.size == 0:
        raise ValueError(f"The times must be one list of numbers, not of shape {checked.shape}.")
    if not np.isfinite(checked).all():
        row = int(np.argmin(np.isfinite(checked))) + 1
        raise ValueError(f"The time in row {row} is missing or infinite. Remove that row.")
    if (np.diff(checked) <= 0).any():
        row = int(np.argmax(np.diff(checked) <= 0)) + 1
        raise ValueError(
            f"The times must increase, but row {row + 1} has {checked[row]:g} after "
            f"{checked[row - 1]:g}. Sort the rows, and give each time once."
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
    times: ArrayLike, abundances: ArrayLike, species: tuple[str, ...], runs: ArrayLike | None = None
) -> Series:
    """A species may be missing throughout. Rows with the same label in `runs` form one run."""
    checked_times = check_times(times) if runs is None else as_numbers(times, "The times").ravel()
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
    for row, column in np.argwhere((values <= 0) | np.isinf(values))[:1]:
        raise ValueError(
            f"{species[column]} is {values[row, column]:g} in row {row + 1}, but fits use "
            "logarithms, so abundances must be positive and finite. Mark it as missing (NaN), "
            "or replace a zero by your detection limit."
        )
    groups = [np.arange(len(values))] if runs is None else _rows_by_run(runs, len(values))
    for rows in groups:
        if np.isfinite(values[rows]).sum(axis=0).max() < 2:
            raise ValueError(
                f"The series that starts in row {rows[0] + 1} has fewer than two values of every "
                "species. Give at least two of one."
            )
    return join_runs([Series(check_times(checked_times[rows]), values[rows]) for rows in groups])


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
