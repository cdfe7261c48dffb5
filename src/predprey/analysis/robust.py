"""What holds under every structure that the data allow, and what hangs on one of them."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd
from scipy.special import chdtri

from predprey.analysis.mechanism_fits import is_at_end
from predprey.analysis.structures import Structure, Structures
from predprey.analysis.wider import Interference, Link, locate_truth
from predprey.inference import ALPHA, Mapper
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.fitted import Fitted
from predprey.inference.limits import Limits
from predprey.inference.profile import profile

COLUMNS = [
    *("mechanism", "title", "estimate", "low", "high", "aicc", "allowed", "winner", "lead"),
    *("standing", "parameter", "strength", "strength_low", "strength_high"),
    *("decides", "rescues", "is_given", "is_measured", "phrase", "advice", "reason"),
    *("given", "given_p_value"),
]
_TRUTH = ("estimate", "low", "high")
LEAST_ROOM = 0.1  # in log-likelihood, for a range around a fit that only just stands


@dataclass(frozen=True)
class Robust:
    table: pd.DataFrame  # docs/mechanisms.md has its columns
    interference: Interference | None  # over all the structures that are allowed


def _stands(structure: Structure, model: str) -> bool:
    return not any(structure.rejects(link) for link in structure.tests.tests if link[1] == model)


def _simplest(found: Structures) -> Structure:
    """The one whose estimate is quoted: the plain one, unless a mechanism fits clearly better."""
    if found.measured:
        return min(found.measured, key=lambda x: x.best.aicc)
    is_better = found.tried and found.best.best.aicc < found.plain.best.aicc - LEAST_LEAD
    return found.best if is_better else found.plain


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
    found: Structures, truths: Mapping[str, Interference | None], ruled_out: Mapping[Link, bool]
) -> tuple[Structure, Link | None] | None:
    """The mechanism that changes the plain answer most, and the test that it overturns."""
    if found.measured:
        return _simplest(found), None
    others, plain = [x for x in found.allowed if x.mechanism], found.plain
    rescues = [
        (structure, link)
        for link, is_out in ruled_out.items()
        if plain.rejects(link) and not is_out
        for structure in others
        if link in structure.tests.tests and not structure.rejects(link)
    ]
    if rescues:
        return min(rescues, key=lambda pair: pair[0].contest.filtered[pair[1][1]].aicc)
    if found.needs_mechanism:
        return found.best, None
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


def _row(structure: Structure, truth: Interference | None, found: Structures) -> dict[str, object]:
    mechanism, listed = structure.mechanism, structure.contest.question.listed
    row: dict[str, object] = {
        "mechanism": structure.name,
        **{name: getattr(truth, name, math.nan) for name in _TRUTH},
        "aicc": structure.best.aicc if structure.contest.filtered else math.nan,
        "allowed": structure in found.allowed
        if structure.mechanism
        else not (found.needs_mechanism or found.measured),
        "is_given": bool(structure.given),
        "is_measured": structure in found.measured,
        "winner": structure.ranking.winner,
        "lead": structure.ranking.lead,
        "standing": json.dumps([name for name in listed if _stands(structure, name)]),
        "decides": False,
    }
    if mechanism:
        name = next(iter(mechanism.parameters))
        row |= mechanism.model_dump(include={"title", "phrase", "advice"})
        row |= {"parameter": name, "strength": _estimate(structure, structure.best, name)}
        if given := structure.users_range.ranges:
            row |= {"given": json.dumps(given), "given_p_value": structure.users_range.p_value}
    return row


def across_structures(found: Structures, ruled_out: Mapping[Link, bool], each: Mapper) -> Robust:
    # A model that every structure rejects can still stand, by a check. Each interval then holds it.
    is_excluded = {
        link: is_out or not all(x.rejects(link) for x in found.allowed)
        for link, is_out in ruled_out.items()
    }

    def located(structure: Structure) -> Interference | None:
        return locate_truth(structure.contest, structure.tests, is_excluded)

    every = [found.plain, *found.tried]
    truths = dict(zip((x.name for x in every), each(located, every, "Finding limits"), strict=True))
    rows = {x.name: _row(x, truths[x.name], found) for x in every}
    if deciding := _deciding(found, truths, ruled_out):
        structure, link = deciding
        strength, (low, high) = _strength(structure, link)
        rows[structure.name] |= {"decides": True, "rescues": link[1] if link else ""}
        rows[structure.name] |= {"strength": strength, "strength_low": low, "strength_high": high}
    for mechanism, reason in found.left_out.items():
        labels = {"mechanism": mechanism.name, "title": mechanism.title, "reason": reason}
        rows[mechanism.name] = {**labels, "allowed": False, "decides": False}
    allowed, best = (
        [*filter(None, (truths[x.name] for x in found.allowed))],
        truths[_simplest(found).name],
    )
    return Robust(
        pd.DataFrame(rows.values()).reindex(columns=COLUMNS),
        _joined(best, allowed) if best else None,
    )
