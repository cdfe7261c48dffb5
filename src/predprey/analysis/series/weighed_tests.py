"""The tests against wider models, and the interval of m, over all structures by their weights."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from predprey.analysis.question import Link
from predprey.analysis.ranking import Interference
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.series.structures import Structure, Structures
from predprey.analysis.series.wider import (
    locate_truth,
    special_places,
    with_places_simulated,
    with_simulations,
)
from predprey.inference import ALPHA, Mapper
from predprey.inference.tail_areas import TailAreas
from predprey.inference.tested_interval import TestedInterval, halfway_places
from predprey.inference.weighting import weighted_median


def _interval(structure: Structure) -> TestedInterval:
    assert structure.tests.interval
    return structure.tests.interval


def own_tail_areas(
    structures: Structures, each: Mapper, shown: Iterable[float] = ()
) -> dict[str, TailAreas]:
    """The tail areas of m under each structure, by its name. All span the same values, among them
    those `shown`. There are none without a mechanism to weigh, or without an m."""
    if not (structures.tried and structures.plain.tests.interval):
        return {}
    intervals = [_interval(structure) for structure in structures.every]
    level = structures.plain.contest.question.options.level

    def reach(interval: TestedInterval) -> list[float]:
        return [*interval.reach(None), *(interval.reach(level) if level else ())]

    span = np.concatenate([[*shown], *each(reach, intervals, "Finding limits")])
    areas = each(lambda x: x.tail_areas([span.min(), span.max()]), intervals, "Weighing")
    return dict(zip((structure.name for structure in structures.every), areas, strict=True))


@dataclass(frozen=True)
class WeighedTests:
    """What the tests say once each structure has its weight. Without mechanisms, they are the plain
    contest's own."""

    structures: Structures
    own: Mapping[str, TailAreas]  # from `own_tail_areas`

    @property
    def question(self) -> SeriesQuestion:
        """What was asked."""
        return self.structures.plain.contest.question

    def tail_areas_of(self, structure: Structure) -> TailAreas:
        """Those of one structure. Only the plain tests are simulated, and a mechanism's take the
        same correction of the F distribution as those needed."""
        areas = self.own[structure.name]
        if not structure.mechanism:
            return areas
        return areas.with_critical_gains(_interval(self.structures.plain).corrections(areas.values))

    @property
    def weights_for_m(self) -> dict[Structure, float]:
        """Each structure's weight by the fits of the model that has m."""
        assert self.question.bridge
        return self.structures.weights(self.question.bridge.model.name)

    def averaged(self, without: Structure | None = None) -> TailAreas:
        """The tail areas of m over all structures, or all but one."""
        weights = {x: weight for x, weight in self.weights_for_m.items() if x is not without}
        # However far they trail the one that is left out, they must not all count for nothing.
        shares = np.maximum([*weights.values()], np.finfo(float).tiny).tolist()
        return TailAreas.averaged([*map(self.tail_areas_of, weights)], shares)

    @cached_property
    def tail_areas(self) -> TailAreas | None:
        """Those of the verdict, if mechanisms are weighed for m."""
        return self.averaged() if self.own else None

    @property
    def decides_by_m(self) -> bool:
        """Whether mechanisms are weighed, and the two best models differ in m alone."""
        bridge, ranking = self.question.bridge, self.structures.ranking
        if not (bridge and self.own):
            return False
        return {ranking.winner, ranking.runner_up} <= {bridge.model.name, *bridge.places}

    def place_of(self, link: Link) -> float | None:
        """The narrow model's value of m, if the link is one of those that the tail areas test."""
        bridge = self.question.bridge
        is_on_bridge = bridge and self.own and link[0] == bridge.model.name
        return bridge.places.get(link[1]) if bridge and is_on_bridge else None

    def p_under(self, structure: Structure, link: Link) -> float:
        """The p of a link's test under one structure. A test that failed rules nothing out."""
        if (place := self.place_of(link)) is not None:
            return self.tail_areas_of(structure).p_value(place)
        test = structure.tests.tests.get(link)
        return test.p_value if test else 1.0

    def p_value(self, link: Link) -> float:
        """The p of a link's test over all structures."""
        if self.tail_areas and (place := self.place_of(link)) is not None:
            return self.tail_areas.p_value(place)
        weights = self.structures.weights(link[0])
        return sum(weight * self.p_under(x, link) for x, weight in weights.items())

    @cached_property
    def rejections(self) -> list[Link]:
        """The links whose narrow model fails its test."""
        return [x for x in self.structures.plain.tests.tests if self.p_value(x) <= ALPHA]

    def estimate_under(self, structure: Structure) -> float:
        """The best m under one structure."""
        assert self.question.bridge
        wider = structure.contest.filtered[self.question.bridge.model.name]
        return _interval(structure).estimate(wider)

    def interference(self, ruled_out: Mapping[Link, bool]) -> Interference | None:
        """The verdict's m, by the rules of `wider.locate_truth`, or None where there is no m."""
        plain, bridge, areas = self.structures.plain, self.question.bridge, self.tail_areas
        if not (bridge and areas):
            return locate_truth(plain.contest, plain.tests, ruled_out)
        weights = self.weights_for_m
        estimates = np.array([*map(self.estimate_under, weights)])
        estimate = float(weighted_median(estimates, np.array([*weights.values()])))
        spared = [self.place_of(link) for link in self.rejections if not ruled_out[link]]
        held = [estimate, *(place for place in spared if place is not None)]
        limits, tested = (
            areas.limits(level).joined((min(held), max(held)))
            for level in (self.question.options.level, None)
        )
        halfway = halfway_places(special_places(bridge))
        is_clear = all(ndtr(-abs(areas.score(place))) <= ALPHA for place in halfway)
        nearest = bridge.nearest_to(estimate) if is_clear else frozenset[str]()
        return Interference(bridge.model.name, bridge.parameter, estimate, *limits, nearest, tested)


def _with_rejections_simulated(weighed: WeighedTests, each: Mapper) -> Structures:
    structures, count = weighed.structures, weighed.question.options.simulations
    if areas := weighed.tail_areas:
        plain, special = structures.plain, special_places(weighed.question.bridge)
        places = [place for place in special if areas.p_value(place) <= ALPHA]
        tests = with_places_simulated(plain.contest, plain.tests, places, count, each)
        structures = structures.replacing(plain, replace(plain, tests=tests))
    for link in (x for x in weighed.rejections if weighed.place_of(x) is None):
        heaviest = structures.heaviest(link[0])
        tests = with_simulations(heaviest.contest, heaviest.tests, [link], count, each)
        structures = structures.replacing(heaviest, replace(heaviest, tests=tests))
    return structures


def weigh_tests(structures: Structures, each: Mapper) -> WeighedTests:
    """The tests over all structures. An approximation may withhold a claim but not make one, so
    simulations must bear out each rejection: for m those of the plain model, which correct all
    others, and elsewhere those of the heaviest structure."""
    weighed = WeighedTests(structures, own_tail_areas(structures, each))
    if not structures.tried:
        return weighed
    structures = _with_rejections_simulated(weighed, each)
    own = dict(weighed.own)
    if own and structures.plain.tests.interval is not weighed.structures.plain.tests.interval:
        ends = own[structures.plain.name].values[[0, -1]]
        own[structures.plain.name] = _interval(structures.plain).tail_areas(ends)
    return WeighedTests(structures, own)
