"""How a value goes from row to row within runs. `runs` has a number for each row."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from predprey.reading.column import SHORTEST_RUN

OVERLAP = 2  # times of each stretch within the other's span; one alone may be a slip of the pen


def combined(codes: Sequence[np.ndarray], rows: int = 0) -> np.ndarray:
    """A number for each combination of the codes, in the order of appearance."""
    joint = np.zeros(rows or len(codes[0]), dtype=int)
    for own in codes:
        joint = pd.factorize(joint * (own.max() + 1) + own)[0]
    return joint


def repeat_count(values: np.ndarray, *runs: np.ndarray) -> int:
    return len(values) - int(combined([pd.factorize(values)[0], *runs]).max() + 1)


def steps_within(values: np.ndarray, runs: np.ndarray) -> np.ndarray:
    order = np.argsort(runs, kind="stable")
    return np.diff(values[order])[np.diff(runs[order]) == 0]


def _within(times: np.ndarray, others: np.ndarray) -> int:
    return int(((others[0] <= times) & (times <= others[-1])).sum())


def _restarts(times: np.ndarray) -> np.ndarray:
    """The places at which another run begins. Shuffled rows, a late entry and a slip begin none."""
    steps = np.diff(times)
    if (steps < 0).sum() > 2 * (steps > 0).sum():  # the latest row comes first
        times, steps = -times, -steps
    falls = np.flatnonzero(steps < 0) + 1
    stretches = [np.unique(x) for x in np.split(times, falls)]
    if all(len(x) > 1 and x[0] == stretches[0][0] for x in stretches):
        return falls
    if 2 * sum(len(x) < SHORTEST_RUN for x in stretches) >= len(stretches):
        return falls[:0]
    is_new = [min(_within(x, y), _within(y, x)) >= OVERLAP for x, y in pairwise(stretches)]
    # Once some runs overlap, one that lies wholly before the last is another run too.
    is_earlier = [len(y) >= SHORTEST_RUN and y[-1] < x[0] for x, y in pairwise(stretches)]
    return falls[np.logical_or(is_new, is_earlier)] if any(is_new) else falls[:0]


def restarts(times: np.ndarray, text_order: np.ndarray, runs: np.ndarray) -> np.ndarray:
    """Whether each row begins another run within its own."""
    marks, order = np.zeros(len(runs), dtype=bool), np.argsort(runs, kind="stable")
    is_fall = (np.diff(times[order]) < 0) & (np.diff(runs[order]) == 0)
    each = np.split(order, np.cumsum(np.bincount(runs)))
    for rows in (each[run] for run in np.unique(runs[order][1:][is_fall])):
        is_sorted_as_text = (text_order[rows[:-1]] <= text_order[rows[1:]]).all()  # 1, 10, 11, 2
        marks[rows[_restarts(times[rows])]] = not is_sorted_as_text
    return marks
