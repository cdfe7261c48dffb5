"""The verdict on one series: the winner, its confidence, and what speaks against it."""

from dataclasses import dataclass
from itertools import compress

import pandas as pd

from predprey.analysis.checks import find_misfit
from predprey.analysis.contest import Contest, Key, Ranking
from predprey.analysis.outcomes import Doubt, Misfit
from predprey.analysis.question import FILTER
from predprey.analysis.wider import Interference
from predprey.inference.calibration import Confidence
from predprey.inference.posterior import unscaled_names
from predprey.inference.profile import Limits
from predprey.models.by_run import shared_name


@dataclass(frozen=True)
class Verdict:
    """docs/results.md has the columns of its tables."""

    contest: Contest
    fits: pd.DataFrame
    simulations: pd.DataFrame
    confidence: Confidence
    special_cases: pd.DataFrame
    interference: Interference | None
    checks: pd.DataFrame
    run_differences: pd.DataFrame
    without_bounds: Ranking
    criteria: pd.DataFrame  # of Jost (1998), which decide nothing

    @property
    def winner(self) -> str:
        return self.contest.ranking.winner

    @property
    def is_confident(self) -> bool:
        return self.confidence.is_confident and not self.misfit and not self.doubt

    @property
    def misfit(self) -> Misfit:
        misfit = find_misfit(self.contest, self.checks)
        if not misfit and self.confidence.is_unlike_all and not self.interference:
            return Misfit.UNLIKE_SIMULATIONS
        return misfit

    @property
    def doubt(self) -> Doubt:
        """The gravest, where there are several."""
        winner, question = self.winner, self.contest.question
        runs, cases, found = self.run_differences, self.special_cases, self.interference
        if (runs["differs"].eq(True) & runs["is_by_run"].eq(False)).any():
            return Doubt.RUNS_DIFFER
        if cases.loc[cases["model"] == winner, "rejected"].any():
            return Doubt.REJECTED
        if self.checks["interaction_lead"].max() < 0:
            return Doubt.NO_INTERACTION
        if any((rival, winner) in question.links for rival in self.contest.contestants):
            return Doubt.SPECIAL_CASE
        if not cases.loc[cases["wider_model"] == winner, "rejected"].all():
            return Doubt.SIMPLER_CASE_STANDS
        if found and question.bridge and winner in question.bridge.places.keys() - found.nearest:
            return Doubt.HALFWAY
        return Doubt.NONE

    @property
    def limits(self) -> dict[str, dict[str, Limits]]:
        """By model and parameter: the posterior's, but the profile's for the interference."""
        limits = {name: dict(x.limits) for name, x in self.contest.posteriors.items()}
        if (found := self.interference) and found.model in limits:
            limits[found.model][found.parameter] = Limits(found.low, found.high)
        return limits

    def left_open(self) -> tuple[list[str], list[str]]:
        """The species without any count, and the winner's parameters that they leave open."""
        contest, question = self.contest, self.contest.question
        fitted = contest.fits.get(Key(self.winner, FILTER))
        if not fitted or not (unscaled := {*map(shared_name, unscaled_names(fitted.task))}):
            return [], []
        species = compress(question.case.names[1:], contest.series.is_never_counted)
        return [*species], [x for x in question.listed[self.winner].parameters if x in unscaled]
