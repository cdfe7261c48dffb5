"""Published claims, the rule that judges them, and the scorecard that lists them."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import pandas as pd

from predprey.inference.monte_carlo import Interval

JOST, KUANG, JENSEN = "Jost (1998)", "Kuang (2002)", "Jensen's dissertation"
VERDICTS = ("reproduced", "inconclusive", "not reproduced")
ABOUT = 1.5  # a published number stands for anything within this factor of it
POSITIVE, NEGATIVE = (0.0, math.inf), (-math.inf, 0.0)
# Of every scorecard. A cell is empty where a claim has no such thing.
COLUMNS = (
    *("source", "topic", "claim", "measure", "published", "unit", "holds_from", "holds_to"),
    *("estimate", "low", "high", "holds_if", "ours", "verdict", "work", "place", "quote"),
)
_TRUE = (1, 1)  # where the measure of an `outright` claim lies if the claim holds


class Citation(NamedTuple):
    """Where a claim was made, and in what words."""

    work: str  # by author and year
    place: str  # its figures, tables, sections or pages, as in "Fig. 3; Table 1; p. 12"
    quote: str  # the few words, or the number, that the rule rests on


class Claim(NamedTuple):
    """A statement of a source, which holds where our value of a measure lies between two limits.

    Make one with `outright`, `simulated` or `measured`, and then cite its place.
    """

    source: str  # the work or its chapter; if empty, the work that is cited
    claim: str
    holds_if: str  # the rule, in words
    holds_between: tuple[float, float]
    ours: Interval
    ours_in_words: str
    topic: str = ""
    measure: str = ""
    published: str = ""  # the source's own value of the measure
    unit: str = ""  # "%" where the numbers are shares
    citation: Citation = Citation("", "", "")

    def citing(self, work: str, place: str, quote: str) -> "Claim":
        """The same claim with its citation. It counts in the index for each item in `place`."""
        return self._replace(citation=Citation(work, place, quote))


def _signed(value: float, form: str) -> str:
    return format(value, form).replace("-", "−")


def _interval_in_words(ours: Interval, form: str) -> str:
    estimate, low, high = (_signed(value, form) for value in ours)
    return f"{estimate} ({low} to {high})"


def _range_in_words(low: float, high: float, form: str) -> str:
    if math.isinf(low):
        return f"under {_signed(high, form)}"
    if math.isinf(high):
        return f"above {_signed(low, form)}"
    return f"{_signed(low, form)} to {_signed(high, form)}"


def outright(source: str, claim: str, holds_if: str, ours: str, holds: bool) -> Claim:
    """A claim without Monte Carlo error. Its measure is 1 if the condition holds, and else 0."""
    value = float(holds)
    return Claim(source, claim, holds_if, _TRUE, Interval(value, value, value), ours)


def simulated(
    source: str,
    claim: str,
    holds_if: str,
    holds_between: tuple[float, float],
    ours: Interval,
    form: str = ".1%",
) -> Claim:
    """A claim with Monte Carlo error, whose numbers are shown in this `form`."""
    unit = "%" if form.endswith("%") else ""
    words = _interval_in_words(ours, form)
    return Claim(source, claim, holds_if, holds_between, ours, words, unit=unit)


def measured(
    topic: str,
    claim: str,
    measure: str,
    published: str,
    holds_between: tuple[float, float],
    ours: Interval,
    unit: str = "",
) -> Claim:
    """A `simulated` claim about a named measure, whose rule is worded from its limits."""
    form = ".1%" if unit == "%" else ".3g"
    holds_if = f"{measure}: {_range_in_words(*holds_between, form)}"
    worded = simulated("", claim, holds_if, holds_between, ours, form)
    return worded._replace(topic=topic, measure=measure, published=published)


def about(value: float) -> tuple[float, float]:
    """The range that a published number stands for."""
    return min(value / ABOUT, value * ABOUT), max(value / ABOUT, value * ABOUT)


def judge(ours: Interval, holds_between: tuple[float, float], is_reliable: bool = True) -> str:
    """The verdict: reproduced if our whole interval lies where the claim holds, not reproduced if
    none of it does, and else inconclusive."""
    low, high = holds_between
    # A claim of a sign ("above 0") is not borne out by an interval that reaches 0.
    touches = math.isinf(high - low) and (ours.low == low or ours.high == high)
    if touches or not is_reliable:
        return "inconclusive"
    if low <= ours.low and ours.high <= high:
        return "reproduced"
    return "not reproduced" if ours.high < low or ours.low > high else "inconclusive"


def _row(claim: Claim, is_reliable: bool) -> dict[str, object]:
    row = claim._asdict() | claim.citation._asdict()
    row["source"] = claim.source or claim.citation.work
    row["ours"] = claim.ours_in_words
    row["verdict"] = judge(claim.ours, claim.holds_between, is_reliable)
    if claim.holds_between != _TRUE:
        row["holds_from"], row["holds_to"] = claim.holds_between
        row |= claim.ours._asdict()
    return row


def scorecard(claims: Iterable[Claim], is_reliable: bool = True) -> pd.DataFrame:
    """A row for each claim, with its verdict. One without an estimate is left out, since the study
    lacks what it is about. If the study is too small to be reliable, all are inconclusive."""
    rows = [_row(claim, is_reliable) for claim in claims if not math.isnan(claim.ours.estimate)]
    return pd.DataFrame(rows, columns=list(COLUMNS))


def verdict_counts(verdicts: pd.Series) -> dict[str, int]:
    """How often each verdict occurs, by the name of its column, such as `not_reproduced`."""
    return {name.replace(" ", "_"): int((verdicts == name).sum()) for name in VERDICTS}


def rows_with(
    tables: Mapping[str, pd.DataFrame], name: str, column: str, value: object
) -> pd.DataFrame:
    """The rows of a table that a claim is about. Empty if the study lacks that table or case."""
    table = tables.get(name, pd.DataFrame())
    return table[table[column] == value] if len(table) else table


def format_numbers(values: Iterable[float], form: str = ".2f") -> str:
    return ", ".join(format(value, form) for value in values)
