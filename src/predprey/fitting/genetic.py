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
def _decode(problem: Problem, genomes: np.ndarray, points: np.ndarray) -> None:
    low, high = problem.space.low, problem.space.high
    for i in range(len(genomes)):
        for j in range(len(low)):
            number = 0
            for bit in range(BITS):
                number = 2 * number + genomes[i, j * BITS + bit]
            points[i, j] = low[j] + (high[j] - low[j]) * number / (2**BITS - 1)


@compiled
def _roulette(losses: np.ndarray, rng: np.random.Generator) -> int:
    total = 0.0
    for i in range(POPULATION):
        total += 1.0 / (losses[i, 0] + 1e-300)
    if total == 0.0:
        return int(rng.random() * POPULATION)
    mark = rng.random() * total
    for i in range(POPULATION):
        mark -= 1.0 / (losses[i, 0] + 1e-300)
        if mark < 0:
            return i
    return POPULATION - 1


@entry_point
def evolve(problem: Problem, scoring: Scoring, rng: np.random.Generator) -> np.ndarray:
    size = len(problem.space.low)
    length = size * BITS
    genomes = np.empty((POPULATION, length), np.int64)
    children = np.empty((POPULATION, length), np.int64)
    points, losses = np.empty((POPULATION, size)), np.empty((POPULATION, 1))
    for i in range(POPULATION):
        for bit in range(length):
            children[i, bit] = rng.random() < 0.5
    best = 0
    for _ in range(GENERATIONS + 1):
        genomes, children = children, genomes
        _decode(problem, genomes, points)
        fill_sums(problem, scoring, points, losses)
        least = math.inf
        for i in range(POPULATION):
            if losses[i, 0] < least:
                best, least = i, losses[i, 0]
        for i in range(POPULATION):
            mother, father = _roulette(losses, rng), _roulette(losses, rng)
            cut = int(rng.random() * length) if rng.random() < CROSSOVER_RATE else length
            for bit in range(length):
                gene = genomes[mother if bit < cut else father, bit]
                mutated = 1 - gene if rng.random() < MUTATION_RATE else gene
                children[i, bit] = mutated if i > 0 else genomes[best, bit]
    return points[best].copy()
