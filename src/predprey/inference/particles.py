"""The likelihood of a state_space fit by a bootstrap particle filter (Gordon et al. 1993).

The Kalman filter takes the true logs as normal. Among zeros they need not be, and this filter makes
no such assumption. Its estimate is noisy, so several run side by side.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from predprey.fitting.errors.lognormal import LOG_TWO_PI
from predprey.fitting.errors.registry import weigh_counts
from predprey.fitting.problem import LOG, stacked_counts
from predprey.inference.fitted import Fitted
from predprey.kernels.columns import column_logs
from predprey.kernels.layout import stage_count
from predprey.kernels.schedule import (
    ABSENT_LOG,
    CONDITIONS,
    NO_CONDITIONS,
    after_count,
    schedule_of,
)
from predprey.kernels.solve import log_trajectories

FILTERS = 6
PARTICLES = 600
STEPS_PER_INTERVAL = 6
TOLERANCE = 1e-3
LEAST_VARIANCE = 1e-12  # of a count's lognormal error, whose log is taken


class Estimate(NamedTuple):
    """A particle filter's estimate of the negative log-likelihood, with its standard error."""

    objective: float  # the negative log-likelihood
    error: float  # its Monte Carlo standard error


def _moved(
    fitted: Fitted,
    logs: np.ndarray,
    span: np.ndarray,
    conditions: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    """Return the particles' logs, moved on over the times in `span`.

    The equations and the process noise take turns, by Strang's splitting.
    """
    task = fitted.task
    steps = math.ceil(STEPS_PER_INTERVAL * (span[1] - span[0]) / task.series.interval)
    grid = np.linspace(span[0], span[1], steps + 1)
    noises = np.pad(task.noises.sizes(fitted.parameters)[0], (0, stage_count(task.model)))
    variances = np.square(noises) * (grid[1] - grid[0])
    values = np.tile(fitted.estimated.values, (len(logs), 1))

    def kicked(before: np.ndarray, share: float) -> np.ndarray:
        return before + rng.normal(-share * variances / 2, np.sqrt(share * variances), before.shape)

    for step in range(steps):
        logs = kicked(logs, 1.0 if step else 0.5)
        logs = log_trajectories(
            task.model, values, logs, grid[step : step + 2], conditions, TOLERANCE
        )[:, 1]
    return kicked(logs, 0.5)


def _resampled(logs: np.ndarray, log_weights: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Return the particles after systematic resampling within each filter.

    `log_weights` has the shape (filters, particles).
    """
    chosen = []
    for index, filter_weights in enumerate(log_weights.clip(min=-1e300)):
        edges = np.exp(filter_weights - filter_weights.max()).cumsum()
        marks = (np.arange(len(filter_weights)) + rng.random()) / len(filter_weights) * edges[-1]
        chosen.append(index * len(filter_weights) + np.searchsorted(edges, marks))
    return logs[np.concatenate(chosen)]


def _log_likelihoods(
    fitted: Fitted, run: int, particles: int, rng: np.random.Generator
) -> np.ndarray:
    """Return each filter's log-likelihood of one run. They start as the Kalman filter does."""
    task = fitted.task
    model = task.model
    series = task.series.runs[run]
    culture = task.by_species.experiment.runs[run]
    n = len(model.species)
    schedule = schedule_of(model, culture)
    start_means, start_variances = fitted.states[run].first_guess
    variances = np.log1p(np.square(task.noises.sizes(fitted.parameters)[1])) + LEAST_VARIANCE
    logs = np.full((FILTERS * particles, n + stage_count(model)), ABSENT_LOG)
    total = np.zeros(FILTERS)
    for row, counts in enumerate(stacked_counts(series)):
        if row:
            logs = after_count(logs, schedule[row - 1], n) if len(schedule) else logs
            conditions = schedule[row - 1, CONDITIONS:] if len(schedule) else NO_CONDITIONS
            logs = _moved(fitted, logs, series.times[row - 1 : row + 1], conditions, rng)
        for i in np.flatnonzero(culture.is_first[row]):
            logs[:, i] = rng.normal(start_means[i], math.sqrt(start_variances[i]), len(logs))
            logs[:, n:] = np.nan
        times = np.full(len(logs), series.times[row])
        seen = column_logs(model, fitted.estimated.values, series.experiment, times, logs[:, :n])
        # Row 0 is for the counts that are predicted, and row 1 for first counts.
        costs: np.ndarray = np.zeros((2, len(logs)))
        for c, repeat in np.argwhere(~np.isnan(counts[:, :, LOG])):
            is_first = repeat == 0 and series.experiment.is_first[row, c]
            if not (is_first and model.columns[c].leads):
                cost = weigh_counts(task.law, seen[:, c], variances[c], *counts[c, repeat])[0]
                costs[1 if is_first else 0] += (cost + LOG_TWO_PI) / 2
        costs = np.where(np.isnan(costs), math.inf, costs).reshape(2, FILTERS, -1)
        total += logsumexp(-costs.sum(axis=0), axis=1) - logsumexp(-costs[1], axis=1)
        logs = _resampled(logs, -costs.sum(axis=0), rng)
    return total


def particle_objective(fitted: Fitted, rng: np.random.Generator, effort: float = 1.0) -> Estimate:
    """Return the negative log-likelihood at the fit's estimates, by the particle filter.

    FILTERS independent filters run on each run, and their scatter gives the standard error. Their
    likelihoods are averaged, since the logs are biased. An `effort` above 1 multiplies the
    particles by its root. Both numbers are NaN if any filter fails.
    """
    particles = round(PARTICLES * math.sqrt(max(effort, 1)))
    runs = range(len(fitted.task.series.runs))
    by_run = np.array([_log_likelihoods(fitted, run, particles, rng) for run in runs])
    if not np.isfinite(by_run).all():
        return Estimate(math.nan, math.nan)
    means = logsumexp(by_run, axis=1) - math.log(FILTERS)
    return Estimate(-float(means.sum()), math.sqrt(by_run.var(axis=1, ddof=1).sum() / FILTERS))
