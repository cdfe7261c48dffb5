"""Rows of feeding trials that an unused column sets apart from the others."""

import numpy as np
import pandas as pd
from scipy.special import pdtr

from predprey.reading.choices import Answer
from predprey.reading.column import MOST_LISTED, Column, listing, reference
from predprey.reading.context import AnyContext
from predprey.reading.names import Named
from predprey.reading.selection import condition_on
from predprey.reading.table import rows_in_words
from predprey.reading.trial_doubts import CLEAR_DIFFERENCE, CONTROL_SHARE
from predprey.reading.vocabulary import NOTE, SUMMARY, word_set

_START, _END = word_set("start started begin in from"), word_set("end ended stop finish out to")
SAME_DURATION = 1.15  # the ratio of the longest trial to the shortest


def check_summary_rows(others: list[Column], context: AnyContext) -> None:
    """Such as "Total" among the numbers of the replicates."""
    for column in (x for x in others if x.holds_values or x.names_run):
        labels = [x for x in column.labels if x[:1].isalpha() and Named(x).has_only(SUMMARY)]
        if 0 < len(labels) < len(column.labels):
            rows = np.array(column.rows)[column.is_among(labels)]
            condition = condition_on(reference(column, context.columns), "!=", labels)
            context.doubt(
                "means",
                f"{column.name!r} is {labels[0]!r} in {rows_in_words(rows)}, which may sum up "
                "other trials.",
                Answer(context.keeping(condition), "they are no trials of their own"),
            )


def check_noted_rows(table: pd.DataFrame, others: list[Column], context: AnyContext) -> None:
    """Trials with a note, in which far fewer prey vanish than in like trials without one. `table`
    has all rows of the file, in its order."""
    is_fed = (table["predators"] > 0) & table["eaten"].notna()
    design = [table[x] for x in ("offered", "predators", "duration", "run")]
    for column in (x for x in others if x.has(NOTE) and len(x.labels) <= MOST_LISTED):
        plain = table["eaten"].where(is_fed & ~column.is_among(column.labels))
        usual = plain.groupby(design).transform("mean")
        low = []
        for label in column.labels:
            is_own = is_fed & column.is_among([label]) & usual.notna()
            eaten, expected = max(table["eaten"][is_own].sum(), 0), usual[is_own].sum()
            if eaten < CONTROL_SHARE * expected and pdtr(eaten, expected) < CLEAR_DIFFERENCE:
                low.append(label)
        if not low:
            continue
        name = reference(column, context.columns)
        rows = rows_in_words(table.index[column.is_among(low)])
        without = context.keeping(*(condition_on(name, "!=", [x]) for x in low))
        context.doubt(
            "notes",
            f"far fewer prey vanish in {rows} than in like trials, and {column.name!r} has a note "
            f"there: {low[0]!r}.",
            Answer({"controls": condition_on(name, "=", low)}, "they had no predator"),
            Answer(without, "those trials failed"),
        )


def check_one_duration(others: list[Column], context: AnyContext) -> None:
    """Of a file without durations, which has the time at which each trial began and ended."""
    clocks = [x for x in others if x.labels and (x.holds_dates or ":" in x.labels[0])]
    pair = [next((x for x in clocks if x.has(words)), None) for words in (_START, _END)]
    if len(columns := [x for x in pair if x is not None]) < 2:
        return
    start, end = (
        pd.to_datetime(pd.Series(x.texts), format="mixed", errors="coerce", utc=True)
        for x in columns
    )
    lengths = (end - start).dt.total_seconds().abs()
    if lengths.max() > SAME_DURATION * lengths.min():
        context.doubt(
            "durations",
            f"by {listing(columns)}, the trials may differ in length. If so, add a column with the "
            "hours that each lasted, and give --duration COLUMN.",
        )
