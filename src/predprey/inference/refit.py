"""Fits that also start from estimates already in hand, and what a fit predicts."""

from collections.abc import Mapping, Sequence

import numpy as np

from predprey.fitting.descent import polish
from predprey.fitting.fit import Fit, best_fit, run_fit
from predprey.fitting.population import DAMPING, LOSS, ORIGIN, PINNED, X
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.task import Task
from predprey.kernels.solve import log_trajectories

Estimates = Mapping[str, float]
_TOLERANCE, _STEP_LIMIT = 1e-4, 1000.0


def descend_from(
    problem: Problem, points: np.ndarray, pinned: np.ndarray, rounds: int
) -> np.ndarray:
    """A population with one local optimum for each point, in the points' order."""
    starts = np.zeros((len(points), X + points.shape[1]))
    starts[:, X:] = np.clip(points, problem.space.low, problem.space.high)
    starts[:, DAMPING], starts[:, PINNED], starts[:, ORIGIN] = 1e-2, pinned, np.arange(len(points))
    ends = polish(problem, Scoring(problem.kind, _TOLERANCE, _STEP_LIMIT), rounds, 2e-5, starts)
    return ends[np.argsort(ends[:, ORIGIN])]


def better_fit(first: Fit, second: Fit) -> Fit:
    margin = 1e-6 * (1 + abs(first.objective))
    is_better = first.status != "ok" or second.objective < first.objective - margin
    return second if second.status == "ok" and is_better else first


def improve(task: Task, fit: Fit, hints: Sequence[Estimates]) -> Fit:
    """The fit, unless a descent from one of the hints ends lower."""
    first_counts = dict(zip(task.model.initial_names, task.series.abundances[0], strict=True))
    known = {name: x for name, x in (first_counts | fit.parameters).items() if np.isfinite(x)}
    points = np.array([task.point(known | dict(hint)) for hint in hints]).reshape(
        -1, len(task.names)
    )
    points = points[~np.isnan(points).any(axis=1)]
    if not len(points):
        return fit
    ends = descend_from(task.problem(), points, np.full(len(points), -1), 60)
    return better_fit(fit, best_fit(task, ends)) if np.isfinite(ends[:, LOSS]).any() else fit


def refit(task: Task, rng: np.random.Generator, hint: Estimates) -> Fit:
    """For resampled data: a short global search, and a descent from the real data's estimates."""
    return improve(task, run_fit(task, rng, 1.0 if task.loss.is_filter else 0.1), [hint])


def run_start(task: Task, estimates: Estimates, run: int) -> np.ndarray:
    suffix = f"[{run + 1}]" if run else ""
    return np.array([estimates[name + suffix] for name in task.model.initial_names])


def step_ahead(task: Task, estimates: Estimates, logs: np.ndarray, row: int) -> np.ndarray:
    """The logs at `row`, predicted from those one horizon earlier."""
    values, first = np.array([estimates[x] for x in task.model.parameters]), row - task.horizon
    return log_trajectories(task.model, values, logs[first], task.series.times[[first, row]])[0, 1]


def predictions(task: Task, estimates: Estimates) -> np.ndarray:
    """The logs that a least-squares or Laplace fit predicts for each row; NaN where it has none."""
    logs, values = task.series.logs, np.array([estimates[x] for x in task.model.parameters])
    if not task.horizon:
        return np.vstack(
            [
                log_trajectories(
                    task.model, values, np.log(run_start(task, estimates, i)), x.times
                )[0]
                for i, x in enumerate(task.series.runs)
            ]
        )
    predicted = np.full_like(logs, np.nan)
    for row in task.series.predictable_rows(task.horizon):
        predicted[row] = step_ahead(task, estimates, logs, row)
    return predicted
