"""The verdict on one series: the winner, its confidence, and what speaks against it."""

from dataclasses import dataclass
from itertools import compress

import pandas as pd

from predprey.analysis.checks import Resemblance, find_misfit, shows_interaction
from predprey.analysis.contest import Contest, Key, Ranking
from predprey.analysis.far_out import Answer, Without
from predprey.analysis.outcomes import Doubt, Misfit
from predprey.analysis.question import FILTER
from predprey.analysis.small_counts import Confirmation
from predprey.analysis.structures import Structures
from predprey.analysis.wider import Interference
from predprey.inference.calibration import Confidence
from predprey.inference.limits import unscaled_names
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.models.by_run import shared_name


@dataclass(frozen=True)
class Verdict:
    """docs/results.md has the columns of its tables."""

    structures: Structures
    fits: pd.DataFrame
    parameters: pd.DataFrame
    simulations: pd.DataFrame
    confidence: Confidence
    special_cases: pd.DataFrame
    interference: Interference | None
    mechanisms: pd.DataFrame
    checks: pd.DataFrame
    resemblance: Resemblance
    confirmation: Confirmation
    run_differences: pd.DataFrame
    without_bounds: Ranking
    criteria: pd.DataFrame  # of Jost (1998), which decide nothing
    without_far_counts: Without | None = None

    @property
    def contest(self) -> Contest:
        return self.structures.plain.contest

    @property
    def winner(self) -> str:
        return self.contest.ranking.winner

    @property
    def featured(self) -> str:
        """The model whose figures and estimates come first: a wider one where it is needed, or else
        the winner."""
        contest = self.contest
        wider = (name for name in contest.reported if name not in contest.question.listed)
        return next(wider, self.winner or contest.best_listed(FILTER))

    @property
    def answer(self) -> Answer:
        rejected = self.special_cases.loc[self.special_cases["rejected"].eq(True), "model"]
        return Answer(self.contest.ranking, frozenset(rejected), self.interference, self.misfit)

    @property
    def is_confident(self) -> bool:
        return self.confidence.is_confident and not self.misfit and not self.doubt

    @property
    def misfit(self) -> Misfit:
        misfit = find_misfit(self.contest, self.checks, self.resemblance)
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
        if not shows_interaction(self.checks):
            return Doubt.NO_INTERACTION
        if self.confirmation.changes_answer:
            return Doubt.SMALL_COUNTS
        if self.resemblance.fails(winner):
            return Doubt.FAILS_CHECKS
        if self.mechanisms["decides"].any():
            return Doubt.MECHANISM
        if any((rival, winner) in question.links for rival in self.contest.contestants):
            return Doubt.SPECIAL_CASE
        if not cases.loc[cases["wider_model"] == winner, "rejected"].all():
            return Doubt.SIMPLER_CASE_STANDS
        if found and question.bridge and winner in question.bridge.places.keys() - found.nearest:
            return Doubt.HALFWAY
        if self.without_far_counts and self.without_far_counts.changes_verdict:
            return Doubt.FAR_OUT
        return Doubt.NONE

    @property
    def is_provisional(self) -> bool:
        """Whether the run was a quick one, or a test that the verdict rests on is approximate."""
        asked = self.run_differences[self.run_differences["is_by_run"].eq(True)]
        if self.contest.question.options.simulations < FEWEST_SIMULATIONS:
            return True
        return bool(
            self.special_cases["simulations"].eq(0).any() or asked["simulations"].eq(0).any()
        )

    def left_open(self) -> tuple[list[str], list[str]]:
        """The species without any count, and the winner's parameters that they leave open."""
        contest, question = self.contest, self.contest.question
        fitted = contest.fits.get(Key(self.winner, FILTER))
        if not fitted or not (unscaled := {*map(shared_name, unscaled_names(fitted.task))}):
            return [], []
        model, names = fitted.task.model, question.case.names[1:]
        leads = zip(model.species, model.leading_columns, strict=True)
        titles = [name if column < 0 else names[column] for name, column in leads]
        species = compress(titles, fitted.task.by_species.is_never_counted)
        return [*species], [x for x in question.listed[self.winner].parameters if x in unscaled]
