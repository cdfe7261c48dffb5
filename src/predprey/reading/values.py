"""Numbers and missing values as people write them, and which texts are dates."""

import functools
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from predprey.reading.choices import DECIMAL_MARKS, Unclear

MISSING_CODES = (-999, -9999)
RISING = 0.65  # the share of its steps that go up, as in unlabelled runs of three rows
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


def is_bare_number(text: str) -> bool:
    """Most cells are, so this is tried first."""
    return text.replace(".", "", 1).isdigit() and text.isascii()


def _readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it is valid with."""
    if isinstance(text, StoredNumber):
        return dict.fromkeys(".,", float(text))
    if is_bare_number(text):
        whole, point, fraction = text.partition(".")
        if len(fraction) == 3 and 0 < len(whole) <= 3 and whole[0] != "0":
            return {".": float(text), ",": float(whole + fraction)}
        return dict.fromkeys(point or ".,", float(text))
    return _dressed_readings(text)


@functools.lru_cache(maxsize=2**16)
def _dressed_readings(text: str) -> dict[str, float]:
    if _YEAR_FIRST.fullmatch(text) and "-" in text:
        return {}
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
    if mark == "." and is_bare_number(text):
        return float(text)
    found = _readings(text)
    return found.get(mark, next(iter(found.values()), math.nan))


def without_zone(text: str) -> tuple[str, str]:
    """A date and time, and the time zone that follows them."""
    found = _ZONED.fullmatch(text) if ":" in text else None
    return (found[1], found["zone"]) if found else (text, "")


def is_date(text: str) -> bool:
    if is_bare_number(text):
        return False
    text = without_zone(text)[0]
    if NUMERIC_DATE.fullmatch(text) or _YEAR_FIRST.fullmatch(text):
        return True
    rest = re.sub(r"(?<=\d)(st|nd|rd|th)|[AP]M", "", _MONTH.sub("", text, count=1))
    return bool(_MONTH.search(text) and re.fullmatch(r"[-/.,: ]*\d[-/.,: \d]*", rest))


def is_value(text: str) -> bool:
    return is_bare_number(text) or (bool(text) and (is_number(text) or is_date(text)))


def rising_share(steps: np.ndarray) -> float:
    """Of the steps that change a value. If all go down, the latest row comes first."""
    changes = np.count_nonzero(steps)
    return float((steps > 0).sum() / changes or 1.0) if changes else 0.0


def rises_like_a_time(values: npt.ArrayLike) -> bool:
    numbers = np.asarray(values, dtype=float)
    return rising_share(np.diff(numbers[np.isfinite(numbers)])) >= RISING


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some number cannot be read without."""
    marks: set[str] = set()
    for text in texts:
        if not ("." in marks and is_bare_number(text)) and len(found := _readings(text)) == 1:
            marks.update(found)
    return marks


def to_numbers(cells: list[Cell], marks: set[str], is_settled: bool) -> list[float]:
    """`marks` are the file's decimal marks. Unless that `is_settled`, the column's own lead."""
    marks = marks if is_settled else decimal_marks(cell.text for cell in cells) or marks
    numbers = []
    for cell in cells:
        if marks == {"."} and len(cell.text) < 300 and is_bare_number(cell.text):
            numbers.append(float(cell.text))
            continue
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
