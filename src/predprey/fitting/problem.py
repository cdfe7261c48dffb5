"""What the compiled search needs to know about one fit."""

from typing import NamedTuple

import numpy as np

from predprey.kernels.system import System
from predprey.series.series import Series


class Space(NamedTuple):
    """The box searched: the parameters' coordinates, then the log initial abundances if fitted.

    A parameter with a `unit` is `unit * x`. Any other is `exp(x + coupling @ parameters)`.
    """

    low: np.ndarray
    high: np.ndarray
    unit: np.ndarray
    coupling: np.ndarray
    faster: np.ndarray  # the direction in which the same dynamics run faster


class Problem(NamedTuple):
    system: System
    kind: int
    space: Space
    times: np.ndarray
    logs: np.ndarray  # observed log abundances; NaN where missing
    horizon: int
    observation_cv: float
    turning: np.ndarray  # the part of each change between rows that circles the data's centre
    longest_stretch: float  # integrated in one go, in typical intervals
    travel: float  # the distance in log abundance that predictions cover if they follow the data


class Scoring(NamedTuple):
    """Which loss to compute, and how carefully."""

    kind: int
    tolerance: float
    step_limit: float  # per typical interval; a candidate that needs more fails
    pull: float = 0.0  # the share of its residual by which a trajectory returns to the data
    speed: float = 1.0  # how many times faster than the data the slopes should circle


def _turning(logs: np.ndarray) -> np.ndarray:
    changes, middles = np.diff(logs, axis=0), (logs[1:] + logs[:-1]) / 2
    known = np.isfinite(changes).all(axis=1)
    turning = np.zeros_like(changes)
    if known.any():
        change, offset = (x[known] - x[known].mean(axis=0) for x in (changes, middles))
        contraction = (offset * change).sum(axis=0) / np.maximum((offset**2).sum(axis=0), 1e-300)
        turning[known] = change - contraction * offset
    return turning


def data_travel(series: Series, horizon: int) -> float:
    changes = (np.abs(np.diff(logs[np.isfinite(logs)])).sum() for logs in series.logs.T)
    return max(horizon, 1) * float(sum(changes))


def build_problem(
    system: System, kind: int, space: Space, series: Series, horizon: int, observation_cv: float
) -> Problem:
    times, logs, lag = series.times, series.logs, max(horizon, 1)
    stretch = float((times[lag:] - times[:-lag]).max() / np.median(np.diff(times)))
    data = times, logs, horizon, observation_cv
    return Problem(
        system, kind, space, *data, _turning(logs), stretch, data_travel(series, horizon)
    )
