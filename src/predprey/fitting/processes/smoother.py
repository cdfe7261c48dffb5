"""The true abundances as the filter sees them, by the Rauch-Tung-Striebel smoother."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.filter_law import FilterLaw
from predprey.fitting.errors.registry import weigh_counts
from predprey.fitting.problem import COUNT, LOG, filter_prior, stacked_counts
from predprey.kernels.schedule import ABSENT_LOG, CONDITIONS, LOG_KEPT, is_driven, schedule_of
from predprey.kernels.solve import advance_state
from predprey.kernels.source import Layout
from predprey.kernels.system import System, build_system
from predprey.models.by_run import start_name
from predprey.models.model import Model
from predprey.series.series import Series

Normal = tuple[np.ndarray, np.ndarray]  # a mean and a covariance
BAND = 1.959964  # standard deviations that hold 95%


class States(NamedTuple):
    """Log abundances by time and species, just before any removal. NaN where absent."""

    times: np.ndarray
    mean: np.ndarray  # given all counts of the run
    covariance: np.ndarray
    predicted: np.ndarray  # given the earlier counts alone; NaN at the start
    predicted_variance: np.ndarray  # with the lognormal error of a count
    errors: np.ndarray  # the counts less their prediction, in standard deviations
    starts: np.ndarray  # the mean of each species where it is added

    @property
    def deviation(self) -> np.ndarray:
        return np.sqrt(self.covariance.diagonal(0, 1, 2).clip(min=0))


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


def _priors(
    model: Model, law: FilterLaw, series: Series, run: int, parameters: Mapping[str, float]
) -> Normal:
    """Each species' mean where it is added, and its variance beyond that of a count."""
    mean, extra = (part[run] for part in filter_prior(series, law))
    for i in np.flatnonzero(np.isnan(mean)):
        mean[i] = math.log(parameters[start_name(model.initial_names[i], run)])
    return mean, extra


def _advanced(
    system: System, values: np.ndarray, state: Normal, times: np.ndarray, conditions: np.ndarray
) -> tuple[Normal, np.ndarray]:
    """The state at the second time, and the derivatives of its mean by that at the first."""
    n, lower = system.species, np.tril_indices(system.species)
    whole = np.vstack([np.concatenate([state[0], state[1][lower]]), np.eye(n, system.variables)])
    whole = advance_state(system, values, whole, times[0], times[1], conditions)
    if not np.isfinite(whole).all():
        raise ValueError(f"The model has no finite solution up to time {times[1]:g}.")
    covariance = np.empty((n, n))
    covariance[lower] = covariance.T[lower] = whole[0, n:]
    return (whole[0, :n], covariance), whole[1:, :n].T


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
    places, rows = np.searchsorted(grid, own.times), np.searchsorted(own.times, grid, "right") - 1
    counts, is_first = (
        np.full((len(grid), *stacked.shape[1:]), np.nan),
        np.zeros((len(grid), n), bool),
    )
    counts[places], is_first[places] = stacked, own.is_first
    counts[is_first, 0] = np.nan  # these only start the filter
    schedule = schedule_of(model, own)[rows] if own.protocol else np.zeros((len(grid), CONDITIONS))
    schedule[grid != own.times[rows], LOG_KEPT] = 0.0
    noises = law.noise_names(model)
    layout = Layout(by_initial=True, noises=len(noises), driven=is_driven(model, own))
    values = np.array([parameters[name] for name in model.parameters + noises])
    noise = np.resize(np.log1p(values[1 - len(noises) :] ** 2), n)
    system, (first_mean, extra) = (
        build_system(model, layout),
        _priors(model, law, series, run, parameters),
    )

    state, step = (np.full(n, ABSENT_LOG), np.zeros((n, n))), np.eye(n)
    predicted, filtered, steps = [], [], []
    for k, is_new in enumerate(is_first):
        if k:
            left = state[0] + schedule[k - 1, LOG_KEPT], state[1]
            state, step = _advanced(
                system, values, left, grid[k - 1 :], schedule[k - 1, CONDITIONS:]
            )
        if is_new.any():
            covariance = state[1] * np.outer(~is_new, ~is_new) + np.diag(is_new * (noise + extra))
            state, step = (
                (np.where(is_new, first_mean, state[0]), covariance),
                step * ~is_new[:, None],
            )
        predicted.append(state)
        steps.append(step)
        filtered.append(state := _conditioned(law, state, counts[k], noise))

    means, covariances = _smoothed(filtered, predicted[1:], steps[1:])
    means[own.full_protocol.absent[rows]] = np.nan
    ahead = np.where(is_first | np.isnan(means), np.nan, [mean for mean, _ in predicted])
    variances = np.array([x.diagonal() + noise for _, x in predicted])
    errors, starts = (
        _errors(law, ahead, variances, counts),
        means[is_first.argmax(axis=0), range(n)],
    )
    return States(grid, means, covariances, ahead, variances, errors, starts)
