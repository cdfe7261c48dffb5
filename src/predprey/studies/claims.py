"""Published claims that a study can check outright, without Monte Carlo error."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd


class Check(NamedTuple):
    source: str
    claim: str
    holds_if: str
    ours: str
    holds: bool


def scorecard(checks: Iterable[Check]) -> pd.DataFrame:
    rows = [[*check[:4], "reproduced" if check.holds else "not reproduced"] for check in checks]
    return pd.DataFrame(rows, columns=[*Check._fields[:4], "verdict"])


def figures(values: Iterable[float], form: str = ".2f") -> str:
    return ", ".join(format(value, form) for value in values)
