"""Which column holds the time: one for all species, or one for each."""

import re
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.reading.choices import Change, Unclear
from predprey.reading.column import (
    MOST_LABEL_COLUMNS,
    SHORTEST_RUN,
    Column,
    listing,
    matching,
    pick,
    reference,
)
from predprey.reading.context import Context
from predprey.reading.dates import to_dates
from predprey.reading.decide import Candidate, by_promise, decide, objections
from predprey.reading.names import time_unit
from predprey.reading.runs import combined, repeat_count, steps_within
from predprey.reading.values import RISING, rises_like_a_time, rising_share
from predprey.reading.vocabulary import ENVIRONMENT, MAYBE_TIME, ROLE, ROW_NUMBER
from predprey.series.remarks import Remarks

ORDERLY = 0.9  # the share of its steps that go up, with a slip or two
SELDOM = 0.25  # of the values
EVENLY, EVEN = 0.6, 0.15  # that share of the gaps is within that share of the usual one
UNEVEN_GAPS = 3  # between the quartiles of a sampling plan's gaps; a growth curve's differ by more
WORKING_HOURS = 5, 24
MOST_UNNAMED = 30  # columns that are tried as the time, though no name speaks for them
NUMBERS_ROWS = "only numbers the rows"
UNNAMED, HINTED, IN_A_PHRASE, ALONE, PLAIN = range(5)


class _Course(NamedTuple):
    """How a column goes from row to row, within the runs that suit it best."""

    rising: float  # the share of its steps that go up, or down if nearly all do
    repeated: float  # the share of its values that came before


def _course(column: Column, labels: list[Column]) -> _Course:
    known = ~np.isnan(column.numbers)
    values, found = column.numbers[known], []
    codes = [x.codes for x in labels if x is not column][:MOST_LABEL_COLUMNS]
    if len(codes) > 1 and (joint := combined(codes)).max() < len(known) / SHORTEST_RUN:
        codes.append(joint)
    for runs in (x[known] for x in [combined([], len(known)), *codes]):
        if (steps := steps_within(values, runs)).any():
            found.append(_Course(rising_share(steps), repeat_count(values, runs) / len(values)))
    return max(found, key=lambda x: x.rising - x.repeated, default=_Course(0.0, 1.0))


def _is_even(column: Column) -> bool:
    gaps = np.diff(column.distinct)
    return bool(len(gaps) and np.mean(abs(gaps / np.median(gaps) - 1) < EVEN) >= EVENLY)


def _support(column: Column) -> int:
    if column.words == ["time"]:
        return PLAIN
    if column.names_time and len(column.words) == 1:
        return ALONE
    # A lone "T5" is no time.
    if (column.names_time and column.words[0] != "t") or column.holds_dates:
        return IN_A_PHRASE
    has_unit = re.search(r"\((days|hours|weeks|years)\)", column.title)
    return HINTED if has_unit or column.has_only(MAYBE_TIME) else UNNAMED


def _is_time_of_day(column: Column) -> bool:
    """As 9.5 or 0930."""
    values, (early, late) = column.distinct, WORKING_HOURS
    if not len(values):
        return False
    hours = values / 100 if (values % 100 < 60).all() and values[0] > late else values
    return bool(early <= hours[0] and hours[-1] <= late)


def _against_named(column: Column, own: _Course) -> str:
    """Rows may be in any order, so disorder alone is no objection."""
    if own.rising >= RISING or rises_like_a_time(column.numbers) or column.holds_dates:
        return ""
    if column.has({"time", "hour", "hr", "zeit"}) and _is_time_of_day(column):
        return "goes up and down like the time of day"
    is_repeated = own.repeated > SELDOM and not column.is_balanced
    return (
        "goes up and down"
        if is_repeated or (_support(column) < ALONE and not _is_even(column))
        else ""
    )


def _is_sampling_plan(column: Column) -> bool:
    """Whether its gaps are like those between visits, and unlike those between rising counts."""
    values = column.distinct
    gaps = np.diff(values)
    low, high = np.quantile(gaps, [0.25, 0.75])
    is_begun = values[0] == 0 or len(set(gaps)) <= len(gaps) / 2
    return bool(is_begun or high <= UNEVEN_GAPS * low)


