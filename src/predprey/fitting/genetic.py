"""A simple genetic algorithm with the settings of Jost & Arditi (2000, Appendix A).

Genes are 16-bit numbers across the box, parents are drawn by roulette, crossover is at one point,
and the best individual always survives.
"""

import math

import numpy as np

from predprey.fitting.evaluate import fill_sums
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled, entry_point

POPULATION = 50
GENERATIONS = 500
MUTATION_RATE = 0.01
CROSSOVER_RATE = 0.1
BITS = 16


@compiled
def _decode(problem: Problem, genome: np.ndarray, point: np.ndarray) -> None:
    low, high = problem.space.low, problem.space.high
    for j in range(len(low)):
        point[j] = low[j] + (high[j] - low[j]) * genome[j] / (2**BITS - 1)


@compiled
def _roulette(fitness: np.ndarray, total: float, rng: np.random.Generator) -> int:
    if total == 0.0:
        return int(rng.random() * POPULATION)
    mark = rng.random() * total
    for i in range(POPULATION):
        mark -= fitness[i]
        if mark < 0:
            return i
    return POPULATION - 1


@compiled
def _unmutated_bits(rng: np.random.Generator) -> int:
    """Until the next mutation. Their number is geometric, which spares a draw for every bit."""
    return int(math.log(1.0 - rng.random()) / math.log(1.0 - MUTATION_RATE))


@compiled
def _breed(
    mother: np.ndarray, father: np.ndarray, child: np.ndarray, rng: np.random.Generator
) -> None:
    length = len(child) * BITS
    cut = int(rng.random() * length) if rng.random() < CROSSOVER_RATE else length
    for j in range(len(child)):
        fathers_bits = (1 << min(max((j + 1) * BITS - cut, 0), BITS)) - 1
        child[j] = (mother[j] & ~fathers_bits) | (father[j] & fathers_bits)
    bit = _unmutated_bits(rng)
    while bit < length:
        child[bit // BITS] ^= 1 << (bit % BITS)
        bit += 1 + _unmutated_bits(rng)


@entry_point
def evolve(problem: Problem, scoring: Scoring, rng: np.random.Generator) -> np.ndarray:
    size = len(problem.space.low)
    parents = np.empty((POPULATION, size), np.int64)
    children = np.empty((POPULATION, size), np.int64)
    fitness, child_fitness = np.empty(POPULATION), np.empty(POPULATION)
    # Only the children that differ from their mother are scored.
    changed, count = np.empty(POPULATION, np.int64), POPULATION
    points, losses = np.empty((POPULATION, size)), np.empty((POPULATION, 1))
    for i in range(POPULATION):
        changed[i] = i
        for j in range(size):
            children[i, j] = int(rng.random() * 2**BITS)
    best = 0
    for _ in range(GENERATIONS + 1):
        for k in range(count):
            _decode(problem, children[changed[k]], points[k])
        fill_sums(problem, scoring, points[:count], losses[:count])
        for k in range(count):
            child_fitness[changed[k]] = 1.0 / (losses[k, 0] + 1e-300)
        parents, children, fitness, child_fitness = children, parents, child_fitness, fitness
        best, total, count = 0, 0.0, 0
        for i in range(POPULATION):
            best, total = i if fitness[i] > fitness[best] else best, total + fitness[i]
        for i in range(POPULATION):
            mother, father = _roulette(fitness, total, rng), _roulette(fitness, total, rng)
            _breed(parents[mother], parents[father], children[i], rng)
            mother, is_copy = mother if i > 0 else best, True
            for j in range(size):
                children[i, j] = children[i, j] if i > 0 else parents[best, j]
                is_copy = is_copy and children[i, j] == parents[mother, j]
            child_fitness[i], changed[count] = fitness[mother], i
            count += not is_copy
    _decode(problem, parents[best], points[0])
    return points[0].copy()
