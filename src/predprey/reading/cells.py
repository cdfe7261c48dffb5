"""A file as rows of text cells, whatever its format, encoding and separator."""

import csv
import datetime
import io
import math
import re
import unicodedata
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from predprey.models.text import text_of
from predprey.reading.choices import Unclear
from predprey.reading.formulas import check_calculated
from predprey.reading.values import PLUS_MINUS, StoredNumber, has_two_values, is_value
from predprey.series.remarks import Kind, Remarks

MOST_BYTES, MOST_ROWS, MOST_COLUMNS = 20_000_000, 100_000, 2000
MOST_CELLS = MOST_BYTES // 2  # as many as a text can have; other formats are compressed
MOST_CHARACTERS = 100_000  # in a row
BLANKS = " "  # as a separator: any run of spaces and tabs
_SNIFFED_LINES = 300
# UTF-16 without a byte order mark is decoded with a NUL beside each letter. Those go too.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\xad\x1a]|\0(?:(?=[^\0]\0)|(?<=\0[^\0]\0))")
NO_TABLE = (
    "no table of numbers was found. It needs a row for each time, with the time and the counts in "
    "columns of plain numbers."
)
Place = tuple[int, int]


class GridRow(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[str]
    is_comment: bool = False


class Grid(NamedTuple):
    rows: list[GridRow]
    separator: str  # empty where the file stores numbers as such
    how: str = ""  # its rows or columns differ from the file's, to follow the file's name


def _visible(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def clean(cell: Any) -> str:
    if isinstance(cell, float | Decimal):
        return StoredNumber(f"{cell:.15g}") if math.isfinite(cell) else str(cell)
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    return "" if cell is None else " ".join(_visible(str(cell)).split())


def _split_blanks(line: str) -> list[str]:
    """Quoted text stays together, and a unit in brackets stays with its name."""
    line = PLUS_MINUS.sub("±", line)
    if not re.search(r'["(\[]', line):
        return line.split()
    words = re.findall(r'"[^"]*"|(?:[^\s(\[]|\s*\([^)]*\)|\s*\[[^\]]*\]|[(\[])+', line)
    if all(word.strip()[0] in "([" for word in words):
        words = re.findall(r"[(\[][^)\]]*[)\]]?", line)
    return [word.strip().strip('"') for word in words]


def _cleaned(cells: list[str]) -> list[str]:
    """The file's text is clean already, but for blanks."""
    return (
        cells if len(f"x{''.join(cells)}x".split()) == 1 else [" ".join(x.split()) for x in cells]
    )


def _split(text: str, separator: str) -> list[GridRow]:
    lines = text.split("\n")
    comments = {i for i, line in enumerate(lines) if re.match(r"\s*(#(?!N/A|[\w/]+[!?])|//)", line)}
    for i in comments:
        lines[i] = lines[i].lstrip("#/ \t").replace('"', "")
    if separator == BLANKS:
        split = [(i, _split_blanks(line)) for i, line in enumerate(lines)]
    else:
        stream = io.StringIO("\n".join(lines))
        reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
        split, first = [], 0
        for cells in reader:
            swallowed = (line.split(separator) for x in cells for line in x.split("\n")[1:])
            has_breaks = reader.line_num > first + 1
            if has_breaks and any(has_two_values(_cleaned(x[:3])) for x in swallowed):
                raise csv.Error(f"a quotation mark in row {first + 1} is not closed in that row")
            split.append((first, cells))
            first = reader.line_num
    return [GridRow(i + 1, _cleaned(cells), i in comments) for i, cells in split]


def _data_rows(text: str, separator: str) -> list[list[str]]:
    try:
        rows = _split(text, separator)
    except csv.Error:
        rows = _split(text.replace('"', ""), separator)
    return [row.cells for row in rows if has_two_values(row.cells)]


def _choose_separator(text: str) -> str:
    """The one that turns most of the rows into numbers. Sniffers go by the text's regularity
    alone, which decimal commas and titles defeat."""
    head = text[: 3 * MOST_CHARACTERS].split("\n")
    sample = "\n".join(head[: min(_SNIFFED_LINES, len(head) - (len(text) > 3 * MOST_CHARACTERS))])
    data = {separator: _data_rows(sample, separator) for separator in "\t;,|" + BLANKS}
    scores = {
        separator: sum(sum(map(is_value, row)) / sum(map(bool, row)) for row in rows)
        for separator, rows in data.items()
    }
    best = max("\t;,|", key=scores.__getitem__)
    widths = {separator: {len(row) for row in rows} for separator, rows in data.items()}
    is_aligned = best == "\t" and len(widths[best]) > 1 == len(widths[BLANKS])
    # Tabs that only line columns up leave no value out.
    fullest = max(sum(map(bool, line.split("\t"))) for line in sample.split("\n"))
    is_aligned = is_aligned and max(3, fullest) <= min(widths[BLANKS])
    best = BLANKS if is_aligned or scores[best] < 0.6 * scores[BLANKS] else best
    check_size(columns=max((sum(map(bool, row)) for row in data[best]), default=0))
    return best


def _text_grid(raw: bytes) -> Grid:
    text = _visible(re.sub(r"\r+\n|[\r\x85\u2028]", "\n", text_of(raw)))
    sizes = [*map(len, text.split("\n"))]
    check_size(len(sizes) - 1)
    if max(sizes) > MOST_CHARACTERS:
        row = sizes.index(max(sizes)) + 1
        raise ValueError(f"row {row} has over {MOST_CHARACTERS:,} characters. Shorten it.")
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text, separator = text[declared.end() - 1 :], declared[1]
    else:
        separator = _choose_separator(text)
    try:
        return Grid(_split(text, separator), separator)
    except csv.Error as error:
        raise ValueError(f"{error}. Mend that row.") from None


def check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    limits = {"rows": MOST_ROWS, "columns": MOST_COLUMNS, "cells": MOST_CELLS}
    for count, (what, most) in zip((rows, columns, cells), limits.items(), strict=True):
        if count > most:
            raise ValueError(f"it has over {most:,} {what}. Save the part that you need.")


def _numbered(rows: list[list[Any]]) -> list[GridRow]:
    cleaned = ([*map(clean, cells)] for cells in rows)
    return [GridRow(i, x, bool(x) and x[0].startswith("# ")) for i, x in enumerate(cleaned, 1)]


def _unmerged(rows: list[GridRow], merged: list[tuple[Place, Place]]) -> list[GridRow]:
    """A merged label or time holds for each of its rows. A count, which has a number to its left,
    was made only once."""
    for (top, column), (bottom, _) in sorted(merged, key=lambda x: -x[0][1]):
        for cells in (x.cells for x in rows[top + 1 : bottom + 1] if column < len(x.cells)):
            text = rows[top].cells[column]
            is_count = is_value(text) and any(map(is_value, cells[:column]))
            if any(map(is_value, cells)) and not is_count:
                cells[column] = text
    return rows


def _workbook_grid(raw: bytes, sheet: str | None, remarks: Remarks) -> Grid:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        names = book.sheet_names
        sheets = {name: book.get_sheet_by_name(name) for name in names if sheet in (None, name)}
    except CalamineError as error:
        if "Cell limit" in str(error):
            raise ValueError(
                "a sheet has a stray cell far from the others. Copy the table to a new workbook."
            ) from None
        raise ValueError("this is no readable workbook. Unpack it, or save it as CSV.") from None
    filled = {}
    for name, own in sheets.items():
        check_size(own.height)
        rows = _numbered(own.to_python(skip_empty_area=False)) if own.height else []
        if len(sheets) == 1 or sum(has_two_values(row.cells) for row in rows) >= 3:
            filled[name] = _unmerged(rows, own.merged_cell_ranges or [])
    if not filled and not sheet:
        raise ValueError(NO_TABLE)
    if len(filled) != 1:
        raise Unclear(
            f"{len(filled)} sheets{f' called {sheet!r}' if sheet else ''} hold a table, of "
            f"{', '.join(map(repr, filled or names))}. One is read at a time, so runs that belong "
            "together need one sheet, and a column that names the run.",
            [{"sheet": name} for name in (names if sheet else filled)],
        )
    name, rows = filled.popitem()
    check_calculated(raw, name)
    if len(names) > 1:
        remarks.add(f"The sheet {name!r} was read.")
    return Grid(rows, "")


def _parquet_grid(raw: bytes) -> Grid:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(raw))
        rows, columns = file.metadata.num_rows, file.metadata.num_columns
        check_size(rows, columns, rows * columns)
        table = file.read().to_pandas()
    except (pa.ArrowException, OSError):
        raise ValueError("this Parquet file is damaged. Export it again.") from None
    # pandas may keep the time in the index.
    if any(table.index.names) or table.index.tolist() != list(range(len(table))):
        table = table.reset_index(allow_duplicates=True)
    for i in (i for i, kind in enumerate(table.dtypes) if kind.kind == "m"):
        table.isetitem(i, table.iloc[:, i] / datetime.timedelta(days=1))
        table.columns = [f"{x} (days)" if k == i else x for k, x in enumerate(table)]
    cells = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    return Grid(_numbered([list(table), *cells]), "")


def read_grid(path: Path, sheet: str | None, remarks: Remarks) -> Grid:
    try:
        with path.open("rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"{error.strerror}. Check the path.") from None
    if len(raw) > MOST_BYTES:
        raise ValueError(f"it is over {MOST_BYTES // 10**6} MB. Save the part that you need.")
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook_grid(raw, sheet, remarks)
    if sheet:
        remarks.add("--sheet. The file is no workbook.", Kind.UNUSED)
    return _parquet_grid(raw) if raw.startswith(b"PAR1") else _text_grid(raw)
