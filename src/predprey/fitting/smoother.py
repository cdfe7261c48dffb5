"""The true abundances as the filter sees them, by the Rauch-Tung-Striebel smoother."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from predprey.fitting.problem import NOISES, filter_prior
from predprey.kernels.solve import advance_state
from predprey.kernels.source import Layout
from predprey.kernels.system import build_system
from predprey.models.model import Model
from predprey.series.series import Series


class States(NamedTuple):
    """Log abundances by time and species."""

    times: np.ndarray
    mean: np.ndarray  # given all counts of the run
    deviation: np.ndarray
    errors: np.ndarray  # each count less its prediction from earlier ones, in standard deviations


def smooth_run(
    model: Model, series: Series, run: int, parameters: Mapping[str, float], times: np.ndarray
) -> States:
    """The states of one run, at its own times and at any later `times`."""
    own, n = series.runs[run], len(model.species)
    grid = np.union1d(own.times, times)
    logs = np.full((len(grid), n), np.nan)
    logs[np.searchsorted(grid, own.times)] = own.logs
    system = build_system(model, Layout(by_initial=True, covariance=True))
    values = np.array([parameters[name] for name in model.parameters + NOISES])
    variance, lower = math.log1p(values[-1] ** 2), np.tril_indices(n)

    mean, extra = (part[run] for part in filter_prior(series))
    for i in np.flatnonzero(np.isnan(mean)):
        mean[i] = math.log(parameters[model.initial_names[i] + (f"[{run + 1}]" if run else "")])
    covariance, errors = np.diag(variance + extra), np.full_like(logs, np.nan)
    filtered, predicted = [(mean, covariance)], []
    for row in range(1, len(grid)):
        state = np.vstack([np.concatenate([mean, covariance[lower]]), np.eye(n, system.variables)])
        state = advance_state(system, values, state, grid[row - 1], grid[row])
        mean, covariance = state[0, :n], np.empty((n, n))
        covariance[lower] = covariance.T[lower] = state[0, n:]
        if not np.isfinite(state).all():
            raise ValueError(f"{model.name} has no finite solution up to time {grid[row]:g}.")
        predicted.append((mean, covariance, state[1:, :n].T))
        seen = np.isfinite(logs[row])
        total = covariance[np.ix_(seen, seen)] + variance * np.eye(seen.sum())
        error = logs[row, seen] - mean[seen]
        errors[row, seen] = error / np.sqrt(np.diag(total))
        gain = np.linalg.solve(total, covariance[seen]).T
        mean, covariance = mean + gain @ error, covariance - gain @ total @ gain.T
        filtered.append((mean, covariance))

    smoothed = [filtered[-1]]
    for (mean, covariance), (next_mean, next_covariance, step) in zip(
        filtered[-2::-1], predicted[::-1], strict=True
    ):
        gain = covariance @ step.T @ np.linalg.pinv(next_covariance, hermitian=True)
        later_mean, later_covariance = smoothed[-1]
        change = gain @ (later_covariance - next_covariance) @ gain.T
        smoothed.append((mean + gain @ (later_mean - next_mean), covariance + change))
    means, covariances = map(np.array, zip(*smoothed[::-1], strict=True))
    return States(grid, means, np.sqrt(covariances.diagonal(0, 1, 2).clip(min=0)), errors)
