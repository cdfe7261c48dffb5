"""Trials that lie far from the others, as after a slip of the pen.

Such a trial pulls the fit to itself, and inflates the scatter, so its own residual can look
harmless. Each suspect is therefore tested by a fit without it: the likelihood ratio for giving that
trial a mean of its own (Cook & Weisberg 1982), at 5% divided by the number of trials.
"""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from predprey.inference import ALPHA
from predprey.inference.trials.fitted import FittedResponse
from predprey.series.trials import Conditions, Trials

MOST_FAR_ROWS = 3
SUSPECTS, LEVERS = 4, 2  # trials that are tested for their residual, and for their pull on the fit
SPARE_TRIALS = 6  # beyond the unknowns, for the others to say what to expect
MOST_LONE_SHARE = 0.1  # of the trials, for a column to have values that were set by design
FAR_FACTOR = 5.0  # beyond all other values of a column
LEVELS = np.linspace(-35, 28, 1261)  # every mean that a law can have


class FarRow(NamedTuple):
    """A trial that lies far out."""

    place: int  # among the trials
    expected: float  # prey eaten, by the fit to the others
    p_value: float  # that any of so many trials lies as far out
    lone: str  # the column in which its value looks like a slip, if any


def _lone_places(values: np.ndarray) -> list[int]:
    """Those of values that stand alone: far beyond all others, or a tenfold off a value that
    recurs, where nearly all do."""
    counts = Counter(values[values > 0].round(9).tolist())
    lone, ordered = [x for x, count in counts.items() if count == 1], sorted(counts)
    if len(ordered) < 2:
        return []
    found = {ordered[0]} if FAR_FACTOR * ordered[0] < ordered[1] else set()
    found |= {ordered[-1]} if ordered[-1] > FAR_FACTOR * ordered[-2] else set()
    if len(lone) <= MOST_LONE_SHARE * len(values):
        found |= {x for x in lone if max(counts[round(x * 10, 9)], counts[round(x / 10, 9)]) > 1}
    return np.flatnonzero(np.isin(values.round(9), [*found.intersection(lone)])).tolist()


def _lone_values(trials: Trials) -> dict[int, str]:
    columns = "offered", "predators", "duration"
    return {i: name for name in columns for i in _lone_places(np.array(getattr(trials, name)))}


def _suspects(fitted: FittedResponse) -> list[int]:
    leverages = fitted.leverages().clip(0, 0.999)
    sizes = np.abs(fitted.residuals()) / np.sqrt(1 - leverages)
    return [*np.argsort(-sizes)[:SUSPECTS].tolist(), *np.argsort(-leverages)[:LEVERS].tolist()]


def _without(fitted: FittedResponse, place: int) -> FittedResponse | None:
    """None if a treatment would be left without trials."""
    trials = fitted.task.trials
    others = trials.only(np.arange(len(trials.eaten)) != place)
    if {*others.labels} != {*trials.labels}:
        return None
    task = replace(fitted.task, trials=others)
    start = task.point(fitted.parameters)[None]
    refit = FittedResponse.near(task, np.vstack([start, task.off_the_flats(start), task.point({})]))
    return refit if refit.is_ok else None


def _tested(fitted: FittedResponse, others: FittedResponse, place: int) -> tuple[float, float]:
    """What the others lead one to expect of this trial, and its p."""
    trials, task, point = fitted.task.trials, others.task, others.point[None]
    run = task.trials.labels.index(trials.runs[place]) if trials.runs[place] in trials.labels else 0
    values = trials.offered[place], trials.predators[place], trials.duration[place], run
    at = Conditions(*(np.array([x]) for x in values))
    law, eaten = task.law_at(at, np.zeros(1, int)), np.array([[trials.eaten[place]]])
    expected = law.mean(task.levels(task.values(point), at))[0].item()
    with np.errstate(all="ignore"):
        at_best = np.nanmax(law.log_likelihoods(LEVELS[:, None], task.sizes(point), eaten))
    gain = fitted.objective - others.objective + at_best + law.constant(eaten).item()
    return expected, min(float(chdtrc(1, 2 * max(gain, 0))) * len(trials.eaten), 1.0)


def far_rows(fitted: FittedResponse) -> list[FarRow]:
    """The trials that lie far out. The worst is set aside and the others are tested again, since
    one can hide another."""
    found, places = list[FarRow](), list(range(len(fitted.task.trials.eaten)))
    while len(found) < MOST_FAR_ROWS and len(places) > fitted.task.unknowns + SPARE_TRIALS:
        lone, far = _lone_values(fitted.task.trials), []
        for place in dict.fromkeys([*[*lone][:SUSPECTS], *_suspects(fitted)]):
            if others := _without(fitted, place):
                row = FarRow(place, *_tested(fitted, others, place), lone.get(place, ""))
                far += [(row, others)] if row.lone or row.p_value <= ALPHA else []
        if not far:
            break
        row, fitted = min(far, key=lambda pair: pair[0].p_value)
        found.append(row._replace(place=places.pop(row.place)))
    return found
