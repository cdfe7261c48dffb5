"""Whether any rival is right: each is tested against the wider models that contain it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from predprey.analysis.question import Link
from predprey.analysis.ranking import Interference
from predprey.analysis.series.contest import Contest, Key
from predprey.analysis.series.question import FILTER
from predprey.inference import ALPHA, Mapper
from predprey.inference.nested import (
    FEWEST_SIMULATIONS,
    Alternative,
    NestedTest,
    nested_test,
)
from predprey.inference.refit import Estimates
from predprey.inference.tested_interval import TestedInterval, halfway_places, tested_interval
from predprey.models.special_cases import Bridge, declared_places, finite_values


@dataclass(frozen=True)
class WiderTests:
    """The test of each model against each wider one that contains it."""

    tests: Mapping[Link, NestedTest]
    interval: TestedInterval | None  # of the bridge's parameter


def _bridge_interval(
    contest: Contest, each: Mapper, hints: Sequence[Estimates]
) -> TestedInterval | None:
    question, bridge = contest.question, contest.question.bridge
    if not bridge or not (wide := contest.filtered.get(bridge.model.name)):
        return None
    places, simulations = special_places(bridge), question.options.simulations
    return tested_interval(wide, bridge.parameter, places, simulations, question.seed, each, hints)


def run_wider_tests(
    contest: Contest, each: Mapper, hints: Sequence[Estimates] = ()
) -> tuple[Contest, WiderTests]:
    """The tests of all special cases, and the contest with any better fit that they met.

    A rival on the bridge has the test of its own place there, so the interval excludes just the
    rivals that are ruled out. A rival that has no fit takes the wider model's at its place. `hints`
    are further starts for those fits.
    """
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
    results = zip(others, each(tested, others, "Testing the special cases"), strict=True)
    tests |= {link: test for link, test in results if test}
    return contest, WiderTests({x: tests[x] for x in question.links if x in tests}, interval)


def with_simulations(
    contest: Contest, wider_tests: WiderTests, links: Sequence[Link], count: int, each: Mapper
) -> WiderTests:
    """The tests, with simulations for those of these `links` that are approximate so far. They lie
    off the bridge. A `count` of 0 gives the few simulations that confirm a test."""
    question = contest.question

    def simulated(link: Link) -> NestedTest:
        rng = question.rng("simulated test", *link)
        alternative = Alternative.of(contest.filtered[link[0]], [*question.links[link]], rng)
        return alternative.simulated(wider_tests.tests[link], count, rng)

    links = [x for x in links if x in wider_tests.tests and not wider_tests.tests[x].simulated]
    tests = dict(zip(links, each(simulated, links, "Confirming the tests"), strict=True))
    return replace(wider_tests, tests={**wider_tests.tests, **tests})


def with_places_simulated(
    contest: Contest, wider_tests: WiderTests, places: Sequence[float], count: int, each: Mapper
) -> WiderTests:
    """The same for these values of m, whether or not the rival at each is listed."""
    question, bridge, interval = contest.question, contest.question.bridge, wider_tests.interval
    if not (bridge and interval):
        return wider_tests

    def simulated(place: float) -> NestedTest:
        rng = question.rng("simulated test", str(place))
        return interval.alternative.simulated(interval.tests[place], count, rng)

    places = [x for x in places if x in interval.tests and not interval.tests[x].simulated]
    if not places:
        return wider_tests
    at_places = dict(zip(places, each(simulated, places, "Confirming the tests"), strict=True))
    tests = {
        link: at_places.get(place_on_bridge(bridge, link), test)
        for link, test in wider_tests.tests.items()
    }
    return WiderTests(tests, replace(interval, tests=interval.tests | at_places))


def place_on_bridge(bridge: Bridge | None, link: Link) -> float:
    """The narrow model's value of m. It is NaN for a link that lies off the bridge."""
    wide, narrow = link
    return bridge.places.get(narrow, math.nan) if bridge and wide == bridge.model.name else math.nan


def special_places(bridge: Bridge | None) -> list[float]:
    """The values of m at which the wider model is one of its special cases."""
    return declared_places(bridge.model, bridge.parameter) if bridge else []


def with_rejections_confirmed(
    contest: Contest, wider_tests: WiderTests, each: Mapper
) -> WiderTests:
    """The tests, with a few simulations behind each that rejects. In a run without simulations, the
    F distribution alone must not rule a model out."""
    if contest.question.options.simulations >= FEWEST_SIMULATIONS:
        return wider_tests
    at_places = wider_tests.interval.tests if wider_tests.interval else {}
    special = [x for x in special_places(contest.question.bridge) if x in at_places]
    places = [place for place in special if at_places[place].p_value <= ALPHA]
    wider_tests = with_places_simulated(contest, wider_tests, places, 0, each)
    links = [link for link, test in wider_tests.tests.items() if test.p_value <= ALPHA]
    return with_simulations(contest, wider_tests, links, 0, each)


def needed_wider_models(contest: Contest, is_worse: Mapping[Link, bool], best: str) -> set[str]:
    """The wider models whose estimates are the ones to use. They are not listed, but fit clearly
    better than all their special cases, the `best` listed model among them."""
    listed = contest.question.listed
    return {
        wide
        for wide, narrow in is_worse
        if wide not in listed
        and narrow == best
        and all(is_out for link, is_out in is_worse.items() if link[0] == wide)
    }


def locate_truth(
    contest: Contest, wider_tests: WiderTests, ruled_out: Mapping[Link, bool]
) -> Interference | None:
    """The estimate of m with its interval, or None where no such parameter was measured.

    The interval holds the values that the test does not reject, and also the place of a rival that
    fails its test but is not `ruled_out`. The truth is `nearest` to a rival if the one-sided test
    rejects the point halfway to the next.
    """
    bridge, interval = contest.question.bridge, wider_tests.interval
    if not (bridge and interval):
        return None
    name, wider = bridge.parameter, bridge.model.name
    estimate = interval.estimate(contest.filtered[wider])
    held = [estimate]
    for rival, place in bridge.places.items():
        test = wider_tests.tests.get((wider, rival))
        if test and test.p_value <= ALPHA and not ruled_out[wider, rival]:
            held.append(place)
    limits, tested = (
        interval.limits(level).joined((min(held), max(held)))
        for level in (contest.question.options.level, None)
    )
    halfway = (interval.tests.get(x) for x in halfway_places(special_places(bridge)))
    is_clear = all(test.one_sided_p(name) <= ALPHA for test in halfway if test)
    nearest = bridge.nearest_to(estimate) if is_clear else frozenset[str]()
    return Interference(wider, name, estimate, *limits, nearest, tested)
