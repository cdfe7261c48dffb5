"""Whether a verdict hangs on a few values that lie far out, as after a slip of the pen."""

import json
import math
from typing import NamedTuple

import pandas as pd

from predprey.analysis.contest import Ranking
from predprey.analysis.wider import Interference
from predprey.inference.calibration import LEAST_LEAD

COLUMNS = [
    "changes_verdict",
    "winner",
    "rejected",
    "misfit",
    "parameter",
    "estimate",
    "low",
    "high",
]


class Answer(NamedTuple):
    """The part of a verdict that users quote."""

    ranking: Ranking
    rejected: frozenset[str]
    interference: Interference | None
    misfit: str = ""

    def _excludes_estimate_of(self, other: "Answer") -> bool:
        if not (self.interference and other.interference):
            return False
        (low, high), value = self.interference.tested, other.interference.estimate
        return value < low or value > high

    def differs_from(self, other: "Answer") -> bool:
        """A change of the winner within a tie does not count."""
        if self.misfit or other.misfit:
            return not (self.misfit and other.misfit)
        is_clear = max(self.ranking.lead, other.ranking.lead) >= LEAST_LEAD
        return (
            self.rejected != other.rejected
            or (self.ranking.winner != other.ranking.winner and is_clear)
            or self._excludes_estimate_of(other)
            or other._excludes_estimate_of(self)
        )


class Without(NamedTuple):
    """What an analysis finds without the values that lie far out."""

    answer: Answer
    changes_verdict: bool


def without_table(without: Without | None) -> pd.DataFrame:
    """One row, or none if nothing lies far out."""
    if not without:
        return pd.DataFrame(columns=COLUMNS)
    answer = without.answer
    found = answer.interference or Interference("", "", math.nan, math.nan, math.nan)
    row = [without.changes_verdict, answer.ranking.winner]
    row += [json.dumps(sorted(answer.rejected)), answer.misfit]
    row += [found.parameter, found.estimate, found.low, found.high]
    return pd.DataFrame([row], columns=COLUMNS)
