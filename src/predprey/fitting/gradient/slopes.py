"""Smooth curves through log counts, whose slopes are per-capita growth rates."""

import math
from functools import lru_cache

import numpy as np
from scipy.interpolate import CubicSpline, make_smoothing_spline

from predprey.series.series import Series

FEWEST_COUNTS, ADVISED_COUNTS = 15, 30
# Of neighbouring log counts. A cycle gives about 0.5 at six samples a period, and 0 at four.
LEAST_CORRELATION, ADVISED_CORRELATION = 0.1, 0.45
LEAST_PENALTY, PENALTIES_TRIED = 1e-5, 60
AS_DEEP = 1.25  # scores closer than this differ by chance in a series of some dozens
MOST_DECOMPOSED = 1000  # counts; the decomposition takes their cube in time


@lru_cache(maxsize=4)
def _modes(steps: tuple[float, ...]) -> tuple[np.ndarray, np.ndarray]:
    """The patterns that a smoothing spline shrinks independently, and the roughness of each."""
    gaps, count = np.diff(steps), len(steps)
    bends = np.diff(np.diff(np.eye(count), axis=0) / gaps[:, None], axis=0)
    beside = np.diag(gaps[1:-1], 1)
    overlap = np.diag(gaps[:-1] + gaps[1:]) / 3 + (beside + beside.T) / 6
    roughness, patterns = np.linalg.eigh(bends.T @ np.linalg.solve(overlap, bends))
    return np.maximum(roughness, 0), patterns


def _cross_validated(roughness: np.ndarray, parts: np.ndarray) -> float:
    """The score may also dip where a cycle is taken for noise, or noise for a cycle.
    Of the dips that are about as deep as the deepest, the smoothest is taken."""

    def score(log_penalty: float | np.ndarray) -> np.ndarray:
        removed = 1 - 1 / (1 + np.multiply.outer(np.exp(log_penalty), roughness))
        return (removed**2 @ parts**2) / removed.sum(axis=-1) ** 2

    grid = np.linspace(math.log(LEAST_PENALTY), math.log(len(parts)), PENALTIES_TRIED)
    scores = np.pad(score(grid), 1, constant_values=np.inf)
    is_dip = (scores[1:-1] <= scores[:-2]) & (scores[1:-1] <= scores[2:])
    i = np.flatnonzero(is_dip & (scores[1:-1] <= AS_DEEP * scores.min()))[-1]
    between = np.linspace(grid[max(i - 1, 0)], grid[min(i + 1, len(grid) - 1)], PENALTIES_TRIED)
    return math.exp(between[score(between).argmin()])


def _smoothed(steps: np.ndarray, logs: np.ndarray, penalty: float | None) -> np.ndarray:
    """As scipy's spline gives them, but far faster for each further series at these times."""
    if len(steps) > MOST_DECOMPOSED:
        return make_smoothing_spline(steps, logs, lam=penalty)(steps)
    roughness, patterns = _modes(tuple(steps))
    parts = patterns.T @ logs
    penalty = _cross_validated(roughness, parts) if penalty is None else penalty
    return patterns @ (parts / (1 + penalty * roughness))


class LogCurve:
    """A cubic smoothing spline. Time counts in sampling intervals, so `smoothing` has no unit."""

    def __init__(self, times: np.ndarray, counts: np.ndarray, smoothing: float | str) -> None:
        seen = np.isfinite(counts)
        self.times = times[seen]
        steps = (self.times - self.times[0]) / np.median(np.diff(self.times))
        logs = _smoothed(
            steps, np.log(counts[seen]), None if isinstance(smoothing, str) else smoothing
        )
        self.log = CubicSpline(self.times, logs, bc_type="natural")

    def level(self, times: np.ndarray) -> np.ndarray:
        return np.exp(self.log(times))

    def growth(self, times: np.ndarray) -> np.ndarray:
        return self.log(times, 1)

    def cubics(self, times: np.ndarray) -> np.ndarray:
        """For each time, the coefficients of the log from there on, by falling power."""
        return np.column_stack([self.log(times, k) / math.factorial(k) for k in (3, 2, 1, 0)])


def count_error(counts: np.ndarray) -> float:
    """c in a standard deviation of c times the root of the count. Fourth differences leave out a
    smooth curve, and overstate the error where sampling is coarse."""
    seen = counts[np.isfinite(counts)]
    return math.sqrt(np.mean(np.diff(np.log(seen), 4) ** 2) / 70 / np.mean(1 / seen))


def check_for_slopes(series: Series, name: str) -> list[str]:
    """Refuses a series that gives no slopes, and returns warnings on a doubtful one."""
    tracks = [logs[np.isfinite(logs)] for logs in series.logs.T]
    if (count := min(map(len, tracks))) < FEWEST_COUNTS:
        raise ValueError(
            f"Series {name} is too short for slopes: it has {count} counts of a species, and needs "
            f"{FEWEST_COUNTS}. `predprey compare` can fit shorter series."
        )
    centred = [logs - logs.mean() for logs in tracks]
    correlation = min(x[1:] @ x[:-1] / max(x @ x, 1e-300) for x in centred)
    coarse = f"neighbouring counts correlate by only {correlation:.2f}"
    if correlation < LEAST_CORRELATION:
        raise ValueError(
            f"Series {name} is too coarsely sampled, or too noisy, for slopes: {coarse}. Count at "
            "least six times a cycle, or use `predprey compare`, which needs no slopes."
        )
    doubts = {
        f"is short for slopes, with {count} counts": count < ADVISED_COUNTS,
        f"is coarsely sampled for slopes: {coarse}": correlation < ADVISED_CORRELATION,
    }
    return [f"Warning: series {name} {doubt}." for doubt, holds in doubts.items() if holds]
