"""From the evidence to the verdict. This is the one place that decides, for series and trials.

The analysis of each kind of data says which doubts hold. Here the gravest is picked, and with it
the standing, whether the winner is claimed, and whether its estimates may be quoted.
"""

import math
from collections.abc import Set
from dataclasses import dataclass, field

from predprey.analysis.ranking import Interference, Ranking
from predprey.analysis.result.outcomes import Caveat, Doubt, Misfit, Standing
from predprey.analysis.result.verdicts import Verdict
from predprey.inference.calibration import LEAST_LEAD, Confidence


@dataclass(frozen=True, kw_only=True)
class Grounds:
    """All that a verdict rests on, as plain values."""

    ranking: Ranking
    featured: str  # the model whose fit is reported: the winner, or a wider one
    loss: str = ""
    rejected: Set[str] = frozenset()
    interference: Interference | None = None
    doubts: Set[Doubt] = frozenset()
    misfit: Misfit = Misfit.NONE
    simulations: int = 0
    confidence: Confidence = field(default_factory=Confidence)
    is_provisional: bool = False
    featured_fails: bool = False  # its checks of fit
    is_unchecked: bool = False  # since every simulation from the featured fit crashed


def _gravest(doubts: Set[Doubt]) -> Doubt:
    return next((doubt for doubt in Doubt if doubt in doubts), Doubt.NONE)


def _as_written_standing(grounds: Grounds, doubt: Doubt) -> Standing:
    """For a winner that is ruled out, fails its checks, or hangs on a mechanism."""
    if doubt is Doubt.MECHANISM:
        return Standing.HANGS_ON_MECHANISM
    if doubt is Doubt.REJECTED and not grounds.featured_fails:
        return Standing.RULED_OUT
    return Standing.FAILS_CHECKS


def _contest_standing(grounds: Grounds, doubt: Doubt) -> Standing:
    """For a winner that describes the data, by how clearly it beats its rivals."""
    ranking = grounds.ranking
    if doubt is Doubt.SIMPLER_CASE_STANDS:
        return Standing.SIMPLER_CASE_STANDS
    if not ranking.runner_up:
        return Standing.ONE_MODEL
    if doubt is Doubt.SPECIAL_CASE:
        return Standing.SPECIAL_CASE
    if doubt is Doubt.HALFWAY and grounds.rejected:
        return Standing.BETWEEN
    if not doubt and grounds.confidence.is_confident:
        return Standing.CONFIDENT
    if not doubt and not grounds.simulations and ranking.lead >= LEAST_LEAD:
        return Standing.BEST_FIT
    return Standing.FAVOURED if ranking.runner_up in grounds.rejected else Standing.NOT_SETTLED


def _standing(grounds: Grounds, doubt: Doubt) -> Standing:
    if not grounds.ranking.winner:
        return Standing.NO_FIT
    if doubt is Doubt.RUNS_DIFFER:  # that would explain a misfit
        return Standing.RUNS_DIFFER
    if grounds.misfit:
        return Standing.MISFIT
    if doubt is Doubt.NO_INTERACTION:
        return Standing.NO_INTERACTION
    if doubt is Doubt.SMALL_COUNTS:
        return Standing.SMALL_COUNTS
    if doubt in (Doubt.REJECTED, Doubt.FAILS_CHECKS, Doubt.MECHANISM):
        return _as_written_standing(grounds, doubt)
    return _contest_standing(grounds, doubt)


def _is_quotable(grounds: Grounds, doubt: Doubt) -> bool:
    if grounds.misfit or doubt is Doubt.RUNS_DIFFER or grounds.featured in grounds.rejected:
        return False
    return not (grounds.is_unchecked or grounds.featured_fails)


def _caveat(grounds: Grounds, doubt: Doubt) -> Caveat:
    if grounds.misfit or grounds.featured_fails:
        return Caveat.MISFIT
    return Caveat.NO_INTERACTION if doubt is Doubt.NO_INTERACTION else Caveat.NONE


def decide(grounds: Grounds) -> Verdict:
    """The verdict that these grounds support. docs/your-data.md explains each standing."""
    doubt = _gravest(grounds.doubts)
    standing = _standing(grounds, doubt)
    interference = grounds.interference or Interference("", "", math.nan, math.nan, math.nan)
    return Verdict(
        standing=standing,
        **grounds.ranking._asdict(),
        featured=grounds.featured,
        loss=grounds.loss,
        simulations=grounds.simulations,
        p_value=grounds.confidence.p_value,
        wrong_share=grounds.confidence.wrong_share,
        confident=standing is Standing.CONFIDENT,
        provisional=grounds.is_provisional,
        doubt=doubt,
        misfit=grounds.misfit,
        quotable=_is_quotable(grounds, doubt),
        caveat=_caveat(grounds, doubt),
        interference_model=interference.model,
        interference_parameter=interference.parameter,
        interference_estimate=interference.estimate,
        interference_low=interference.low,
        interference_high=interference.high,
        tested_low=interference.tested.low,
        tested_high=interference.tested.high,
    )
