"""Stages or sexes of one population, which a table has in rows of their own."""

import re

import pandas as pd

from predprey.reading.choices import Answer
from predprey.reading.column import Column, listing, pick, reference
from predprey.reading.context import Context
from predprey.reading.names import Named
from predprey.reading.runs import combined
from predprey.reading.selection import condition_on
from predprey.reading.table import rows_in_words
from predprey.reading.vocabulary import DEAD, NOTE, PART, STAGES


def chosen_stages(columns: list[Column], context: Context) -> list[Column]:
    return [*dict.fromkeys(pick(x, columns, "sum-over") for x in context.choices.sum_over or ())]


def _names_stages(column: Column) -> bool:
    if column.holds_values:
        return column.has_only(PART) and column.comes_in_groups
    if column.has_only(PART):
        return True
    return column.could_label() and sum(bool(re.search(STAGES, x, re.I)) for x in column.labels) > 1


def _splits_each_species(column: Column, counts: pd.DataFrame) -> bool:
    """Whether no two species share a label. Cultures would hold both."""
    if column.holds_values or column.names_run or not column.comes_in_groups:
        return False
    roles_by_label = counts["role"].groupby(column.codes[counts["row"]]).nunique()
    return counts["role"].nunique() > 1 and roles_by_label.max() == 1


def check_stages(counts: pd.DataFrame, left: list[Column], context: Context) -> None:
    """They would be taken for separate cultures, or for repeated counts of the whole population."""
    visits = combined([counts["track"].to_numpy(), pd.factorize(counts["time"])[0]])
    found = [
        column
        for column in left
        if (_names_stages(column) or _splits_each_species(column, counts))
        and combined([visits, column.codes[counts["row"]]]).max() > visits.max()
    ]
    for column in (x for x in left if not x.holds_values and x.could_label()):
        dead = [label for label in column.labels if Named(label).has_only(DEAD)]
        if 0 < len(dead) < len(column.labels):
            living = condition_on(reference(column, context.columns), "!=", dead)
            context.doubt(
                "stages",
                f"{column.name!r} marks rows as {dead[0]!r}, and those animals are no population.",
                Answer(context.keeping(living), "only the living count"),
            )
    if found:
        names = [*(context.choices.sum_over or ()), *(reference(x, context.columns) for x in found)]
        context.doubt(
            "stages",
            f"{listing(found)} may name parts of one population. As it stands, each is a culture "
            "of its own. --where can keep some of them.",
            Answer({"sum_over": names}, "they are to be added up"),
        )


def summed(
    counts: pd.DataFrame, stages: list[Column], others: list[Column], context: Context
) -> pd.DataFrame:
    """One count for the parts of each visit to each run, which `others` may tell apart. It is
    missing where a part is."""
    rows, tracks = counts["row"].to_numpy(), counts["track"].to_numpy()
    parts = combined([tracks, *(column.codes[rows] for column in stages)])
    labels = [
        column.filled_codes[rows]
        for column in others
        if column.names_run or (column.comes_in_groups and not column.holds_values)
        if not column.has(NOTE)
    ]
    # A label that goes with the stage, such as a size class, tells no runs apart.
    labels = [own for own in labels if combined([parts, own]).max() > parts.max()]
    runs = combined([tracks, *labels])
    visits = combined([runs, pd.factorize(counts["time"])[0]])
    repeats = counts.groupby([visits, parts]).cumcount().to_numpy()
    wholes = counts["count"].groupby([visits, repeats])
    is_complete = wholes.transform("count") == pd.Series(parts).groupby(runs).transform("nunique")
    totals = counts.assign(count=wholes.transform("sum").where(is_complete))
    context.remarks.add(f"The counts are sums over {listing(stages)}.")
    if len(lines := counts["line"][~is_complete & counts["count"].notna()]):
        context.doubt(
            "stages",
            f"a part of the sum has no count beside {rows_in_words(lines)}, so the sum would be "
            "missing. If none were seen, write a 0 for that part.",
        )
    return totals[wholes.cumcount() == 0].reset_index(drop=True)
