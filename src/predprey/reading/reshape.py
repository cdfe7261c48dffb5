"""A file's rows in the usual form: times that run down a column, as plain numbers or dates."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from predprey.reading.cells import MOST_ROWS, Grid, Row
from predprey.reading.column import Column
from predprey.reading.names import time_unit
from predprey.reading.values import StoredNumber, any_reading, is_date, is_missing, is_value
from predprey.reading.vocabulary import MAYBE_TIME, ROLE
from predprey.series.remarks import Remarks

FEWEST_ACROSS = 4  # times in a row
MOST_TRIED = 5  # columns of text, as the time
HEAD = 20  # rows, among which the header and the first data are sought
_UNIT = r"t|tp|time|d|days?|w|wk|weeks?|h|hrs?|hours?|min|months?|years?|yr"
_LABELLED = re.compile(rf"(?i)(?:({_UNIT}|x)[ _.=]?)?(-?\d+(?:\.\d+)?)(?(1)| ?({_UNIT}))")
_ELAPSED = re.compile(
    r"(?:(\d+) days?,? |(1900-0[1-9]-\d\d)T?)?(?:(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?)?"
)


def _is_time_name(name: str) -> bool:
    column = Column(name)
    return (column.names_time and len(name) < 40) or column.has_only(MAYBE_TIME)


def _without_labels(texts: Sequence[str]) -> tuple[list[str], str] | None:
    """The numbers in t0, t1 or in Day 3, Day 5, and the label that they share."""
    found = {x: _LABELLED.fullmatch(x) for x in texts if not is_missing(x)}
    labels = {x and (x[1] or x[3]).casefold().removesuffix("s") for x in found.values()}
    if len(labels) != 1 or not (label := labels.pop()):
        return None
    return [StoredNumber(y[2]) if (y := found.get(x)) else "" for x in texts], label


def _elapsed_days(text: str) -> str | None:
    """Excel shows a time of over 24 hours as a date in 1900, a year to which it gives a 29 Feb."""
    if not text or not (found := _ELAPSED.fullmatch(text)):
        return "" if is_missing(text) else None
    days, date, *clock = found.groups()
    if date:
        month, day = map(int, date.split("-")[1:])
        days = datetime.date(2000, month, 1).timetuple().tm_yday - 1 + day
    hours = sum(float(x or 0) / 60**i for i, x in enumerate(clock))
    return StoredNumber(f"{float(days or 0) + hours / 24:.12g}")


def _plain_times(name: str, texts: list[str]) -> tuple[str, list[str]] | None:
    """A column's new name and entries."""
    if stripped := _without_labels(texts):
        numbers, label = stripped
        # T1, T2 may be tanks and D1, D2 dishes, but then they do not start at 0.
        is_plain = (len(label) > 2 or "0" in numbers) and len({*numbers}) >= FEWEST_ACROSS
        if _is_time_name(name) or (is_plain and not Column(name).names_run):
            unit = time_unit(label) if not time_unit(name) else ""
            title = name if _is_time_name(name) else f"time of {name}".removesuffix(" of ")
            return title + f" ({unit})" * bool(unit), numbers
    if _is_time_name(name) and any(":" in x and not is_date(x) for x in texts):
        days = [*map(_elapsed_days, texts)]
        known = [float(x) for x in days if x]
        is_unbroken = max(known, default=0) >= 1 or all(x <= y for x, y in pairwise(known))
        if None not in days and is_unbroken and len({*known}) > 1:
            return "elapsed time (days)", [x or "" for x in days]
    return None


