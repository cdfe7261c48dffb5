"""The true abundances as the filter sees them, by the Rauch-Tung-Striebel smoother."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.filter_law import FilterLaw
from predprey.fitting.errors.registry import weigh_counts
from predprey.fitting.problem import COUNT, LOG, filter_prior, stacked_counts
from predprey.kernels.solve import advance_state
from predprey.kernels.source import Layout
from predprey.kernels.system import build_system
from predprey.models.model import Model
from predprey.series.series import Series

Normal = tuple[np.ndarray, np.ndarray]  # a mean and a covariance


class States(NamedTuple):
    """Log abundances by time and species."""

    times: np.ndarray
    mean: np.ndarray  # given all counts of the run
    deviation: np.ndarray
    predicted: np.ndarray  # given the earlier counts alone; NaN at the start
    predicted_variance: np.ndarray  # with the lognormal error of a count
    errors: np.ndarray  # the counts less their prediction, in standard deviations


def _conditioned(law: FilterLaw, state: Normal, counts: np.ndarray, noise: np.ndarray) -> Normal:
    mean, covariance = state
    for i, repeat in np.argwhere(np.isfinite(counts[..., LOG])):
        links = covariance[i]
        _, pull, weight = weigh_counts(law, mean[i], links[i] + noise[i], *counts[i, repeat])
        mean, covariance = mean + links * pull, covariance - np.outer(links, links) * weight
    return mean, covariance


def _errors(
    law: FilterLaw, mean: np.ndarray, variance: np.ndarray, counts: np.ndarray
) -> np.ndarray:
    """The likelihood's slope over the root of its curvature, as a mean over repeated counts. For
    a lognormal count that is its error over its standard deviation."""
    given = np.broadcast_arrays(mean[..., None], variance[..., None], counts[..., LOG])
    is_seen = np.isfinite(sum(given))
    _, pull, weight = weigh_counts(law, *(x[is_seen] for x in (*given, counts[..., COUNT])))
    errors = np.zeros(is_seen.shape)
    errors[is_seen] = pull / np.sqrt(weight.clip(min=1e-300))
    return errors.sum(axis=2) / np.where(is_seen.any(axis=2), is_seen.sum(axis=2), np.nan)


def _smoothed(filtered: list[Normal], predicted: list[Normal], steps: list[np.ndarray]) -> Normal:
    smoothed = [filtered[-1]]
    for (mean, covariance), (next_mean, next_covariance), step in zip(
        filtered[-2::-1], predicted[::-1], steps[::-1], strict=True
    ):
        gain = covariance @ step.T @ np.linalg.pinv(next_covariance, hermitian=True)
        later_mean, later_covariance = smoothed[-1]
        change = gain @ (later_covariance - next_covariance) @ gain.T
        smoothed.append((mean + gain @ (later_mean - next_mean), covariance + change))
    means, covariances = map(np.array, zip(*smoothed[::-1], strict=True))
    return means, covariances


def smooth_run(
    model: Model,
    law: FilterLaw,
    series: Series,
    run: int,
    parameters: Mapping[str, float],
    times: np.ndarray,
) -> States:
    """The states of one run, at its own times and at any later `times`."""
    own, n = series.runs[run], len(model.species)
    grid, stacked = np.union1d(own.times, times), stacked_counts(own)
    counts = np.full((len(grid), *stacked.shape[1:]), np.nan)
    counts[np.searchsorted(grid, own.times)] = stacked
    noises = law.noise_names(model)
    system = build_system(model, Layout(by_initial=True, noises=len(noises)))
    values = np.array([parameters[name] for name in model.parameters + noises])
    noise, lower = np.resize(np.log1p(values[1 - len(noises) :] ** 2), n), np.tril_indices(n)

    mean, extra = (part[run] for part in filter_prior(series, law))
    for i in np.flatnonzero(np.isnan(mean)):
        mean[i] = math.log(parameters[model.initial_names[i] + (f"[{run + 1}]" if run else "")])
    filtered = [_conditioned(law, (mean, np.diag(noise + extra)), counts[0, :, 1:], noise)]
    predicted, steps = [], []
    for row in range(1, len(grid)):
        mean, covariance = filtered[-1]
        state = np.vstack([np.concatenate([mean, covariance[lower]]), np.eye(n, system.variables)])
        state = advance_state(system, values, state, grid[row - 1], grid[row])
        if not np.isfinite(state).all():
            raise ValueError(f"{model.name} has no finite solution up to time {grid[row]:g}.")
        covariance = np.empty((n, n))
        covariance[lower] = covariance.T[lower] = state[0, n:]
        predicted.append((state[0, :n], covariance))
        steps.append(state[1:, :n].T)
        filtered.append(_conditioned(law, predicted[-1], counts[row], noise))

    means, covariances = _smoothed(filtered, predicted, steps)
    unknown = np.full(n, np.nan)
    ahead = np.array([unknown, *(mean for mean, _ in predicted)])
    variances = np.array([unknown, *(x.diagonal() + noise for _, x in predicted)])
    deviations = np.sqrt(covariances.diagonal(0, 1, 2).clip(min=0))
    return States(grid, means, deviations, ahead, variances, _errors(law, ahead, variances, counts))
