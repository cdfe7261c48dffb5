"""The true abundances as the filter sees them, by the Rauch-Tung-Striebel smoother."""

import math
from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.registry import number_of, weigh_counts
from predprey.fitting.problem import COUNT, LOG, filter_prior, stacked_counts
from predprey.fitting.processes.kalman import Recording, record_states
from predprey.fitting.processes.process import Estimated
from predprey.kernels.schedule import LOG_KEPT, is_driven, schedule_of
from predprey.kernels.source import Layout
from predprey.kernels.system import build_system
from predprey.models.by_run import start_name

Normal = tuple[np.ndarray, np.ndarray]  # means and covariances, by time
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


def _errors(law: Law, mean: np.ndarray, variance: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The likelihood's slope over the root of its curvature, as a mean over repeated counts. For
    a lognormal count that is its error over its standard deviation."""
    given = np.broadcast_arrays(mean[..., None], variance[..., None], counts[..., LOG])
    is_seen = np.isfinite(sum(given))
    _, score, weight = weigh_counts(law, *(x[is_seen] for x in (*given, counts[..., COUNT])))
    errors = np.zeros(is_seen.shape)
    errors[is_seen] = score / np.sqrt(weight.clip(min=1e-300))
    return errors.sum(axis=2) / np.where(is_seen.any(axis=2), is_seen.sum(axis=2), np.nan)


def _smoothed(filtered: Normal, predicted: Normal, steps: np.ndarray) -> Normal:
    """The backward pass. `steps[k]` has the derivatives of predicted mean k by mean k - 1."""
    means, covariances = (x.copy() for x in filtered)
    precisions = np.linalg.pinv(predicted[1], hermitian=True)
    for k in range(len(means) - 1, 0, -1):
        gain = covariances[k - 1] @ steps[k].T @ precisions[k]
        means[k - 1] += gain @ (means[k] - predicted[0][k])
        covariances[k - 1] += gain @ (covariances[k] - predicted[1][k]) @ gain.T
    return means, covariances


def _recording(fit: Estimated, run: int, grid: np.ndarray) -> Recording:
    """One run, with an empty row at each further time of the grid."""
    model, series = fit.model, fit.series.runs[run]
    experiment, noises = series.experiment, fit.law.noises(model)
    places, stacked = np.searchsorted(grid, series.times), stacked_counts(series)
    counts = np.full((len(grid), *stacked.shape[1:]), np.nan)
    counts[places] = stacked
    if len(schedule := schedule_of(model, experiment)):
        schedule = schedule[np.searchsorted(series.times, grid, "right") - 1]
        schedule[~np.isin(grid, series.times), LOG_KEPT] = 0.0
    mean, variance = (part[[run]] for part in filter_prior(fit.series, fit.law))
    for i in np.flatnonzero(np.isnan(mean)):
        mean[0, i] = math.log(fit.parameters[start_name(model.initial_names[i], run)])
    layout = noises.in_layout(model, Layout(by_initial=True, driven=is_driven(model, experiment)))
    return Recording(
        system=build_system(model, layout),
        times=grid,
        counts=counts,
        edges=np.array([0, len(grid)]),
        first_rows=np.append(places, len(grid))[experiment.first_rows],
        schedule=schedule,
        error_law=number_of(fit.law),
        cv_places=noises.places(model, noises.counting),
        prior_mean=mean,
        prior_variance=variance,
    )


def _normal(states: np.ndarray, n: int) -> Normal:
    rows, columns = np.tril_indices(n)
    covariances = np.empty((len(states), n, n))
    covariances[:, rows, columns] = covariances[:, columns, rows] = states[:, n : n + len(rows)]
    return states[:, :n], covariances


def _forward(fit: Estimated, recording: Recording) -> tuple[Normal, Normal, np.ndarray]:
    """The arguments of the backward pass."""
    system, n = recording.system, recording.system.species
    names = fit.model.parameters + fit.law.noises(fit.model).names
    arguments = np.zeros((1, system.arguments))
    arguments[0, : len(names)] = [fit.parameters[name] for name in names]
    states = np.empty((2, len(recording.times), 1, system.width))
    record_states(recording, arguments, states[0], states[1])
    predicted, filtered = states[:, :, 0]
    if not (is_solved := np.isfinite(predicted).all(axis=1)).all():
        end = recording.times[is_solved.argmin()]
        raise ValueError(f"The model has no finite solution up to time {end:g}.")
    columns = predicted[:, system.variables :].reshape(-1, n, system.variables)
    return _normal(filtered, n), _normal(predicted, n), columns[:, :, :n].transpose(0, 2, 1)


def smooth_run(fit: Estimated, run: int, times: np.ndarray) -> States:
    """The states of one run, at its own times and at any later `times`."""
    experiment = fit.series.experiment.runs[run]
    grid = np.union1d(experiment.times, times)
    recording = _recording(fit, run, grid)
    filtered, predicted, steps = _forward(fit, recording)
    means, covariances = _smoothed(filtered, predicted, steps)
    means[experiment.absent[np.searchsorted(experiment.times, grid, "right") - 1]] = np.nan
    is_first = recording.first_rows == np.arange(len(grid))[:, None]
    ahead = np.where(is_first | np.isnan(means), np.nan, predicted[0])
    _, cvs = fit.law.noises(fit.model).sizes(fit.parameters)
    variances = predicted[1].diagonal(0, 1, 2) + np.log1p(np.square(cvs))
    errors = _errors(fit.law, ahead, variances, recording.counts)
    starts = means[is_first.argmax(axis=0), range(means.shape[1])]
    return States(grid, means, covariances, ahead, variances, errors, starts)


def smooth_runs(fit: Estimated) -> list[States]:
    return [smooth_run(fit, index, run.times) for index, run in enumerate(fit.series.runs)]
