"""Whether any rival is right: each is tested against the wider models that contain it."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from predprey.fitting.effort import effort_level
from predprey.fitting.fit import Fit, run_fit
from predprey.inference.profile import ALPHA, likelihood_ratio_p, profile
from predprey.inference.refit import improve
from predprey.models.special_cases import NEARLY_ZERO, Bridge
from predprey.studies.data.contest import FILTER, Contest


class Interference(NamedTuple):
    model: str
    parameter: str
    estimate: float
    low: float
    high: float
    nearest: frozenset[str] = frozenset()  # the rivals to which the truth is clearly the nearest


def special_cases(contest: Contest) -> pd.DataFrame:
    """A row for each model inside a wider one."""

    def rows() -> Iterator[list[object]]:
        for (wide, narrow), values in contest.links.items():
            keys = (wide, FILTER), (narrow, FILTER)
            if all(contest.fits[key].status == "ok" for key in keys):
                gain = contest.fits[keys[1]].objective - contest.fits[keys[0]].objective
                tasks = [contest.tasks[key] for key in keys]
                further = max(1, tasks[0].unknowns - tasks[1].unknowns)
                p_value = likelihood_ratio_p(tasks[0], gain, further)
                place = ", ".join(f"{name} = {x:g}" for name, x in values.items())
                yield [narrow, wide, place, p_value, p_value < ALPHA]

    return pd.DataFrame(rows(), columns=["model", "wider_model", "where", "p_value", "rejected"])


def needed_wider_models(contest: Contest) -> set[str]:
    """Those that are not listed, but rule out all their special cases, the best listed model among
    them. Their estimates are then the ones to use."""
    best = min(contest.models, key=lambda name: contest.aicc(name, FILTER))
    return {
        wide
        for wide, own in special_cases(contest).groupby("wider_model")
        if wide not in contest.models and own["rejected"].all() and best in {*own["model"]}
    }


def _halfway_fits(contest: Contest, bridge: Bridge) -> dict[float, Fit]:
    """The wider model's fit halfway between each two neighbouring rivals, searched afresh."""
    key, name, fits = (bridge.model.name, FILTER), bridge.parameter, {}
    task = contest.tasks[key]
    low, high = task.given.get(name, (-math.inf, math.inf))
    for ends in itertools.pairwise(sorted(set(bridge.places.values()))):
        if low < (middle := sum(ends) / 2) < high:
            pinned = task.changed(given={**task.given, name: (middle, middle)})
            fit = run_fit(pinned, contest.rng("halfway"), effort_level(contest.question.effort))
            fits[middle] = improve(pinned, fit, [contest.fits[key].parameters])
    return {middle: fit for middle, fit in fits.items() if fit.status == "ok"}


def interference(contest: Contest) -> Interference | None:
    """The parameter that joins the rivals, by its profile likelihood. That can end at a rival's own
    value, as a posterior cannot, and it excludes just the rivals that their test rejects."""
    bridge = contest.bridge
    if not bridge or contest.fits[bridge.model.name, FILTER].status != "ok":
        return None
    key, name = (bridge.model.name, FILTER), bridge.parameter
    task, halfway = contest.tasks[key], _halfway_fits(contest, bridge)
    best = improve(task, contest.fits[key], [fit.parameters for fit in halfway.values()])
    best, limits = profile(task, best, contest.rng("profile"), [name])
    contest.fits[key] = best
    if name not in limits:  # the user's bounds fix it
        return None
    low, high = limits[name]
    if not bridge.model.is_positive(name) and name not in task.given:
        low = bridge.model.bounds[name][0] if math.isnan(low) else low
    pinned = halfway | {x: contest.fits[rival, FILTER] for rival, x in bridge.places.items()}
    chances = {
        place: likelihood_ratio_p(task, fit.objective - best.objective, 1)
        for place, fit in pinned.items()
        if fit.status == "ok"
    }
    # Each may lie in a valley of its own, which the profile missed.
    for place in (place for place, chance in chances.items() if chance >= ALPHA):
        low, high = min(low, place), max(high, place)
    estimate = best.parameters[name] if abs(best.parameters[name]) > 2 * NEARLY_ZERO else 0.0
    nearest = min(bridge.places.values(), key=lambda place: abs(place - estimate))
    is_clear = all(chances[middle] / 2 < ALPHA for middle in halfway)  # one-sided
    rivals = {rival for rival, place in bridge.places.items() if place == nearest and is_clear}
    return Interference(key[0], name, estimate, low, high, frozenset(rivals))
