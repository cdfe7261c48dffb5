"""The search for a spline's log e, tau and m: Levenberg-Marquardt steps within a box."""

import numpy as np

from predprey.fitting.gradient.nonnegative import factor_free, solve_factored
from predprey.fitting.gradient.spline_problem import SplineProblem, dot, fit_linear
from predprey.kernels.cache import allocating, entry_point

SIZE = 3
NUDGE = 1e-4  # of the box, for a finite difference
GAIN = 1e-4  # of the criterion, under which the descent ends
FIRST_DAMPING, MOST_DAMPING = 1e-3, 1e3


@allocating
def _derivatives(
    problem: SplineProblem,
    shape: np.ndarray,
    box: np.ndarray,
    penalty: float,
    x: np.ndarray,
    errors: np.ndarray,
) -> np.ndarray:
    """Of the residuals, with zeros for a value that is fixed or pressed against the box."""
    rows = np.zeros((SIZE, len(errors)))
    for j in range(SIZE):
        step, moved = NUDGE * (box[1, j] - box[0, j]), shape.copy()
        if step > 0:
            moved[j] += step
            fit_linear(problem, moved, penalty, x, rows[j])
            for i in range(len(errors)):
                rows[j, i] = (rows[j, i] - errors[i]) / step
            slope = dot(rows[j], errors)
            if (shape[j] <= box[0, j] and slope > 0) or (shape[j] >= box[1, j] and slope < 0):
                for i in range(len(errors)):
                    rows[j, i] = 0.0
    return rows


@allocating
def _stepped(
    shape: np.ndarray, box: np.ndarray, rows: np.ndarray, errors: np.ndarray, damping: float
) -> np.ndarray:
    gram, lower = np.empty((SIZE, SIZE)), np.empty((SIZE, SIZE))
    sizes, step, free = np.empty(SIZE), np.empty(SIZE), np.empty(SIZE, np.int64)
    for j in range(SIZE):
        for k in range(SIZE):
            gram[j, k] = dot(rows[j], rows[k]) * (1 + damping * (j == k))
        sizes[j] = gram[j, j]
    count, moved = factor_free(gram, sizes, free, lower), shape.copy()
    for i in range(count):
        step[i] = -dot(rows[free[i]], errors)
    solve_factored(lower, count, step)
    for i in range(count):
        j = free[i]
        moved[j] = min(max(shape[j] + step[i], box[0, j]), box[1, j])
    return moved


@entry_point
def descend(
    problem: SplineProblem,
    starts: np.ndarray,
    box: np.ndarray,
    penalty: float,
    steps: int,
    x: np.ndarray,
    errors: np.ndarray,
) -> np.ndarray:
    """From the best of the starts. It leaves the unknowns and the residuals in `x` and `errors`."""
    shape, least = starts[0].copy(), np.inf
    for i in range(len(starts)):
        value = fit_linear(problem, starts[i], penalty, x, errors)
        if value < least:
            shape, least = starts[i].copy(), value
    damping, tried = FIRST_DAMPING, errors.copy()
    for _ in range(steps):
        least = before = fit_linear(problem, shape, penalty, x, errors)
        rows = _derivatives(problem, shape, box, penalty, x, errors)
        while least >= before and damping < MOST_DAMPING:
            moved = _stepped(shape, box, rows, errors, damping)
            value = fit_linear(problem, moved, penalty, x, tried)
            least, damping = min(value, before), damping * (0.3 if value < before else 10)
            if value < before:
                shape = moved
        if least > before * (1 - GAIN):
            break
    fit_linear(problem, shape, penalty, x, errors)
    return shape
