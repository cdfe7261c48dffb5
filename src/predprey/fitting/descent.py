"""Bounded Levenberg-Marquardt descents, one in each lane."""

import math

import numpy as np

from predprey.fitting.box_step import box_step
from predprey.fitting.evaluate import evaluate
from predprey.fitting.losses.normal_equations import COST, DISTANCE, GRADIENT, STEPS, sums_size
from predprey.fitting.population import DAMPING, LOSS, PINNED, TRAVEL, WORK, X, sort_by
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.lanes import (
    LANES,
    Lanes,
    Row,
    any_lane,
    maximum,
    minimum,
    new_row,
    spread,
    where,
)
from predprey.kernels.transfer import load, store

LEAST_DAMPING = 1e-10
LONGEST_STEP = 2.0
WALL_DAMPING = 30.0  # times the usual, so that the step down the wall does not run along it
HIGHEST_WALL = 30.0  # times the loss


@compiled
def _propose(
    problem: Problem, x: Row, sums: Row, damping: Lanes, pinned: Lanes, trial: Row
) -> Lanes:
    """Puts the next point in `trial`, and returns the fall in the loss expected there."""
    size, space = problem.size, problem.space
    low, high = new_row(size), new_row(size)
    for j in range(size):
        reach = where(pinned == j, 0.0, LONGEST_STEP)
        low[j] = maximum(space.low[j] - x[j], -reach)
        high[j] = minimum(space.high[j] - x[j], reach)
    gradient = sums + GRADIENT
    expected = box_step(size, gradient, gradient + size, damping, low, high, trial)
    for j in range(size):
        trial[j] = minimum(maximum(x[j] + trial[j], space.low[j]), space.high[j])
    return expected


@compiled
def _descend(
    problem: Problem, scoring: Scoring, rounds: int, precision: float, member: Row
) -> None:
    """A step that fails gets one more from where it landed before it is taken back.

    In a narrow curved valley the first step climbs the wall and the second returns to the floor,
    much further along than a step short enough to succeed alone.
    """
    size = problem.size
    total = sums_size(size) + size
    # Each of these holds a point's sums, then its coordinates.
    best, origin, trial = new_row(total), new_row(total), new_row(total)
    best_x, origin_x, trial_x = (
        best + (total - size),
        origin + (total - size),
        trial + (total - size),
    )
    for j in range(size):
        best_x[j] = member[X + j]
    evaluate(problem, scoring, best_x, best_x[0] == best_x[0], best)
    damping = member[DAMPING]  # relative to the loss, so that it suits any noise level
    moving = best[COST] < math.inf
    on_wall = moving & ~moving
    hoped = spread(0.0)
    for _ in range(rounds):
        for i in range(total):
            origin[i] = where(on_wall, trial[i], best[i])
        cost = best[COST]
        weight = where(on_wall, WALL_DAMPING, 1.0) * damping * cost
        expected = _propose(problem, origin_x, origin, weight, member[PINNED], trial_x)
        hoped = where(on_wall, hoped, expected)
        is_flat = hoped < precision * cost
        # A small expected fall proves nothing while the damping is what keeps it small.
        moving = moving & (hoped > 0.0) & ~(is_flat & ((damping < 1e-4) | (damping > 1e3)))
        if not any_lane(moving):
            break
        evaluate(problem, scoring, trial_x, moving, trial)
        gain = (cost - trial[COST]) / hoped
        better = moving & (gain > 0.0)
        for i in range(total):
            best[i] = where(better, trial[i], best[i])
        moving = moving & (better | ~is_flat)
        on_wall = moving & ~better & ~on_wall & (trial[COST] < HIGHEST_WALL * cost)
        miss = 2.0 * gain - 1.0
        factor = where(better, maximum(1.0 - miss * miss * miss, 0.2), 6.0)
        damping = where(moving & ~on_wall, maximum(damping * factor, LEAST_DAMPING), damping)
    for j in range(size):
        member[X + j] = best_x[j]
    member[LOSS], member[WORK], member[TRAVEL] = best[COST], best[STEPS], best[DISTANCE]
    member[DAMPING] = damping


@compiled
def descend(
    problem: Problem, scoring: Scoring, rounds: int, precision: float, starts: np.ndarray
) -> np.ndarray:
    """The starts after `rounds` steps, or once they can gain under `precision` of their loss."""
    # Lanes wait for their slowest neighbour, so those of like cost go together.
    population = sort_by(starts, WORK)
    member = new_row(population.shape[1])
    for first in range(0, len(population), LANES):
        load(population, first, member)
        _descend(problem, scoring, rounds, precision, member)
        store(member, population, first)
    return population


@entry_point
def polish(
    problem: Problem, scoring: Scoring, rounds: int, precision: float, starts: np.ndarray
) -> np.ndarray:
    return descend(problem, scoring, rounds, precision, starts)
