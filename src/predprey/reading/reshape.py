"""A table whose times run along a row, turned so that they run down a column."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from predprey.reading.cells import MOST_ROWS, Grid, GridRow
from predprey.reading.names import Named
from predprey.reading.values import any_reading, is_date, is_missing, is_value, is_worded_time
from predprey.reading.vocabulary import ROLE
from predprey.reading.worded_times import FEWEST_TIMES, as_numbers, is_time_name, with_unit
from predprey.series.remarks import Remarks

HEAD = 20  # rows, among which the times are sought


def _span_of_times(cells: list[str]) -> tuple[int, int]:
    """Words before them name the labels, and words after them a total or notes."""
    places = [i for i, x in enumerate(cells) if is_value(x) or is_worded_time(x)]
    if len(places) < FEWEST_TIMES or re.search(r"\d", "".join(cells[places[-1] + 1 :])):
        return 0, 0
    return places[0], places[-1] + 1


def _is_row_of_times(cells: list[str]) -> bool:
    if not is_time_name(cells[0]):
        return False
    entries = [x for x in cells[1 : _span_of_times(cells)[1]] if not is_missing(x)]
    return bool(entries and (all(map(is_value, entries)) or as_numbers(entries)[0]))


def _remark_on_rest(row: GridRow, end: int, remarks: Remarks) -> None:
    if names := [repr(x) for x in row.cells[end:] if x]:
        remarks.add(f"Columns after the times are not used: {', '.join(names)}.")


def _turned(rows: Sequence[Sequence[str]], grid: Grid, remarks: Remarks) -> Grid:
    remarks.add("The table was turned, so a row in these remarks is a column of it.")
    columns = enumerate(zip_longest(*rows, fillvalue=""), 1)
    turned = [GridRow(i, [*x]) for i, x in columns if any(x)]
    return Grid(turned, grid.separator.strip(), ", turned so that its columns are rows")


def upright(grid: Grid, remarks: Remarks) -> Grid:
    rows = [x for x in grid.rows if sum(map(bool, x.cells)) >= FEWEST_TIMES and not x.is_comment]
    if len(rows) < 2:
        return grid
    names = [x.cells[0] for x in rows if x.cells[0]]
    has_names = len({*names}) == len(names) and not any(map(is_value, names))
    timed = (x for x in rows[:HEAD] if _is_row_of_times(x.cells))
    if has_names and not as_numbers(names[1:])[0] and (header := next(timed, None)):
        _remark_on_rest(header, end := _span_of_times(header.cells)[1], remarks)
        return _turned([x.cells[:end] for x in rows if x.cells[0]], grid, remarks)
    header, *body = rows
    start, end = _span_of_times(header.cells)
    numbers, label = as_numbers(header.cells[start:end])
    times, title = [numbers.get(x, x) for x in header.cells[start:end]], with_unit("time", label)
    is_rising = all(any_reading(x) < any_reading(y) for x, y in pairwise(times))
    if not (start and (is_rising or all(map(is_date, times)))):
        return grid
    labels, first = header.cells[:start], body[0].cells[:start]
    is_data = any(Named(x).has(ROLE) or x in first for x in labels if x)
    has_times = any(map(is_time_name, labels + header.cells[end:])) or any(map(is_date, first))
    if is_data or has_times or all(map(is_value, first)):
        return grid
    for i, (name, cell) in enumerate(zip(labels, first, strict=False)):
        if is_value(cell) and (re.search(r"\d", name) or (i and is_missing(name))):
            raise ValueError(
                f"{name!r} in row {header.number} is no time like the others. Correct it."
            )
    remarks.add(f"The times are the names of the columns, in row {header.number}.")
    _remark_on_rest(header, end, remarks)
    if start == 1 and has_names and all(x.cells[0] for x in body):
        return _turned([[title, *times], *(x.cells[:end] for x in body)], grid, remarks)
    if len(body) * len(times) > MOST_ROWS:
        raise ValueError(
            f"it has over {MOST_ROWS:,} counts under its times. Save the part that you need."
        )
    long = [
        GridRow(row.number, [*row.cells[:start], time, count])
        for row in body
        for time, count in zip(times, row.cells[start:], strict=False)
        if not is_missing(count)
    ]
    how = f", with its times and counts as the columns {title!r} and 'count'"
    return Grid(
        [GridRow(header.number, [*labels, title, "count"]), *long], grid.separator.strip(), how
    )
