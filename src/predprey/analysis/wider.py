"""Whether any rival is right: each is tested against the wider models that contain it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from predprey.analysis.contest import Contest, Key
from predprey.analysis.question import FILTER
from predprey.inference import ALPHA, Mapper
from predprey.inference.limits import Limits
from predprey.inference.nested import (
    FEWEST_SIMULATIONS,
    Alternative,
    NestedTest,
    nested_test,
)
from predprey.inference.refit import Estimates
from predprey.inference.tested_interval import TestedInterval, halfway_places, tested_interval
from predprey.models.special_cases import declared_places, finite_values

Link = tuple[str, str]  # a wide model and a narrow one


class Interference(NamedTuple):
    """The wider model's parameter that leads from one rival to another."""

    model: str
    parameter: str
    estimate: float
    low: float
    high: float
    nearest: frozenset[str] = frozenset()  # the rivals to which the truth is clearly the nearest
    tested: Limits = Limits(math.nan, math.nan)  # at 95% whatever the level; claims rest on these

    @property
    def quote(self) -> str:
        """With an open limit, the estimate may be the edge of the search."""
        return "limit" if math.isnan(self.tested.low + self.tested.high) else "estimate"

    def joined(self, other: "Interference") -> "Interference":
        """With limits that hold the other's too."""
        low, high = Limits(self.low, self.high).joined((other.low, other.high))
        nearest, tested = self.nearest & other.nearest, self.tested.joined(other.tested)
        return self._replace(low=low, high=high, nearest=nearest, tested=tested)


@dataclass(frozen=True)
class WiderTests:
    tests: Mapping[Link, NestedTest]
    interval: TestedInterval | None  # of the bridge's parameter


def _bridge_interval(
    contest: Contest, each: Mapper, hints: Sequence[Estimates]
) -> TestedInterval | None:
    question, bridge = contest.question, contest.question.bridge
    if not bridge or not (wide := contest.filtered.get(bridge.model.name)):
        return None
    places, simulations = (
        declared_places(bridge.model, bridge.parameter),
        question.options.simulations,
    )
    return tested_interval(wide, bridge.parameter, places, simulations, question.seed, each, hints)


def run_wider_tests(
    contest: Contest, each: Mapper, hints: Sequence[Estimates] = ()
) -> tuple[Contest, WiderTests]:
    """A rival on the bridge has the test of its own place there, so the interval excludes just the
    rivals that are ruled out. A better optimum met on the way replaces the wider model's fit,
    and a rival that has no fit takes the one at its place."""
    question, bridge, tests = contest.question, contest.question.bridge, {}
    if (interval := _bridge_interval(contest, each, hints)) and bridge:
        wider = bridge.model.name
        best = contest.filtered[wider].improved(interval.free_fits)
        contest = contest.with_fits({Key(wider, FILTER): best})
        for rival, place in bridge.places.items():
            if Key(rival, FILTER) not in contest.fits and place in interval.at_places:
                contest = contest.with_fits({Key(rival, FILTER): interval.at_places[place]})
            if place in interval.tests and rival in contest.filtered:
                tests[wider, rival] = interval.tests[place]

    def tested(link: Link) -> NestedTest | None:
        (wide, narrow), values = map(contest.filtered.__getitem__, link), question.links[link]
        rng = question.rng("test", *link)
        return nested_test(narrow, wide, finite_values(values), question.options.simulations, rng)

    others = [x for x in question.links if x not in tests and {*x} <= contest.filtered.keys()]
    found = zip(others, each(tested, others, "Testing the special cases"), strict=True)
    tests |= {link: test for link, test in found if test}
    return contest, WiderTests({x: tests[x] for x in question.links if x in tests}, interval)


def with_simulations(
    contest: Contest, found: WiderTests, links: Sequence[Link], count: int, each: Mapper
) -> WiderTests:
    """With simulations for the tests of these `links`, which so far are approximate. A `count` of
    0 gives the few that confirm a test."""
    question, bridge, interval = contest.question, contest.question.bridge, found.interval
    places = {(bridge.model.name, x): y for x, y in bridge.places.items()} if bridge else {}

    def simulated(link: Link) -> NestedTest:
        rng = question.rng("simulated test", *link)
        if interval and link in places:
            return interval.alternative.simulated(found.tests[link], count, rng)
        alternative = Alternative.of(contest.filtered[link[0]], [*question.links[link]], rng)
        return alternative.simulated(found.tests[link], count, rng)

    tests = dict(zip(links, each(simulated, links, "Confirming the tests"), strict=True))
    if interval:
        on_bridge = {places[link]: test for link, test in tests.items() if link in places}
        interval = replace(interval, tests=interval.tests | on_bridge)
    return WiderTests({**found.tests, **tests}, interval)


def with_rejections_confirmed(contest: Contest, found: WiderTests, each: Mapper) -> WiderTests:
    """In a run without simulations, the F distribution alone must not rule a model out."""
    if contest.question.options.simulations >= FEWEST_SIMULATIONS:
        return found
    links = [link for link, test in found.tests.items() if test.p_value <= ALPHA]
    return with_simulations(contest, found, links, 0, each)


def needed_wider_models(contest: Contest, is_worse: Mapping[Link, bool]) -> set[str]:
    """Those that are not listed, but fit clearly better than all their special cases, the best
    listed model among them. Their estimates are then the ones to use."""
    best, listed = contest.best_listed(FILTER), contest.question.listed
    return {
        wide
        for wide, narrow in is_worse
        if wide not in listed
        and narrow == best
        and all(is_out for link, is_out in is_worse.items() if link[0] == wide)
    }


def locate_truth(
    contest: Contest, found: WiderTests, ruled_out: Mapping[Link, bool]
) -> Interference | None:
    bridge, interval = contest.question.bridge, found.interval
    if not (bridge and interval):
        return None
    name, wider = bridge.parameter, bridge.model.name
    estimate = interval.estimate(contest.filtered[wider])
    held = [estimate]
    for rival, place in bridge.places.items():
        test = found.tests.get((wider, rival))
        if test and test.p_value <= ALPHA and not ruled_out[wider, rival]:
            held.append(place)
    limits, tested = (
        interval.limits(level).joined((min(held), max(held)))
        for level in (contest.question.options.level, None)
    )
    halfway = (interval.tests.get(x) for x in halfway_places(declared_places(bridge.model, name)))
    is_clear = all(test.one_sided_p(name) <= ALPHA for test in halfway if test)
    nearest = min(bridge.places.values(), key=lambda x: abs(x - estimate), default=None)
    rivals = {rival for rival, place in bridge.places.items() if place == nearest and is_clear}
    return Interference(wider, name, estimate, *limits, frozenset(rivals), tested)
