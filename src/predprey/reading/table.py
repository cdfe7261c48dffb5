"""The table among a file's rows: its header and data, without titles, units and notes."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise, zip_longest

from predprey.reading.cells import BLANKS, NO_TABLE, Grid, GridRow, check_size
from predprey.reading.column import Column
from predprey.reading.names import any_among, plain_name, split_words
from predprey.reading.titles import consecutive, with_titles
from predprey.reading.values import (
    any_reading,
    has_two_values,
    is_missing,
    is_value,
    is_worded_time,
)
from predprey.reading.vocabulary import SUMMARY, TIME
from predprey.series.remarks import Remarks

_UNIT = re.compile(
    r"|.*[/#%^].*|[dhny]|min|hrs?|days|weeks|years|hours|indiv|abundance|ind\.?|individuals|cells|counts?|numbers?"
    r"|thousands?|[mµuk]?g|ml|units?|-"
)
SAMPLED_CELLS = 100_000  # which show the columns that hold numbers
MOST_STRETCHES = 20  # of rows that a remark lists


def rows_in_words(numbers: Iterable[int]) -> str:
    """Such as "rows 3 to 9, 12"."""
    rows = sorted(set(numbers))
    stretches = consecutive(rows)
    words = [f"{x[0]} to {x[-1]}" if len(x) > 2 else ", ".join(map(str, x)) for x in stretches]
    more = sum(map(len, stretches[MOST_STRETCHES:]))
    named = f"{'rows' if len(rows) > 1 else 'row'} {', '.join(words[:MOST_STRETCHES])}"
    return f"{named} and {more} more" if more else named


def _values(row: GridRow) -> int:
    return sum(map(is_value, row.cells))


def _data_rows(rows: list[GridRow], separator: str) -> list[GridRow]:
    """Rows with two values, and those whose only value stands where such rows have theirs."""
    rows = [row for row in rows if not row.is_comment]
    if separator == BLANKS:  # a sentence that mentions two numbers is no data
        widths = Counter(len(row.cells) for row in rows if has_two_values(row.cells))
        usual = {width for width in widths if widths[width] == max(widths.values())}
        rows = [x for x in rows if len(x.cells) in usual or 2 * _values(x) >= len(x.cells)]
    full = [row for row in rows if has_two_values(row.cells)]
    numbers = {row.number for row in full}
    full = full[:: 1 + sum(len(row.cells) for row in full) // SAMPLED_CELLS]
    filled = Counter(i for row in full for i, cell in enumerate(row.cells) if is_value(cell))
    numeric = {i for i, count in filled.items() if 2 * count > len(full)}
    has_worded_times = 2 * sum(is_worded_time(row.cells[0]) for row in full) > len(full)

    def is_sparse(row: GridRow) -> bool:
        cells = [cell for i, cell in enumerate(row.cells) if i in numeric]
        return bool(cells) and (
            is_value(cells[0]) or all(is_value(x) or is_missing(x) for x in cells)
        )

    def is_no_data(row: GridRow) -> bool:
        """A word such as Total or Day, in a row that lacks a number which the others have first."""
        word = next(filter(None, row.cells))
        is_summary = any_among(split_words(word.casefold().removeprefix("grand "))[:1], SUMMARY)
        if not (is_summary or plain_name(word) in TIME):
            return False
        first = next((x for i, x in enumerate(row.cells) if i in numeric), "0")
        return not is_value(first) or (has_worded_times and word == row.cells[0])

    if has_worded_times and len(numeric) == 1:  # text in place of the only count is no note
        numbers |= {row.number for row in rows if is_worded_time(row.cells[0])}
    data = (row for row in rows if row.number in numbers or (_values(row) and is_sparse(row)))
    return [row for row in data if not is_no_data(row)]


def _without_preamble(data: list[GridRow], others: list[GridRow]) -> list[GridRow]:
    """A title may hold numbers too, but then a header follows it at once."""
    for skipped in range(min(3, len(data) - 3), 0, -1):
        before, after = data[skipped - 1 : skipped + 1]
        between = [row for row in others if before.number < row.number < after.number]
        if any(
            sum(not is_missing(x) for x in row.cells) >= _values(after) and not row.is_comment
            for row in between
        ):
            return data[skipped:]
    return data


def _check_one_table(data: list[GridRow], others: list[GridRow], header: GridRow | None) -> None:
    """Text, after which the first column starts again, begins another table."""
    notes = {row.number for row in others if not header or row.cells != header.cells}
    for row in (x for x in others if header and data[0].number < x.number < data[-1].number):
        names, first = ([x.casefold() for x in own.cells if x] for own in (row, header or row))
        if (
            names != first
            and len(names) == len(first)
            and len({*names} & {*first}) > len(first) / 2
        ):
            raise ValueError(
                f"row {row.number} is a second header that differs from the first, so the rows "
                "under it mean something else. Bring them to the same columns and units."
            )
    restarts, start = [], any_reading(data[0].cells[0])
    for before, after in pairwise(data):
        has_text = any(i in notes for i in range(before.number + 1, after.number))
        if has_text and any_reading(after.cells[0]) < any_reading(before.cells[0]) > start:
            restarts.append(after.number)
    if restarts:
        rows = ", ".join(map(str, [data[0].number, *restarts][:8]))
        raise ValueError(
            f"it holds several tables, which start in rows {rows}. Save each in a file of its "
            "own, or join them with a column that names the run."
        )


def _find_header(above: list[GridRow], used: set[int], separator: str) -> GridRow | None:
    """Of the last rows above the data, the one with most names that are not units."""
    width = max(used) + 1

    def fits(row: GridRow) -> bool:
        if separator == BLANKS:
            return len(row.cells) == width or (len(row.cells) == width - 1 and not row.is_comment)
        return 2 * sum(bool(x) for i, x in enumerate(row.cells) if i in used) > len(used)

    def names(row: GridRow) -> int:
        return len({x for x in map(plain_name, row.cells) if not _UNIT.fullmatch(x)})

    candidates = [row for row in above[-4:] if fits(row)]
    plain = [row for row in candidates if not row.is_comment]
    last = (plain or candidates)[-2:]
    with_roles = [x for x in last if re.search(r"(?i)\bprey\b", " ".join(map(plain_name, x.cells)))]
    if len(with_roles) == 1 and names(with_roles[0]) >= 2:
        return with_roles[0]
    if len(last) == 2 and names(last[1]) >= max(2, len(used) - 1):
        return last[1]
    return max(reversed(last), key=names, default=None)


def _check_widths(data: list[GridRow], header: GridRow | None, width: int, separator: str) -> None:
    for row in data:
        if separator == BLANKS and len(row.cells) != width:
            raise ValueError(
                f"row {row.number} has {len(row.cells)} entries where most have {width}. With "
                "blanks between columns, write NA for a missing value, and quote text."
            )
        if separator and header and any(row.cells[max(width, len(header.cells)) :]):
            raise ValueError(
                f"row {row.number} has more cells than the header. If a number there holds the "
                f"separator {separator!r}, quote it or use a decimal point."
            )


def _remark_on(what: str, rows: list[GridRow], remarks: Remarks) -> None:
    if rows:
        remarks.add(f"{what}: {rows_in_words(row.number for row in rows)}.")


def find_columns(grid: Grid, remarks: Remarks) -> list[Column]:
    """The columns that hold anything. Without a header, they are named by their numbers."""
    rows = [row for row in grid.rows if any(row.cells)]
    filled = (len(x.cells) - x.cells.count("") for x in rows if not x.is_comment)
    check_size(columns=max(filled, default=0))
    data = _data_rows(rows, grid.separator)
    if len(data) < 2:
        raise ValueError(f"{NO_TABLE} Commas, semicolons, tabs or blanks may separate them.")
    taken = {row.number for row in data}
    data = _without_preamble(data, [row for row in rows if row.number not in taken])
    taken = {row.number for row in data}
    others = [row for row in rows if row.number not in taken]
    width = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    texts = [*zip_longest(*(row.cells for row in data), fillvalue="")]
    used = {i for i, own in enumerate(texts[:width]) if any(own)}
    last = max(used)
    header = _find_header([x for x in others if x.number < data[0].number], used, grid.separator)
    _check_one_table(data, others, header)

    names = list(header.cells) if header else [str(i + 1) for i in range(width)]
    if header and len(names) == last and len(names) < width:
        # R writes row names without a name of their own. So do numbers split at a decimal comma.
        if any(row.cells[0] != str(i) for i, row in enumerate(data, 1)):
            width = len(names)
        else:
            names.insert(0, "")
    _check_widths(data, header, width, grid.separator)
    width = max(width, len(names))
    names = names if header else []
    names = names + [""] * (width - len(names))
    texts = texts[:width] + [("",) * len(data)] * (width - len(texts))
    above = [x for x in others if x.number < (header or data[0]).number and not x.is_comment][-1:]
    titled = (
        with_titles(names, above[0].cells, texts) if above and grid.separator != BLANKS else names
    )
    used_rows = [header, *above * (titled != names)]
    _remark_on("Skipped, as no data", [row for row in others if row not in used_rows], remarks)
    short = [row for row in data if len(row.cells) <= last]
    _remark_on("The last cells are absent, and count as missing", short, remarks)
    if not any(titled):
        remarks.add("No header was found, so the columns go by their numbers.")
    below = [x for x in others if header and header.number < x.number < data[0].number]
    units = dict(enumerate(below[0].cells)) if below and len(below[0].cells) > 1 else {}
    lines = [row.number for row in data]
    columns = [
        Column(name or str(i + 1), own, lines, i + 1, units.get(i, ""), bool(header and not name))
        for i, (name, own) in enumerate(zip(titled, texts, strict=True))
    ]
    first = columns[0]
    is_index = (first.is_nameless or first.words[:1] == ["unnamed"]) and first.numbers_rows
    columns = [x for x in columns if x.labels or (x.words and not x.name.isdigit())]
    return columns[1:] if is_index and len(columns) > 3 else columns
