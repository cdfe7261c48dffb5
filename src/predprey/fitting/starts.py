"""Where descents begin."""

import math

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.population import (
    DAMPING,
    LOSS,
    NOT_PINNED,
    PINNED,
    TURNS,
    WORK,
    X,
)
from predprey.fitting.problem import Problem, Scoring, Space
from predprey.fitting.scorers import SLOPES
from predprey.kernels.cache import entry_point

FIRST_DAMPING = 0.3  # high, so that the first step stays in the start's own basin
SLOPE_ROUNDS, SLOPE_PRECISION = 8, 1e-2  # these rounds are cheap, and spare costly ones later
START_VARIANCES = (1e-12, 1.0)  # a wider filter forgets the model
PROCESS_SHARES = (0.1, 0.9)
NO_PROCESS_SHARE = 1e-3  # for every fourth start: optima without process noise have their own basin


@entry_point
def _spread_over(
    space: Space, counted: np.ndarray, pinned_share: float, starts: np.ndarray
) -> None:
    """Turns uniform draws into starts."""
    parameters = len(space.unit)
    for start in starts:
        for j in range(len(space.low)):
            low, high = space.low[j], space.high[j]
            start[X + j] = low + (high - low) * start[X + j]
            if j >= parameters and not math.isnan(counted[j - parameters]):
                start[X + j] = min(max(counted[j - parameters], low), high)
        is_pinned = start[LOSS] < pinned_share
        start[PINNED] = math.floor(start[PINNED] * parameters) if is_pinned else NOT_PINNED
        start[LOSS], start[WORK], start[TURNS], start[DAMPING] = math.inf, 0.0, 0.0, FIRST_DAMPING


def random_starts(
    problem: Problem, count: int, pinned_share: float, rng: np.random.Generator
) -> np.ndarray:
    """Uniform in the box, with the initial abundances at the first observation.

    A pinned start keeps one random parameter as drawn for a while. Otherwise all starts slide
    into the same broad basin.
    """
    starts = rng.random((count, X + len(problem.space.low)))
    _spread_over(problem.space, problem.prior_mean.ravel(), pinned_share, starts)
    return starts


def match_slopes(problem: Problem, starts: np.ndarray, speed: float = 1.0) -> np.ndarray:
    """The starts, moved until their rates match the data's slopes. That needs no integration.
    At a `speed` above 1 they circle the data's centre so many times as fast as the data do."""
    scoring = Scoring(SLOPES, 1.0, 1.0, speed=speed)
    matched = descend(problem, scoring, SLOPE_ROUNDS, SLOPE_PRECISION, starts)
    matched[:, DAMPING], matched[:, WORK] = FIRST_DAMPING, speed
    return matched


@entry_point
def _move(space: Space, steps: np.ndarray, starts: np.ndarray) -> None:
    for i in range(len(starts)):
        for j in range(len(space.low)):
            starts[i, X + j] = min(max(starts[i, X + j] + steps[i, j], space.low[j]), space.high[j])
        starts[i, LOSS], starts[i, DAMPING] = math.inf, FIRST_DAMPING


def _moved(problem: Problem, starts: np.ndarray, steps: np.ndarray) -> np.ndarray:
    assert steps.shape == (len(starts), len(problem.space.low)) == starts[:, X:].shape
    moved = starts.copy()
    _move(problem.space, steps, moved)
    return moved


def sped_up(
    problem: Problem, starts: np.ndarray, factors: tuple[float, float], rng: np.random.Generator
) -> np.ndarray:
    """The same dynamics, each on a clock that runs faster by a random factor."""
    log_factors = rng.uniform(math.log(factors[0]), math.log(factors[1]), len(starts))
    moved = _moved(problem, starts, log_factors[:, None] * problem.space.faster)
    moved[:, WORK] = (moved[:, WORK] + 1.0) * np.exp(log_factors)
    return moved


def neighbours(
    problem: Problem, parents: np.ndarray, count: int, reach: float, rng: np.random.Generator
) -> np.ndarray:
    """`count` starts around the parents in turn, each up to `reach` away in every coordinate."""
    if not len(parents):
        return parents
    children = parents[np.arange(count) % len(parents)]
    children[:, PINNED] = NOT_PINNED
    steps = reach * rng.random((count, 1)) * rng.uniform(-1, 1, (count, children.shape[1] - X))
    return _moved(problem, children, steps)


def with_noises(
    problem: Problem, rough: np.ndarray, residuals: int, rng: np.random.Generator
) -> np.ndarray:
    """Starts for the filter, from trajectories that were pulled toward the data. The variance of
    each one's `residuals` is split between the two noises at random."""
    interval = (problem.times[problem.edges[1] - 1] - problem.times[0]) / (problem.edges[1] - 1)
    variance = (rough[:, LOSS] / residuals).clip(*START_VARIANCES)
    share = rng.uniform(*PROCESS_SHARES, len(rough))
    share[1::4] = NO_PROCESS_SHARE
    # A one-step residual holds the observation errors of both its ends.
    process, counting = 0.5 * np.log([share * variance / interval, (1 - share) * variance / 2])
    places = range(X + problem.process_places.min(), X + problem.system.parameters)
    noises = np.zeros((len(rough), len(places)))
    starts = np.hstack([rough[:, : places[0]], noises, rough[:, places[0] :]])
    starts[:, X + problem.process_places] = process[:, None]
    starts[:, X + problem.cv_places] = counting[:, None]
    size = len(problem.space.low)
    return _moved(problem, starts[:, : X + size], np.zeros((len(starts), size)))
