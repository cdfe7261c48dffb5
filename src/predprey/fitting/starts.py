"""Where descents begin."""

import math

import numpy as np

from predprey.fitting.population import DAMPING, LOSS, ORIGIN, PINNED, WORK, X
from predprey.fitting.problem import Problem
from predprey.kernels.cache import compiled

FIRST_DAMPING = 0.3


@compiled
def random_starts(
    problem: Problem, count: int, pinned_share: float, rng: np.random.Generator
) -> np.ndarray:
    """Uniform in the box, with the initial abundances at the first observation.

    A pinned start keeps one random parameter as drawn for a while. Otherwise all starts slide
    into the same broad basin.
    """
    space, parameters = problem.space, problem.system.parameters
    starts = np.zeros((count, X + len(space.low)))
    for i in range(count):
        starts[i, DAMPING], starts[i, ORIGIN] = FIRST_DAMPING, rng.random()
        starts[i, PINNED] = int(rng.random() * parameters) if rng.random() < pinned_share else -1
        for j in range(len(space.low)):
            x = space.low[j] + rng.random() * (space.high[j] - space.low[j])
            run, species = divmod(j - parameters, problem.system.species)
            if j >= parameters and not math.isnan(problem.prior_mean[run, species]):
                x = min(max(problem.prior_mean[run, species], space.low[j]), space.high[j])
            starts[i, X + j] = x
    return starts


@compiled
def shake(
    problem: Problem,
    starts: np.ndarray,
    slowest: float,
    fastest: float,
    scatter: float,
    rng: np.random.Generator,
) -> None:
    """Runs each start's clock faster by a random factor, and moves it about by up to `scatter`."""
    space = problem.space
    for i in range(len(starts)):
        speed = math.log(slowest) + rng.random() * math.log(fastest / slowest)
        reach = scatter * rng.random()
        for j in range(len(space.low)):
            x = starts[i, X + j] + speed * space.faster[j] + reach * (2.0 * rng.random() - 1.0)
            starts[i, X + j] = min(max(x, space.low[j]), space.high[j])
        starts[i, DAMPING] = FIRST_DAMPING
        starts[i, WORK] = (starts[i, WORK] + 1.0) * math.exp(speed)


@compiled
def copies(parents: np.ndarray, count: int) -> np.ndarray:
    """`count` copies of the parents, taken in turn."""
    children = np.empty((count if len(parents) else 0, parents.shape[1]))
    for i in range(len(children)):
        for j in range(parents.shape[1]):
            children[i, j] = parents[i % len(parents), j]
        children[i, LOSS], children[i, PINNED] = math.inf, -1
    return children
