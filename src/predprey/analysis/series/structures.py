"""The same contest under each mechanism that the models may lack, and the weight of each.

Such a mechanism moves the interference long before a test can see it. So none has to prove itself:
each counts by its support.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from predprey.analysis.ranking import Ranking
from predprey.analysis.series.contest import Contest
from predprey.analysis.series.mechanism_fits import (
    UsersRange,
    fit_with_mechanism,
    has_both_species,
    with_strengths,
)
from predprey.analysis.series.question import FILTER
from predprey.analysis.series.wider import WiderTests, run_wider_tests
from predprey.inference import Mapper, in_turn
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.cycle_shape import scales_of
from predprey.inference.posterior import Chains, chains_of
from predprey.inference.weighting import pooled_score, support
from predprey.models.failures import TooFewCounts
from predprey.models.mechanism import NONE, Mechanism, Scales
from predprey.models.with_mechanism import NotApplicable


@dataclass(frozen=True, eq=False)
class Structure:
    """The models with one mechanism, or with none."""

    mechanism: Mechanism | None
    contest: Contest
    tests: WiderTests
    users_range: UsersRange = field(default_factory=UsersRange)

    @property
    def name(self) -> str:
        """The mechanism's name, or `none`."""
        return self.mechanism.name if self.mechanism else NONE

    @property
    def given(self) -> Sequence[float] | None:
        """The user's own range for the mechanism's first parameter, unless the data contradict
        it."""
        if not self.mechanism:
            return None
        return self.users_range.in_force.get(next(iter(self.mechanism.parameters)))

    @property
    def is_measured(self) -> bool:
        """Whether the user knows the mechanism to be there: the range given excludes zero."""
        return bool(self.given and not self.given[0] <= 0 <= self.given[1])

    def aicc(self, model: str) -> float:
        """The AICc of a model's fit by the filter, or infinity where that failed."""
        return self.contest.aicc(model, FILTER)

    def short_chains(self, model: str, rng: np.random.Generator) -> Chains:
        """A few draws from a model's posterior. The test of m has some, but drops some priors."""
        fitted, tested = self.contest.filtered[model], self.tests.interval
        if posterior := self.contest.posteriors.get(model):
            return posterior.around(fitted).chains
        if tested and tested.best.task.model.name == model and not fitted.task.priors:
            chains = tested.alternative.chains
            return replace(chains, fitted=replace(chains.fitted, fit=fitted.fit))
        return chains_of(fitted, rng)

    @cached_property
    def ranking(self) -> Ranking:
        """The ranking by the filter, whichever loss decides the plain contest."""
        if not self.contest.is_fitted(FILTER):
            return Ranking()
        return Ranking.by({name: self.aicc(name) for name in self.contest.contestants})


@dataclass(frozen=True)
class Structures:
    """The plain contest, and the same under each mechanism that could be tried."""

    plain: Structure
    tried: Sequence[Structure] = ()
    left_out: Mapping[Mechanism, str] = field(default_factory=dict)  # and why

    @property
    def every(self) -> list[Structure]:
        """The plain one, and then the others."""
        return [self.plain, *self.tried]

    @property
    def counted(self) -> list[Structure]:
        """Those that get any weight. Beside a measured mechanism, the others lack what is there."""
        return [structure for structure in self.tried if structure.is_measured] or self.every

    def weights(self, model: str) -> dict[Structure, float]:
        """The weight of each structure that counts, by this model's fits. The heaviest is first."""
        if not self.tried:
            return {self.plain: 1.0}
        shares = support(np.array([structure.aicc(model) for structure in self.counted]))
        pairs = zip(self.counted, shares.tolist(), strict=True)
        return dict(sorted(pairs, key=lambda pair: -pair[1]))

    def heaviest(self, model: str) -> Structure:
        """The one under which this model fits best."""
        return next(iter(self.weights(model)))

    def gain(self, model: str) -> float:
        """By how much the best mechanism lowers this model's AICc. It is 0 if none does."""
        return self.plain.aicc(model) - self.heaviest(model).aicc(model) if self.tried else 0.0

    @cached_property
    def ranking(self) -> Ranking:
        """The contestants by their support under all structures together. Another loss than the
        filter's has only the plain contest."""
        contest = self.plain.contest
        if not self.tried or contest.question.deciding_loss != FILTER:
            return contest.ranking

        def score(name: str) -> float:
            return pooled_score(np.array([structure.aicc(name) for structure in self.counted]))

        return Ranking.by({name: score(name) for name in contest.contestants})

    @property
    def weighed_model(self) -> str:
        """The model whose weights the verdict uses: the one that has m if the winner is among its
        cases, and otherwise the winner."""
        contest, bridge = self.plain.contest, self.plain.contest.question.bridge
        winner = self.ranking.winner or contest.best_listed(FILTER)
        if bridge and self.tried and self.plain.tests.interval and winner in bridge.places:
            return bridge.model.name
        return winner

    @property
    def is_better_with_mechanism(self) -> bool:
        """Whether a mechanism was measured, or leads the plain model by more than a tie."""
        return self.plain not in self.counted or self.gain(self.weighed_model) > LEAST_LEAD

    def replacing(self, old: Structure, new: Structure) -> "Structures":
        """The same structures, with a later state of one of them."""
        plain, *tried = (new if structure is old else structure for structure in self.every)
        return replace(self, plain=plain, tried=tried)

    def with_plain(self, contest: Contest) -> "Structures":
        """The same structures, with a later state of the plain contest."""
        return self.replacing(self.plain, replace(self.plain, contest=contest))


def _under(mechanism: Mechanism, plain: Structure, scales: Scales) -> Structure:
    interval = plain.tests.interval
    at_places = [*interval.at_places.values()] if interval else []
    contest, users_range = fit_with_mechanism(mechanism, plain.contest, at_places, scales)
    hints = with_strengths(mechanism, scales, at_places)
    contest, tests = run_wider_tests(contest, in_turn, hints)
    is_complete = contest.filtered.keys() == plain.contest.filtered.keys()
    if not is_complete or (interval and not tests.interval):
        raise NotApplicable("a fit with it failed")
    return Structure(mechanism, contest, tests, users_range)


def try_mechanisms(contest: Contest, tests: WiderTests, each: Mapper) -> Structures:
    """The contest and its tests again, with each mechanism of the question added to every model."""
    plain, mechanisms = Structure(None, contest, tests), contest.question.mechanisms
    if not (mechanisms and has_both_species(contest.series) and contest.is_fitted(FILTER)):
        return Structures(
            plain, (), dict.fromkeys(mechanisms, "it needs fits to counts of both species")
        )
    scales = scales_of(contest.series)

    def attempt(mechanism: Mechanism) -> Structure | str:
        try:
            return _under(mechanism, plain, scales)
        except NotApplicable as reason:
            return str(reason)
        except TooFewCounts:
            return "the series is too short for its further parameters"

    # Those with a delay take longest, and go first so that no core waits for one at the end.
    ordered = sorted(mechanisms, key=lambda x: not x.has_delay)
    results = dict(zip(ordered, each(attempt, ordered, "Trying mechanisms"), strict=True))
    tried = [x for x in map(results.get, mechanisms) if isinstance(x, Structure)]
    left_out = {x: why for x, why in results.items() if isinstance(why, str)}
    return Structures(plain, tried, left_out)
