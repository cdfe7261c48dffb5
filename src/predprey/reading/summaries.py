"""Rows with the mean of the runs, or its error, which would pass for further runs."""

import numpy as np
import pandas as pd

from predprey.reading.choices import Answer
from predprey.reading.column import Column, reference
from predprey.reading.context import Context
from predprey.reading.names import Named
from predprey.reading.selection import condition_on
from predprey.reading.vocabulary import AVERAGE, SPREAD

_LEVELS = {"low", "high", "poor", "rich", "small", "large"}  # beside which "average" is one too
THREE_DIGITS = 0.005  # of a value, the most that rounding to three digits changes it
NEARLY_ALL = 0.9  # of its counts, which a summary must match; the rest may be slips


def _is_rounded_from(values: pd.Series, exact: pd.Series) -> pd.Series:
    """To its own last decimal, or to three digits. Mere closeness would not do, since a middle
    treatment lies near the mean of the outer ones."""
    decimals = sum(values != values.round(places) for places in range(15))
    slack = np.maximum(0.5 / 10.0**decimals, THREE_DIGITS * values) * (1 + 1e-9)
    return (abs(values - exact) <= slack).astype(float).where(values.notna())


def without_summaries(counts: pd.DataFrame, group: list[Column], context: Context) -> pd.DataFrame:
    """A treatment may be called average and a site SD, so the counts must bear the names out."""
    for column in group:
        if not (means := [x for x in column.labels if Named(x).has_only(AVERAGE)]):
            continue
        spreads = [x for x in column.labels if Named(x).has_only(SPREAD)]
        rows, values = counts["row"], counts["count"]
        labels = pd.Series(np.array(column.texts, dtype=object)[column.filled_from][rows])
        beside = [x.filled_codes[rows] for x in group if x is not column]
        is_run = ~labels.isin(means + spreads)
        runs = values.where(is_run).groupby([counts["track"], counts["time"], *beside])
        same = (_is_rounded_from(values, runs.transform(how)) for how in ("mean", "median", "sum"))
        shares = pd.concat(same, axis=1).groupby(labels).mean().max(axis=1)
        times = counts["time"].groupby(labels).nunique()  # a total of all rows has one
        proven = [
            x for x in means if shares.get(x, 0) >= NEARLY_ALL or times.get(x) == 1 < times.max()
        ]
        has_levels = any(Named(x).has(_LEVELS) for x in column.labels)
        for label in (x for x in means if x not in proven and is_run.any() and not has_levels):
            others = condition_on(reference(column, context.columns), "!=", [label, *spreads])
            context.doubt(
                "means",
                f"{label!r} in {column.name!r} is not the mean or the sum of the other runs, so it "
                "would be a culture of its own.",
                Answer(context.keeping(others), "it is no culture"),
            )
        if unused := proven + spreads * (bool(proven) or not is_run.any()):
            context.remarks.add(
                f"Left out, as no runs: {', '.join(map(repr, unused))} in {column.name!r}."
            )
            counts = counts[~labels.isin(unused)].reset_index(drop=True)
    return counts
