"""Columns that are made of several: a date in parts, and a species as a sum."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from predprey.reading.cells import clean
from predprey.reading.choices import LOG_BASES
from predprey.reading.column import Column, listing, matching
from predprey.reading.context import Context
from predprey.reading.dates import CLOCK
from predprey.reading.names import time_unit
from predprey.reading.values import is_date, without_codes


def _replaced(
    columns: list[Column], parts: list[Column], name: str, texts: list[str]
) -> list[Column]:
    joined = replace(parts[0], name=name, texts=texts)
    return [joined if x is parts[0] else x for x in columns if x not in parts[1:]]


def holds_clock(column: Column) -> bool:
    return bool(column.labels) and all(map(CLOCK.fullmatch, column.labels))


def with_clock(time: Column, columns: list[Column]) -> Column:
    """Dates joined with a column of times of day."""
    clocks = [column for column in columns if holds_clock(column)]
    if len(clocks) != 1 or not time.holds_dates:
        return time
    texts = [" ".join(pair).strip() for pair in zip(time.texts, clocks[0].texts, strict=True)]
    return replace(time, texts=texts, unit="", parts=(time, clocks[0]))


def _whole_numbers(part: Column) -> list[str]:
    """Or the names of months. A year or a month may be written once, above its rows."""
    rows = range(len(part.rows)) if time_unit(part.name) == "days" else part.filled_from
    return [part.texts[i] if np.isnan(part.numbers[i]) else f"{part.numbers[i]:g}" for i in rows]


def with_dates(columns: list[Column], context: Context) -> list[Column]:
    """Unless one part alone tells all times apart, or there are dates already."""
    units = {time_unit(x.name): x for x in columns if len(x.words) == 1}
    parts = [units[unit] for unit in ("years", "months", "days") if unit in units]
    is_group = any(matching(name, parts) for name in context.choices.group or ())
    is_told = context.choices.time or context.choices.row_interval or is_group
    others = (x for x in columns if x.holds_dates or (x.words == ["time"] and x.holds_values))
    if not {"years", "months"} <= units.keys() or is_told or any(others):
        return columns
    years, months, *given = map(_whole_numbers, parts)
    days = given[0] if given else ["1"] * len(years)
    texts = [
        f"{year}-{month:0>2}-{day:0>2}" if month.isdigit() else f"{day} {month} {year}"
        for year, month, day in zip(years, months, days, strict=True)
    ]
    # In one year the months are plain times, and in one month the days.
    is_monthly = parts[-1].holds_values and all(len(x.labels) == 1 for x in parts[:-1])
    is_yearly = len({*texts}) == len(parts[0].labels)
    has_years = any(len(year) == 4 and is_date(x) for year, x in zip(years, texts, strict=True))
    if is_monthly or is_yearly or not has_years or any(parts[-1].numbers > 31):
        return columns
    context.remarks.add(f"{listing(parts)} were joined into a date.")
    return _replaced(columns, parts, "date", [x.strip() for x in texts])


def with_sums(columns: list[Column], context: Context) -> list[Column]:
    """For each flag such as --prey juveniles+adults."""
    for name in map(str, context.choices.named_species):
        terms = [matching(x, columns) if x.strip() else [] for x in name.split("+")]
        if len(terms) < 2 or matching(name, columns) or any(len(x) != 1 for x in terms):
            continue
        if context.choices.logged in LOG_BASES:
            raise ValueError("logarithms cannot be added. Save the counts themselves.")
        parts = [*dict.fromkeys(x for (x,) in terms)]
        values = without_codes(np.array([context.numbers(x) for x in parts]))
        limit = context.choices.detection_limit
        if isinstance(limit, Mapping):
            limit = [*limit.values()]
        for i, k in np.argwhere(values < -np.max(limit or 0))[:1]:
            raise ValueError(f"{parts[i].cell(k)} is negative. Correct it, or leave it empty.")
        context.remarks.add(f"{name!r} is the sum of {listing(parts)}, where none is missing.")
        columns = _replaced(columns, parts, name, [*map(clean, values.sum(axis=0).tolist())])
    return columns