def _unnamed(column: Column, own: _Course, is_first: bool, others: int) -> Candidate:
    """`others` is the number of columns that would be left for the counts."""
    support = _support(column)
    if column.numbers_rows and (column.has(ROW_NUMBER) or column.is_nameless):
        return Candidate(column, UNNAMED, NUMBERS_ROWS)
    if own.rising < RISING:
        return Candidate(column, UNNAMED, "goes up and down")
    if support == UNNAMED and not is_first:
        return Candidate(column, support, "rises, but is neither named as a time nor the first")
    is_even = _is_even(column) or column.distinct[0] == 0
    is_likely = is_even or column.name.isdigit() or (others >= 2 and _is_sampling_plan(column))
    if support == UNNAMED and not is_likely:
        return Candidate(column, support, "rises unevenly, as counts may")
    return Candidate(column, support)


def _candidates(columns: list[Column], labels: list[Column]) -> list[Candidate]:
    values = [x for x in columns if x.holds_values and len(x.labels) > 1]
    found = [
        Candidate(x, _support(x), _why_no_time(x))
        for x in columns
        if x not in values and _support(x) >= ALONE and x.labels
    ]
    named = [x for x in values if _support(x) > HINTED]
    values = [
        x for x in values if x in named or not (x.names_run or x.has(ROLE | ENVIRONMENT | {"id"}))
    ]
    is_plain = any(x.holds_dates or _course(x, labels).rising >= ORDERLY for x in named)
    values = [x for i, x in enumerate(values) if _support(x) or (i < MOST_UNNAMED and not is_plain)]
    courses = {x: _course(x, labels) for x in values}
    first = next((x for x in values if not (x.numbers_rows and x.has(ROW_NUMBER))), None)
    spare = sum(x.holds_values for x in columns) - 1
    for column, own in courses.items():
        if column in named:
            found.append(Candidate(column, _support(column), _against_named(column, own)))
        elif not (named and column.numbers_rows and _support(column) == UNNAMED):
            found.append(_unnamed(column, own, column is first, spare))

    def is_orderly(x: Candidate) -> bool:
        return not x.against and (x.column.holds_dates or courses[x.column].rising >= ORDERLY)

    # A name does not lift a column that keeps falling back above one that rises.
    rival = max((x.support for x in found if is_orderly(x)), default=PLAIN)
    return [
        x if x.against or is_orderly(x) else x._replace(support=min(x.support, rival))
        for x in found
    ]


def _why_no_time(column: Column) -> str:
    if column.holds_values:
        return "never changes"
    cell = column.first_entry
    return f"has {cell.text[:60]!r} in row {cell.row}, which is no number or date"


def _one_each(columns: list[Column], labels: list[Column]) -> list[Column]:
    """As in time, time; t1, t2; day_hare, day_lynx; or unnamed times beside their counts."""
    values = [x for x in columns if x.holds_values and len(x.labels) > 1]
    named = [x for x in values if x.names_time or x.holds_dates]
    if len(named) > 1:
        species = ROLE.union(*(x.words for x in columns if x not in named))
        shared = set.intersection(*(set(x.words) for x in named))
        extra = {word for x in named for word in x.words} - shared
        is_alike = len({time_unit(x.title) for x in named}) == 1 and not any(
            _against_named(x, _course(x, labels)) for x in named
        )
        if shared and is_alike and all(word in species or word.isdigit() for word in extra):
            return named

    def is_plan(column: Column) -> bool:
        return _course(column, labels).rising >= RISING and _is_sampling_plan(column)

    for times, counts in (values[::2], values[1::2]), (values[1::2], values[::2]):
        if len(times) == len(counts) > 1 and all(
            x.name.isdigit() and (x.holds_dates or is_plan(x)) for x in times
        ):
            return times
    # Lists side by side, each after an empty column, and each with its times first.
    places = {x.number for x in columns}
    firsts = [x for x in values if x.number - 1 not in places and x.number + 1 in places]
    times = [x for x in firsts if x.holds_dates or is_plan(x)]
    if sum(x.name.isdigit() for x in times) > 1 and all(
        x in times for x in firsts if x.name.isdigit()
    ):
        return times
    return []


