"""A population of candidates: a table with one row each, and ways to order and thin it."""

import numpy as np

from predprey.kernels.cache import compiled

# The columns. ORIGIN numbers the independent start that a candidate descends from, PINNED is a
# coordinate that descents leave alone (or -1), and the coordinates begin at X.
LOSS, WORK, TRAVEL, DAMPING, PINNED, ORIGIN, X = range(7)

SAME_PLACE = 0.1


@compiled
def take(population: np.ndarray, rows: np.ndarray, count: int) -> np.ndarray:
    taken = np.empty((count, population.shape[1]))
    for i in range(count):
        for j in range(population.shape[1]):
            taken[i, j] = population[rows[i], j]
    return taken


@compiled
def join(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    joined = np.empty((len(first) + len(second), first.shape[1]))
    for i in range(len(joined)):
        for j in range(first.shape[1]):
            joined[i, j] = first[i, j] if i < len(first) else second[i - len(first), j]
    return joined


@compiled
def sort_by(population: np.ndarray, column: int) -> np.ndarray:
    # Insertion sort: populations are small, and numpy's sort takes seconds to compile.
    order = np.empty(len(population), np.int64)
    for i in range(len(population)):
        place = i
        while place > 0 and population[order[place - 1], column] > population[i, column]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = i
    return take(population, order, len(order))


@compiled
def _is_repeat(ranked: np.ndarray, row: int, better: int, same_loss: float) -> bool:
    distance = 0.0
    for j in range(X, ranked.shape[1]):
        distance = max(distance, abs(ranked[row, j] - ranked[better, j]))
    return distance < SAME_PLACE or ranked[row, LOSS] < ranked[better, LOSS] * (1.0 + same_loss)


@compiled
def fittest(population: np.ndarray, count: int, same_loss: float, ceiling: float) -> np.ndarray:
    """The best `count` with a loss up to `ceiling`. One that repeats a better one, in its place
    or to within the share `same_loss` in its loss, comes after all that do not."""
    ranked = sort_by(population, LOSS)
    chosen, repeats = np.empty(len(ranked), np.int64), np.empty(len(ranked), np.int64)
    distinct = repeated = 0
    for row in range(len(ranked)):
        if distinct == count or ranked[row, LOSS] > ceiling:
            break
        is_repeat = False
        for i in range(distinct):
            is_repeat = is_repeat or _is_repeat(ranked, row, chosen[i], same_loss)
        if is_repeat:
            repeats[repeated] = row
            repeated += 1
        else:
            chosen[distinct] = row
            distinct += 1
    for i in range(repeated):
        chosen[distinct + i] = repeats[i]
    return take(ranked, chosen, min(count, distinct + repeated))


@compiled
def least_loss(population: np.ndarray) -> float:
    least = np.inf
    for i in range(len(population)):
        least = min(least, population[i, LOSS])
    return least


@compiled
def set_column(population: np.ndarray, column: int, value: float) -> None:
    for i in range(len(population)):
        population[i, column] = value
