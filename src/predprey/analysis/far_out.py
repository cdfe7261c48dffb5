"""Whether a verdict hangs on a few values that lie far out, as after a slip of the pen."""

import json
from typing import NamedTuple

from predprey.analysis.ranking import Interference, Ranking
from predprey.analysis.result.rows import WithoutFarOutRow
from predprey.analysis.result.table import NAN
from predprey.inference.calibration import LEAST_LEAD


class Quoted(NamedTuple):
    """The part of a verdict that users quote."""

    ranking: Ranking
    rejected: frozenset[str]
    interference: Interference | None
    misfit: str = ""

    def _excludes_estimate_of(self, other: "Quoted") -> bool:
        if not (self.interference and other.interference):
            return False
        (low, high), value = self.interference.tested, other.interference.estimate
        return value < low or value > high

    def differs_from(self, other: "Quoted") -> bool:
        """Whether a user would conclude something else. A new winner within a tie is no change."""
        if self.misfit or other.misfit:
            return not (self.misfit and other.misfit)
        is_clear = max(self.ranking.lead, other.ranking.lead) >= LEAST_LEAD
        return (
            self.rejected != other.rejected
            or (self.ranking.winner != other.ranking.winner and is_clear)
            or self._excludes_estimate_of(other)
            or other._excludes_estimate_of(self)
        )


def without_far_out(quoted: Quoted, changes_verdict: bool) -> WithoutFarOutRow:
    """The row that says what an analysis finds without the values that lie far out."""
    interference = quoted.interference or Interference("", "", NAN, NAN, NAN)
    return WithoutFarOutRow(
        changes_verdict=changes_verdict,
        winner=quoted.ranking.winner,
        rejected=json.dumps(sorted(quoted.rejected)),
        misfit=quoted.misfit,
        parameter=interference.parameter,
        estimate=interference.estimate,
        low=interference.low,
        high=interference.high,
    )
