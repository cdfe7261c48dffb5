"""The verdict on some feeding trials. docs/trials.md has its rules."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.analysis.contest import Ranking
from predprey.analysis.far_out import Answer, Without
from predprey.analysis.outcomes import Doubt
from predprey.analysis.structures import CLEARLY_WORSE
from predprey.analysis.trials.contest import Fits, fit_responses, simulate_contests
from predprey.analysis.trials.far_rows import FarRow, far_rows
from predprey.analysis.trials.question import TrialQuestion
from predprey.analysis.wider import Interference
from predprey.inference import ALPHA, Mapper, in_turn
from predprey.inference.calibration import LEAST_LEAD, Confidence, judge_lead, leads
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.inference.predictive import FEATURE_ALPHA
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.tests import (
    TrialInterval,
    TrialTest,
    nested_trial_test,
    trial_interval,
)
from predprey.models.mechanism import Scales, load_mechanism
from predprey.models.special_cases import declared_places
from predprey.models.with_mechanism import NotApplicable, with_mechanism

# In AICc, Burnham and Anderson's mark of "considerably less support". It can only withhold a claim.
LEAST_GAP = 4.0
_ONE_CONTEST = ["true_model", "simulation"]


class Standing(NamedTuple):
    """Of one response. A p of NaN means that only its AICc speaks."""

    model: str
    against: str  # the wider response, or nothing where it is the best of all others
    where: str
    gain: float
    p_value: float
    simulations: int
    rejected: bool


@dataclass(frozen=True)
class TrialVerdict:
    question: TrialQuestion
    fits: Fits  # those that succeeded
    failed: Fits
    contests: pd.DataFrame
    interval: TrialInterval | None
    if_sigmoid: Interference | None  # where a sigmoid response fits better
    run_tests: dict[str, TrialTest]  # by parameter
    tested_model: str = ""
    far_rows: Sequence[FarRow] = ()
    without_far_rows: Without | None = None

    @cached_property
    def ranking(self) -> Ranking:
        scores = {x: self.fits[x].aicc for x in self.question.listed if x in self.fits}
        return Ranking.by(scores) if scores else Ranking()

    @cached_property
    def simulations(self) -> pd.DataFrame:
        """Who wins each simulated contest, and the real winner's lead in it."""
        if self.contests.empty:
            return pd.DataFrame(columns=[*_ONE_CONTEST, "winner", "lead"])
        return leads(self.contests, _ONE_CONTEST, self.ranking.winner)

    def _by_gap(self, name: str) -> Standing:
        """Its distance in AICc behind the best, among those in the trials simulated from it."""
        gap = self.fits[name].aicc - self.fits[self.ranking.winner].aicc
        own = self.contests[self.contests["true_model"] == name]
        gaps = -leads(own, _ONE_CONTEST, name)["lead"].dropna() if len(own) else pd.Series([])
        if len(gaps) < FEWEST_SIMULATIONS:
            return Standing(name, "", "", gap / 2, math.nan, 0, gap > CLEARLY_WORSE)
        chance = (1 + (gaps.clip(lower=0) >= gap).sum()) / (1 + len(gaps))
        is_out = chance <= ALPHA and gap >= LEAST_GAP
        return Standing(name, "", "", gap / 2, chance, len(gaps), bool(is_out))

    def _standing(self, name: str) -> Standing:
        """A response that the exponent leads to has the test of its place, so that it agrees with
        the interval. Only a rival that is far better overrules that."""
        bridge, by_gap = self.question.bridge, self._by_gap(name)
        if not (
            bridge
            and self.interval
            and (test := self.interval.tests.get(bridge.places.get(name, math.nan)))
        ):
            return by_gap
        is_out = test.p_value <= ALPHA
        if not is_out and by_gap.rejected and 2 * by_gap.gain > CLEARLY_WORSE:
            return by_gap
        where = f"{bridge.parameter} = {bridge.places[name]:g}"
        return Standing(
            name, bridge.model.name, where, test.gain, test.p_value, len(test.simulated), is_out
        )

    @cached_property
    def standings(self) -> list[Standing]:
        names = [name for name in self.question.listed if name in self.fits]
        return [*map(self._standing, names)] if len(self.fits) > 1 else []

    @property
    def rejected(self) -> list[str]:
        return [x.model for x in self.standings if x.rejected]

    @property
    def featured(self) -> str:
        """The winner, or the wider response that rules it out."""
        own = (x.against for x in self.standings if x.model == self.ranking.winner and x.rejected)
        return next(own, "") or self.ranking.winner

    @cached_property
    def interference(self) -> Interference | None:
        if not (self.interval and (bridge := self.question.bridge)):
            return None
        found = _located(self.fits[bridge.model.name], self.interval, self.question)
        return found.joined(self.if_sigmoid) if self.if_sigmoid else found

    @property
    def answer(self) -> Answer:
        return Answer(self.ranking, frozenset(self.rejected), self.interference)

    @cached_property
    def pattern_p_value(self) -> float:
        return self.fits[self.featured].pattern_p_value() if self.featured else math.nan

    @property
    def doubt(self) -> Doubt:
        winner, links = self.ranking.winner, self.question.links
        standing = {*self.question.listed} - {*self.rejected}
        if self.featured != winner:
            return Doubt.REJECTED
        if self.pattern_p_value <= FEATURE_ALPHA:
            return Doubt.FAILS_CHECKS
        if any((winner, name) in links for name in standing):
            return Doubt.SIMPLER_CASE_STANDS
        if any((name, winner) in links for name in standing):
            return Doubt.SPECIAL_CASE
        if self.without_far_rows and self.without_far_rows.changes_verdict:
            return Doubt.FAR_OUT
        return Doubt.NONE

    @cached_property
    def confidence(self) -> Confidence:
        if self.simulations.empty:
            return Confidence()
        return judge_lead(self.simulations, self.ranking.winner, self.ranking.lead)

    @property
    def is_confident(self) -> bool:
        is_alone = len(self.rejected) == len(self.question.listed) - 1
        return self.confidence.is_confident and is_alone and not self.doubt


