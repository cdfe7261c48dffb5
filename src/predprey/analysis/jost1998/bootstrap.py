"""The residual bootstrap of Jost (1998, Appendix 8.A)."""

import math

import numpy as np

from predprey.fitting.fit import objectives_at
from predprey.fitting.task import Task
from predprey.inference.refit import Estimates, predictions, refit, step_ahead

LARGEST_LOG = 600


def resample_logs(task: Task, estimates: Estimates, rng: np.random.Generator) -> np.ndarray:
    """By row, species and repeat: predictions plus residuals from one pool for all species. Steps
    ahead start from the new data. A row that cannot be predicted keeps its counts, as the first
    rows do."""
    series, predicted = task.series, predictions(task, estimates)[:, :, None]
    logs, means = series.count_logs.copy(), series.logs
    residuals = logs - predicted
    errors = rng.choice(residuals[np.isfinite(residuals) & ~series.is_low], logs.shape)
    errors[np.isnan(logs)] = np.nan
    if not task.horizon:
        return predicted + errors
    for row in series.predictable_rows(task.horizon):
        logs[row] = step_ahead(task, estimates, means, row)[:, None] + errors[row]
        is_seen = ~np.isnan(errors[row])
        means[row] = np.where(is_seen, logs[row], 0).sum(axis=1) / is_seen.sum(axis=1).clip(min=1)
    return logs


def bootstrap_once(
    task: Task, estimates: Estimates, rng: np.random.Generator
) -> tuple[float, float]:
    """The sum of squares of a fit to resampled data, and that of its estimates on the real data."""
    try:
        logs = resample_logs(task, estimates, rng)
        if not (np.abs(logs[np.isfinite(task.series.counts)]) < LARGEST_LOG).all():
            return math.nan, math.nan
        fit = refit(task.with_counts(np.exp(logs)), rng, estimates)
    except ValueError:
        return math.nan, math.nan
    if fit.status != "ok":
        return math.nan, math.nan
    values = task.values(task.point(fit.parameters))[None]
    return fit.ssq, float(objectives_at(task, values)[0])
