"""The Levenberg-Marquardt step inside a box, by a few rounds of an active-set method."""

from predprey.kernels.cache import compiled
from predprey.kernels.lanes import (
    Lanes,
    Row,
    any_lane,
    maximum,
    minimum,
    new_row,
    spread,
    where,
)

ROUNDS = 4
_HELD = 1e30  # a curvature so large that the coordinate stays where it is put


@compiled
def _solve(size: int, matrix: Row, vector: Row) -> None:
    """Overwrites `vector` with the solution. Reads the lower triangle of a definite `matrix`."""
    for j in range(size):
        inverse = 1.0 / matrix[j * size + j]
        matrix[j * size + j] = inverse
        for i in range(j + 1, size):
            factor = matrix[i * size + j] * inverse
            vector[i] -= factor * vector[j]
            for k in range(j + 1, i + 1):
                matrix[i * size + k] -= factor * matrix[k * size + j]
    for j in range(size - 1, -1, -1):
        total = vector[j]
        for i in range(j + 1, size):
            total -= matrix[i * size + j] * vector[i]
        vector[j] = total * matrix[j * size + j]


@compiled
def _slope_at(size: int, gradient: Row, curvature: Row, step: Row, j: int) -> Lanes:
    total = gradient[j]
    for k in range(size):
        total += curvature[j * size + k] * step[k]
    return total


@compiled
def box_step(
    size: int, gradient: Row, curvature: Row, damping: Lanes, low: Row, high: Row, step: Row
) -> Lanes:
    """Fills `step`, between `low` and `high`, and returns the fall in the loss that it predicts.

    A coordinate that presses against a side is held there while the others are solved for:
    clipping alone stalls at optima on a bound.
    """
    matrix, change = new_row(size * size), new_row(size)
    for j in range(size):
        step[j] = 0.0
    for _ in range(ROUNDS):
        for j in range(size):
            slope = _slope_at(size, gradient, curvature, step, j) + damping * step[j]
            held = ((step[j] <= low[j]) & (slope >= 0.0)) | ((step[j] >= high[j]) & (slope <= 0.0))
            change[j] = where(held, 0.0, -slope)
            for k in range(j):
                matrix[j * size + k] = curvature[j * size + k]
            matrix[j * size + j] = where(held, _HELD, curvature[j * size + j] + damping)
        _solve(size, matrix, change)
        # Go as far as the first side met, so that every round lowers the quadratic model.
        share = spread(1.0)
        for j in range(size):
            room = where(change[j] > 0.0, high[j], low[j]) - step[j]
            share = where(abs(room) > 0.0, minimum(share, abs(room / change[j])), share)
        is_cut = share < 1.0
        for j in range(size):
            moved = step[j] + where(abs(change[j]) > 1e-18, share * (1.0 + 1e-12) * change[j], 0.0)
            is_cut = is_cut | (moved < low[j]) | (moved > high[j])
            step[j] = minimum(maximum(moved, low[j]), high[j])
        if not any_lane(is_cut):
            break
    fall = spread(0.0)
    for j in range(size):
        fall -= step[j] * (gradient[j] + _slope_at(size, gradient, curvature, step, j))
    return fall
