"""A population of candidates: a table with one row each, and ways to order and thin it."""

import math

import numpy as np

from predprey.kernels.cache import compiled, entry_point

# The columns. WORK is the integrator's steps for one loss, and TURNS the peaks and troughs per
# sampling interval of the species that has most. ORIGIN tells which independent start a candidate
# descends from, PINNED is a coordinate that descents leave alone, and the coordinates begin at X.
LOSS, WORK, TURNS, DAMPING, PINNED, ORIGIN, X = range(7)
NOT_PINNED = -1

ALIAS_TURNS = 1.0  # Nyquist's limit: samples cannot show a cycle of under two intervals
SAME_PLACE = 0.1  # in every coordinate, so about 10% in every parameter


def new_population(points: np.ndarray, damping: float) -> np.ndarray:
    population = np.zeros((len(points), X + points.shape[1]))
    population[:, :X] = math.inf, 0, 0, damping, NOT_PINNED, 0
    population[:, X:] = points
    return population


def least_loss(population: np.ndarray) -> float:
    return float(population[:, LOSS].min(initial=math.inf))


def within(population: np.ndarray, ceiling: float) -> np.ndarray:
    return population[population[:, LOSS] <= ceiling]


@compiled
def copy_row(source: np.ndarray, row: int, target: np.ndarray, place: int) -> None:
    for j in range(source.shape[1]):
        target[place, j] = source[row, j]


@compiled
def sort_rows(population: np.ndarray, column: int, order: np.ndarray) -> None:
    """Fills `order`, stably. numba's own sort would take seconds to compile."""
    for row in range(len(population)):
        place = row
        while place > 0 and population[order[place - 1], column] > population[row, column]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = row


@compiled
def _repeats(population: np.ndarray, row: int, better: int, same_loss: float) -> bool:
    is_near = True
    for j in range(X, population.shape[1]):
        is_near = is_near and abs(population[row, j] - population[better, j]) < SAME_PLACE
    return is_near or population[row, LOSS] < population[better, LOSS] * (1.0 + same_loss)


@entry_point
def _rank(population: np.ndarray, same_loss: float, ranked: np.ndarray) -> None:
    count = len(population)
    order, later = np.empty(count, np.int64), np.empty(count, np.int64)
    sort_rows(population, LOSS, order)
    distinct = repeated = 0
    for i in range(count):
        row = order[i]
        is_repeat = population[row, LOSS] == math.inf
        for better in range(distinct):
            is_repeat = is_repeat or _repeats(population, row, order[better], same_loss)
        if is_repeat:
            later[repeated] = row
            repeated += 1
        else:
            order[distinct] = row
            distinct += 1
    for i in range(len(ranked)):
        copy_row(population, order[i] if i < distinct else later[i - distinct], ranked, i)


def fittest(population: np.ndarray, count: int, same_loss: float = 0.0) -> np.ndarray:
    """The best `count`. One that repeats a better one, in its place or to within the share
    `same_loss` in its loss, comes after all that do not."""
    ranked = np.empty((min(count, len(population)), population.shape[1]))
    _rank(population, same_loss, ranked)
    return ranked
