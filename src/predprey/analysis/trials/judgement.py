"""The evidence on some feeding trials, and the doubts that it raises. analysis/decide.py weighs
those, and docs/trials.md has the rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from predprey.analysis.decide import Grounds, decide
from predprey.analysis.far_out import Quoted
from predprey.analysis.ranking import CLEARLY_WORSE, Interference, Ranking
from predprey.analysis.result.outcomes import Doubt
from predprey.analysis.result.rows import RunDifferenceRow, SpecialCaseRow, WithoutFarOutRow
from predprey.analysis.result.verdicts import TrialVerdict
from predprey.analysis.trials.contest import Fits
from predprey.analysis.trials.far_rows import FarRow
from predprey.analysis.trials.question import TrialQuestion
from predprey.inference import ALPHA, simulated_p
from predprey.inference.calibration import Confidence, judge_lead, leads
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.inference.predictive import FEATURE_ALPHA
from predprey.inference.trials.tests import TrialInterval

LOSS = "likelihood"  # the only one by which trials are fitted
# In AICc, Burnham and Anderson's mark of "considerably less support". It can only withhold a claim.
LEAST_GAP = 4.0
_ONE_CONTEST = ["true_model", "simulation"]


@dataclass(frozen=True)
class TrialJudgement:
    """What each step of judge.py found, with the fits that it came from."""

    question: TrialQuestion
    fits: Fits  # those that succeeded
    failed: Fits
    contests: pd.DataFrame  # the AICc of each response in each simulation
    interval: TrialInterval | None  # of the exponent
    interference: Interference | None
    if_sigmoid: Interference | None  # where a sigmoid response fits better
    run_differences: Sequence[RunDifferenceRow] = ()
    far_rows: Sequence[FarRow] = ()
    without_far_rows: WithoutFarOutRow | None = None

    @cached_property
    def ranking(self) -> Ranking:
        """The two best of the listed responses."""
        scores = {name: self.fits[name].aicc for name in self.question.listed if name in self.fits}
        return Ranking.by(scores) if scores else Ranking()

    @cached_property
    def simulations(self) -> pd.DataFrame:
        """Who wins each simulated contest, and the real winner's lead in it."""
        if self.contests.empty:
            return pd.DataFrame(columns=["loss", *_ONE_CONTEST, "winner", "lead"])
        return leads(self.contests, _ONE_CONTEST, self.ranking.winner).assign(loss=LOSS)

    def _tested_by_gap(self, name: str) -> SpecialCaseRow:
        """By its distance in AICc behind the best, among those in the trials simulated from it.
        With too few simulations, only its AICc speaks."""
        gap = self.fits[name].aicc - self.fits[self.ranking.winner].aicc
        contests, gaps = self.contests[self.contests["true_model"] == name], pd.Series([])
        if len(contests):
            gaps = -leads(contests, _ONE_CONTEST, name)["lead"].dropna()
        if len(gaps) < FEWEST_SIMULATIONS:
            return SpecialCaseRow(model=name, gain=gap / 2, rejected=gap > CLEARLY_WORSE)
        p_value = simulated_p((gaps.clip(lower=0) >= gap).sum(), len(gaps))
        return SpecialCaseRow(
            model=name,
            gain=gap / 2,
            p_value=p_value,
            simulations=len(gaps),
            rejected=p_value <= ALPHA and gap >= LEAST_GAP,
        )

    def _tested(self, name: str) -> SpecialCaseRow:
        """A response that the exponent leads to has the test of its place, so that it agrees with
        the interval. Only a rival that is far better overrules that."""
        bridge, by_gap = self.question.bridge, self._tested_by_gap(name)
        if not (bridge and self.interval and name in bridge.places):
            return by_gap
        if not (test := self.interval.tests.get(place := bridge.places[name])):
            return by_gap
        is_out = test.p_value <= ALPHA
        if not is_out and by_gap.rejected and 2 * by_gap.gain > CLEARLY_WORSE:
            return by_gap
        return SpecialCaseRow(
            model=name,
            wider_model=bridge.model.name,
            where=f"{bridge.parameter} = {place:g}",
            place=place,
            gain=test.gain,
            p_value=test.p_value,
            simulations=len(test.simulated),
            rejected=is_out,
        )

    @cached_property
    def special_cases(self) -> list[SpecialCaseRow]:
        """The test of each listed response, where there is another to test it against."""
        names = [name for name in self.question.listed if name in self.fits]
        return [*map(self._tested, names)] if len(self.fits) > 1 else []

    @property
    def featured(self) -> str:
        """The response whose fit is reported: the winner, or the wider one that rules it out."""
        winner = self.ranking.winner
        against = (x.wider_model for x in self.special_cases if x.model == winner and x.rejected)
        return next(against, "") or winner

    @property
    def quoted(self) -> Quoted:
        """The part of the verdict that users quote."""
        rejected = frozenset(case.model for case in self.special_cases if case.rejected)
        return Quoted(self.ranking, rejected, self.interference)

    def _confidence(self) -> Confidence:
        """A winner is claimed only if every other response is ruled out."""
        if self.simulations.empty:
            return Confidence()
        confidence = judge_lead(self.simulations, self.ranking.winner, self.ranking.lead)
        is_alone = len(self.quoted.rejected) == len(self.question.listed) - 1
        return confidence._replace(is_confident=confidence.is_confident and is_alone)

    def _doubts(self, misses_pattern: bool) -> set[Doubt]:
        winner, links = self.ranking.winner, self.question.links
        standing = {*self.question.listed} - self.quoted.rejected
        holds = {
            Doubt.REJECTED: self.featured != winner,
            Doubt.FAILS_CHECKS: misses_pattern,
            Doubt.SPECIAL_CASE: any((name, winner) in links for name in standing),
            Doubt.SIMPLER_CASE_STANDS: any((winner, name) in links for name in standing),
            Doubt.FAR_OUT: self.without_far_rows and self.without_far_rows.changes_verdict,
        }
        return {doubt for doubt, is_raised in holds.items() if is_raised}

    @cached_property
    def verdict(self) -> TrialVerdict:
        """The decision, with the facts on these trials that its sentences need."""
        question, trials, featured = self.question, self.question.trials, self.fits[self.featured]
        pattern_p_value = featured.pattern_p_value()
        misses_pattern = pattern_p_value <= FEATURE_ALPHA
        grounds = Grounds(
            ranking=self.ranking,
            featured=self.featured,
            loss=LOSS,
            rejected=self.quoted.rejected,
            interference=self.interference,
            doubts=self._doubts(misses_pattern),
            simulations=question.options.simulations,
            confidence=self._confidence(),
            is_provisional=question.options.simulations < FEWEST_SIMULATIONS,
        )
        return TrialVerdict(
            **vars(decide(grounds)),
            trials=len(trials.eaten),
            controls=int(trials.is_control.sum()),
            prey_levels=len({*trials.offered}),
            predator_levels=trials.predator_levels,
            replaced=trials.is_replaced,
            can_multiply=question.can_multiply,
            scatter=featured.task.scatter,
            dispersion=featured.dispersion,
            pattern_p_value=pattern_p_value,
            misses_pattern=misses_pattern,
            estimate_if_sigmoid=self.if_sigmoid.estimate if self.if_sigmoid else math.nan,
        )
