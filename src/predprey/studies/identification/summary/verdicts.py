"""The rule by which a published claim is judged."""

import math
from pathlib import Path
from typing import Any, NamedTuple

from predprey.inference.monte_carlo import Interval
from predprey.models.yaml_file import read_mapping

PUBLISHED: dict[str, Any] = read_mapping(Path(__file__).with_name("published.yaml"))
ABOUT = 1.5  # a published number stands for anything within this factor of it
FEWEST_SETS = 5  # per true model: resampling fewer gives intervals that mean nothing


class Claim(NamedTuple):
    topic: str
    claim: str
    measure: str
    published: str
    holds_between: tuple[float, float]
    ours: Interval
    unit: str = ""  # "%" where the numbers are shares


def about(value: float) -> tuple[float, float]:
    return min(value / ABOUT, value * ABOUT), max(value / ABOUT, value * ABOUT)


def judge(ours: Interval, holds_between: tuple[float, float], sets: int) -> str:
    """Reproduced if our whole interval lies where the claim holds; not if none of it does."""
    low, high = holds_between
    # A claim of a sign ("above 0") is not borne out by an interval that reaches 0.
    touches = math.isinf(high - low) and (ours.low == low or ours.high == high)
    if sets < FEWEST_SETS or touches:
        return "inconclusive"
    if low <= ours.low and ours.high <= high:
        return "reproduced"
    return "not reproduced" if ours.high < low or ours.low > high else "inconclusive"
