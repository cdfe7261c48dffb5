"""The same contest under each mechanism that the models may lack.

Such a mechanism moves the interference long before a test can see it. So none has to prove itself:
each counts, unless another fits clearly better.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from predprey.analysis.contest import Contest, Key, Ranking
from predprey.analysis.question import FILTER, Question
from predprey.analysis.wider import Link, WiderTests, run_wider_tests
from predprey.fitting.task import TooFewCounts
from predprey.inference import ALPHA, Mapper, in_turn
from predprey.inference.cycle_shape import scales_of
from predprey.inference.fitted import Fitted
from predprey.inference.nested import FEWEST_SIMULATIONS, Alternative
from predprey.inference.refit import Estimates
from predprey.models.mechanism import NONE, Mechanism, Scales
from predprey.models.with_mechanism import ELAPSED, NotApplicable, with_mechanism
from predprey.series.series import Series

# In AICc and in the deviance alike, by which a structure must trail the best to be ruled out. It is
# Burnham and Anderson's mark of "essentially no support".
CLEARLY_WORSE = 10.0
HINT_STRENGTHS = 0.0, 1.0  # times a mechanism's typical one, added to the plain fits as starts
SURE_P = 0.001  # an approximate p under it is not worth its simulations


@dataclass(frozen=True, eq=False)
class Structure:
    """The models with one mechanism, or with none."""

    mechanism: Mechanism | None
    contest: Contest
    tests: WiderTests
    user_ranges: Mapping[str, Sequence[float]] = field(default_factory=dict)  # priors and bounds

    @property
    def name(self) -> str:
        return self.mechanism.name if self.mechanism else NONE

    @property
    def given(self) -> Sequence[float] | None:
        """The user's own range for the mechanism's first parameter."""
        return (
            self.user_ranges.get(next(iter(self.mechanism.parameters))) if self.mechanism else None
        )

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


def with_elapsed(series: Series) -> Series:
    times, experiment = series.times, series.experiment
    inputs = {**experiment.inputs, ELAPSED: (times - times.min()) / np.ptp(times)}
    return replace(series, experiment=replace(experiment, inputs=inputs))


def question_under(question: Question, mechanism: Mechanism, scales: Scales) -> Question:
    if mechanism.needs_no_removal and question.case.series.experiment.removal.any():
        raise NotApplicable("a removal would leave the births of the undiluted culture to come")
    models = {name: with_mechanism(x, mechanism) for name, x in question.all_models.items()}
    case, options = question.case, question.options
    if any(ELAPSED in model.inputs for model in models.values()):
        case = replace(case, series=with_elapsed(case.series))
    ranges = mechanism.ranges(scales)
    for name in ranges.keys() & options.priors.keys():
        (low, high), (least, most) = options.priors[name], ranges[name]
        reach = high - low  # which leaves out next to none of the prior
        ranges[name] = [min(least, low - reach) if least < 0 else least, max(most, high + reach)]
    changes = {"bounds": ranges | options.bounds, "losses": [FILTER]}
    return replace(
        question,
        case=case,
        models=[models[name] for name in question.listed],
        wider=models[question.wider.name] if question.wider else None,
        options=options.model_copy(update=changes | {"simulations": 0}),
    )


def _under(mechanism: Mechanism, plain: Structure, scales: Scales) -> Structure:
    """A rival that lies on the bridge is fitted as the wider model at its place, which saves
    compiling it."""
    question = question_under(plain.contest.question, mechanism, scales)
    bridge, interval, rng = question.bridge, plain.tests.interval, question.rng(mechanism.name)
    is_bridged = bridge and interval

    def hints(fits: Sequence[Fitted]) -> list[Estimates]:
        strengths = [mechanism.typical(scales, factor) for factor in HINT_STRENGTHS]
        return [fitted.parameters | strength for fitted in fits for strength in strengths]

    fits, at_places = {}, [*interval.at_places.values()] if interval else []
    for name, fitted in plain.contest.filtered.items():
        task = question.task(name, FILTER, plain.contest.laws)
        if bridge and is_bridged and name == bridge.model.name:
            fits[Key(name, FILTER)] = Fitted.near(task, hints([fitted, *at_places]))
        elif not (bridge and is_bridged and name in bridge.places):
            fits[Key(name, FILTER)] = Fitted.search(task, rng).improved(hints([fitted]))
    contest = Contest(question, plain.contest.laws, fits, {})
    contest, tests = run_wider_tests(contest, in_turn, hints(at_places))
    is_complete = contest.filtered.keys() == plain.contest.filtered.keys()
    if not is_complete or (interval and not tests.interval):
        raise NotApplicable("a fit with it failed")
    asked = plain.contest.question.options
    return Structure(mechanism, contest, tests, {**asked.bounds, **asked.priors})


def _with_simulations(structure: Structure, links: list[Link], count: int) -> Structure:
    tests, interval = dict(structure.tests.tests), structure.tests.interval
    question = structure.contest.question
    for wide, narrow in links:
        rng, test = question.rng(structure.name, wide, narrow), tests[wide, narrow]
        if (
            interval
            and question.bridge
            and wide == question.bridge.model.name
            and narrow in question.bridge.places
        ):
            tests[wide, narrow] = interval.alternative.simulated(test, count, rng)
            interval = replace(
                interval,
                tests=interval.tests | {question.bridge.places[narrow]: tests[wide, narrow]},
            )
        else:
            alternative = Alternative.of(
                structure.contest.filtered[wide], [*question.links[wide, narrow]], rng
            )
            tests[wide, narrow] = alternative.simulated(test, count, rng)
    return replace(structure, tests=WiderTests(tests, interval))


def _simulated(found: Structures, each: Mapper) -> Structures:
    """Only where a model is about to be ruled out, and the approximation could be at fault."""
    count = found.plain.contest.question.options.simulations
    decisive = [x for x in found.plain.tests.tests if all(y.rejects(x) for y in found.allowed)]

    def simulated(structure: Structure) -> Structure:
        is_allowed = structure in found.allowed
        close = [x for x in decisive if is_allowed and structure.tests.tests[x].p_value > SURE_P]
        return _with_simulations(structure, close, count)

    return replace(found, tried=[*each(simulated, found.tried, "Testing the mechanisms")])


def try_mechanisms(contest: Contest, tests: WiderTests, each: Mapper) -> Structures:
    plain, mechanisms = Structure(None, contest, tests), contest.question.mechanisms
    is_counted = np.isfinite(contest.series.abundances[:, [0, -1]]).any(axis=0).all()
    if not (mechanisms and is_counted and contest.is_fitted(FILTER)):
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
    return (
        _simulated(found, each)
        if contest.question.options.simulations >= FEWEST_SIMULATIONS
        else found
    )
