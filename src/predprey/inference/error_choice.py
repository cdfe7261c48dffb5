"""Choosing the law of observation error from the data."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from predprey.fitting.errors.names import BY_SPECIES, COUNTS, DEFAULT
from predprey.fitting.task import TooFewCounts
from predprey.inference.fitted import Fitted
from predprey.series.series import Series, is_whole, zeros_are_counts

POISSON_MATTERS = 100  # at larger counts, Poisson's scatter is a CV of under 0.1
LEAST_GAIN = 2.0  # in AICc, for leaving the shared law


def candidate_laws(series: Series) -> list[str]:
    """They all see the same values, so their likelihoods can be compared."""
    if not series.limit and zeros_are_counts(series.as_recorded):
        return [COUNTS]
    names = [DEFAULT]
    if np.isfinite(series.abundances).any(axis=0).sum() > 1:
        names.append(BY_SPECIES)
    is_small = 0 < np.nanmin(series.as_recorded) < POISSON_MATTERS
    if is_small and is_whole(series.as_recorded) and not series.limit:
        names.append(COUNTS)
    return names


def _aicc_of_counts(fitted: Fitted) -> float:
    """Of the counts themselves, and not of their logs."""
    task = fitted.task
    return fitted.aicc + 2 * task.law.change_of_scale(task.predicted_logs)


def choose_law(series: Series, fits_under: Callable[[str], Iterable[Fitted]]) -> str:
    """The law under which the best model has the lowest AICc."""
    names = candidate_laws(series)

    def score(name: str) -> float:
        try:
            scores = [_aicc_of_counts(fitted) for fitted in fits_under(name) if fitted.is_ok]
        except TooFewCounts:
            return math.inf
        return min(scores, default=math.inf) + (0 if name == DEFAULT else LEAST_GAIN)

    return min(names, key=score) if len(names) > 1 else names[0]
