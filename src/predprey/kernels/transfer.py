"""Moving numbers between ordinary arrays, one candidate per row, and lanes."""

import numpy as np

from predprey.kernels.cache import compiled
from predprey.kernels.lanes import LANES, Row, floats


@compiled
def load(table: np.ndarray, first: int, row: Row) -> None:
    """Puts `table[first + k]` in lane k. Lanes past the table's end repeat its last row."""
    target = floats(row)
    for lane in range(LANES):
        source = min(first + lane, table.shape[0] - 1)
        for i in range(table.shape[1]):
            target[i * LANES + lane] = table[source, i]


@compiled
def store(row: Row, table: np.ndarray, first: int) -> None:
    source = floats(row)
    for lane in range(min(LANES, table.shape[0] - first)):
        for i in range(table.shape[1]):
            table[first + lane, i] = source[i * LANES + lane]


@compiled
def fill(row: Row, size: int, value: float) -> None:
    for i in range(size):
        row[i] = value


@compiled
def copy(source: Row, target: Row, size: int) -> None:
    for i in range(size):
        target[i] = source[i]
