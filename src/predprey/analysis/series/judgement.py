"""The evidence on one series, and the doubts that it raises. analysis/decide.py weighs those."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd

from predprey.analysis.decide import Grounds, decide
from predprey.analysis.far_out import Quoted
from predprey.analysis.jost1998.criteria import consensus
from predprey.analysis.ranking import Interference, Ranking
from predprey.analysis.result.outcomes import Doubt, Misfit
from predprey.analysis.result.rows import RunDifferenceRow, SpecialCaseRow, WithoutFarOutRow
from predprey.analysis.result.series_rows import CheckRow, MechanismRow
from predprey.analysis.result.verdicts import SeriesVerdict
from predprey.analysis.series.bounds import is_swayed
from predprey.analysis.series.checks import (
    Resemblance,
    find_misfit,
    interaction_lead,
    shows_interaction,
)
from predprey.analysis.series.contest import Contest, Key
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.analysis.series.small_counts import Confirmation
from predprey.analysis.series.structures import Structures
from predprey.analysis.series.weighed_tests import WeighedTests
from predprey.inference.calibration import Confidence
from predprey.inference.limits import unscaled_names
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.models.by_run import shared_name
from predprey.models.special_cases import place_where
from predprey.reading.names import time_unit
from predprey.series.series import Case

FIELD_DAYS = 1000  # few cultures are kept so long
CALENDAR_YEARS = 1700, 2100
_DAYS = {"days": 1, "weeks": 7, "months": 30}


def is_field_record(case: Case) -> bool:
    """Whether the series spans years, so that nobody can repeat it."""
    unit, times = time_unit(case.names[0]), case.series.times
    if unit:
        return unit == "years" or bool(np.ptp(times) * _DAYS.get(unit, 0) > FIELD_DAYS)
    return bool(CALENDAR_YEARS[0] <= times.min() and times.max() <= CALENDAR_YEARS[1])


@dataclass(frozen=True)
class SeriesJudgement:
    """What each step of judge.py found, with the fits that it came from."""

    tests: WeighedTests
    featured: str  # the model whose estimates are reported
    interference: Interference | None
    mechanisms: Sequence[MechanismRow]
    fits: pd.DataFrame
    special_cases: Sequence[SpecialCaseRow]
    simulations: pd.DataFrame
    confidence: Confidence
    checks: Sequence[CheckRow]
    resemblance: Resemblance
    confirmation: Confirmation
    run_differences: Sequence[RunDifferenceRow]
    without_bounds: Ranking
    criteria: pd.DataFrame  # of Jost (1998), which decide nothing
    without_far_counts: WithoutFarOutRow | None = None

    @property
    def structures(self) -> Structures:
        """The contest with each mechanism, and with none."""
        return self.tests.structures

    @property
    def featured_mechanism(self) -> str:
        """The mechanism of the featured model's heaviest fit."""
        return self.structures.heaviest(self.featured).name

    @property
    def contest(self) -> Contest:
        """The contest of the models as they are written."""
        return self.structures.plain.contest

    @property
    def question(self) -> SeriesQuestion:
        """What was asked."""
        return self.contest.question

    @property
    def quoted(self) -> Quoted:
        """The part of the verdict that users quote."""
        return Quoted(self.structures.ranking, self.rejected, self.interference, self._misfit)

    @property
    def rejected(self) -> frozenset[str]:
        """The models that are ruled out."""
        return frozenset(case.model for case in self.special_cases if case.rejected)

    @property
    def _misfit(self) -> Misfit:
        misfit = find_misfit(self.contest, self.checks, self.resemblance)
        if (
            not misfit
            and self.confidence.is_unlike_all
            and not self.interference
            and not self.structures.is_better_with_mechanism
        ):
            return Misfit.UNLIKE_SIMULATIONS
        return misfit

    @property
    def featured_fails(self) -> bool:
        """Whether that fit fails its checks."""
        return self.resemblance.fails(self.featured, self.featured_mechanism)

    @property
    def _hangs_on_mechanism(self) -> bool:
        """Whether a mechanism keeps a rival in the contest. One that only spares the winner takes
        nothing from it."""
        winner = self.structures.ranking.winner
        return any(row.decides and row.rescues != winner for row in self.mechanisms)

    def _confidence(self) -> Confidence:
        """The simulated contests are of the plain models. Where those lack something, they say
        little, and the tests of m decide alone. Without an m, the plain winner must be upheld."""
        ranking = self.structures.ranking
        if self.tests.decides_by_m and self.structures.is_better_with_mechanism:
            is_clear = ranking.runner_up in self.rejected and not self._is_provisional()
            return Confidence(is_confident=is_clear)
        return self.confidence if ranking.winner == self.contest.ranking.winner else Confidence()

    def _doubts(self) -> set[Doubt]:
        winner, question = self.structures.ranking.winner, self.question
        inside_winner = [case for case in self.special_cases if case.wider_model == winner]
        interference, bridge = self.interference, question.bridge
        holds = {
            Doubt.RUNS_DIFFER: any(x.differs and not x.is_by_run for x in self.run_differences),
            Doubt.REJECTED: winner in self.rejected,
            Doubt.NO_INTERACTION: not shows_interaction(self.checks),
            Doubt.SMALL_COUNTS: self.confirmation.changes_answer,
            Doubt.FAILS_CHECKS: (
                self.featured_fails if self.structures.tried else self.resemblance.fails(winner)
            ),
            Doubt.MECHANISM: self._hangs_on_mechanism,
            Doubt.SPECIAL_CASE: any(
                (rival, winner) in question.links for rival in self.contest.contestants
            ),
            Doubt.SIMPLER_CASE_STANDS: not all(case.rejected for case in inside_winner),
            Doubt.HALFWAY: (
                interference and bridge and winner in bridge.places.keys() - interference.nearest
            ),
            Doubt.FAR_OUT: self.without_far_counts and self.without_far_counts.changes_verdict,
        }
        return {doubt for doubt, is_raised in holds.items() if is_raised}

    def _is_provisional(self) -> bool:
        """Whether the run was a quick one, or a test that the verdict rests on is approximate."""
        counts = [case.simulations for case in self.special_cases]
        counts += [test.simulations for test in self.run_differences if test.is_by_run]
        return self.question.options.simulations < FEWEST_SIMULATIONS or not all(counts)

    def _grounds(self) -> Grounds:
        question = self.question
        return Grounds(
            ranking=self.structures.ranking,
            featured=self.featured,
            loss=question.deciding_loss,
            rejected=self.rejected,
            interference=self.interference,
            doubts=self._doubts(),
            misfit=self._misfit,
            simulations=question.options.simulations if len(question.listed) > 1 else 0,
            confidence=self._confidence(),
            is_provisional=self._is_provisional(),
            featured_fails=self.featured_fails,
            is_unchecked=self.resemblance.never_simulated(self.featured, self.featured_mechanism),
        )

    def _left_open(self) -> tuple[list[str], list[str]]:
        """The species without any count, and the winner's parameters that they leave open."""
        winner, names = self.contest.ranking.winner, self.question.case.names[1:]
        fitted = self.contest.fits.get(Key(winner, FILTER))
        if not fitted or not (unscaled := {*map(shared_name, unscaled_names(fitted.task))}):
            return [], []
        model = fitted.task.model
        leads = zip(model.species, model.leading_columns, strict=True)
        titles = [name if column < 0 else names[column] for name, column in leads]
        species = compress(titles, fitted.task.by_species.is_never_counted)
        return [*species], [x for x in self.question.listed[winner].parameters if x in unscaled]

    @cached_property
    def verdict(self) -> SeriesVerdict:
        """The decision, with the facts on this series that its sentences need."""
        contest, grounds = self.contest, self._grounds()
        uncounted, undetermined = self._left_open()
        bridge = self.question.bridge
        return SeriesVerdict(
            **vars(decide(grounds)),
            times=len(contest.series.times),
            errors=contest.laws.errors,
            process_errors=contest.laws.process_errors,
            featured_mechanism=self.featured_mechanism,
            assumed_mechanism=self.question.added.title if self.question.added else "",
            better_with_mechanism=self.structures.is_better_with_mechanism,
            plain_winner=contest.ranking.winner,
            plain_lead=contest.ranking.lead,
            prey_dependent_at=place_where(bridge, "prey") if bridge else math.nan,
            ratio_dependent_at=place_where(bridge, "ratio") if bridge else math.nan,
            unchecked=grounds.is_unchecked,
            interaction_lead=interaction_lead(self.checks),
            particle_lead=self.confirmation.lead,
            unbounded_winner=self.without_bounds.winner,
            unbounded_lead=self.without_bounds.lead,
            swayed_by_bounds=is_swayed(contest.ranking, self.without_bounds),
            uncounted=", ".join(uncounted),
            undetermined=" ".join(undetermined),
            consensus=consensus(self.criteria) if len(self.criteria) else "",
            is_field=is_field_record(self.question.case),
        )
