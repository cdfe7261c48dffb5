"""Whether any rival is right: each is tested against the wider models that contain it."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from predprey.analysis.contest import Contest, Key
from predprey.analysis.question import FILTER
from predprey.inference import ALPHA
from predprey.inference.fitted import Fitted
from predprey.inference.profile import Limits, likelihood_ratio_p, profile
from predprey.models.special_cases import NEARLY_ZERO, Bridge


class Interference(NamedTuple):
    """The wider model's parameter that leads from one rival to another."""

    model: str
    parameter: str
    estimate: float
    low: float
    high: float
    nearest: frozenset[str] = frozenset()  # the rivals to which the truth is clearly the nearest


def special_cases(contest: Contest) -> pd.DataFrame:
    """A row for each model inside a wider one, with the ratio of their likelihoods as a test."""
    fits, rows = contest.filtered, []
    for (wide, narrow), values in contest.question.links.items():
        if wide in fits and narrow in fits:
            gain = fits[narrow].objective - fits[wide].objective
            further = max(1, fits[wide].task.unknowns - fits[narrow].task.unknowns)
            p_value = likelihood_ratio_p(fits[wide].task, gain, further)
            place = ", ".join(f"{name} = {x:g}" for name, x in values.items())
            rows.append([narrow, wide, place, p_value, p_value < ALPHA])
    return pd.DataFrame(rows, columns=["model", "wider_model", "where", "p_value", "rejected"])


def needed_wider_models(contest: Contest) -> set[str]:
    """Those that are not listed, but rule out all their special cases, the best listed model among
    them. Their estimates are then the ones to use."""
    best, listed = contest.best_listed(FILTER), contest.question.listed
    return {
        wide
        for wide, cases in special_cases(contest).groupby("wider_model")
        if wide not in listed and cases["rejected"].all() and best in {*cases["model"]}
    }


def _halfway_fits(contest: Contest, bridge: Bridge) -> dict[float, Fitted]:
    """The wider model's fit halfway between each two neighbouring rivals, searched afresh."""
    question, wider, fits = contest.question, contest.filtered[bridge.model.name], {}
    low, high = wider.task.given.get(bridge.parameter, (-math.inf, math.inf))
    for ends in itertools.pairwise(sorted(set(bridge.places.values()))):
        if low < (middle := sum(ends) / 2) < high:
            task = replace(
                wider.task, given={**wider.task.given, bridge.parameter: (middle, middle)}
            )
            found = Fitted.search(task, question.rng("halfway"), question.options.effort_level)
            fits[middle] = found.improved([wider.parameters])
    return {middle: fitted for middle, fitted in fits.items() if fitted.is_ok}


def _interference(
    contest: Contest, bridge: Bridge, halfway: dict[float, Fitted], limits: Limits
) -> Interference:
    fits, name, (low, high) = contest.filtered, bridge.parameter, limits
    best = fits[bridge.model.name]
    if math.isnan(low) and not bridge.model.is_positive(name) and name not in best.task.given:
        low = bridge.model.bounds[name][0]
    pinned = halfway | {place: fits[x] for x, place in bridge.places.items() if x in fits}
    chances = {
        place: likelihood_ratio_p(best.task, fitted.objective - best.objective, 1)
        for place, fitted in pinned.items()
    }
    # Each may lie in a valley of its own, which the profile missed.
    for place in (place for place, chance in chances.items() if chance >= ALPHA):
        low, high = min(low, place), max(high, place)
    estimate = best.parameters[name] if abs(best.parameters[name]) > 2 * NEARLY_ZERO else 0.0
    nearest = min(bridge.places.values(), key=lambda place: abs(place - estimate))
    is_clear = all(chances[middle] / 2 < ALPHA for middle in halfway)  # one-sided
    rivals = {rival for rival, place in bridge.places.items() if place == nearest and is_clear}
    return Interference(bridge.model.name, name, estimate, low, high, frozenset(rivals))


def locate_truth(contest: Contest) -> tuple[Contest, Interference | None]:
    """The parameter that joins the rivals, by its profile likelihood. That can end at a rival's own
    value, as a posterior cannot, and it excludes just the rivals that their test rejects. A better
    optimum met on the way replaces the wider model's fit."""
    bridge = contest.question.bridge
    if not bridge or (wider := bridge.model.name) not in contest.filtered:
        return contest, None
    halfway = _halfway_fits(contest, bridge)
    best = contest.filtered[wider].improved([fitted.parameters for fitted in halfway.values()])
    best, limits = profile(best, contest.question.rng("profile"), [bridge.parameter])
    contest = contest.with_fits({Key(wider, FILTER): best})
    if not limits:  # the user's bounds fix it
        return contest, None
    return contest, _interference(contest, bridge, halfway, limits[bridge.parameter])
