"""Non-negative least squares from the normal equations (Lawson and Hanson's active sets).

It starts from the last solution, which in a search seldom needs more than one step.
"""

import math

import numpy as np

from predprey.kernels.cache import allocating

RIDGE = 1e-12  # of each diagonal entry, for unknowns that no datum reaches
TOLERANCE = 1e-8  # of the largest scaled gradient at zero


@allocating
def factor_free(gram: np.ndarray, is_free: np.ndarray, free: np.ndarray, lower: np.ndarray) -> int:
    """Lists the free unknowns in `free`, and puts their Cholesky factor in `lower`."""
    count = 0
    for j in range(len(is_free)):
        if is_free[j]:
            free[count] = j
            count += 1
    for i in range(count):
        least = RIDGE * gram[free[i], free[i]] + 1e-300
        for j in range(i + 1):
            total = gram[free[i], free[j]]
            for k in range(j):
                total -= lower[i, k] * lower[j, k]
            lower[i, j] = total / lower[j, j] if j < i else math.sqrt(max(total, 0.0) + least)
    return count


@allocating
def solve_factored(lower: np.ndarray, count: int, x: np.ndarray) -> None:
    for i in range(count):
        for k in range(i):
            x[i] -= lower[i, k] * x[k]
        x[i] /= lower[i, i]
    for i in range(count - 1, -1, -1):
        x[i] /= lower[i, i]
        for k in range(i):
            x[k] -= lower[i, k] * x[i]


@allocating
def _steepest_held(gram: np.ndarray, right: np.ndarray, x: np.ndarray) -> int:
    """The unknown at zero whose release would gain most, or -1."""
    best, steepest = -1, 0.0
    for j in range(len(x)):
        steepest = max(steepest, TOLERANCE * abs(right[j]) / math.sqrt(gram[j, j] + 1e-300))
    for j in range(len(x)):
        if x[j] == 0:
            slope = right[j]
            for k in range(len(x)):
                slope -= gram[j, k] * x[k]
            slope /= math.sqrt(gram[j, j] + 1e-300)
            if slope > steepest:
                best, steepest = j, slope
    return best


@allocating
def solve_nonnegative(gram: np.ndarray, right: np.ndarray, x: np.ndarray) -> None:
    """Moves `x`, which is nowhere negative, to the least of x' gram x - 2 right' x."""
    size = len(x)
    is_free, free = np.empty(size), np.empty(size, np.int64)
    lower, aim = np.empty((size, size)), np.empty(size)
    for j in range(size):
        is_free[j] = x[j] > 0
    for _ in range(6 * size):
        count = factor_free(gram, is_free, free, lower)
        for i in range(count):
            aim[i] = right[free[i]]
        solve_factored(lower, count, aim)
        share, blocking = 1.0, -1
        for i in range(count):
            if aim[i] < 0 and x[free[i]] / (x[free[i]] - aim[i]) < share:
                share, blocking = x[free[i]] / (x[free[i]] - aim[i]), free[i]
        for i in range(count):
            x[free[i]] = max(0.0, x[free[i]] + share * (aim[i] - x[free[i]]))
        if blocking >= 0:
            x[blocking], is_free[blocking] = 0.0, 0.0
        else:
            released = _steepest_held(gram, right, x)
            if released < 0 or is_free[released]:
                return
            is_free[released] = 1.0
