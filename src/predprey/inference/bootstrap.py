"""The residual bootstrap of Jost (1998, Appendix 8.A)."""

import math

import numpy as np

from predprey.fitting.fit import objectives_at
from predprey.fitting.task import Task
from predprey.inference.refit import Estimates, predictions, refit, step_ahead
from predprey.series.series import Series


def with_logs(task: Task, logs: np.ndarray) -> Task:
    """The same fit to other data, with the same times and gaps."""
    if not (np.abs(logs[np.isfinite(task.series.abundances)]) < 600).all():
        raise ValueError("the resampled series is not finite")
    abundances = np.where(np.isnan(task.series.abundances), np.nan, np.exp(logs))
    return task.changed(series=Series(task.series.times, abundances, task.series.starts))


def resample_logs(task: Task, estimates: Estimates, rng: np.random.Generator) -> np.ndarray:
    """Predictions plus residuals from one pool for all species. Steps ahead start from the new
    data. A row that cannot be predicted keeps its counts, as the first rows do."""
    logs, predicted = task.series.logs, predictions(task, estimates)
    errors = rng.choice((logs - predicted)[np.isfinite(logs - predicted)], logs.shape)
    if not task.horizon:
        return predicted + errors
    for row in task.series.predictable_rows(task.horizon):
        logs[row] = step_ahead(task, estimates, logs, row) + errors[row]
    return logs


def bootstrap_once(
    task: Task, estimates: Estimates, rng: np.random.Generator
) -> tuple[float, float]:
    """The sum of squares of a fit to resampled data, and that of its estimates on the real data."""
    try:
        fit = refit(with_logs(task, resample_logs(task, estimates, rng)), rng, estimates)
    except ValueError:
        return math.nan, math.nan
    if fit.status != "ok":
        return math.nan, math.nan
    values = np.array([[fit.parameters[name] for name in task.names]])
    return fit.ssq, float(objectives_at(task, values)[0])
