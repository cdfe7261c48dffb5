"""The posterior of a fitted response, by the sampler, the priors and the rules of the time
series."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from predprey.fitting.priors import HALF_RANGE
from predprey.fitting.trials.descent import descend
from predprey.fitting.trials.task import TrialTask
from predprey.inference.allowed import Allowed, allowed_values
from predprey.inference.drawn import DRAWS, Drawn
from predprey.inference.intervals import Intervals
from predprey.inference.limits import Limits, central_limits_of_all
from predprey.inference.prior import Prior
from predprey.inference.prior_conflict import with_conflicts, without_conflicts
from predprey.inference.sampling.sampler import UNTIL_CONVERGED, Schedule, sample
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.likelihood import TrialLikelihood

# A response's posterior is near to normal, so its chains need less warm-up than a series'.
SHORT = Schedule((2, 2, 3), (64, 128), is_rough=True)
FULL = UNTIL_CONVERGED._replace(warm_up=(3, 3, 4, 6, 8))


def _prior(task: TrialTask) -> Prior:
    centres = task.centres.copy()
    deviations = np.full(len(task.names), math.nan)
    for j, normal in task.normal_priors.items():
        centres[j], deviations[j] = normal
    return Prior(centres, deviations, np.zeros(len(centres), dtype=bool))


def _typical_start(fitted: FittedResponse, prior: Prior) -> np.ndarray:
    """Return one start for the chains near the best fit, which may lie far out on a ridge."""
    task = fitted.task
    point = fitted.point[None]
    nearer = np.where(prior.is_given, point, task.off_the_flats(point)).clip(*task.space[:2])
    moved = tuple(compress(task.names, (nearer != point)[0]))
    descended = descend(task, nearer, held=moved[:1], uses_priors=True).points
    return np.where(prior.is_given, descended, task.off_the_flats(descended)).clip(*task.space[:2])


def prior_conflicts(fitted: FittedResponse) -> dict[str, float]:
    """Return the p of a conflict with the data, for each parameter with a prior of the user's.

    It is a likelihood-ratio test, by chi-square, of the best fit against the best at the nearer end
    of the prior's 95% range. An estimate inside that range has a p of about 1.
    """
    task = fitted.task
    p_values = {}
    for j, (mean, deviation) in task.normal_priors.items():
        point = fitted.point.copy()
        point[j] = np.clip(point[j], mean - HALF_RANGE * deviation, mean + HALF_RANGE * deviation)
        held = descend(task, point[None], held=(task.names[j],)).objectives[0]
        loss = held - task.law.constant(task.eaten).sum() - fitted.objective
        p_values[task.names[j]] = float(chdtrc(1, 2 * max(loss, 0)))
    return p_values


def without_contradicted_priors(fitted: FittedResponse) -> FittedResponse:
    """Return the same fit, with its task rid of the priors that the data contradict.

    It is for a test, in which such a prior would rule out whatever model it suits least.
    """
    priors = without_conflicts(fitted.task.priors, prior_conflicts(fitted))
    if priors == fitted.task.priors:
        return fitted
    task = replace(fitted.task, priors=priors)
    return replace(fitted, task=task, point=task.point(fitted.parameters))


@dataclass(frozen=True)
class ResponsePosterior(Intervals):
    """The posterior of a response fitted to feeding trials, from which its intervals come."""

    fitted: FittedResponse
    points: np.ndarray  # by chain, draw and coordinate
    seed: int  # of the profiles

    @classmethod
    def of(
        cls, fitted: FittedResponse, rng: np.random.Generator, is_full: bool
    ) -> "ResponsePosterior":
        """Return the posterior of this fit, by sampling it.

        If `is_full`, the chains run until they converge or reach their greatest length. Otherwise
        they stop once they roughly agree.
        """
        prior = _prior(fitted.task)
        likelihood = TrialLikelihood(fitted.task)
        start = _typical_start(fitted, prior)
        points = sample(likelihood, prior, start, rng, FULL if is_full else SHORT)
        return cls(fitted, points, int(rng.integers(2**32)))

    @property
    def names(self) -> tuple[str, ...]:
        """The names of all unknowns, fixed ones too, in the order of the coordinates."""
        return self.fitted.task.names

    @property
    def estimates(self) -> Mapping[str, float]:
        """The best fit's values by name."""
        return self.fitted.parameters

    @cached_property
    def _rows(self) -> np.ndarray:
        return self.fitted.task.values(np.concatenate(self.points))

    @cached_property
    def draws(self) -> Mapping[str, np.ndarray]:
        """The draws of each free unknown in the user's units, with the shape (chains, draws)."""
        every = self.named(self._rows.reshape(self.points.shape))
        return {name: every[name] for name in compress(self.names, self.fitted.task.is_free)}

    @cached_property
    def informed(self) -> frozenset[str]:
        """The names of the unknowns that have a prior of the user's."""
        return frozenset(self.names[j] for j in self.fitted.task.normal_priors)

    def central(self, level: float) -> dict[str, Limits]:
        """Return each free unknown's equal-tailed interval, with NaN where no limit is set."""
        task = self.fitted.task
        points = np.concatenate(self.points)
        box = np.array(task.space[:2])
        by_coordinate = central_limits_of_all(_prior(task), box, points, self._rows, level)
        return {
            name: ends
            for name, ends in zip(self.names, by_coordinate, strict=True)
            if name in self.draws
        }

    def find_allowed(self, is_walked: np.ndarray, level: float) -> Allowed:
        """Return the values that the likelihood, weighed by the user's priors, does not reject.

        The profiles start from the best fit and each chain's last draw.
        """
        task = self.fitted.task
        rng = np.random.default_rng(self.seed)
        known = task.values(np.vstack([self.fitted.point, self.points[:, -1]]))
        return allowed_values(TrialLikelihood(task), known, self._rows, is_walked, level, rng)

    def table(self, level: float | None) -> pd.DataFrame:
        """Return a row for each free unknown, with its interval and any conflict with its prior.

        The columns are those of a time series' parameters (docs/parameters.md).
        """
        conflicts = prior_conflicts(self.fitted)
        priors = self.fitted.task.priors
        return with_conflicts(super().table(level), priors, conflicts)

    def drawn(self, level: float | None, rng: np.random.Generator, count: int = DRAWS) -> Drawn:
        """Return the best fit, `count` draws and the allowed values, to derive results from."""
        best = pd.Series(self.estimates)
        draws = rng.choice(self._rows, count)
        return Drawn.of_rows(best, [draws], self.allowed, level, bool(self.informed))
