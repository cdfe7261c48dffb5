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
from predprey.fitting.problem import filter_prior, stacked_counts
from predprey.inference.fitted import Fitted
from predprey.kernels.schedule import ABSENT_LOG, CONDITIONS, LOG_KEPT, NO_CONDITIONS, schedule_of
from predprey.kernels.solve import log_trajectories
from predprey.models.by_run import start_name

FILTERS, PARTICLES = 6, 600
STEPS_PER_INTERVAL, TOLERANCE = 6, 1e-3
LEAST_VARIANCE = 1e-12  # of a count's lognormal error, whose log is taken


class Estimate(NamedTuple):
    objective: float  # the negative log-likelihood
    error: float  # its Monte Carlo standard error


def _moved(
    fitted: Fitted,
    logs: np.ndarray,
    span: np.ndarray,
    conditions: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    """By Strang's splitting: the equations and the process noise take turns."""
    task = fitted.task
    steps = math.ceil(STEPS_PER_INTERVAL * (span[1] - span[0]) / task.series.interval)
    grid = np.linspace(span[0], span[1], steps + 1)
    variances = np.square(task.noises.sizes(fitted.parameters)[0]) * (grid[1] - grid[0])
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
    """Systematically, within each filter. `log_weights` has a row for each."""
    chosen = []
    for index, own in enumerate(log_weights.clip(min=-1e300)):
        edges = np.exp(own - own.max()).cumsum()
        marks = (np.arange(len(own)) + rng.random()) / len(own) * edges[-1]
        chosen.append(index * len(own) + np.searchsorted(edges, marks))
    return logs[np.concatenate(chosen)]


def _log_likelihoods(
    fitted: Fitted, run: int, particles: int, rng: np.random.Generator
) -> np.ndarray:
    """Of one run, by each filter. It starts as the Kalman filter does."""
    task, series = fitted.task, fitted.task.series.runs[run]
    schedule, first_rows = (
        schedule_of(task.model, series.experiment),
        series.experiment.first_rows[0],
    )
    means, start_variances = (part[run] for part in filter_prior(task.series, task.law))
    for i in np.flatnonzero(np.isnan(means)).tolist():
        means[i] = math.log(fitted.parameters[start_name(task.model.initial_names[i], run)])
    variances = np.log1p(np.square(task.noises.sizes(fitted.parameters)[1])) + LEAST_VARIANCE
    logs, total = np.full((FILTERS * particles, len(means)), ABSENT_LOG), np.zeros(FILTERS)
    for row, counts in enumerate(stacked_counts(series)):
        if row:
            kept = schedule[row - 1, LOG_KEPT] if len(schedule) else 0.0
            conditions = schedule[row - 1, CONDITIONS:] if len(schedule) else NO_CONDITIONS
            logs = _moved(fitted, logs + kept, series.times[row - 1 : row + 1], conditions, rng)
        log_weights: np.ndarray = np.zeros(len(logs))
        for i, repeats in enumerate(counts):
            if is_first := first_rows[i] == row:
                deviation = math.sqrt(variances[i] + start_variances[i])
                logs[:, i] = rng.normal(means[i], deviation, len(logs))
            for log_count, count in repeats[int(is_first) :]:
                if not math.isnan(log_count):
                    cost = weigh_counts(task.law, logs[:, i], variances[i], log_count, count)[0]
                    log_weights -= (cost + LOG_TWO_PI) / 2
        log_weights = np.where(np.isnan(log_weights), -math.inf, log_weights).reshape(FILTERS, -1)
        total += logsumexp(log_weights, axis=1) - math.log(particles)
        logs = _resampled(logs, log_weights, rng)
    return total


def particle_objective(fitted: Fitted, rng: np.random.Generator, effort: float = 1.0) -> Estimate:
    """At the fit's estimates. Likelihoods are averaged, since their logs are biased."""
    particles = round(PARTICLES * math.sqrt(max(effort, 1)))
    runs = range(len(fitted.task.series.runs))
    found = np.array([_log_likelihoods(fitted, run, particles, rng) for run in runs])
    if not np.isfinite(found).all():
        return Estimate(math.nan, math.nan)
    means = logsumexp(found, axis=1) - math.log(FILTERS)
    return Estimate(-float(means.sum()), math.sqrt(found.var(axis=1, ddof=1).sum() / FILTERS))
