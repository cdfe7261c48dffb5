"""Other values that fit about as well as the best, at a distant optimum."""

import math

import numpy as np

from predprey.fitting.confirm import losses_at
from predprey.fitting.fit import best_fit, search_finalists
from predprey.fitting.population import LOSS, X
from predprey.fitting.priors import HALF_RANGE
from predprey.fitting.task import Task
from predprey.inference.fitted import Fitted
from predprey.inference.refit import POLISHED, descend_from

AS_WELL = HALF_RANGE**2  # in the deviance, as at the limit of a 95% interval
LEAST_DISTANCE = math.log(2)  # in some parameter's coordinate, for an optimum to be distant
MOST_CANDIDATES = 16
MOST_OPTIMA = 3
STEP = 2e-3  # of the finite differences
STEP_TOLERANCE = 1e-10  # of the solutions that they compare
FLAT_DEVIATION = 100.0  # in a coordinate that the data say nothing about


def _deviations(task: Task, point: np.ndarray) -> np.ndarray:
    """Return each coordinate's standard error at an optimum, by finite differences."""
    problem = task.problem(derivatives=False)
    steps = STEP * np.diag(task.is_free)
    corners = [x * steps[:, None] + y * steps for x, y in ((1, 1), (-1, -1), (1, -1), (-1, 1))]
    losses = losses_at(problem, point + np.reshape(corners, (-1, len(point))), STEP_TOLERANCE)
    if not (np.isfinite(losses) & (losses > 0)).all():
        return np.full(len(point), FLAT_DEVIATION)
    heights = problem.residuals / problem.error_power * np.log(losses).reshape(4, *steps.shape)
    curvature = (heights[0] + heights[1] - heights[2] - heights[3]) / (2 * STEP) ** 2
    sizes, directions = np.linalg.eigh(curvature)
    return np.sqrt(directions**2 @ (1 / (sizes.clip(min=0) + FLAT_DEVIATION**-2)))


def _are_apart(task: Task, first: np.ndarray, second: np.ndarray) -> bool:
    """Return whether two optima have 95% intervals for some parameter that do not meet.

    Two points of one flat ridge are not apart, however far.
    """
    reach = HALF_RANGE * (_deviations(task, first) + _deviations(task, second))
    is_far = np.abs(first - second) > np.maximum(reach, LEAST_DISTANCE)
    return bool(is_far[: len(task.model.parameters)].any())


def other_optima(fitted: Fitted, rng: np.random.Generator, effort: float) -> np.ndarray:
    """Return the optima that a further search finds away from the fit, with the best first.

    They are the polished ends of those of its finalists that differ from the fit by more than
    LEAST_DISTANCE in some parameter. The result is a population, as `descend_from` gives. Its
    members may fit badly, or have slid back to the fit.
    """
    task = fitted.task
    best = task.point(fitted.parameters)
    finalists = search_finalists(task, rng, effort)
    is_far = np.abs(finalists[:, X:] - best)[:, : len(task.model.parameters)] > LEAST_DISTANCE
    candidates = finalists[is_far.any(axis=1)]
    candidates = candidates[candidates[:, LOSS].argsort(kind="stable")][:MOST_CANDIDATES]
    ends = descend_from(task, candidates[:, X:], POLISHED)
    return ends[ends[:, LOSS].argsort(kind="stable")]


def distant_optima(fitted: Fitted, others: np.ndarray) -> list[Fitted]:
    """Return those of the `others` that fit about as well as the fit, in valleys of their own.

    `others` comes from `other_optima`. One is kept if its deviance is under the fit's plus AS_WELL,
    and it lies apart from the fit and from all kept before. At most MOST_OPTIMA are returned.
    """
    task = fitted.task
    distant = list[Fitted]()
    known = [task.point(fitted.parameters)]
    for end in others:
        if len(distant) == MOST_OPTIMA or math.isinf(end[LOSS]):
            break
        if all(_are_apart(task, point, end[X:]) for point in known):
            other = Fitted(task, best_fit(task, end[None]))
            if not other.deviance < fitted.deviance + AS_WELL:
                break
            distant.append(other)
            known.append(end[X:])
    return distant
