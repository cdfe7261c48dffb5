"""Sums over residuals, kept in one row: the loss, the steps, the rate of turns, J'r, then J'J."""

from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Lanes, Row

COST, STEPS, TURN_RATE, GRADIENT = range(4)


@compiled
def sums_size(columns: int) -> int:
    return GRADIENT + columns + columns * columns


@compiled
def add_derivatives(sums: Row, columns: int, residual: Lanes, slopes: Row, stride: int) -> None:
    """Adds one residual's share of J'r and of the lower triangle of J'J."""
    gradient, curvature = sums + GRADIENT, sums + (GRADIENT + columns)
    for j in range(columns):
        slope = slopes[j * stride]
        gradient[j] += slope * residual
        for k in range(j + 1):
            curvature[j * columns + k] += slope * slopes[k * stride]


@compiled
def add_run(own: Row, columns: int, shared: int, run: int, sums: Row, size: int) -> None:
    """Adds a run's sums to those of all. Its columns after the `shared` ones are its alone."""
    sums[COST] += own[COST]
    offset = run * (columns - shared)
    for j in range(columns):
        row = j + offset * (j >= shared)
        sums[GRADIENT + row] += own[GRADIENT + j]
        for k in range(j + 1):
            entry = GRADIENT + size * (1 + row) + k + offset * (k >= shared)
            sums[entry] += own[GRADIENT + columns * (1 + j) + k]
