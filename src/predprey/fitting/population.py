"""A population of candidates: a table with one row each, and ways to order and thin it."""

import math

import numpy as np

from predprey.kernels.cache import entry_point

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


@entry_point
def _mark_repeats(ranked: np.ndarray, same_loss: float, is_repeat: np.ndarray) -> None:
    for row in range(len(ranked)):
        for better in range(row):
            if is_repeat[better]:
                continue
            is_near = True
            for j in range(X, ranked.shape[1]):
                is_near = is_near and abs(ranked[row, j] - ranked[better, j]) < SAME_PLACE
            if is_near or ranked[row, LOSS] < ranked[better, LOSS] * (1.0 + same_loss):
                is_repeat[row] = True
                break


def fittest(population: np.ndarray, count: int, same_loss: float = 0.0) -> np.ndarray:
    """The best `count`. One that repeats a better one, in its place or to within the share
    `same_loss` in its loss, comes after all that do not."""
    ranked = population[population[:, LOSS].argsort(kind="stable")]
    is_repeat = np.zeros(len(ranked), dtype=bool)
    _mark_repeats(ranked, same_loss, is_repeat)
    is_repeat |= ranked[:, LOSS] == math.inf
    return ranked[is_repeat.argsort(kind="stable")[:count]]
