"""Choosing the law of observation error from the data."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from predprey.fitting.errors.names import BY_SPECIES, COUNTS, DEFAULT
from predprey.fitting.fit import Fit
from predprey.fitting.task import Task, TooFewCounts
from predprey.inference.selection import corrected_deviance
from predprey.series.series import Series, is_whole, zeros_are_counts

POISSON_MATTERS = 100  # at larger counts, Poisson's scatter is a CV of under 0.1
LEAST_GAIN = 2.0  # in AICc, for leaving the shared law


def candidate_laws(series: Series) -> list[str]:
    """They all see the same values, so their likelihoods can be compared."""
    if not series.limit and zeros_are_counts(series.as_recorded):
        return [COUNTS]
    may_be_counts = (
        not series.limit
        and is_whole(series.as_recorded)
        and 0 < np.nanmin(series.as_recorded) < POISSON_MATTERS
    )
    has_several = np.isfinite(series.abundances).any(axis=0).sum() > 1
    return [DEFAULT, *[BY_SPECIES] * bool(has_several), *[COUNTS] * bool(may_be_counts)]


def _aicc(task: Task, fit: Fit) -> float:
    """Of the counts themselves, and not of their logs."""
    if fit.status != "ok":
        return math.inf
    deviance = 2 * (fit.objective + task.errors.change_of_scale(task.predicted_logs))
    return corrected_deviance(deviance, task.unknowns, len(task.predicted_logs))


def choose_law(series: Series, fits_under: Callable[[str], Sequence[tuple[Task, Fit]]]) -> str:
    """The law under which the best model has the lowest AICc."""
    names = candidate_laws(series)

    def score(name: str) -> float:
        try:
            return min(_aicc(*pair) for pair in fits_under(name)) + LEAST_GAIN * (name != DEFAULT)
        except TooFewCounts:
            return math.inf

    return min(names, key=score) if len(names) > 1 else names[0]
