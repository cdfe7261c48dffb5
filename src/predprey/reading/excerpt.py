"""The counts as they were read, as text for a report."""

from typing import NamedTuple

import pandas as pd

from predprey.reading.reader import Reading, as_shown

MOST_ROWS = 300


class Excerpt(NamedTuple):
    caption: str
    header: list[str]
    rows: list[list[str]]


def _text(value: object) -> str:
    return "" if pd.isna(value) else f"{value:.10g}" if isinstance(value, float) else str(value)


def excerpt(reading: Reading) -> Excerpt:
    table, names = as_shown(reading.table), reading.names | reading.titles
    header = [x if names.get(x, x) == x else f"{x}: {names[x]}" for x in table]
    caption = "The counts as read. An empty cell is a missing value."
    if len(table) > MOST_ROWS:
        caption += (
            f" These are the first {MOST_ROWS} of {len(table):,} rows; “predprey read” prints all."
        )
    rows = table.head(MOST_ROWS).itertuples(index=False)
    return Excerpt(caption, header, [[*map(_text, row)] for row in rows])
