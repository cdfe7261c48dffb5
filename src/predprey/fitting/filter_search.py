"""The search for the filter's best likelihood.

A trajectory that is pulled toward the data is a crude filter at a third of the cost. Its optima,
given noises that explain their residuals, start the filter's own descents.
"""

import math

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.population import DAMPING, LOSS, X, fittest, join, least_loss
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.search import SAME_LOSS, heats, matched_starts
from predprey.fitting.starts import FIRST_DAMPING, copies, random_starts, shake
from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.lanes import LANES

NOISE_CEILING = 1.0  # on a start's variance, since a wide filter forgets the model


@compiled
def _with_noises(problem: Problem, rough: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Splits each start's residual variance between the two noises at random."""
    space, noises = problem.space, problem.system.parameters - 2
    starts = np.zeros((len(rough), X + len(space.low)))
    interval = (problem.times[problem.edges[1] - 1] - problem.times[0]) / (problem.edges[1] - 1)
    for i in range(len(starts)):
        for j in range(starts.shape[1]):
            starts[i, j] = rough[i, j if j < X + noises else j - 2]
        variance = min(rough[i, LOSS] / problem.residuals + 1e-12, NOISE_CEILING)
        # Optima without process noise have a basin of their own.
        share = 1e-3 if i % 4 == 1 else 0.1 + 0.8 * rng.random()
        starts[i, X + noises] = 0.5 * math.log(share * variance / interval)
        starts[i, X + noises + 1] = 0.5 * math.log(0.5 * (1.0 - share) * variance)
        for j in range(len(space.low)):
            starts[i, X + j] = min(max(starts[i, X + j], space.low[j]), space.high[j])
        starts[i, DAMPING] = FIRST_DAMPING
    return starts


@entry_point
def search_filter(
    easy: Problem, problem: Problem, races: int, rng: np.random.Generator
) -> np.ndarray:
    """The finalists, best first. `easy` is the trajectory problem of the same model and series."""
    finalists = random_starts(problem, 0, 0.0, rng)
    rough = Scoring(problem.kind, 1e-2, 40.0, 0.0, 1.0)
    for race in range(races):
        starts = matched_starts(easy, 3 * LANES, 0.85, 1.0, rng)
        if race % 3 == 1:
            shake(easy, starts, 1.0, 4.0, 0.0, rng)
        starts = join(starts, random_starts(easy, LANES, 0.5, rng))
        starts = _with_noises(problem, heats(easy, starts, False, 1.0, 1.0), rng)
        finalists = join(finalists, descend(problem, rough, 12, 1e-3, starts))
        finalists = fittest(finalists, LANES, SAME_LOSS, math.inf)
        neighbours = copies(finalists[:4], LANES)
        shake(problem, neighbours, 1.0, 1.0, 2.0, rng)
        finalists = join(finalists, descend(problem, rough, 12, 1e-3, neighbours))
    finalists = fittest(finalists, LANES, 1e-3, 1.3 * least_loss(finalists))
    for tolerance, rounds, margin in (1e-3, 12, 1.03), (1e-4, 30, 1.005), (1e-4, 100, 1.005):
        scoring = Scoring(problem.kind, tolerance, 0.1 / tolerance, 0.0, 1.0)
        finalists = descend(problem, scoring, rounds, 2e-5, finalists)
        finalists = fittest(finalists, LANES, 0.0, margin * least_loss(finalists))
    return finalists
