"""Which rows belong to which run."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from predprey.reading.choices import Answer, Change, Choices, Unclear
from predprey.reading.column import MOST_LABEL_COLUMNS, SHORTEST_RUN, Column, listing, reference
from predprey.reading.context import Context
from predprey.reading.grouping import Group, Grouping
from predprey.reading.joined_columns import holds_clock
from predprey.reading.labels import check_run_labels
from predprey.reading.names import time_unit
from predprey.reading.runs import repeat_count
from predprey.reading.suggested_flags import as_flags
from predprey.reading.table import rows_in_words
from predprey.reading.vocabulary import METHOD, OBSERVER, PART_OF_TIME, PRESENCE, RUN, SUBSAMPLE
from predprey.series.remarks import Remarks

TAKING_TURNS = 0.8  # of a run's times, which no single label then has
ZIGZAG = 0.5  # of the roughness. Splitting one real series makes it rougher, not smoother.


def _is_time(column: Column) -> bool:
    if column.labels and all(x.casefold().replace(".", "") in PART_OF_TIME for x in column.labels):
        return True
    return column.names_time or holds_clock(column) or column.holds_dates


def _may_label(column: Column) -> bool:
    """Without being named as a run."""
    if column.holds_values and (column.has_only(SUBSAMPLE) or column.names_volume):
        return False
    return not _is_time(column) and (not column.holds_values or column.comes_in_groups)


def _proposals(base: Group, additions: Sequence[Group], left: Group) -> list[Change]:
    return [{"group": [reference(x, left) for x in (*base, *more)]} for more in additions]


def _as_one(group: Group, left: Group) -> Change:
    return {"group": [reference(x, left) for x in group], "repeats": "counts"}


def _check_not_observers(grouping: Grouping, base: Group, further: Group) -> None:
    """They show by their name, or by taking turns along one smooth series."""
    problem = f"{listing(further)} may tell runs apart, or say who counted them."
    as_one = _as_one(base, grouping.usable)
    if any(x.has_only(OBSERVER) for x in further):
        raise Unclear(problem, [as_one])
    both = [*base, *further]
    parents, runs = grouping.tracks(base), grouping.tracks(both)
    times = pd.Series(grouping.times)
    longest = times.groupby(runs).transform("nunique").groupby(parents).max().sum()
    take_turns = longest < TAKING_TURNS * times.groupby(parents).nunique().sum()
    if take_turns and grouping.roughness(both) > grouping.roughness(base):
        raise Unclear(problem, [as_one, *_proposals(base, [further], grouping.usable)])


def _own_groups(grouping: Grouping) -> Group:
    """Columns that are named as runs, and then any other that the times call for."""
    usable = grouping.usable
    texts = [x for x in usable if not x.holds_values and not _is_time(x)]
    named = sorted((x for x in usable if x.names_run), key=lambda x: grouping.clashes([x]))
    group: Group = []
    for column in named:
        if grouping.leaves_whole_runs([*group, column], SHORTEST_RUN if group else 2):
            group.append(column)
    additions = grouping.best_additions(group, [x for x in usable if _may_label(x)])
    if len(additions) > 1:
        problem = f"the runs could be told apart by {listing([x[0] for x in additions])}."
        raise Unclear(problem, _proposals(group, additions, usable))
    if additions:
        _check_not_observers(grouping, group, additions[0])
        group += additions[0]
    group = group or [x for x in texts if grouping.falls_with(x)][:1]
    # Of the sets of columns that split alike, the one that gives the plainest labels.
    by_word = [x for x in usable if x.has(RUN)]
    singles = [[x] for x in usable if x in by_word + texts]
    if singles and not grouping.clashes([]):
        singles.sort(key=lambda x: x[0] not in by_word)
    runs = grouping.runs(group)
    options = [*singles, by_word, [x for x in usable if x in by_word + texts]]
    alike = (x for x in options if x and np.array_equal(grouping.runs(x), runs))
    return next(alike, sorted(group, key=lambda x: x.number))


def _further_labels(grouping: Grouping, group: Group) -> Group:
    """Columns that would split the runs into further ones of a fair length."""
    others = (x for x in grouping.usable if x.comes_in_groups and not _is_time(x))
    others = (x for x in others if not (x.holds_values and x.names_volume))
    return [
        x
        for x in others
        if grouping.count([*group, x]) > grouping.count(group)
        and grouping.leaves_whole_runs([*group, x])
    ][:MOST_LABEL_COLUMNS]


def _check_apart(grouping: Grouping, group: Group, columns: Group, choices: Choices) -> None:
    """Refuses where runs would be merged."""
    if not grouping.clashes(group):
        for column in _further_labels(grouping, group):
            if column.has(PRESENCE) or column.has_only(OBSERVER):
                continue
            if grouping.roughness([*group, column]) < ZIGZAG * grouping.roughness(group):
                raise Unclear(
                    f"the counts zigzag between the labels of {column.name!r}, as runs would. "
                    "If they are one culture, check the rows with each label for a slip.",
                    [*_proposals(group, [[column]], columns), _as_one(group, columns)],
                )
        return
    restarts = grouping.restarts(group)
    options = [x for x in grouping.usable if _may_label(x) or x.names_run or restarts.any()]
    additions = grouping.best_additions(group, options)
    additions = [x for x in additions if not any(_is_time(y) and "year" not in y.words for y in x)]
    changes = _proposals(group, additions, columns)
    for column in (x for x in columns if _is_time(x) and x not in group):
        codes = column.filled_codes[grouping.rows]
        is_calendar = time_unit(column.name) in ("months", "weeks") and choices.repeats != "runs"
        may_be_part = is_calendar or not restarts.any()
        if may_be_part and not repeat_count(grouping.times, grouping.tracks(group), codes):
            raise ValueError(
                f"the time is split between two columns, one of them {column.name!r}. Join them "
                "in one column of numbers, or of dates such as 2024-01-31 14:30."
            )
    if restarts.any() and choices.repeats != "runs":
        raise Unclear(
            f"the time starts again in {rows_in_words(grouping.counts['line'][restarts])}, as if "
            f"{'each group' if group else 'the file'} held several runs. A column that names "
            "the run would tell them apart.",
            changes or [{"repeats": "runs"}],
        )
    if additions and not restarts.any():
        raise Unclear(f"each group holds several runs, by {listing(additions[0])}.", changes)


def _remark_on_labels(grouping: Grouping, column: Column, remarks: Remarks) -> None:
    if not column.texts[0]:
        raise ValueError(f"{column.cell(0)} names no run. Fill it in.")
    texts, rows = np.array(column.texts, dtype=object), np.array(column.rows)
    if len(empty := rows[texts == ""]):
        remarks.add(
            f"Empty cells of {column.name!r} took the run above them: {rows_in_words(empty)}."
        )
    if len(others := rows[(texts != "") & (texts != grouping.labels(column))]):
        remarks.add(f"Capitals in {column.name!r} were ignored: {rows_in_words(others)}.")


def _ask_about_methods(column: Column, group: Group, context: Context) -> None:
    first, second, *_ = column.labels * 2
    name = reference(column, context.columns)
    context.doubt(
        "methods",
        f"{column.name!r} would tell separate cultures apart. If its methods count one population, "
        "fit a model file with a catchability q and a column for each, as in "
        f"`observe: {{prey_{first}: N, prey_{second}: q * N, predator: P}}`.",
        Answer(context.keeping(f"{name}={first}"), f"you want only {first!r}"),
        as_it_looks={"group": [reference(x, context.columns) for x in group]},
    )


def find_runs(
    counts: pd.DataFrame, told: Group, left: Group, context: Context
) -> tuple[list[str], Group]:
    """The label of each count's run, and the columns that gave it."""
    grouping, choices, remarks = Grouping(counts, left), context.choices, context.remarks
    are_counts = choices.repeats == "counts"
    group = told if told or are_counts else _own_groups(grouping)
    if not are_counts:
        _check_apart(grouping, group, [*told, *left], choices)
    for column in group:
        _remark_on_labels(grouping, column, remarks)
        check_run_labels(column, grouping.times, grouping.rows, context)
        if column.has(METHOD) and not told:
            _ask_about_methods(column, group, context)
    for column in () if are_counts else _further_labels(grouping, group):
        is_phase = not column.holds_values and column.comes_in_stretches
        may_be_runs = is_phase or grouping.clashes([*group, column]) < grouping.clashes(group)
        if may_be_runs and not column.has_only(OBSERVER):
            flags = as_flags(Choices(group=[reference(x, told + left) for x in (*group, column)]))
            remarks.add(f"If {column.name!r} tells runs apart, give {flags} to keep them so.")
    parts = [grouping.labels(column)[counts["row"]] for column in group]
    if choices.repeats == "runs" and (restarts := grouping.restarts(group)).any():
        numbers = pd.Series(restarts).groupby(grouping.tracks(group)).cumsum() + 1
        parts.append(numbers.astype(str).to_numpy())
        remarks.add(
            f"A new run starts with the time, in {rows_in_words(counts['line'][restarts])}."
        )
    if not are_counts and counts["run"].any():
        remarks.add("If the columns are counts of one culture, and no runs, give --repeats counts.")
    beside = [""] * len(counts) if are_counts else counts["run"].tolist()
    keys = list(zip(*parts, beside, strict=True))
    labels = {key: " ".join(filter(None, key)) for key in set(keys)}
    if len(set(labels.values())) < len(labels):  # as from "a b", "c" and "a", "b c"
        labels = {key: " / ".join(filter(None, key)) for key in labels}
    return [labels[key] for key in keys], group
