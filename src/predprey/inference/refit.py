"""Fits that also start from estimates already in hand."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.fit import Fit, best_fit, better_fit
from predprey.fitting.population import (
    ALIAS_TURNS,
    LOSS,
    NOT_PINNED,
    ORIGIN,
    PINNED,
    SAME_PLACE,
    X,
    new_population,
)
from predprey.fitting.problem import Scoring
from predprey.fitting.stages import FINAL, REFINEMENT, Phase
from predprey.fitting.task import Task
from predprey.models.by_run import for_each_run

Estimates = Mapping[str, float]
STEP_LIMIT = 1000.0  # per interval; more than the search allows, so that its winner always passes
NEAR_DAMPING = 1e-2  # low, since these starts are near an optimum already
HINTED = Phase("hinted", 30, REFINEMENT.tolerance, STEP_LIMIT, 1e-3)
POLISHED = Phase("polished", 60, FINAL.tolerance, STEP_LIMIT, FINAL.precision)
WALKED = POLISHED._replace(name="walked", rounds=25, precision=2e-4)  # along a profile
HINT_MARGIN = 1.01  # times the loss of the fit in hand, for a hint to be polished


def descend_from(
    task: Task, points: np.ndarray, stage: Phase, pinned: np.ndarray | int = NOT_PINNED
) -> np.ndarray:
    """Return the local optimum that a descent from each point reaches, in the points' order.

    `points` has the shape (points, coordinates). The result is a population
    (`fitting/population.py`): each row has its loss in the column LOSS, and its coordinates from
    the column X on. An alias that the task does not allow has an infinite loss.

    `stage` sets the length and the precision of the descents. `pinned` is the index of a coordinate
    to hold, for all points or for each.
    """
    problem = task.problem()
    starts = new_population(np.clip(points, problem.space.low, problem.space.high), NEAR_DAMPING)
    starts[:, PINNED] = pinned
    starts[:, ORIGIN] = np.arange(len(points))
    scoring = Scoring(problem.kind, stage.tolerance, stage.step_limit)
    turns = math.inf if task.allows_aliases else ALIAS_TURNS
    ends = descend(problem, scoring, stage.rounds, stage.precision, starts, alias_turns=turns)
    return ends[np.argsort(ends[:, ORIGIN])]


def _promising(task: Task, in_hand: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Return the ends of rough descents that rival the point in hand, and lie away from it."""
    ends = descend_from(task, np.vstack([in_hand, points]), HINTED)
    is_elsewhere = np.abs(ends[:, X:] - in_hand).max(axis=1) > SAME_PLACE
    return ends[is_elsewhere & (ends[:, LOSS] < HINT_MARGIN * ends[0, LOSS]), X:]


def _for_task(task: Task, hint: Estimates) -> dict[str, float]:
    """Return a hint under the task's names: a shared value holds for each species or run."""
    pooled = task.noises.pooled.items()
    noises = {name: hint[kind] for kind, names in pooled if kind in hint for name in names}
    return noises | for_each_run(task.model, hint)


def improve(task: Task, fit: Fit, hints: Sequence[Estimates]) -> Fit:
    """Return the fit, or a better one if a descent from one of the `hints` finds it.

    A hint gives values by name, and may come from another model. What it lacks is taken from the
    fit, or for an initial abundance from the first count.
    """
    first_counts = dict(zip(task.model.initial_names, task.by_species.abundances[0], strict=True))
    known = {
        name: value for name, value in (first_counts | fit.parameters).items() if np.isfinite(value)
    }
    points = np.array([task.point(known | _for_task(task, hint)) for hint in hints])
    points = points.reshape(-1, len(task.names))
    points = points[~np.isnan(points).any(axis=1)]
    if fit.status == "ok":
        points = _promising(task, task.point(known), points)
    if not len(points):
        return fit
    return better_fit(task, fit, best_fit(task, descend_from(task, points, POLISHED)))
