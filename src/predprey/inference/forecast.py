"""Abundances past the last count, with the uncertainty of the parameters, of the last state and of
the process noise to come."""

import contextlib

import numpy as np

from predprey.fitting.processes.smoother import smooth_run
from predprey.fitting.task import Task
from predprey.inference.refit import Estimates
from predprey.inference.replicas import random_logs
from predprey.series.series import Series

PATHS_PER_DRAW = 3


def last_counted_row(run: Series) -> int:
    return int(np.flatnonzero(np.isfinite(run.abundances).any(axis=1))[-1])


def forecast_paths(
    task: Task, draw: Estimates, run: int, times: np.ndarray, rng: np.random.Generator
) -> list[np.ndarray]:
    """Logs by time and species, for one draw from the posterior. A path that has no finite
    solution is left out."""
    own, paths = task.series.runs[run], []
    last = last_counted_row(own)
    with contextlib.suppress(ValueError):
        states = smooth_run(task.model, task.errors, task.series, run, draw, own.times)
        mean, covariance = np.nan_to_num(states.mean[last]), states.covariance[last]
        for start in rng.multivariate_normal(
            mean, covariance, PATHS_PER_DRAW, check_valid="ignore"
        ):
            paths.append(random_logs(task, draw, own.part(slice(last, None)), start, times, rng))
    return paths
