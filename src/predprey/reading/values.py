"""Numbers and missing values as people write them, and which texts are dates."""

import functools
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from predprey.reading.choices import DECIMAL_MARKS, Unclear

MISSING_CODES = (-999, -9999)
_MISSING = re.compile(
    r"|[-–—.?*]+|(n\.?/?[ad]\.?)( yet)?|nan|nat|null|none|missing|no data|\\n|<na>|#n/a|#\S+[!?]"
)
NUMERIC_DATE = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})([ T,]+\d\d?:.*)?")
_YEAR_FIRST = re.compile(r"\d{4}([-/.]\d\d?[-/.]\d\d?([ T]\d\d?:.*)?|-\d\d)")
_MONTH = re.compile(
    r"(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)"
    r"(uary|ruary|ch|il|e|y|ust|t?ember|ober)?(?![a-z])",
    re.IGNORECASE,
)
ZONE = r"(?P<zone> ?\(?(?![AP]M)[A-Z]{0,5} ?(?:[-+−]\d\d?(?::?\d\d)?)?\)?)"
_ZONED = re.compile(rf"(.*?\d:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AaPp][Mm])?){ZONE}")
_PLAIN_NUMBER = re.compile(r"[0-9]+(\.([0-9]{1,2}|[0-9]{4,}))?")  # no other mark could read it


class StoredNumber(str):
    """A number that a workbook or a Parquet file stores as one, so that no mark is in doubt."""


class Cell(NamedTuple):
    text: str
    row: int
    column: str

    def __str__(self) -> str:
        return f"{self.text[:60]!r} in row {self.row}, column {self.column!r},"


def is_missing(text: str) -> bool:
    return not text[:1].isdigit() and bool(_MISSING.fullmatch(text.casefold()))


def _readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it is valid with."""
    if isinstance(text, StoredNumber):
        return dict.fromkeys(".,", float(text))
    if _PLAIN_NUMBER.fullmatch(text):
        return dict.fromkeys("." if "." in text else ".,", float(text))
    return _dressed_readings(text)


@functools.lru_cache(maxsize=2**16)
def _dressed_readings(text: str) -> dict[str, float]:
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


def any_reading(text: str, mark: str = ".") -> float:
    found = _readings(text)
    return found.get(mark, next(iter(found.values()), math.nan))


def without_zone(text: str) -> tuple[str, str]:
    """A date and time, and the time zone that follows them."""
    found = _ZONED.fullmatch(text) if ":" in text else None
    return (found[1], found["zone"]) if found else (text, "")


def is_date(text: str) -> bool:
    text = without_zone(text)[0]
    if NUMERIC_DATE.fullmatch(text) or _YEAR_FIRST.fullmatch(text):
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
            raise Unclear(
                f"{cell} could be {min(values):g} or {max(values):g}, by its decimal mark.",
                [{"decimal": name} for name in DECIMAL_MARKS],
            )
        numbers.append(values.pop())
    return numbers
