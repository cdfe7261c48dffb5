"""Published claims, the rule that judges them, and the scorecard that lists them."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from predprey.inference.monte_carlo import NO_INTERVAL, Interval

ABOUT = 1.5  # a published number stands for anything within this factor of it
# The columns of a scorecard that gives its rules in words, and of one that gives them as numbers.
IN_WORDS = (
    *("source", "claim", "holds_if", "ours", "verdict", "estimate", "low", "high"),
    *("work", "place", "quote"),
)
WITH_INTERVALS = (
    *("topic", "claim", "measure", "published", "unit", "holds_from", "holds_to"),
    *("estimate", "low", "high", "verdict", "work", "place", "quote"),
)
POSITIVE, NEGATIVE = (0.0, math.inf), (-math.inf, 0.0)
_TRUE = (1, 1)


class Citation(NamedTuple):
    """Where a claim was made, and in what words."""

    work: str  # by author and year
    place: str  # its figures, tables, sections or pages, as in "Fig. 3; Table 1; p. 12"
    quote: str  # the few words, or the number, that the rule rests on


class Claim(NamedTuple):
    """It holds where our value of the measure lies between two limits."""

    topic: str  # or its source
    claim: str
    measure: str
    published: str
    holds_between: tuple[float, float]
    ours: Interval
    unit: str = ""  # "%" where the numbers are shares
    ours_in_words: str = ""
    citation: Citation = Citation("", "", "")

    def citing(self, work: str, place: str, quote: str) -> "Claim":
        return self._replace(citation=Citation(work, place, quote))


def outright(source: str, claim: str, holds_if: str, ours: str, holds: bool) -> Claim:
    """A claim without Monte Carlo error. Its measure is 1 if the condition holds, and else 0."""
    value = float(holds)
    return Claim(source, claim, holds_if, "", _TRUE, Interval(value, value, value), "", ours)


def simulated(
    source: str,
    claim: str,
    holds_if: str,
    holds_between: tuple[float, float],
    ours: Interval,
    form: str = ".1%",
) -> Claim:
    """A claim with Monte Carlo error, whose numbers are shown in this `form`."""
    words = "{} ({} to {})".format(*(format(x, form).replace("-", "−") for x in ours))
    return Claim(source, claim, holds_if, "", holds_between, ours, "", words)


def about(value: float) -> tuple[float, float]:
    return min(value / ABOUT, value * ABOUT), max(value / ABOUT, value * ABOUT)


def judge(ours: Interval, holds_between: tuple[float, float], is_reliable: bool = True) -> str:
    """Reproduced if our whole interval lies where the claim holds; not if none of it does."""
    low, high = holds_between
    # A claim of a sign ("above 0") is not borne out by an interval that reaches 0.
    touches = math.isinf(high - low) and (ours.low == low or ours.high == high)
    if touches or not is_reliable:
        return "inconclusive"
    if low <= ours.low and ours.high <= high:
        return "reproduced"
    return "not reproduced" if ours.high < low or ours.low > high else "inconclusive"


def scorecard(
    claims: Iterable[Claim], columns: Sequence[str] = IN_WORDS, is_reliable: bool = True
) -> pd.DataFrame:
    rows = [
        claim._asdict()
        | claim.citation._asdict()
        | (NO_INTERVAL if claim.holds_between == _TRUE else claim.ours)._asdict()
        | dict(zip(("holds_from", "holds_to"), claim.holds_between, strict=True))
        | {"source": claim.topic, "holds_if": claim.measure, "ours": claim.ours_in_words}
        | {"verdict": judge(claim.ours, claim.holds_between, is_reliable)}
        for claim in claims
        if not math.isnan(claim.ours.estimate)  # the study lacks what the claim is about
    ]
    return pd.DataFrame(rows, columns=list(columns))


def format_numbers(values: Iterable[float], form: str = ".2f") -> str:
    return ", ".join(format(value, form) for value in values)