def _located(
    fitted: FittedResponse, interval: TrialInterval, question: TrialQuestion
) -> Interference:
    estimate = fitted.parameters[interval.name]
    limits, tested = interval.limits(question.options.level), interval.limits(None)
    if not fitted.task.priors:
        limits, tested = limits.joined((estimate, estimate)), tested.joined((estimate, estimate))
    return Interference(fitted.task.arena.name, interval.name, estimate, *limits, tested=tested)


def _if_sigmoid(question: TrialQuestion, plain: FittedResponse, name: str) -> Interference | None:
    """The wider response is of type II, and a wrong shape can move its exponent."""
    assert question.wider
    mechanism, offered = load_mechanism("sigmoid"), question.trials.offered
    try:
        arena = question.arena_of(with_mechanism(question.wider, mechanism))
    except NotApplicable:
        return None
    scales = Scales(1, min(offered), float(np.median(offered)), max(offered), 1)
    ranges = {x: (low, high) for x, (low, high) in mechanism.ranges(scales).items()}
    task = replace(plain.task, arena=arena, given={**plain.task.given, **ranges})
    hints = (plain.parameters | mechanism.typical(scales, factor) for factor in (0, 0.1, 1))
    fitted = FittedResponse.near(task, task.off_the_flats(np.array([*map(task.point, hints)])))
    if not fitted.aicc < plain.aicc - LEAST_LEAD:
        return None
    return _located(fitted, trial_interval(fitted, name, [], 0, question.seed, in_turn), question)


def _run_tests(question: TrialQuestion, fitted: FittedResponse) -> Iterator[tuple[str, TrialTest]]:
    """A value for each treatment against one for all, for each parameter that was asked for."""
    task = fitted.task
    for name in (x for x in task.by_run if x in task.arena.parameters):
        shared, rng = (
            replace(task, by_run=tuple(x for x in task.by_run if x != name)),
            question.rng("runs", name),
        )
        own = [fitted.parameters[f"{name}[{label}]"] for label in question.trials.labels]
        narrow = FittedResponse.search(shared, rng).improved(
            [fitted.parameters | {name: x} for x in own]
        )
        yield name, nested_trial_test(narrow, fitted, question.options.simulations, rng)


def judge_trials(question: TrialQuestion, each: Mapper) -> TrialVerdict:
    every, bridge = fit_responses(question, each), question.bridge
    fits = {name: fitted for name, fitted in every.items() if fitted.is_ok}
    interval = sigmoid = None
    if bridge and (wide := fits.get(bridge.model.name)):
        places, count = (
            declared_places(bridge.model, bridge.parameter),
            question.options.simulations,
        )
        interval = trial_interval(wide, bridge.parameter, places, count, question.seed, each)
        lowest = {bridge.parameter: interval.curve["value"][interval.curve["gain"].idxmin()]}
        fits[bridge.model.name] = wide = wide.improved([wide.parameters | lowest, lowest])
        sigmoid = _if_sigmoid(question, wide, bridge.parameter)
    listed = {name: fits[name] for name in question.listed if name in fits}
    failed = {name: fitted for name, fitted in every.items() if name not in fits}
    verdict = TrialVerdict(
        question, fits, failed, simulate_contests(question, listed, each), interval, sigmoid, {}
    )
    if not verdict.featured:
        return verdict
    # The best of the responses that have every parameter in question.
    asked = {*question.options.by_run}
    tested = min(fits.values(), key=lambda x: (len(asked - {*x.task.arena.parameters}), x.aicc))
    return replace(
        verdict, run_tests=dict(_run_tests(question, tested)), tested_model=tested.task.arena.name
    )


def with_far_rows(verdict: TrialVerdict, each: Mapper) -> TrialVerdict:
    """With the trials that lie far out, and the answer that the others give."""
    question = verdict.question
    if not (far := far_rows(min(verdict.fits.values(), key=lambda x: x.aicc))):
        return verdict
    is_far = np.isin(range(len(question.trials.eaten)), [row.place for row in far])
    without = judge_trials(replace(question, trials=question.trials.only(~is_far)), each)
    found = Without(without.answer, without.answer.differs_from(verdict.answer))
    return replace(verdict, far_rows=far, without_far_rows=found)
