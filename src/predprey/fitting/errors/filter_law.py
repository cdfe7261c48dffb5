"""A law of observation error for the filter: how a count arises, and what it says of the truth.

Under every law the true log abundance first gains a normal error, of variance log(1 + CV^2). The
filter predicts that sum with a `mean` and a `variance`, and the law takes it from there.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from predprey.kernels.lanes import Lanes
from predprey.models.model import Model
from predprey.series.series import Series

PROCESS_NOISE, OBSERVATION_CV = NOISES = "process_noise", "observation_cv"


class Term(NamedTuple):
    """A value and its derivatives by the prediction."""

    value: Lanes
    by_mean: Lanes
    by_variance: Lanes


class Evidence(NamedTuple):
    cost: Term  # -2 log(likelihood) - log(2 pi)
    pull: Term  # the log-likelihood's slope by the mean
    weight: Term  # its curvature, with a positive sign


# Compiled. Takes the mean, the variance, the count's log in the search's units, and the count in
# the user's units. A count under the limit comes as 0, with the log of half that limit.
Weigh = Callable[[Lanes, Lanes, float, float], Evidence]


def cv_of(species: str) -> str:
    return f"{OBSERVATION_CV}[{species}]"


def all_noise_names(model: Model) -> tuple[str, ...]:
    return (*NOISES, *map(cv_of, model.species))


def pooled_cv(cvs: np.ndarray) -> np.ndarray:
    """The root mean square over the species, which are the last axis."""
    return np.sqrt(np.mean(np.square(cvs), axis=-1))


@dataclass(frozen=True)
class FilterLaw:
    weigh: Weigh
    is_by_species: bool  # whether each species has a CV of its own
    meaning: str  # completes "The counting errors are taken as ..."
    # The counts that are written down, from the abundances with their lognormal errors.
    record: Callable[[np.ndarray, np.random.Generator], np.ndarray] = lambda values, _: values
    # The series as this law reads it. Raises ValueError for one that cannot have arisen under it.
    read: Callable[[Series], Series] = lambda series: series
    # What recording adds to the variance of a log count, at that count.
    added_variance: Callable[[np.ndarray], np.ndarray] = np.zeros_like
    # What -log(likelihood) lacks to be that of the counts themselves, from their logs.
    change_of_scale: Callable[[np.ndarray], float] = lambda logs: float(logs.sum())

    @property
    def adds_scatter(self) -> bool:
        return bool(self.added_variance(np.ones(1)).any())

    def cv_names(self, model: Model) -> tuple[str, ...]:
        return tuple(map(cv_of, model.species)) if self.is_by_species else (OBSERVATION_CV,)

    def noise_names(self, model: Model) -> tuple[str, ...]:
        return (PROCESS_NOISE, *self.cv_names(model))
