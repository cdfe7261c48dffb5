"""What the values of a column say about it, whatever its name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.reading.table import Column
from predprey.reading.values import rising_share

SHORTEST_RUN = 3
MOST_LABEL_COLUMNS = 8  # that are tried as runs; their combinations multiply
EVEN = 0.15  # of the usual step, within which another counts as the same


class Course(NamedTuple):
    """How a column goes from row to row, within the runs that suit it best."""

    rising: float  # the share of its steps that go up, or down if nearly all do
    repeated: float  # the share of its values that came before


def could_label(column: Column, rows: int = 0) -> bool:
    """Whether it has few enough different entries to tell runs, or species, apart."""
    return 1 < column.codes.max() + 1 <= (rows or len(column.cells)) / SHORTEST_RUN


def comes_in_groups(column: Column) -> bool:
    """Whether each of its few entries fills many rows. Among counts, some value is rare."""
    return could_label(column) and np.bincount(column.codes).min() >= SHORTEST_RUN


def combined(codes: Sequence[np.ndarray], rows: int) -> np.ndarray:
    """A number for each combination of the codes, in the order of appearance."""
    joint = np.zeros(rows, dtype=int)
    for own in codes:
        joint = pd.factorize(joint * (own.max() + 1) + own)[0]
    return joint


def repeat_count(values: np.ndarray, runs: np.ndarray) -> int:
    return len(values) - int(combined([pd.factorize(values)[0], runs], len(values)).max() + 1)


def steps_within(values: np.ndarray, runs: np.ndarray) -> np.ndarray:
    order = np.argsort(runs, kind="stable")
    return np.diff(values[order])[np.diff(runs[order]) == 0]


def _groupings(column: Column, labels: Sequence[Column]) -> Iterator[np.ndarray]:
    rows = len(column.cells)
    codes = [x.codes for x in labels if x is not column and could_label(x)][:MOST_LABEL_COLUMNS]
    yield combined([], rows)
    yield from codes
    if len(codes) > 1 and (joint := combined(codes, rows)).max() < rows / SHORTEST_RUN:
        yield joint


def course(column: Column, labels: Sequence[Column]) -> Course:
    known = ~np.isnan(column.numbers)
    values, found = column.numbers[known], []
    for runs in _groupings(column, labels) if known.any() else ():
        steps = steps_within(values, runs[known])
        if steps.any():
            repeated = repeat_count(values, runs[known]) / len(values)
            found.append(Course(rising_share(steps), repeated))
    return max(found, key=lambda x: x.rising - x.repeated, default=Course(0.0, 1.0))


def distinct(column: Column) -> np.ndarray:
    return np.unique(column.numbers[~np.isnan(column.numbers)])


def even_share(column: Column) -> float:
    """The share of the gaps between its sorted values that are of the usual size."""
    gaps = np.diff(distinct(column))
    return float(np.mean(abs(gaps / np.median(gaps) - 1) < EVEN)) if len(gaps) else 0.0


def numbers_rows(column: Column) -> bool:
    return column.numbers[0] in (0, 1) and bool((np.diff(column.numbers) == 1).all())


def is_yes_or_no(column: Column) -> bool:
    return distinct(column).tolist() == [0, 1]
