"""Numbers and missing values as people write them, and which texts are dates."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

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
_UNIT = r"t|tp|time|d|days?|w|wk|weeks?|h|hrs?|hours?|min|months?|years?|yr"
LABELLED = re.compile(rf"(?i)(?:({_UNIT}|x)[ _.=]?)?(-?\d+(?:\.\d+)?)(?(1)| ?({_UNIT}))")
ELAPSED = re.compile(
    r"(?=.)(?:(\d+) days?,? |(1900-0[1-9]-\d\d)T?)?(?:(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?)?"
)
SEASON = re.compile(r"(\d{4})[-/–](?:\d\d)?(\d\d)")
PLUS_MINUS = re.compile(r" ?(?:±|\+/-) ?")
# Most cells are such numbers, so they are tried first. A whole number needs no decimal mark.
_PLAIN = {"": r"-?[0-9]{1,99}"}
_PLAIN |= {x: rf"{_PLAIN['']}(?:[{x}][0-9]+)?(?:[eE][-+]?[0-9][0-9]?)?" for x in ".,"}
_ANY_PLAIN = re.compile("|".join(_PLAIN.values()))
_NUMBER_START = re.compile(r"\W*\d")
_SHAPE = str.maketrans("23456789", "1" * 8)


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


def readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it is valid with."""
    if isinstance(text, StoredNumber):
        return dict.fromkeys(".,", float(text))
    if not _NUMBER_START.match(text) or (_YEAR_FIRST.fullmatch(text) and "-" in text):
        return {}
    plain = "".join(unicodedata.normalize("NFKC", x) if x >= "\uff00" else x for x in text)
    plain = re.sub(r"^['’]|^=?\"|\"$", "", plain).replace("−", "-")
    plain = PLUS_MINUS.split(plain)[0]
    found = {}
    for mark, other in ".,", ",.":
        grouped = rf"[1-9]\d{{0,2}}(?:([{other} '’_])\d{{3}})(?:\1\d{{3}})*"
        number = rf"[-+]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
        if re.fullmatch(number, plain):
            found[mark] = float(re.sub(f"[{other} '’_]", "", plain).replace(mark, "."))
    return found


def is_number(text: str) -> bool:
    return bool(_ANY_PLAIN.fullmatch(text) or readings(text))


def any_reading(text: str, mark: str = ".") -> float:
    found = readings(text)
    return found.get(mark, next(iter(found.values()), math.nan))


def plain_numbers(texts: Iterable[str], mark: str) -> np.ndarray:
    """All at once, with NaN for each text that is anything else."""
    lines = re.sub(rf"\n(?!{_PLAIN[mark]}$).*", "\nnan", "\n".join(["", *texts]), flags=re.M)
    return np.array(lines.replace(",", ".").split("\n")[1:], dtype=float)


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
    return bool(text) and (is_number(text) or is_date(text))


def is_worded_time(text: str) -> bool:
    """Such as D14, 30:00 or 2000/01."""
    return any(form.fullmatch(text) for form in (LABELLED, ELAPSED, SEASON))


def has_two_values(texts: Sequence[str]) -> bool:
    """One of them may be a time in words."""
    values = filter(is_value, texts)
    first = next(values, "")
    return bool(first and (next(values, "") or any(is_worded_time(x) for x in texts if x != first)))


def without_codes(numbers: np.ndarray) -> np.ndarray:
    return np.where(np.isin(numbers, MISSING_CODES), np.nan, numbers)


def rising_share(steps: np.ndarray) -> float:
    """Of the steps that change a value. If all go down, the latest row comes first."""
    changes = np.count_nonzero(steps)
    return float((steps > 0).sum() / changes or 1.0) if changes else 0.0


def rises_like_a_time(values: npt.ArrayLike) -> bool:
    numbers = np.asarray(values, dtype=float)
    return rising_share(np.diff(numbers[np.isfinite(numbers)])) >= RISING


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some number cannot be read without. Which digits it has does not matter,
    but for zeros, so one number of each shape is tried."""
    shapes = "\n".join(x for x in texts if not isinstance(x, StoredNumber)).translate(_SHAPE)
    return {min(found) for found in map(readings, {*shapes.split("\n")}) if len(found) == 1}
