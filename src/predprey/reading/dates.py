"""Dates as people write them."""

import contextlib
import datetime
import functools
import re
from collections.abc import Iterable

from dateutil import parser

from predprey.reading.choices import DATE_ORDERS, Unclear
from predprey.reading.column import Column
from predprey.reading.values import NUMERIC_DATE, ZONE, Cell, is_date, without_zone
from predprey.series.remarks import Remarks

CLOCK = re.compile(rf"\d\d?:\d\d(:\d\d)?( ?[AaPp][Mm])?{ZONE}")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?", re.ASCII)
_DAY_AND_CLOCK = re.compile(r"(.+?)[ T,]+(\d\d?:[\d:.]+(?: ?[AaPp][Mm])?)")
# Hours ahead of UTC. CST, IST and others that name several zones are left out.
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2}
_ZONES |= {"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "JST": 9, "AEST": 10, "AEDT": 11}
_ZONES |= {"NZST": 12, "NZDT": 13, "EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
CENTURY_MARGIN = 10  # years: a longer series with short years could be read round the other way


def _is_day_first(cells: list[Cell], texts: Iterable[str], order: str | None) -> bool:
    found = zip(cells, map(NUMERIC_DATE.fullmatch, texts), strict=True)
    matches = [(cell, match) for cell, match in found if match]
    if not order and matches and all(len(match[4]) == 2 for _, match in matches):
        firsts, lasts = (len({match[part] for _, match in matches}) for part in (1, 4))
        if firsts < lasts and all(int(match[4]) <= 31 for _, match in matches):
            raise ValueError(f"{matches[0][0]} could begin or end with its year. Write it in full.")
    if order or not matches:
        return order == "day-first"
    day_first, month_first = (any(int(x[part]) > 12 for _, x in matches) for part in (1, 3))
    if day_first == month_first:
        raise Unclear(
            f"{matches[0][0]} could have the day or the month first, and the other dates do not "
            "settle it.",
            [{"dates": order} for order in DATE_ORDERS],
        )
    return day_first


@functools.lru_cache(maxsize=2**16)
def _moment(text: str, day_first: bool) -> datetime.datetime | None:
    """The parser is slow, so a day and a time of day are each parsed only once."""
    if _ISO.fullmatch(text):
        return datetime.datetime.fromisoformat(text)
    if (both := _DAY_AND_CLOCK.fullmatch(text)) and (day := _moment(both[1], day_first)):
        return datetime.datetime.combine(day, _clock(both[2]))
    numeric = NUMERIC_DATE.fullmatch(text)
    parse = functools.partial(parser.parse, dayfirst=day_first and bool(numeric), ignoretz=True)
    date, other = (parse(text, default=datetime.datetime(year, 1, 1)) for year in (2000, 2004))
    # The parser swaps day and month unasked, where the order given makes no date.
    is_swapped = numeric and date.day != int(numeric[1 if day_first else 3])
    return date if is_date(text) and date == other and not is_swapped else None


@functools.lru_cache(maxsize=2**16)
def _clock(text: str) -> datetime.time:
    return parser.parse(text).time()


def _parse(cell: Cell, text: str, day_first: bool) -> datetime.datetime:
    with contextlib.suppress(ValueError, OverflowError):
        if date := _moment(text, day_first):
            return date
    raise ValueError(f"{cell} is no whole date like the others. Write it as 2024-01-31.")


def _hours_ahead(cell: Cell, zone: str) -> float:
    """GMT+1 is an hour ahead, as people mean it. The parser would reverse its sign."""
    found = re.fullmatch(r"([A-Z]*) ?(?:([-+−])(\d\d?):?(\d\d)?)?", zone.strip(" ()"))
    if found and found[2]:
        return (1 if found[2] == "+" else -1) * (int(found[3]) + int(found[4] or 0) / 60)
    if found and found[1] in _ZONES:
        return _ZONES[found[1]]
    raise ValueError(f"{cell} has no clear time zone, while others differ. Write it as UTC+1.")


def _in_the_past(
    cells: list[Cell], dates: list[datetime.datetime], remarks: Remarks
) -> list[datetime.datetime]:
    """A year of two digits lies in the last hundred years, or else all of them in the last century:
    whichever keeps the dates closer together."""
    is_short = [str(date.year) not in cell.text for cell, date in zip(cells, dates, strict=True)]
    if not any(is_short):
        return dates
    now = datetime.datetime.now() + datetime.timedelta(days=1)  # wherever on Earth it was counted
    century = now.year // 100 * 100

    def moved(date: datetime.datetime, is_early: bool) -> datetime.datetime:
        late = date.replace(year=century + date.year % 100)
        if (is_early or late > now) and (date.month, date.day, date.year % 100) != (2, 29, 0):
            return late.replace(year=late.year - 100)
        return late

    readings = (
        [moved(x, is_early) if short else x for x, short in zip(dates, is_short, strict=True)]
        for is_early in (False, True)
    )
    best = min(readings, key=lambda x: max(x).year - min(x).year)
    if max(best).year - min(best).year > 100 - CENTURY_MARGIN:
        cell = cells[is_short.index(True)]
        raise ValueError(f"{cell} could lie in either of two centuries. Write years in full.")
    first = is_short.index(True)
    remarks.add(f"No count lies in the future, so {cells[first].text!r} is in {best[first].year}.")
    return best


def to_dates(column: Column, order: str | None, remarks: Remarks) -> list[datetime.datetime]:
    """In UTC, where they name their time zones."""
    cells = column.cells
    texts, zones = zip(*(without_zone(cell.text) for cell in cells), strict=True)
    day_first = _is_day_first(cells, texts, order)
    parsed = [_parse(cell, text, day_first) for cell, text in zip(cells, texts, strict=True)]
    dates = _in_the_past(cells, parsed, remarks)
    if len(set(zones)) == 1 and not re.search(r"\d", zones[0]) and zones[0].strip() not in _ZONES:
        return dates
    remarks.add("The times have time zones, and were turned into UTC.")
    shifts = (_hours_ahead(cell, zone) for cell, zone in zip(cells, zones, strict=True))
    return [x - datetime.timedelta(hours=shift) for x, shift in zip(dates, shifts, strict=True)]


def may_be_swapped(column: Column, dates: list[datetime.datetime]) -> bool:
    """A spreadsheet swaps the day and the month wherever it can, and leaves the other dates as
    text. They then come in two forms."""
    texts = [without_zone(text)[0] for text in column.texts]
    stored = [x for x, text in zip(dates, texts, strict=True) if _ISO.fullmatch(text)]
    has_two_forms = bool(stored) and any(map(NUMERIC_DATE.fullmatch, texts))
    return (
        has_two_forms and max(x.day for x in stored) <= 12 and any(x.day != x.month for x in stored)
    )
