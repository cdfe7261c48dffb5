"""Numbers, missing values and dates as people write them."""

import datetime
import functools
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from dateutil import parser

MISSING_CODES = (-999, -9999)
_MISSING = re.compile(
    r"|[-–—.?*]+|(n\.?/?[ad]\.?)( yet)?|nan|nat|null|none|missing|no data|\\n|<na>|#n/a|#\S+[!?]"
)
_NUMERIC_DATE = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})([ T,]+\d\d?:.*)?")
_YEAR_FIRST = re.compile(r"\d{4}([-/.]\d\d?[-/.]\d\d?([ T]\d\d?:.*)?|-\d\d)")
_MONTH = re.compile(
    r"(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)"
    r"(uary|ruary|ch|il|e|y|ust|t?ember|ober)?(?![a-z])",
    re.IGNORECASE,
)
CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE)


class Cell(NamedTuple):
    text: str
    row: int
    column: str

    def __str__(self) -> str:
        return f"{self.text[:60]!r} in row {self.row}, column {self.column!r},"


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(text.casefold()))


@functools.lru_cache(maxsize=2**16)
def _readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it is valid with."""
    plain = "".join(unicodedata.normalize("NFKC", x) if x >= "\uff00" else x for x in text)
    plain = re.sub(r"^['’]|^=?\"|\"$", "", plain).replace("−", "-")
    found = {}
    for mark, other in ".,", ",.":
        grouped = rf"[1-9]\d{{0,2}}(?:([{other} '’_])\d{{3}})(?:\1\d{{3}})*"
        number = rf"[-+]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
        if re.fullmatch(number, plain):
            found[mark] = float(re.sub(f"[{other} '’_]", "", plain).replace(mark, "."))
    return found


def is_number(text: str) -> bool:
    return bool(_readings(text))


def any_reading(text: str) -> float:
    return next(iter(_readings(text).values()), math.nan)


def is_date(text: str) -> bool:
    if _NUMERIC_DATE.fullmatch(text) or _YEAR_FIRST.fullmatch(text):
        return True
    rest = re.sub(r"(?<=\d)(st|nd|rd|th)|[AP]M", "", _MONTH.sub("", text, count=1))
    return bool(_MONTH.search(text) and re.fullmatch(r"[-/.,: ]*\d[-/.,: \d]*", rest))


def is_value(text: str) -> bool:
    return is_number(text) or is_date(text)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some number cannot be read without."""
    return {next(iter(found)) for found in map(_readings, texts) if len(found) == 1}


def to_numbers(cells: list[Cell], marks: set[str], is_settled: bool) -> list[float]:
    """`marks` are the file's decimal marks. Unless that `is_settled`, the column's own lead."""
    marks = marks if is_settled else decimal_marks(cell.text for cell in cells) or marks
    numbers = []
    for cell in cells:
        found = _readings(cell.text)
        values = {found[mark] for mark in marks & found.keys()} if marks else set(found.values())
        if is_missing(cell.text):
            values = {math.nan}
        elif not values or math.isinf(max(values, key=abs)):
            raise ValueError(
                f"{cell} is not a number{f' with the decimal mark {min(marks)!r}' * bool(found)}. "
                "Write a plain number, or leave it empty if it is missing."
            )
        if len(values) > 1:
            raise ValueError(
                f"{cell} could be {min(values):g} or {max(values):g}. Name the decimal mark with "
                "--decimal point or --decimal comma."
            )
        numbers.append(values.pop())
    return numbers


def _is_day_first(cells: list[Cell], order: str | None) -> bool:
    matches = [(cell, found) for cell in cells if (found := _NUMERIC_DATE.fullmatch(cell.text))]
    if not order and matches and all(len(found[4]) == 2 for _, found in matches):
        firsts, lasts = (len({found[part] for _, found in matches}) for part in (1, 4))
        if firsts < lasts and all(int(found[4]) <= 31 for _, found in matches):
            raise ValueError(f"{matches[0][0]} could begin or end with its year. Write it in full.")
    if order or not matches:
        return order == "day-first"
    day_first, month_first = (any(int(x[part]) > 12 for _, x in matches) for part in (1, 3))
    if day_first == month_first:
        raise ValueError(
            f"{matches[0][0]} could have the day or the month first, and the other dates do not "
            "settle it. Give --dates day-first or --dates month-first."
        )
    return day_first


def to_dates(cells: list[Cell], order: str | None) -> list[datetime.datetime]:
    day_first, dates = _is_day_first(cells, order), []
    for cell in cells:
        numeric = _NUMERIC_DATE.fullmatch(cell.text)
        try:
            date, other = (
                parser.parse(
                    cell.text,
                    dayfirst=day_first and bool(numeric),
                    default=datetime.datetime(year, 1, 1),
                )
                for year in (2000, 2004)
            )
            # The parser swaps day and month unasked, where the order given makes no date.
            is_right = not numeric or date.day == int(numeric[1 if day_first else 3])
        except (ValueError, OverflowError):
            is_right = False
        if not is_right or not is_date(cell.text) or date != other:
            raise ValueError(f"{cell} is no date like the others. Write it as 2024-01-31.")
        dates.append(date.astimezone(datetime.UTC).replace(tzinfo=None) if date.tzinfo else date)
    years = [date.year for date in dates]
    if max(years) - min(years) > 50:
        for cell in (x for x in cells if re.fullmatch(r"\d\d?\D+\w+\D+\d\d( .*)?", x.text)):
            raise ValueError(f"{cell} could lie in either of two centuries. Write years in full.")
    return dates
