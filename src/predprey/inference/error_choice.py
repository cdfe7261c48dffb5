"""Choosing from the data the law of observation error, and whether species share a process
noise."""

import itertools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.names import AUTO, BY_SPECIES, COUNTS, DEFAULT
from predprey.inference.fitted import Fitted
from predprey.models.failures import TooFewCounts
from predprey.series.series import Series, is_whole, zeros_are_counts

CHOICE_EFFORT = 2.0  # at most, of the fits that choose the laws
POISSON_MATTERS = 100  # at larger counts, Poisson's scatter is a CV of under 0.1
# In AICc, for leaving the shared law, and again for leaving the shared process noise.
LEAST_GAIN = 2.0


class Laws(NamedTuple):
    """A value for each of the options `errors` and `process_errors`."""

    errors: str
    process_errors: str


def candidate_laws(series: Series) -> list[str]:
    """Return the names of the laws of observation error that `auto` tries on this series.

    Zeros that are real counts allow only the law of counts. Otherwise the shared law is tried, with
    one CV for each species if several were counted, and the law of counts if the values are whole
    and some are small. All see the same values, so their likelihoods can be compared.
    """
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
    """Return the AICc of the counts themselves, and not of their logs, so that laws compare."""
    task = fitted.task
    volumes = task.series.experiment.volumes
    logs = task.loss.process.matched_logs(task.series, task.horizon) + np.log(volumes)
    return fitted.aicc + 2 * task.law.change_of_scale(logs[np.isfinite(logs)])


def choose_laws(
    series: Series, asked: Laws, fits_under: Callable[[Laws], Iterable[Fitted]]
) -> Laws:
    """Return the `asked` laws, with each `auto` replaced by the law that suits the data best.

    `fits_under` fits the models under one pair of laws. The pair whose best model has the lowest
    AICc wins, after a penalty of LEAST_GAIN for each law that is not the default.
    """
    errors = candidate_laws(series) if asked.errors == AUTO else [asked.errors]
    process = [asked.process_errors]
    if asked.process_errors == AUTO:
        process = [DEFAULT]
        if np.isfinite(series.abundances).any(axis=0).sum() > 1:
            process.append(BY_SPECIES)
    candidates = [*map(Laws._make, itertools.product(errors, process))]

    def score(laws: Laws) -> float:
        try:
            scores = [_aicc_of_counts(fitted) for fitted in fits_under(laws) if fitted.is_ok]
        except TooFewCounts:
            return math.inf
        return min(scores, default=math.inf) + LEAST_GAIN * sum(name != DEFAULT for name in laws)

    return min(candidates, key=score) if len(candidates) > 1 else candidates[0]