def with_plain_times(grid: Grid, remarks: Remarks) -> Grid:
    """For a file whose only times have labels, or are hours and minutes since the start."""
    rows = [x for x in grid.rows if any(x.cells) and not x.is_comment]
    for header, first in pairwise(rows[:HEAD]):
        entries = [*zip(header.cells, first.cells, strict=False)]
        if any(map(is_value, header.cells)) or not any(map(is_value, first.cells)):
            continue
        if any(is_date(y) or (_is_time_name(x) and is_value(y)) for x, y in entries):
            break
        worded = [i for i, (_, text) in enumerate(entries) if text and not is_value(text)]
        for i in sorted(worded, key=lambda i: not _is_time_name(entries[i][0]))[:MOST_TRIED]:
            below = (x for x in rows if x.number > header.number and len(x.cells) > i)
            data = [x for x in below if any(map(is_value, x.cells[:i] + x.cells[i + 1 :]))]
            if found := _plain_times(entries[i][0], [x.cells[i] for x in data]):
                remarks.add(f"The times in {entries[i][0]!r} became plain numbers.")
                for row, text in zip([header, *data], [found[0], *found[1]], strict=True):
                    row.cells[i] = text
                return grid
    return grid


def _times_across(cells: list[str]) -> tuple[int, list[str], str] | None:
    """Where a header's times begin, those times, and a name for them."""
    start = next((i for i, x in enumerate(cells) if is_value(x) or _LABELLED.fullmatch(x)), 0)
    texts = [x for x in cells[start:] if x]
    if not start or len(texts) < FEWEST_ACROSS or not all(cells[start : start + len(texts)]):
        return None
    times, label = _without_labels(texts) or (texts, "")
    is_rising = all(any_reading(x) < any_reading(y) for x, y in pairwise(times))
    unit = time_unit(label)
    if not (is_rising or all(map(is_date, times))):
        return None
    return start, times, "time" + f" ({unit})" * bool(unit)


def _turned(rows: Sequence[Sequence[str]], grid: Grid, remarks: Remarks) -> Grid:
    remarks.add("The table was turned, so a row in these remarks is a column of it.")
    columns = enumerate(zip_longest(*rows, fillvalue=""), 1)
    return Grid([Row(i, [*x]) for i, x in columns if x[0]], grid.separator.strip())


def _is_row_of_times(cells: list[str]) -> bool:
    entries = [x for x in cells[1:] if x]
    is_named = _is_time_name(cells[0]) and not _LABELLED.fullmatch(cells[0])
    return is_named and bool(all(map(is_value, entries)) or _without_labels(entries))


def upright(grid: Grid, remarks: Remarks) -> Grid:
    """Turns a table whose times run along a row."""
    rows = [x for x in grid.rows if sum(map(bool, x.cells)) >= FEWEST_ACROSS and not x.is_comment]
    if len(rows) < 2:
        return grid
    names = [x.cells[0] for x in rows if x.cells[0]]
    has_names = len({*names}) == len(names) and not any(map(is_value, names))
    if (
        has_names
        and not _without_labels(names[1:])
        and any(_is_row_of_times(x.cells) for x in rows[:HEAD])
    ):
        return _turned([x.cells for x in rows if x.cells[0]], grid, remarks)
    header, *body = rows
    if not (across := _times_across(header.cells)):
        return grid
    start, times, title = across
    labels, first = header.cells[:start], body[0].cells[:start]
    is_data = any(Column(x).has(ROLE) or x in first for x in labels if x)
    has_times = any(map(_is_time_name, labels)) or any(map(is_date, first))
    if is_data or has_times or all(map(is_value, first)):
        return grid
    for i, (name, cell) in enumerate(zip(labels, first, strict=False)):
        if is_value(cell) and (re.search(r"\d", name) or (i and is_missing(name))):
            raise ValueError(
                f"{name!r} in row {header.number} is no time like the others. Correct it."
            )
    remarks.add(f"The times are the names of the columns, in row {header.number}.")
    if start == 1 and has_names:
        return _turned([[title, *times], *(x.cells for x in body)], grid, remarks)
    if len(body) * len(times) > MOST_ROWS:
        raise ValueError(
            f"it has over {MOST_ROWS:,} counts under its times. Save the part that you need."
        )
    long = [
        Row(row.number, [*row.cells[:start], time, count])
        for row in body
        for time, count in zip(times, row.cells[start:], strict=False)
        if not is_missing(count)
    ]
    return Grid([Row(header.number, [*labels, title, "count"]), *long], grid.separator.strip())
