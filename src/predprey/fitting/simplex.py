"""The Nelder-Mead simplex with simulated annealing.

Each comparison adds a random amount, scaled by a falling temperature, to the simplex's losses and
takes one from the trial point's, so that uphill moves pass while it is hot.
"""

import math

import numpy as np

from predprey.fitting.evaluate import fill_sums
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled, entry_point

FIRST_SIZE = 0.5
FIRST_TEMPERATURE = 0.1  # as a share of the starting loss
COOLING = 0.99  # per move
MAX_MOVES = 3000
MOVES = (-1.0, -2.0, 0.5)  # reflect, expand, contract: the worst point's new place from the centre


@compiled
def _score(problem: Problem, scoring: Scoring, points: np.ndarray, losses: np.ndarray) -> None:
    """Losses, with a penalty that grows exponentially with the distance outside the box."""
    fill_sums(problem, scoring, points, losses)
    for i in range(len(points)):
        outside = 0.0
        for j in range(points.shape[1]):
            outside += max(
                problem.space.low[j] - points[i, j], points[i, j] - problem.space.high[j], 0.0
            )
        losses[i, 0] *= math.exp(min(10.0 * outside, 100.0))


@compiled
def _heat(temperature: float, rng: np.random.Generator) -> float:
    return -temperature * math.log(1.0 - rng.random())


@entry_point
def anneal(
    problem: Problem, scoring: Scoring, x: np.ndarray, small: float, rng: np.random.Generator
) -> float:
    """Moves `x` to the best point met, and returns its loss."""
    size = len(x)
    corners, losses = np.empty((size + 1, size)), np.empty((size + 1, 1))
    trials, trial_losses = np.empty((len(MOVES), size)), np.empty((len(MOVES), 1))
    for i in range(size + 1):
        for j in range(size):
            corners[i, j] = x[j] + FIRST_SIZE * (i == j + 1)
    _score(problem, scoring, corners, losses)
    least = losses[0, 0]
    temperature = FIRST_TEMPERATURE * least
    for _ in range(MAX_MOVES if least < math.inf else 0):
        best = worst = 0
        lowest, second, highest, width = math.inf, -math.inf, -math.inf, 0.0
        for i in range(size + 1):
            felt = losses[i, 0] + _heat(temperature, rng)
            if felt < lowest:
                best, lowest = i, felt
            if felt > highest:
                worst, highest, second = i, felt, highest
            else:
                second = max(second, felt)
            for j in range(size):
                width = max(width, abs(corners[i, j] - corners[0, j]))
                if losses[i, 0] < least:
                    x[j] = min(max(corners[i, j], problem.space.low[j]), problem.space.high[j])
            least = min(least, losses[i, 0])
        if highest - lowest <= small * lowest or width <= small:
            break
        for j in range(size):
            centre = -corners[worst, j] / size
            for i in range(size + 1):
                centre += corners[i, j] / size
            for move in range(len(MOVES)):
                trials[move, j] = centre + MOVES[move] * (corners[worst, j] - centre)
        _score(problem, scoring, trials, trial_losses)
        reflected = trial_losses[0, 0] - _heat(temperature, rng)
        move = 0
        if reflected < lowest and trial_losses[1, 0] - _heat(temperature, rng) < reflected:
            move = 1
        elif reflected >= second:
            move = 2 if trial_losses[2, 0] - _heat(temperature, rng) < highest else -1
        for j in range(size):
            for i in range(size + 1):
                if move < 0:
                    corners[i, j] = 0.5 * (corners[i, j] + corners[best, j])
                elif i == worst:
                    corners[i, j], losses[i, 0] = trials[move, j], trial_losses[move, 0]
        if move < 0:
            _score(problem, scoring, corners, losses)
        temperature *= COOLING
    return least
