"""Fits that also start from estimates already in hand, and what a fit predicts."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.fit import Fit, best_fit, better_fit, run_fit
from predprey.fitting.population import (
    LOSS,
    NOT_PINNED,
    ORIGIN,
    PINNED,
    SAME_PLACE,
    X,
    new_population,
)
from predprey.fitting.problem import Scoring, filter_prior
from predprey.fitting.stages import FINAL, SEMIFINAL, Stage, without_aliases
from predprey.fitting.task import Task
from predprey.kernels.solve import logs_through
from predprey.models.by_run import for_each_run, start_name

Estimates = Mapping[str, float]
STEP_LIMIT = 1000.0  # per interval; more than the search allows, so that its winner always passes
NEAR_DAMPING = 1e-2  # low, since these starts are near an optimum already
SHORT_EFFORT = 0.25  # one race; the hint makes up for the others
HINTED = Stage("hinted", 30, SEMIFINAL.tolerance, STEP_LIMIT, 1e-3)
POLISHED = Stage("polished", 60, FINAL.tolerance, STEP_LIMIT, FINAL.precision)
HINT_MARGIN = 1.01  # times the loss of the fit in hand, for a hint to be polished


def descend_from(
    task: Task, points: np.ndarray, stage: Stage, pinned: np.ndarray | int = NOT_PINNED
) -> np.ndarray:
    """A population with one local optimum for each point, in the points' order. An alias that the
    task does not allow has an infinite loss."""
    problem = task.problem()
    starts = new_population(np.clip(points, problem.space.low, problem.space.high), NEAR_DAMPING)
    starts[:, PINNED], starts[:, ORIGIN] = pinned, np.arange(len(points))
    scoring = Scoring(problem.kind, stage.tolerance, stage.step_limit)
    ends = descend(problem, scoring, stage.rounds, stage.precision, starts)
    ends = ends[np.argsort(ends[:, ORIGIN])]
    return ends if task.allows_aliases else without_aliases(ends)


def _promising(task: Task, in_hand: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Where rough descents end that rival the one from the point in hand, away from that point."""
    ends = descend_from(task, np.vstack([in_hand, points]), HINTED)
    is_elsewhere = np.abs(ends[:, X:] - in_hand).max(axis=1) > SAME_PLACE
    return ends[is_elsewhere & (ends[:, LOSS] < HINT_MARGIN * ends[0, LOSS]), X:]


def improve(task: Task, fit: Fit, hints: Sequence[Estimates]) -> Fit:
    """The fit, unless a descent from one of the hints ends lower."""
    first_counts = dict(zip(task.model.initial_names, task.series.abundances[0], strict=True))
    known = {name: x for name, x in (first_counts | fit.parameters).items() if np.isfinite(x)}
    points = np.array([task.point(known | for_each_run(task.model, hint)) for hint in hints])
    points = points.reshape(-1, len(task.names))
    points = points[~np.isnan(points).any(axis=1)]
    if fit.status == "ok":
        points = _promising(task, task.point(known), points)
    if not len(points):
        return fit
    return better_fit(task, fit, best_fit(task, descend_from(task, points, POLISHED)))


def refit(task: Task, rng: np.random.Generator, hint: Estimates) -> Fit:
    """For resampled data: a short global search, and a descent from the real data's estimates."""
    return improve(
        task, run_fit(task, rng, 1.0 if task.loss.process.is_filter else SHORT_EFFORT), [hint]
    )


def trajectory(task: Task, estimates: Estimates, run: int, times: np.ndarray) -> np.ndarray:
    """One solution's logs through a run, from its fitted start or else from its first counts."""
    model = task.model
    names = [start_name(name, run) for name in model.initial_names]
    counted = filter_prior(task.series, task.errors)[0][run]
    starts = [
        math.log(estimates[name]) if name in estimates else log
        for name, log in zip(names, counted, strict=True)
    ]
    values = np.array([estimates[name] for name in model.parameters])
    return logs_through(model, values, task.series.runs[run], np.array(starts), times)


def step_ahead(task: Task, estimates: Estimates, logs: np.ndarray, row: int) -> np.ndarray:
    """The logs at `row`, predicted from those one horizon earlier."""
    values, first = np.array([estimates[x] for x in task.model.parameters]), row - task.horizon
    stretch = task.series.part(slice(first, row + 1))
    return logs_through(task.model, values, stretch, logs[first], stretch.times[-1:])[0]


def predictions(task: Task, estimates: Estimates) -> np.ndarray:
    """The logs that a least-squares or Laplace fit predicts for each row; NaN where it has none."""
    if not task.horizon:
        runs = enumerate(task.series.runs)
        return np.vstack([trajectory(task, estimates, i, run.times) for i, run in runs])
    logs = task.series.logs
    predicted = np.full_like(logs, np.nan)
    for row in task.series.predictable_rows(task.horizon):
        predicted[row] = step_ahead(task, estimates, logs, row)
    return predicted
