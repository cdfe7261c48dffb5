"""Columns that are made of several: a date in three parts, and a species as a sum."""

import math

import numpy as np

from predprey.reading.choices import LOG_BASES, Choices
from predprey.reading.names import listing, matching, pick, time_unit
from predprey.reading.table import Column
from predprey.reading.values import MISSING_CODES, Cell, StoredNumber, is_date, to_numbers
from predprey.series.remarks import Remark


def _replaced(
    columns: list[Column], parts: list[Column], name: str, texts: list[str]
) -> list[Column]:
    cells = [Cell(text, x.row, name) for text, x in zip(texts, parts[0].cells, strict=True)]
    joined = Column(parts[0].index, name, cells, parts[0].unit)
    return [joined if x is parts[0] else x for x in columns if x not in parts[1:]]


def with_dates(columns: list[Column], choices: Choices, remarks: list[Remark]) -> list[Column]:
    """Unless the year or the day alone tells all times apart, or there are dates already."""
    units = {time_unit(x.name): x for x in columns if len(x.words) == 1}
    parts = [units[unit] for unit in ("years", "months", "days") if unit in units]
    is_told = (
        choices.time
        or choices.row_interval
        or (choices.group and any(matching(name, parts) for name in choices.group))
    )
    others = (x for x in columns if x.holds_dates or (x.words == ["time"] and x.holds_values))
    if len(parts) < 3 or is_told or any(others):
        return columns
    texts: list[str] = [
        f"{y.text}-{m.text:0>2}-{d.text:0>2}" if m.text.isdigit() else f"{d.text} {m.text} {y.text}"
        for y, m, d in zip(*(x.cells for x in parts), strict=True)
    ]
    is_monthly = len(parts[0].labels) == len(parts[1].labels) == 1
    is_yearly = len({*texts}) == len(parts[0].labels)
    if is_monthly or is_yearly or np.nanmax([0, *parts[2].numbers]) > 31 or not is_date(texts[0]):
        return columns
    remarks.append(Remark(f"{listing(parts)} were joined into a date."))
    return _replaced(columns, parts, "date", [x.strip() for x in texts])


def with_sums(
    columns: list[Column], marks: set[str], choices: Choices, remarks: list[Remark]
) -> list[Column]:
    """For each flag such as --prey juveniles+adults."""
    for flag in "prey", "predator", "species":
        given = getattr(choices, flag) or ()
        for name in map(str, [given] if isinstance(given, str | int) else given):
            terms = name.split("+")
            if (
                len(terms) < 2
                or matching(name, columns)
                or not all(x.strip() and matching(x, columns) for x in terms)
            ):
                continue
            if choices.logged in LOG_BASES:
                raise ValueError("logarithms cannot be added. Save the counts themselves.")
            parts = [*dict.fromkeys(pick(x, columns, flag) for x in terms)]
            values = np.array([to_numbers(x.cells, marks, bool(choices.decimal)) for x in parts])
            values[np.isin(values, MISSING_CODES)] = math.nan
            for i, k in np.argwhere(values < -(choices.detection_limit or 0))[:1]:
                raise ValueError(f"{parts[i].cells[k]} is negative. Correct it, or leave it empty.")
            sums = ["" if math.isnan(x) else StoredNumber(f"{x:.15g}") for x in values.sum(axis=0)]
            remarks.append(
                Remark(f"{name!r} is the sum of {listing(parts)}, where none is missing.")
            )
            columns = _replaced(columns, parts, name, sums)
    return columns
