"""A response fitted to feeding trials."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np
from scipy.special import fdtrc

from predprey.fitting.fit import ON_BOUND
from predprey.fitting.trials.descent import ROUGH, descend, level_slopes
from predprey.fitting.trials.task import TrialTask
from predprey.inference.aicc import corrected_deviance
from predprey.inference.refit import Estimates

STARTS = 10
START_SPREAD = 1.5  # in logs, about the typical sizes
NEAR_BOUND = math.log(100)  # a flat likelihood leaves an estimate anywhere this near the box's edge


@dataclass(frozen=True)
class FittedResponse:
    """A functional response fitted to feeding trials by maximum likelihood.

    `point` has the estimates in the search's coordinates, in the order of `task.names`.
    """

    task: TrialTask
    point: np.ndarray
    objective: float  # the negative log-likelihood, and infinite for a fit that failed

    @classmethod
    def near(cls, task: TrialTask, starts: np.ndarray) -> "FittedResponse":
        """Return the best fit that descents reach from `starts`, which are rows of coordinates."""
        rough = descend(task, starts, precision=ROUGH)
        points, objectives = descend(task, rough.points[[rough.objectives.argmin()]])
        return cls(task, points[0], float(objectives[0] - task.law.constant(task.eaten).sum()))

    @classmethod
    def search(cls, task: TrialTask, rng: np.random.Generator) -> "FittedResponse":
        """Return the best fit that descents reach from the typical sizes and random starts."""
        low, high = task.space[:2]
        starts = task.centres + START_SPREAD * rng.standard_normal((STARTS, len(low)))
        starts[0] = task.centres
        # Exponents begin in the lower half of their range, where real ones lie.
        return cls.near(
            task,
            np.where(np.isnan(starts), rng.uniform(low, (low + high) / 2, starts.shape), starts),
        )

    def improved(self, hints: Sequence[Estimates]) -> "FittedResponse":
        """Return this fit, or a better one if a descent from it or from the `hints` finds one."""
        refitted = self.near(self.task, np.array([self.point, *map(self.task.point, hints)]))
        return refitted if refitted.objective < self.objective else self

    @property
    def is_ok(self) -> bool:
        """Whether the fit succeeded, so that its likelihood is finite."""
        return math.isfinite(self.objective)

    @cached_property
    def parameters(self) -> dict[str, float]:
        """The estimates by name, in the user's units, with the size of any fitted scatter."""
        return dict(zip(self.task.names, self.task.values(self.point).tolist(), strict=True))

    @property
    def on_bound(self) -> list[str]:
        """The names of the free unknowns whose estimate lies at an edge of the search.

        One that is very far from its typical size counts if it lies within NEAR_BOUND of an edge.
        """
        task = self.task
        low, high = task.space[:2]
        is_far = np.abs(self.point - task.centres) > 2 * NEAR_BOUND
        margins = np.where(is_far, NEAR_BOUND, ON_BOUND)
        is_there = np.minimum(self.point - low, high - self.point) < margins
        return [*compress(task.names, is_there & task.is_free)]

    @property
    def aicc(self) -> float:
        """Akaike's criterion corrected for few trials, or NaN for a fit that failed."""
        return float(self.aicc_of(self.objective)) if self.is_ok else math.nan

    def aicc_of(self, objectives: np.ndarray | float) -> np.ndarray:
        """Return the AICc that this response would have at each negative log-likelihood given."""
        return np.asarray(
            corrected_deviance(2 * objectives, self.task.unknowns, self.task.eaten.size)
        )

    @cached_property
    def _levels(self) -> np.ndarray:
        return self.task.levels(self.task.values(self.point[None]))

    @property
    def expected(self) -> np.ndarray:
        """The number of prey that the fit expects to be eaten in each trial."""
        return self.task.law.mean(self._levels)[0][0, self.task.law.places]

    def residuals(self, size: float | None = None) -> np.ndarray:
        """Return each trial's Pearson residual, (eaten - expected) / standard deviation.

        The standard deviation is that under the fitted scatter, or under one of this `size`.
        """
        sizes = self.task.sizes(self.point[None]) if size is None else np.array([[size]])
        variances = self.task.law.variance(self._levels, sizes)[0, self.task.law.places]
        return (self.task.eaten[0] - self.expected) / np.sqrt(variances)

    @property
    def dispersion(self) -> float:
        """Pearson's X² per degree of freedom, against plain binomial or Poisson errors.

        It is near 1 if those errors suffice, and larger if the trials scatter more.
        """
        fitted = self.task.unknowns
        if self.task.law.form:
            fitted -= 1  # the size of the scatter plays no part in these residuals
        return float((self.residuals(0.0) ** 2).sum() / max(self.task.eaten.size - fitted, 1))

    @cached_property
    def _slopes_and_weights(self) -> tuple[np.ndarray, np.ndarray]:
        """The design and weights of the linear regression that the fit is near its optimum.

        Both have a row for each trial.
        """
        task = self.task
        law = task.law
        point = self.point[None]
        slopes = level_slopes(task, point, self._levels, np.flatnonzero(task.is_free))
        weights = law.mean(self._levels)[1] / np.sqrt(law.variance(self._levels, task.sizes(point)))
        return slopes[0, law.places], weights[0, law.places, None]

    def leverages(self) -> np.ndarray:
        """Return how far each trial pulls the fit to itself, from 0 to 1.

        These are the diagonal of the hat matrix, for the fit made linear about its optimum.
        """
        design = np.multiply(*self._slopes_and_weights)
        return (design * np.linalg.pinv(design, rcond=1e-6).T).sum(axis=1)

    def pattern_p_value(self) -> float:
        """Return a rough p for a pattern in the residuals that the parameters cannot take up.

        It is the F test of a weighted regression of the residuals. The added terms are a quadratic
        in the logs of the prey and the predators, the log of the duration, and whether a trial is a
        control. The p is NaN if the trials leave no degree of freedom for the test.
        """
        task = self.task
        is_control = task.trials.is_control
        predators = np.where(is_control, 1, task.trials.predators).tolist()
        logs = np.log([task.trials.offered, predators, task.trials.duration])
        prey, predators, duration = logs - logs.mean(axis=1, keepdims=True)
        terms = [prey**0, prey, prey**2, predators, predators**2, prey * predators, duration]
        slopes, weights = self._slopes_and_weights
        residuals = self.residuals()
        left = []
        ranks = []
        for design in slopes, np.column_stack([slopes, *terms, is_control]):
            weighted = design * weights
            solution, _, rank, _ = np.linalg.lstsq(weighted, residuals, rcond=1e-4)
            left.append(((residuals - weighted @ solution) ** 2).sum())
            ranks.append(rank)
        further = ranks[1] - ranks[0]
        spare = len(residuals) - ranks[1]
        if min(further, spare) < 1 or not left[1]:
            return math.nan
        return float(fdtrc(further, spare, max(left[0] - left[1], 0) / further / (left[1] / spare)))

    def simulated(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Return numbers eaten that are simulated from the fit, with the shape (count, trials)."""
        levels = self._levels.repeat(count, axis=0)
        sizes = self.task.sizes(self.point[None])
        return self.task.law.draw(levels, sizes, rng).astype(float)
