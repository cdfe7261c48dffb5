"""A profile-likelihood interval. Its two limits are followed at once, in lanes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from predprey.fitting.fit import best_fit, better_fit
from predprey.fitting.population import LOSS, X
from predprey.fitting.stages import Phase
from predprey.fitting.task import Task
from predprey.inference.fitted import Fitted
from predprey.inference.limits import Limits
from predprey.inference.refit import POLISHED, WALKED, Estimates, descend_from

# From values of the parameter, to the loss in log-likelihood at which each is ruled out.
Critical = Callable[[np.ndarray], np.ndarray]

FIRST_STEP = 0.05
LONGEST_STEP = 0.6
RESOLUTION = 0.004  # of a limit, in the log of its parameter
MOST_STEPS = 70
MOST_RESTARTS = 4
JITTERS = (0.0, 0.0, 0.3, 1.0)  # of the starts at each step, of which the second is extrapolated
CLEAR_GAIN = 0.01  # in the log-likelihood, for which the profiles start again


def _walk(
    task: Task, best: np.ndarray, place: int, critical: Critical, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Return the two limits of the parameter at `place`, and the lowest point met on the way."""
    problem = task.problem()
    walkers = np.arange(2)
    signs = np.array([-1.0, 1.0])
    edges = np.array([problem.space.low[place], problem.space.high[place]])
    lowest = descend_from(task, best[None], POLISHED._replace(rounds=0))[0]
    least_loss = lowest[LOSS]
    inside = np.tile(best, (2, 1))
    slopes = np.zeros((2, len(best)))
    steps = np.full(2, FIRST_STEP)
    growth = np.full(2, 1.6)
    limits = np.full(2, math.nan)
    for _ in range(MOST_STEPS):
        here = inside[walkers, place]
        is_at_edge = np.abs(edges[walkers] - here) < RESOLUTION / 100
        is_done = (steps[walkers] < RESOLUTION) & ~is_at_edge
        limits[walkers[is_done]] = (here + signs[walkers] * steps[walkers])[is_done]
        going = ~is_done & ~is_at_edge
        walkers = walkers[going]
        here = here[going]
        if not len(walkers):
            break
        move = np.minimum(steps[walkers], np.abs(edges[walkers] - here))
        shape = len(walkers), len(JITTERS), len(best)
        points = inside[walkers, None] + np.array(JITTERS)[:, None] * rng.standard_normal(shape)
        points[:, 1] += slopes[walkers] * move[:, None]
        points[:, :, place] = (here + signs[walkers] * move)[:, None]
        ends = descend_from(task, points.reshape(-1, len(best)), WALKED, place)
        ends = ends.reshape(*shape[:2], -1)
        ends = ends[np.arange(len(walkers)), ends[:, :, LOSS].argmin(axis=1)]
        lowest = min([lowest, *ends], key=lambda member: member[LOSS])
        losses = problem.residuals / 2 * np.log(ends[:, LOSS] / least_loss)
        is_inside = losses <= critical(task.values(ends[:, X:])[:, place])
        moved = walkers[is_inside]
        slopes[moved] = (ends[is_inside, X:] - inside[moved]) / move[is_inside, None]
        inside[moved] = ends[is_inside, X:]
        # Once past the threshold, a walker bisects. It strides again if that was a false alarm.
        growth[walkers] = np.where(is_inside, np.minimum(1.6, growth[walkers] + 0.25), 0.25)
        steps[walkers] = np.minimum(move * np.maximum(growth[walkers], 0.5), LONGEST_STEP)
    inside[:, place] = np.nan_to_num(limits)
    return np.where(np.isnan(limits), math.nan, task.values(inside)[:, place]), lowest


def profile_on_grid(
    task: Task,
    name: str,
    grid: np.ndarray,
    starts: Sequence[Estimates],
    passes: int = 1,
    stage: Phase = WALKED,
) -> np.ndarray:
    """Return the profile negative log-likelihood at each value of the parameter `name` in `grid`.

    At each value the other unknowns are fitted again. The result has the shape of `grid`, and lacks
    a constant for the series.

    All values descend at once, each from the start that is nearest in that parameter. Each further
    pass tries them again from both their neighbours.
    """
    place = task.names.index(name)
    distances = np.subtract.outer(grid, [start[name] for start in starts])
    # In the search's coordinates an exponent can move alone, without changing the response's size.
    points = np.array([task.point(start) for start in starts])[np.abs(distances).argmin(axis=1)]
    points[:, place] = [task.point({**starts[0], name: value})[place] for value in grid]
    best = descend_from(task, points, stage, place)
    for shift in (1, -1) * (passes - 1):
        moved = np.roll(best[:, X:], shift, axis=0)
        moved[:, place] = points[:, place]
        ends = descend_from(task, moved, stage, place)
        best = np.where(ends[:, [LOSS]] < best[:, [LOSS]], ends, best)
    return task.problem().residuals / 2 * np.log(best[:, LOSS])


def profile(
    fitted: Fitted, name: str, critical: Critical, rng: np.random.Generator
) -> tuple[Fitted, Limits]:
    """Return a `state_space` fit, and the profile-likelihood interval of its parameter `name`.

    The parameter is moved away from its estimate, and the others are fitted again, until the loss
    in log-likelihood exceeds what `critical` gives for that value. A limit is NaN if the edge of
    the search, or the last of MOST_STEPS, comes first. A better optimum met on the way replaces the
    fit, and the profile starts again from there.
    """
    task = fitted.task
    fit = fitted.fit
    space = task.scaled.space
    for restart in range(MOST_RESTARTS + 1):
        best = np.clip(task.point(fit.parameters), space.low, space.high)
        limits, lowest = _walk(task, best, task.names.index(name), critical, rng)
        ends = descend_from(task, lowest[None, X:], POLISHED)
        polished = better_fit(task, fit, best_fit(task, ends))
        if restart == MOST_RESTARTS or polished.objective > fit.objective - CLEAR_GAIN:
            break
        fit = polished
    return replace(fitted, fit=fit), Limits(*limits.tolist())
