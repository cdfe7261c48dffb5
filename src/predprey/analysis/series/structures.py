"""The same contest under each mechanism that the models may lack.

Such a mechanism moves the interference long before a test can see it. So none has to prove itself:
each counts, unless another fits clearly better.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from predprey.analysis.question import Link
from predprey.analysis.ranking import CLEARLY_WORSE, Ranking
from predprey.analysis.series.contest import Contest
from predprey.analysis.series.mechanism_fits import (
    UsersRange,
    fit_with_mechanism,
    has_both_species,
    with_strengths,
)
from predprey.analysis.series.question import FILTER
from predprey.analysis.series.wider import WiderTests, run_wider_tests, with_simulations
from predprey.inference import ALPHA, Mapper, in_turn
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.cycle_shape import scales_of
from predprey.inference.fitted import Fitted
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.models.failures import TooFewCounts
from predprey.models.mechanism import NONE, Mechanism, Scales
from predprey.models.with_mechanism import NotApplicable

SURE_P = 0.001  # an approximate p under it is not worth its simulations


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

    @cached_property
    def best_model(self) -> str:
        """The model with the lowest AICc, which may be the wider one."""
        return min(self.contest.filtered, key=lambda name: self.contest.filtered[name].aicc)

    @property
    def best(self) -> Fitted:
        """The filter's fit of that model."""
        return self.contest.filtered[self.best_model]

    @cached_property
    def ranking(self) -> Ranking:
        """The ranking by the filter, whichever loss decides the plain contest."""
        contest = self.contest
        if not contest.is_fitted(FILTER):
            return Ranking()
        return Ranking.by({name: contest.aicc(name, FILTER) for name in contest.contestants})

    @property
    def _least_deviance(self) -> float:
        return min(fitted.deviance for fitted in self.contest.filtered.values())

    def trails(self, other: "Structure") -> bool:
        """Whether it fits clearly worse than the other, in AICc and in the deviance alike. The
        charge for a parameter is steep in a short series, and rules nothing out by itself."""
        in_deviance = self._least_deviance - other._least_deviance
        return min(self.best.aicc - other.best.aicc, in_deviance) > CLEARLY_WORSE

    def rejects(self, link: Link) -> bool:
        """Whether this structure's test rules out the narrow model of the link."""
        return link in self.tests.tests and self.tests.tests[link].p_value <= ALPHA


@dataclass(frozen=True)
class Structures:
    """The plain contest, and the same under each mechanism that could be tried."""

    plain: Structure
    tried: Sequence[Structure] = ()
    left_out: Mapping[Mechanism, str] = field(default_factory=dict)  # and why

    @cached_property
    def best(self) -> Structure:
        """The structure that has the best fit of all."""
        return (
            min([self.plain, *self.tried], key=lambda x: x.best.aicc) if self.tried else self.plain
        )

    @cached_property
    def needs_mechanism(self) -> bool:
        """Whether the plain models fit clearly worse than one with a mechanism."""
        return bool(self.tried) and self.plain.trails(self.best)

    @cached_property
    def measured(self) -> list[Structure]:
        """The mechanisms that the user knows to be there, since the range given excludes zero."""
        return [x for x in self.tried if x.given and not x.given[0] <= 0 <= x.given[1]]

    @cached_property
    def allowed(self) -> list[Structure]:
        """The plain one, and the mechanisms that the data do not rule out.

        A mechanism that fits far better shows that something is missing, but may only mimic it, and
        then moves the interference the wrong way. So the plain models always count. While they fit
        well so does every mechanism, since each contains them. Only a measurement excludes them.
        """
        if self.measured:
            return self.measured
        others = (x for x in self.tried if not (self.needs_mechanism and x.trails(self.best)))
        return [self.plain, *others]

    @property
    def is_better_with_mechanism(self) -> bool:
        """Whether some mechanism leads the plain models by more than a tie."""
        return bool(self.tried) and self.best.best.aicc < self.plain.best.aicc - LEAST_LEAD

    def with_plain(self, contest: Contest) -> "Structures":
        """The same structures, with a later state of the plain contest."""
        return replace(self, plain=replace(self.plain, contest=contest))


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


def _simulated(structures: Structures, each: Mapper) -> Structures:
    """Only where a model is about to be ruled out. The plain models' simulated test vouches for an
    approximate one that is far from close, unless a measurement has set them aside."""
    count = structures.plain.contest.question.options.simulations
    if count < FEWEST_SIMULATIONS and not structures.measured:
        return structures
    decisive = [
        x for x in structures.plain.tests.tests if all(y.rejects(x) for y in structures.allowed)
    ]

    def simulated(structure: Structure) -> Structure:
        tests = structure.tests
        links = [x for x in decisive if structure in structures.allowed]
        links = [x for x in links if structures.measured or tests.tests[x].p_value > SURE_P]
        tests = with_simulations(structure.contest, tests, links, count, in_turn)
        return replace(structure, tests=tests)

    return replace(structures, tried=[*each(simulated, structures.tried, "Testing the mechanisms")])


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
    tried = [x for x in results.values() if isinstance(x, Structure)]
    structures = Structures(
        plain, tried, {x: why for x, why in results.items() if isinstance(why, str)}
    )
    return _simulated(structures, each)
