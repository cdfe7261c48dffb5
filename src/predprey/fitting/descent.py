"""Bounded Levenberg-Marquardt descents, one in each lane."""

import math

import numpy as np

from predprey.fitting.box_step import box_step
from predprey.fitting.evaluate import evaluate
from predprey.fitting.normal_equations import COST, GRADIENT, STEPS, TURN_RATE, sums_size
from predprey.fitting.population import (
    DAMPING,
    LOSS,
    NOT_PINNED,
    PINNED,
    TURNS,
    WORK,
    X,
    copy_row,
    sort_rows,
)
from predprey.fitting.problem import Problem, Scoring, without_derivatives
from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.lanes import (
    LANES,
    Lanes,
    Row,
    any_lane,
    maximum,
    minimum,
    new_row,
    no_lanes,
    spread,
    where,
)
from predprey.kernels.transfer import load, store

LONGEST_STEP = 2.0  # in any coordinate; a linear forecast is worthless further out
# The damping is multiplied by at least the first after a success, by the second after a failure.
LEAST_FACTOR, FAILURE_FACTOR = 0.2, 6.0
LEAST_DAMPING = 1e-10  # keeps the equations solvable where a parameter has no effect
# Between these, a small expected fall proves nothing: the damping may be what keeps it small.
SLIGHT_DAMPING, HOPELESS_DAMPING = 1e-4, 1e3
WALL_DAMPING = 300.0  # times the usual, so that a step down the wall does not run along it
HIGHEST_WALL = 100.0  # times the loss; from higher up, the way back is seldom found
WALL_PROGRESS = 0.5  # of its height is the most that a step down the wall may leave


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
    """A step that fails gets more from where it landed before it is taken back.

    In a narrow curved valley the first step climbs the wall and the next return to the floor,
    much further along than a step short enough to succeed alone.
    """
    size = len(problem.space.low)
    total = sums_size(problem.size) + size
    # Each of these holds a point's sums, then its coordinates.
    best, origin, trial = new_row(total), new_row(total), new_row(total)
    best_x, origin_x, trial_x = (
        best + (total - size),
        origin + (total - size),
        trial + (total - size),
    )
    for j in range(size):
        best_x[j] = member[X + j]
    evaluate(problem, scoring, best_x, ~no_lanes(), best)
    damping = member[DAMPING]  # relative to the loss, so that it suits any noise level
    moving = best[COST] < math.inf
    on_wall = no_lanes()
    hoped = spread(0.0)
    for done in range(rounds):
        for i in range(total):
            origin[i] = where(on_wall, trial[i], best[i])
        cost = best[COST]
        weight = where(on_wall, WALL_DAMPING, 1.0) * damping * cost
        expected = _propose(problem, origin_x, origin, weight, member[PINNED], trial_x)
        hoped = where(on_wall, hoped, expected)
        is_flat = hoped < precision * cost
        is_settled = is_flat & ((damping < SLIGHT_DAMPING) | (damping > HOPELESS_DAMPING))
        moving = moving & (hoped > 0.0) & ~is_settled
        if not any_lane(moving):
            break
        if done + 1 < rounds:
            evaluate(problem, scoring, trial_x, moving, trial)
        else:  # no step follows
            evaluate(without_derivatives(problem), scoring, trial_x, moving, trial)
        gain = (cost - trial[COST]) / hoped
        better = moving & (gain > 0.0)
        for i in range(total):
            best[i] = where(better, trial[i], best[i])
        moving = moving & (better | ~is_flat) & (best[TURN_RATE] < scoring.turn_limit)
        highest = where(on_wall, WALL_PROGRESS * (origin[COST] - cost), HIGHEST_WALL * cost)
        on_wall = moving & ~better & (trial[COST] - cost < highest)
        miss = 2.0 * gain - 1.0  # Nielsen's rule: the truer the forecast, the less damping
        factor = where(better, maximum(1.0 - miss * miss * miss, LEAST_FACTOR), FAILURE_FACTOR)
        damping = where(moving & ~on_wall, maximum(damping * factor, LEAST_DAMPING), damping)
    for j in range(size):
        member[X + j] = best_x[j]
    member[LOSS], member[WORK], member[TURNS] = best[COST], best[STEPS], best[TURN_RATE]
    member[DAMPING] = damping


@entry_point
def _descend_all(
    problem: Problem,
    scoring: Scoring,
    rounds: int,
    precision: float,
    is_pinned: bool,
    alias_turns: float,
    starts: np.ndarray,
    ends: np.ndarray,
) -> None:
    member, order = new_row(starts.shape[1]), np.empty(len(starts), np.int64)
    # Lanes wait for their slowest neighbour, so those of like cost go together.
    sort_rows(starts, WORK, order)
    for place in range(len(starts)):
        copy_row(starts, order[place] if len(starts) > LANES else place, ends, place)
    for first in range(0, len(ends), LANES):
        load(ends, first, member)
        if not is_pinned:
            member[PINNED] = NOT_PINNED
        _descend(problem, scoring, rounds, precision, member)
        member[LOSS] = where(member[TURNS] >= alias_turns, math.inf, member[LOSS])
        store(member, ends, first)


def descend(
    problem: Problem,
    scoring: Scoring,
    rounds: int,
    precision: float,
    starts: np.ndarray,
    is_pinned: bool = True,
    alias_turns: float = math.inf,
) -> np.ndarray:
    """The starts after `rounds` steps, or once they can gain under `precision` of their loss.
    With no rounds they are only scored, and the problem needs no derivatives. One that ends with
    `alias_turns` per interval gets an infinite loss."""
    assert starts.shape[1] == X + len(problem.space.low) and (problem.size or not rounds)
    ends = np.empty(starts.shape)
    starts = np.ascontiguousarray(starts)
    _descend_all(problem, scoring, rounds, precision, is_pinned, alias_turns, starts, ends)
    return ends
