"""Trials that were pasted twice: rows that repeat others more exactly than chance would have it."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.reading.context import AnyContext
from predprey.reading.table import rows_in_words
from predprey.series.remarks import Kind

MOST_CHANCE = 1e-6  # that real trials agree so, at some one distance apart
LEAST_CHANCE = 0.25  # for one pair, since real animals can be more regular than the binomial law
FEWEST_VALUES = 4  # different numbers eaten, among the copies
MOST_TWINS = 20  # earlier rows of the same numbers, that each row is held against
NUMBERS = ["offered", "predators", "duration", "eaten"]


class Copies(NamedTuple):
    """Places in the table. Each of the `copies` repeats the row at its place in `originals`."""

    originals: np.ndarray
    copies: np.ndarray


def _log_chances(table: pd.DataFrame) -> np.ndarray:
    """That a second trial of the same kind has the same count, by the normal law."""
    eaten, offered = table["eaten"].abs().to_numpy(), table["offered"].to_numpy()
    variances = eaten * np.where(eaten <= offered, 1 - eaten / offered, 1)
    return np.log(np.maximum(1 / np.sqrt(1 + 4 * math.pi * variances), LEAST_CHANCE))


def _blocks(kinds: np.ndarray) -> list[Copies]:
    """Stretches of rows that repeat an earlier stretch, row by row."""
    earlier, distances = defaultdict[int, list[int]](list), set[int]()
    for place, kind in enumerate(kinds.tolist()):
        # A block needs several rows, so only a pair that follows another pair can be in one.
        twins = (x for x in earlier[kind][-MOST_TWINS:] if x and kinds[x - 1] == kinds[place - 1])
        distances |= {place - twin for twin in twins}
        earlier[kind].append(place)
    found = []
    for distance in distances:
        is_same = np.concatenate([[False], kinds[distance:] == kinds[:-distance], [False]])
        for start, end in np.flatnonzero(np.diff(is_same)).reshape(-1, 2):
            if end - start >= FEWEST_VALUES:
                found.append(Copies(np.arange(start, end), np.arange(start, end) + distance))
    return found


def _multiples(kinds: np.ndarray) -> list[Copies]:
    """Where every row is there twice or more times over, as after pasting and sorting."""
    if (times := int(np.gcd.reduce(np.bincount(kinds)))) < 2:
        return []
    alike = np.argsort(kinds, kind="stable").reshape(-1, times)
    return [Copies(alike[:, 0].repeat(times - 1), alike[:, 1:].ravel())]


def _find_copies(table: pd.DataFrame) -> Copies | None:
    """The largest set of copies that chance does not explain."""
    kinds, logs = table.groupby(NUMBERS, sort=False).ngroup().to_numpy(), _log_chances(table)
    eaten = table["eaten"].to_numpy()
    unlikely = [
        x
        for x in (*_blocks(kinds), *_multiples(kinds))
        if logs[x.copies].sum() < math.log(MOST_CHANCE) and len({*eaten[x.copies]}) >= FEWEST_VALUES
    ]
    return max(unlikely, key=lambda x: len(x.copies), default=None)


def without_copies(table: pd.DataFrame, context: AnyContext) -> pd.DataFrame:
    """Copies would pass for evidence. Rows that some other column tells apart may be real."""
    if table.empty or context.choices.is_settled("copies") or not (found := _find_copies(table)):
        return table
    originals, copies = table.index[found.originals], table.index[found.copies]
    columns = context.columns
    cells = pd.DataFrame({x.number: [*x.texts] for x in columns}, columns[0].rows)
    finding = f"{rows_in_words(copies)} repeat {rows_in_words(originals)}, count for count"
    if (cells.loc[originals].to_numpy() != cells.loc[copies].to_numpy()).any():
        context.doubt(
            "copies",
            f"{finding}, though other columns differ. If the counts were pasted twice, correct "
            "them: copies make every interval too narrow.",
        )
        return table
    context.remarks.add(
        f"{finding}, as if they were pasted twice, so they are left out. If they are real trials, "
        "give --as-is copies.",
        Kind.COPIES,
    )
    return without_copies(table.drop(copies), context)
