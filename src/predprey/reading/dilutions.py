"""How far each sample was diluted to be counted, as people write it."""

import math
import re

import numpy as np

from predprey.reading.column import Column
from predprey.reading.values import any_reading, is_missing

_RATIO = re.compile(r"1 ?(?::|/|in) ?([\d.,]+)")
_POWER = re.compile(r"10 ?(?:\^|\*\*)? ?-(\d+)|10 ?(?:\^|\*\*) ?(\d+)")
_TIMES = re.compile(r"[x×] ?([\d.,]+)|([\d.,]+) ?(?:x|×|-?fold)")
_UNDILUTED = ("none", "neat", "undiluted", "no", "whole", "all", "full")


def _factor(text: str, number: float, are_exponents: bool) -> float:
    text = text.casefold().replace("−", "-")
    if text in _UNDILUTED:
        return 1.0
    if found := _POWER.fullmatch(text):
        return float(f"1e{found[1] or found[2]}")
    if found := _RATIO.fullmatch(text) or _TIMES.fullmatch(text):
        return any_reading(found[found.lastindex or 1])
    if math.isnan(number) or (are_exponents and number % 1):
        return math.nan
    if are_exponents:
        return float(f"1e{abs(number):.0f}")
    return float(f"{1 / number:.12g}") if 0 < number < 1 else number or 1.0


def holds_dilutions(column: Column) -> bool:
    """By the way in which they are written, such as 10^-3 or 1/4."""
    if column.holds_values or not column.labels:
        return False
    texts = [
        x.casefold().replace("−", "-") for x in column.labels if x.casefold() not in _UNDILUTED
    ]
    texts = [x for x in texts if x != "1"]
    # "X1" and "X2" are more likely runs, and "2x" a treatment.
    texts = [
        re.sub(r"^[x×] ?(10+)$|^(10+) ?[x×]$", r"1:\1\2", x) for x in texts if x not in ("x1", "1x")
    ]
    return (
        bool(texts)
        and all(_POWER.fullmatch(x) or _RATIO.fullmatch(x) for x in texts)
        and not column.names_run
    )


def dilution_factors(column: Column) -> np.ndarray:
    """For each row. A hundredfold dilution may be 100, 0.01, 1:100, 100x, 10^-2 or -2, and 2 under
    a name such as "log dilution". NaN for anything else."""
    places, entries = column.entries
    numbers = column.numbers[np.unique(places, return_index=True)[1]]
    are_exponents = (
        bool((numbers < 0).any())
        or column.has({"log", "exponent", "power"})
        or column.names_exponent
    )
    factors = (
        math.nan
        if is_missing(text) and text.casefold() != "none"
        else _factor(text, number, are_exponents)
        for text, number in zip(entries, numbers, strict=True)
    )
    return np.fromiter(factors, float)[places]
