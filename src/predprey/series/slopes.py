"""Smooth curves through log counts, whose slopes are per-capita growth rates."""

import math

import numpy as np
from scipy.interpolate import make_smoothing_spline

from predprey.series.series import Series

FEWEST_COUNTS, ADVISED_COUNTS = 15, 30
# Of neighbouring log counts. A cycle gives about 0.5 at six samples a period, and 0 at four.
LEAST_CORRELATION, ADVISED_CORRELATION = 0.1, 0.45


class LogCurve:
    """A cubic smoothing spline. Time counts in sampling intervals, so `smoothing` has no unit."""

    def __init__(self, times: np.ndarray, counts: np.ndarray, smoothing: float | str) -> None:
        seen = np.isfinite(counts)
        self.times = times[seen]
        self._unit = float(np.median(np.diff(self.times)))
        penalty = None if isinstance(smoothing, str) else smoothing
        steps = (self.times - self.times[0]) / self._unit
        self._spline = make_smoothing_spline(steps, np.log(counts[seen]), lam=penalty)

    def level(self, times: np.ndarray) -> np.ndarray:
        return np.exp(self._spline((times - self.times[0]) / self._unit))

    def growth(self, times: np.ndarray) -> np.ndarray:
        return self._spline((times - self.times[0]) / self._unit, 1) / self._unit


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
