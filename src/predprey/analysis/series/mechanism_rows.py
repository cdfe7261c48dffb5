"""A row on each mechanism: its weight, its strength, and what it does to the answer."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from scipy.special import chdtri

from predprey.analysis.question import Link
from predprey.analysis.ranking import Interference
from predprey.analysis.result.series_rows import LEAST_WEIGHT, MechanismRow
from predprey.analysis.series.mechanism_fits import is_at_end, users_ranges
from predprey.analysis.series.structures import Structure
from predprey.analysis.series.weighed_tests import WeighedTests
from predprey.analysis.units import Units
from predprey.inference import ALPHA, Mapper
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.limits import Limits
from predprey.inference.profile import profile
from predprey.models.special_cases import place_where


def _strength(structure: Structure, model: str, name: str) -> tuple[float, Limits]:
    """The estimate of a mechanism's parameter, and its 95% profile interval. Each is NaN where it
    would be the edge of our search. The user's own range is no such edge."""
    fitted, room = structure.contest.filtered[model], float(chdtri(1, ALPHA)) / 2
    rng = structure.contest.question.rng("strength")
    fitted, limits = profile(fitted, name, lambda _: np.array(room), rng)
    value, ends = fitted.parameters[name], fitted.task.given[name]
    if not structure.given and any(is_at_end(value, end) for end in ends):
        value = math.nan
    edges = [end if structure.given or end == 0 else math.nan for end in ends]
    return value, Limits(*np.where(np.isnan(limits), edges, limits))


def _of_mechanism(row: MechanismRow, structure: Structure, model: str) -> MechanismRow:
    mechanism, question = structure.mechanism, structure.contest.question
    assert mechanism
    if given := structure.users_range.ranges:
        row = replace(row, given=json.dumps(given), given_p_value=structure.users_range.p_value)
    name = next(iter(mechanism.parameters))
    strength, limits = _strength(structure, model, name)
    return replace(
        row,
        title=mechanism.title,
        phrase=mechanism.phrase,
        advice=mechanism.advice,
        is_given=bool(structure.given),
        is_measured=structure.is_measured,
        parameter=name,
        unit=Units.of_case(question.all_models[model], question.case).of(name),
        strength=strength,
        strength_low=limits.low,
        strength_high=limits.high,
    )


def _row(structure: Structure, tests: WeighedTests, model: str) -> MechanismRow:
    structures, question = tests.structures, structure.contest.question
    weight, aicc = structures.weights(model).get(structure, 0.0), structure.aicc(model)
    links = structures.plain.tests.tests
    rejected = {link[1] for link in links if tests.p_under(structure, link) <= ALPHA}
    is_tied = structure.is_measured or aicc <= structures.heaviest(model).aicc(model) + LEAST_LEAD
    row = MechanismRow(
        mechanism=structure.name,
        aicc=aicc if math.isfinite(aicc) else math.nan,
        weight=weight,
        allowed=weight >= LEAST_WEIGHT,
        is_among_best=is_tied and structure in structures.counted,
        winner=structure.ranking.winner,
        lead=structure.ranking.lead,
        standing=json.dumps([name for name in question.listed if name not in rejected]),
    )
    if tests.tail_areas:
        low, high = tests.tail_areas_of(structure).limits(question.options.level)
        row = replace(row, estimate=tests.estimate_under(structure), low=low, high=high)
    return _of_mechanism(row, structure, model) if structure.mechanism else row


def _rescuers(tests: WeighedTests, ruled_out: Mapping[Link, bool]) -> dict[str, str]:
    """For each model that only stands because of the mechanisms, the one that does most for it.
    They are by the mechanism's name, and the winner's rival comes last, to take precedence."""
    structures, rescuers = tests.structures, {}
    if structures.plain not in structures.counted:
        return {}
    for link in sorted(ruled_out, key=lambda link: link[1] != structures.ranking.winner):
        if tests.p_under(structures.plain, link) <= ALPHA < tests.p_value(link):
            weights = structures.weights(link[0])
            help_of = {x.name: weight * tests.p_under(x, link) for x, weight in weights.items()}
            rescuers[max(help_of, key=help_of.__getitem__)] = link[1]
    return rescuers


def _turns_contest(tests: WeighedTests) -> str:
    """The mechanism that does most for a rival, if the plain contest had a clear winner that the
    weighed one has not. On a bridge the tests decide, and not the lead."""
    structures = tests.structures
    plain, weighed = structures.plain.contest.ranking, structures.ranking
    is_upheld = weighed.winner == plain.winner and weighed.lead >= LEAST_LEAD
    if tests.decides_by_m or is_upheld or not plain.lead >= LEAST_LEAD:
        return ""
    rival = weighed.runner_up if weighed.winner == plain.winner else weighed.winner
    return min(structures.tried, key=lambda structure: structure.aicc(rival)).name


def _mimics_interference(structure: Structure, tests: WeighedTests) -> bool:
    """Whether the predators need not interfere with this mechanism, but must without it."""
    bridge, areas = structure.contest.question.bridge, tests.tail_areas
    if not (bridge and areas and structure.mechanism and structure.mechanism.like_interference):
        return False
    place = place_where(bridge, "prey")
    if math.isnan(place) or len(tests.weights_for_m) == 1:
        return False
    return tests.averaged(without=structure).p_value(place) <= ALPHA < areas.p_value(place)


def mechanism_rows(
    tests: WeighedTests,
    ruled_out: Mapping[Link, bool],
    interference: Interference | None,
    each: Mapper,
) -> Iterator[MechanismRow]:
    """The plain contest's row, one for each mechanism that was tried, and one for each other."""
    structures = tests.structures
    rescuers, turning = (
        _rescuers(tests, ruled_out),
        _turns_contest(tests) if structures.tried else "",
    )
    model = structures.weighed_model
    rows = each(lambda x: _row(x, tests, model), structures.every, "Measuring the mechanisms")
    for structure, row in zip(structures.every, rows, strict=True):
        if interference and not structures.tried:
            row = replace(
                row, estimate=interference.estimate, low=interference.low, high=interference.high
            )
        if structure.mechanism and _mimics_interference(structure, tests):
            row = replace(row, either_way=structure.mechanism.like_interference)
        decides = structure.name in (*rescuers, turning) and not structure.is_measured
        yield replace(row, decides=decides, rescues=rescuers.get(structure.name, ""))
    for mechanism, reason in structures.left_out.items():
        given = users_ranges(structures.plain.contest.question, mechanism)
        yield MechanismRow(
            mechanism=mechanism.name,
            title=mechanism.title,
            reason=reason,
            given=json.dumps(given) if given else "",
        )
