"""Which rows belong to which run."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from predprey.reading.choices import Change, Choices, Unclear
from predprey.reading.evidence import (
    MOST_LABEL_COLUMNS,
    SHORTEST_RUN,
    combined,
    comes_in_groups,
)
from predprey.reading.grouping import Group, Grouping
from predprey.reading.names import (
    has,
    has_only,
    listing,
    names_run,
    names_time,
    names_volume,
    reference,
)
from predprey.reading.suggested_flags import as_flags
from predprey.reading.table import Column, rows_in_words
from predprey.reading.time_columns import holds_clock
from predprey.reading.vocabulary import OBSERVER, PART_OF_TIME, RUN, SUBSAMPLE
from predprey.series.remarks import Remark

TAKING_TURNS = 0.8  # of a run's times, which no single label then has
ZIGZAG = 0.5  # of the roughness. Splitting one real series makes it rougher, not smoother.


def _is_time(column: Column) -> bool:
    if column.labels and all(x.casefold().replace(".", "") in PART_OF_TIME for x in column.labels):
        return True
    return names_time(column) or holds_clock(column) or column.holds_dates


def _may_label(column: Column) -> bool:
    """Without being named as a run."""
    if column.holds_values and (has_only(column, SUBSAMPLE) or names_volume(column)):
        return False
    return not _is_time(column) and (not column.holds_values or comes_in_groups(column))


def _proposals(base: Group, additions: Sequence[Group], left: Group) -> list[Change]:
    return [{"group": [reference(x, left) for x in (*base, *more)]} for more in additions]


def _as_one(group: Group, left: Group) -> Change:
    return {"group": [reference(x, left) for x in group], "repeats": "counts"}


def _check_not_observers(grouping: Grouping, base: Group, further: Group) -> None:
    """They show by their name, or by taking turns along one smooth series."""
    problem = f"{listing(further)} may tell runs apart, or say who counted them."
    as_one = _as_one(base, grouping.usable)
    if any(has_only(x, OBSERVER) for x in further):
        raise Unclear(problem, [as_one])
    both = [*base, *further]
    parents, runs = (grouping.visits.split(grouping.runs(x)) for x in (base, both))
    times = pd.Series(grouping.visits.times)
    longest = times.groupby(runs).transform("nunique").groupby(parents).max().sum()
    take_turns = longest < TAKING_TURNS * times.groupby(parents).nunique().sum()
    if take_turns and grouping.roughness(both) > grouping.roughness(base):
        raise Unclear(problem, [as_one, *_proposals(base, [further], grouping.usable)])


def _own_groups(grouping: Grouping) -> Group:
    """Columns that are named as runs, and then any other that the times call for."""
    usable = grouping.usable
    texts = [x for x in usable if not x.holds_values and not _is_time(x)]
    named = sorted(filter(names_run, usable), key=lambda x: grouping.clashes([x]))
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
    by_word = [x for x in usable if has(x, RUN)]
    singles = [[x] for x in usable if x in by_word + texts]
    if not grouping.clashes([]):
        singles.sort(key=lambda x: x[0] not in by_word)
    runs = grouping.runs(group)
    options = [*singles, by_word, [x for x in usable if x in by_word + texts]]
    alike = (x for x in options if x and np.array_equal(grouping.runs(x), runs))
    return next(alike, sorted(group, key=lambda x: x.index))


def _further_labels(grouping: Grouping, group: Group) -> Group:
    """Columns that would split the runs into further ones of a fair length."""
    others = (x for x in grouping.usable if comes_in_groups(x) and not _is_time(x))
    others = (x for x in others if not (x.holds_values and names_volume(x)))
    return [
        x
        for x in others
        if grouping.count([*group, x]) > grouping.count(group)
        and grouping.leaves_whole_runs([*group, x])
    ][:MOST_LABEL_COLUMNS]


def _check_apart(grouping: Grouping, group: Group, left: Group, choices: Choices) -> None:
    """Refuses where runs would be merged."""
    runs, visits = grouping.runs(group), grouping.visits
    restarts = visits.restarts(runs)
    if choices.repeats == "counts":
        return
    if not grouping.clashes(group):
        # Whether any were seen follows the counts, and so zigzags with them.
        for column in (
            x for x in _further_labels(grouping, group) if not has(x, {"seen", "present"})
        ):
            if grouping.roughness([*group, column]) < ZIGZAG * grouping.roughness(group):
                raise Unclear(
                    f"the counts zigzag between the labels of {column.name!r}, as runs would.",
                    [
                        *_proposals(group, [[column]], [*group, *left]),
                        _as_one(group, [*group, *left]),
                    ],
                )
        return
    options = [x for x in grouping.usable if _may_label(x) or names_run(x) or restarts.any()]
    additions = grouping.best_additions(group, options)
    additions = [x for x in additions if not any(_is_time(y) and "year" not in y.words for y in x)]
    changes = _proposals(group, additions, [*group, *left])
    if restarts.any() and (choices.repeats != "runs"):
        raise Unclear(
            f"the time starts again in {rows_in_words(grouping.lines[restarts])}, as if "
            f"{'each group' if group else 'the file'} held several runs. A column that names "
            "the run would tell them apart.",
            changes or [{"repeats": "runs"}],
        )
    for column in filter(_is_time, left) if not restarts.any() else ():
        own = combined([runs, column.codes[grouping.rows]], len(runs))
        if not visits.repeats(own):
            raise ValueError(
                f"the time is split between two columns, one of them {column.name!r}. Join them "
                "in one column of numbers, or of dates such as 2024-01-31 14:30."
            )
    if additions and not restarts.any():
        raise Unclear(f"each group holds several runs, by {listing(additions[0])}.", changes)


def _label_remarks(grouping: Grouping, column: Column) -> Iterator[Remark]:
    if not column.cells[0].text:
        raise ValueError(f"{column.cells[0]} names no run. Fill it in.")
    if empty := [cell.row for cell in column.cells if not cell.text]:
        yield Remark(
            f"Empty cells of {column.name!r} took the run above them: {rows_in_words(empty)}."
        )
    pairs = zip(column.cells, grouping.labels(column), strict=True)
    if others := [cell.row for cell, label in pairs if cell.text not in ("", label)]:
        yield Remark(f"Capitals in {column.name!r} were ignored: {rows_in_words(others)}.")


def find_runs(
    counts: pd.DataFrame, told: Group, left: Group, choices: Choices, remarks: list[Remark]
) -> tuple[list[str], Group]:
    """The label of each count's run, and the columns that gave it."""
    grouping = Grouping(counts, left)
    group = told if told or choices.repeats == "counts" else _own_groups(grouping)
    _check_apart(grouping, group, [x for x in left if x not in group], choices)
    remarks += [remark for column in group for remark in _label_remarks(grouping, column)]
    for column in _further_labels(grouping, group) if choices.repeats != "counts" else ():
        if not column.holds_values or grouping.clashes([*group, column]) < grouping.clashes(group):
            names = [reference(x, [*told, *left]) for x in (*group, column)]
            flags = as_flags(Choices(group=names))
            remarks.append(
                Remark(f"If {column.name!r} tells runs apart, give {flags} to keep them so.")
            )
    parts = [grouping.labels(column)[grouping.rows] for column in group]
    runs = grouping.runs(group)
    if choices.repeats == "runs" and (restarts := grouping.visits.restarts(runs)).any():
        numbers = pd.Series(restarts).groupby(grouping.visits.split(runs)).cumsum() + 1
        parts.append(numbers.astype(str).to_numpy())
        remarks.append(
            Remark(f"A new run starts with the time, in {rows_in_words(grouping.lines[restarts])}.")
        )
    keys = list(zip(*parts, counts["run"], strict=True))
    labels = {key: " ".join(filter(None, key)) for key in set(keys)}
    if len(set(labels.values())) < len(labels):  # as from "a b", "c" and "a", "b c"
        labels = {key: " / ".join(filter(None, key)) for key in labels}
    return [labels[key] for key in keys], group
