"""What holds under every structure that the data allow, and what hangs on one of them."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
from scipy.special import chdtri

from predprey.analysis.question import Link
from predprey.analysis.ranking import Interference
from predprey.analysis.result.series_rows import MechanismRow
from predprey.analysis.series.mechanism_fits import is_at_end
from predprey.analysis.series.structures import Structure, Structures
from predprey.analysis.series.wider import locate_truth
from predprey.inference import ALPHA, Mapper
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.fitted import Fitted
from predprey.inference.limits import Limits
from predprey.inference.profile import profile

LEAST_ROOM = 0.1  # in log-likelihood, for a range around a fit that only just stands


@dataclass(frozen=True)
class Robust:
    """The answer once the mechanisms are allowed for, with a row on each of them."""

    rows: Sequence[MechanismRow]
    interference: Interference | None  # over all the structures that are allowed
    by_structure: Mapping[str, Interference | None]  # under each one alone, by its name


def _stands(structure: Structure, model: str) -> bool:
    return not any(structure.rejects(link) for link in structure.tests.tests if link[1] == model)


def _simplest(structures: Structures) -> Structure:
    """The one whose estimate is quoted: the plain one, unless a mechanism fits clearly better."""
    if structures.measured:
        return min(structures.measured, key=lambda x: x.best.aicc)
    return structures.best if structures.is_better_with_mechanism else structures.plain


def _joined(best: Interference, allowed: list[Interference]) -> Interference:
    """The best structure's estimate, with limits that hold those of all that are allowed."""
    return reduce(Interference.joined, allowed)._replace(estimate=best.estimate)


def _supports(structure: Structure, truth: Interference | None, winner: str) -> bool:
    """On a bridge the tests decide, since they follow the user's priors. Elsewhere the lead
    does."""
    ranking, bridge = structure.ranking, structure.contest.question.bridge
    if truth and bridge and {*structure.contest.contestants} <= bridge.places.keys():
        return winner in truth.nearest and _stands(structure, winner)
    return ranking.winner == winner and ranking.lead >= LEAST_LEAD and _stands(structure, winner)


def _deciding(
    structures: Structures,
    truths: Mapping[str, Interference | None],
    ruled_out: Mapping[Link, bool],
) -> tuple[Structure, Link | None] | None:
    """The mechanism that changes the plain answer most, and the test that it overturns."""
    if structures.measured:
        return _simplest(structures), None
    others, plain = [x for x in structures.allowed if x.mechanism], structures.plain
    rescues = [
        (structure, link)
        for link, is_out in ruled_out.items()
        if plain.rejects(link) and not is_out
        for structure in others
        if link in structure.tests.tests and not structure.rejects(link)
    ]
    if rescues:
        return min(rescues, key=lambda pair: pair[0].contest.filtered[pair[1][1]].aicc)
    if structures.needs_mechanism:
        return structures.best, None
    winner = plain.contest.ranking.winner
    if _supports(plain, truths[plain.name], winner):
        against = [x for x in others if not _supports(x, truths[x.name], winner)]
        return (min(against, key=lambda x: x.best.aicc), None) if against else None
    return None


def _estimate(structure: Structure, fitted: Fitted, name: str) -> float:
    """NaN if it rests on the edge of our search."""
    value, ends = fitted.parameters[name], fitted.task.given[name]
    return math.nan if not structure.given and any(is_at_end(value, x) for x in ends) else value


def _strength(structure: Structure, link: Link | None) -> tuple[float, Limits]:
    """Of the mechanism's first parameter: the values at which the rescued model stands, or else
    those that the best fit allows. A limit is NaN where it would be the edge of our search."""
    assert structure.mechanism
    name, rng = (
        next(iter(structure.mechanism.parameters)),
        structure.contest.question.rng("strength"),
    )
    if structure.given and not link:
        return structure.best.parameters[name], Limits(*structure.given)
    fitted, room = structure.best, float(chdtri(1, ALPHA)) / 2
    if link:
        test = structure.tests.tests[link]
        fitted, room = test.narrow, max(test.critical_gain() - test.gain, LEAST_ROOM)
    fitted, limits = profile(fitted, name, lambda _: np.array(room), rng)
    edges = [end if structure.given or end == 0 else math.nan for end in fitted.task.given[name]]
    return _estimate(structure, fitted, name), Limits(*np.where(np.isnan(limits), edges, limits))


def _row(structure: Structure, truth: Interference | None, structures: Structures) -> MechanismRow:
    mechanism, listed = structure.mechanism, structure.contest.question.listed
    row = MechanismRow(
        mechanism=structure.name,
        aicc=structure.best.aicc if structure.contest.filtered else math.nan,
        allowed=not (structures.needs_mechanism or structures.measured),
        is_given=bool(structure.given),
        is_measured=structure in structures.measured,
        winner=structure.ranking.winner,
        lead=structure.ranking.lead,
        standing=json.dumps([name for name in listed if _stands(structure, name)]),
    )
    if truth:
        row = replace(row, estimate=truth.estimate, low=truth.low, high=truth.high)
    if not mechanism:
        return row
    if given := structure.users_range.ranges:
        row = replace(row, given=json.dumps(given), given_p_value=structure.users_range.p_value)
    parameter = next(iter(mechanism.parameters))
    return replace(
        row,
        allowed=structure in structures.allowed,
        title=mechanism.title,
        phrase=mechanism.phrase,
        advice=mechanism.advice,
        parameter=parameter,
        strength=_estimate(structure, structure.best, parameter),
    )


def _as_deciding(row: MechanismRow, structure: Structure, link: Link | None) -> MechanismRow:
    strength, limits = _strength(structure, link)
    return replace(
        row,
        decides=True,
        rescues=link[1] if link else "",
        strength=strength,
        strength_low=limits.low,
        strength_high=limits.high,
    )


def across_structures(
    structures: Structures, ruled_out: Mapping[Link, bool], each: Mapper
) -> Robust:
    """m under each structure, and an interval that holds those of all that the data allow."""
    # A model that every structure rejects can still stand, by a check. Each interval then holds it.
    is_excluded = {
        link: is_out or not all(x.rejects(link) for x in structures.allowed)
        for link, is_out in ruled_out.items()
    }

    def located(structure: Structure) -> Interference | None:
        return locate_truth(structure.contest, structure.tests, is_excluded)

    every = [structures.plain, *structures.tried]
    truths = dict(zip((x.name for x in every), each(located, every, "Finding limits"), strict=True))
    rows = {x.name: _row(x, truths[x.name], structures) for x in every}
    if deciding := _deciding(structures, truths, ruled_out):
        structure, link = deciding
        rows[structure.name] = _as_deciding(rows[structure.name], structure, link)
    not_tried = [
        MechanismRow(mechanism=mechanism.name, title=mechanism.title, reason=reason)
        for mechanism, reason in structures.left_out.items()
    ]
    allowed = [*filter(None, (truths[x.name] for x in structures.allowed))]
    quoted = truths[_simplest(structures).name]
    return Robust(
        [*rows.values(), *not_tried], _joined(quoted, allowed) if quoted else None, truths
    )