def _same_days(columns: list[Column]) -> list[Column]:
    """Of a date and a day that count alike, the day."""
    dates, days = ([x for x in columns if x.holds_dates == kind] for kind in (True, False))
    if len(dates) == len(days) == 1:
        for order in "day-first", "month-first":
            try:
                moments = pd.DatetimeIndex(to_dates(dates[0], order, Remarks()))
            except ValueError:
                continue
            if np.allclose(np.diff(moments) / np.timedelta64(1, "D"), np.diff(days[0].numbers)):
                return days
    return []


def _check_whole(named: list[Column], columns: list[Column]) -> None:
    """A year beside its months or days is one time in several columns."""
    years = [x for x in named if time_unit(x.name) == "years" and len(x.labels) > 1]
    parts = [x for x in named if time_unit(x.name) in ("months", "weeks", "days")]
    if years and parts and all(x.holds_values and not x.holds_dates for x in parts):
        raise ValueError(
            f"the time is split between {listing(years + parts)}. Join them in one column of "
            "dates, such as 2024-01-31. Only if each year is a run of its own, give --time and "
            "--group instead."
        )


def time_columns(columns: list[Column], groups: list[Column], context: Context) -> list[Column]:
    """None, if the user has said that the rows are evenly spaced."""
    choices = context.choices
    if choices.row_interval:
        return []
    if choices.time:
        same = matching(choices.time, columns)
        is_repeated = len(same) > 1 and len({column.name for column in same}) == 1
        return same if is_repeated else [pick(choices.time, columns, "time")]
    others = [*groups, *(x for x in columns if not x.names_time)]
    labels = [*islice(filter(Column.could_label, others), MOST_LABEL_COLUMNS + 1)]
    if each := _one_each(columns, labels):
        return each
    told = filter(None, [*choices.named_species, choices.value])
    counts = [found[0] for name in told if len(found := matching(name, columns)) == 1]
    candidates = _candidates([x for x in columns if x not in counts or x.names_time], labels)
    sound = [x.column for x in candidates if not x.against]
    if best := decide(candidates) or _same_days(sound):
        return best
    _check_whole([x.column for x in candidates if x.support >= ALONE], columns)
    changes: list[Change] = [{"time": reference(x, columns)} for x in by_promise(candidates)]
    if sound:
        raise Unclear(f"the time could be in {listing(sound)}.{objections(candidates)}", changes)
    if any(x.support and not x.column.holds_values for x in candidates):
        cure = "Write all times as plain numbers in one unit, or as 2024-01-31 14:30."
    else:
        cure = "Add one, or if the rows are evenly spaced, give the time between them."
        has_none = not any(x.support or x.against.startswith("rises") for x in candidates)
        # Names such as A_D14 may hold both the run and the time.
        codes = (x for x in columns if not x.holds_values and 2 * len(x.labels) > len(x.rows))
        is_coded = any(re.search(r"\d", x.labels[0]) for x in codes)
        changes = [{"row_interval": 1}] if has_none and not is_coded else []
    raise Unclear(f"no column holds times.{objections(candidates)} {cure}", changes)


def own_time(times: list[Column], counts: Column, counted: list[Column]) -> Column | None:
    """The time column that bears a species' name, or else has its place in the order."""
    if len(times) <= 1:
        return next(iter(times), None)
    named = [x for x in times if counts.words and set(counts.words) <= set(x.words)]
    if len(named) == 1:
        return named[0]
    if len(times) == len(counted):
        return times[sorted(column.number for column in counted).index(counts.number)]
    if counts.number < times[0].number or times[1].number == times[0].number + 1:
        raise Unclear(
            f"it is not clear which of {listing(times)} goes with {counts.name!r}.",
            [{"time": reference(x, times)} for x in times],
        )
    return [column for column in times if column.number < counts.number][-1]
