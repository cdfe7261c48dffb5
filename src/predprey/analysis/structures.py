"""The same contest under each mechanism that the models may lack.

Such a mechanism moves the interference long before a test can see it. So none has to prove itself:
each counts, unless another fits clearly better.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from predprey.analysis.contest import Contest, Ranking
from predprey.analysis.mechanism_fits import (
    UsersRange,
    fit_with_mechanism,
    has_both_species,
    with_strengths,
)
from predprey.analysis.question import FILTER
from predprey.analysis.wider import Link, WiderTests, run_wider_tests, with_simulations
from predprey.inference import ALPHA, Mapper, in_turn
from predprey.inference.cycle_shape import scales_of
from predprey.inference.fitted import Fitted
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.models.failures import TooFewCounts
from predprey.models.mechanism import NONE, Mechanism, Scales
from predprey.models.with_mechanism import NotApplicable

# In AICc and in the deviance alike, by which a structure must trail the best to be ruled out. It is
# Burnham and Anderson's mark of "essentially no support".
CLEARLY_WORSE = 10.0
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
        """Of all, the wider one included."""
        return min(self.contest.filtered, key=lambda name: self.contest.filtered[name].aicc)

    @property
    def best(self) -> Fitted:
        return self.contest.filtered[self.best_model]

    @cached_property
    def ranking(self) -> Ranking:
        """By the filter, whichever loss decides the plain contest."""
        contest = self.contest
        if not contest.is_fitted(FILTER):
            return Ranking()
        return Ranking.by({name: contest.aicc(name, FILTER) for name in contest.contestants})

    def trails(self, other: "Structure") -> bool:
        """The charge for a parameter is steep in a short series, and rules nothing out by
        itself."""
        fits = (x.contest.filtered.values() for x in (self, other))
        own, others = (min(fitted.deviance for fitted in x) for x in fits)
        return min(self.best.aicc - other.best.aicc, own - others) > CLEARLY_WORSE

    def rejects(self, link: Link) -> bool:
        return link in self.tests.tests and self.tests.tests[link].p_value <= ALPHA


@dataclass(frozen=True)
class Structures:
    plain: Structure
    tried: Sequence[Structure] = ()
    left_out: Mapping[Mechanism, str] = field(default_factory=dict)  # and why

    @cached_property
    def best(self) -> Structure:
        return (
            min([self.plain, *self.tried], key=lambda x: x.best.aicc) if self.tried else self.plain
        )

    @cached_property
    def needs_mechanism(self) -> bool:
        return bool(self.tried) and self.plain.trails(self.best)

    @cached_property
    def measured(self) -> list[Structure]:
        """Those that the user knows to be there."""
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

    def with_plain(self, contest: Contest) -> "Structures":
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


def _simulated(found: Structures, each: Mapper) -> Structures:
    """Only where a model is about to be ruled out. The plain models' simulated test vouches for an
    approximate one that is far from close, unless a measurement has set them aside."""
    count = found.plain.contest.question.options.simulations
    if count < FEWEST_SIMULATIONS and not found.measured:
        return found
    decisive = [x for x in found.plain.tests.tests if all(y.rejects(x) for y in found.allowed)]

    def simulated(structure: Structure) -> Structure:
        tests = structure.tests
        links = [x for x in decisive if structure in found.allowed]
        links = [x for x in links if found.measured or tests.tests[x].p_value > SURE_P]
        tests = with_simulations(structure.contest, tests, links, count, in_turn)
        return replace(structure, tests=tests)

    return replace(found, tried=[*each(simulated, found.tried, "Testing the mechanisms")])


def try_mechanisms(contest: Contest, tests: WiderTests, each: Mapper) -> Structures:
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
    ordered = sorted(mechanisms, key=lambda x: "lag(" not in x.model_dump_json())
    results = dict(zip(ordered, each(attempt, ordered, "Trying mechanisms"), strict=True))
    tried = [x for x in results.values() if isinstance(x, Structure)]
    found = Structures(plain, tried, {x: why for x, why in results.items() if isinstance(why, str)})
    return _simulated(found, each)
