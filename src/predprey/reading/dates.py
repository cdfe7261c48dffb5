"""Dates as people write them."""

import contextlib
import datetime
import re

from dateutil import parser

from predprey.reading.choices import DATE_ORDERS, Unclear
from predprey.reading.values import NUMERIC_DATE, ZONE, Cell, is_date, without_zone
from predprey.series.remarks import Remark

CLOCK = re.compile(rf"\d\d?:\d\d(:\d\d)?( ?[AaPp][Mm])?{ZONE}")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T][\d:]+)?")
# Hours ahead of UTC. CST, IST and others that name several zones are left out.
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2}
_ZONES |= {"MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "JST": 9, "AEST": 10, "AEDT": 11}
_ZONES |= {"NZST": 12, "NZDT": 13, "EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
CENTURY_MARGIN = 10  # years: a longer series with short years could be read round the other way


def _is_day_first(cells: list[Cell], texts: list[str], order: str | None) -> bool:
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


def _parse(cell: Cell, text: str, day_first: bool) -> datetime.datetime:
    if _ISO.fullmatch(text):  # a hundred times as fast as the parser
        with contextlib.suppress(ValueError):
            return datetime.datetime.fromisoformat(text)
    numeric = NUMERIC_DATE.fullmatch(text)
    try:
        date, other = (
            parser.parse(
                text,
                dayfirst=day_first and bool(numeric),
                default=datetime.datetime(year, 1, 1),
                ignoretz=True,
            )
            for year in (2000, 2004)
        )
        # The parser swaps day and month unasked, where the order given makes no date.
        is_right = not numeric or date.day == int(numeric[1 if day_first else 3])
    except (ValueError, OverflowError):
        is_right = False
    if not is_right or not is_date(text) or date != other:
        raise ValueError(f"{cell} is no date like the others. Write it as 2024-01-31.")
    return date


def _hours_ahead(cell: Cell, zone: str) -> float:
    """GMT+1 is an hour ahead, as people mean it. The parser would reverse its sign."""
    found = re.fullmatch(r"([A-Z]*) ?(?:([-+−])(\d\d?):?(\d\d)?)?", zone.strip(" ()"))
    if found and found[2]:
        return (1 if found[2] == "+" else -1) * (int(found[3]) + int(found[4] or 0) / 60)
    if found and found[1] in _ZONES:
        return _ZONES[found[1]]
    raise ValueError(f"{cell} has no clear time zone, while others differ. Write it as UTC+1.")


def _in_the_past(
    cells: list[Cell], dates: list[datetime.datetime], remarks: list[Remark]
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
    remarks.append(
        Remark(f"No count lies in the future, so {cells[first].text!r} is in {best[first].year}.")
    )
    return best


def to_dates(
    cells: list[Cell], order: str | None, remarks: list[Remark]
) -> list[datetime.datetime]:
    """In UTC, where they name their time zones."""
    texts, zones = zip(*(without_zone(cell.text) for cell in cells), strict=True)
    day_first = _is_day_first(cells, list(texts), order)
    parsed = {
        text: _parse(cell, text, day_first)
        for text, cell in dict(zip(texts, cells, strict=True)).items()
    }
    dates = _in_the_past(cells, [parsed[text] for text in texts], remarks)
    if len(set(zones)) == 1 and not re.search(r"\d", zones[0]) and zones[0].strip() not in _ZONES:
        return dates
    remarks.append(Remark("The times have time zones, and were turned into UTC."))
    shifts = (_hours_ahead(cell, zone) for cell, zone in zip(cells, zones, strict=True))
    return [x - datetime.timedelta(hours=shift) for x, shift in zip(dates, shifts, strict=True)]
