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
    task: TrialTask
    point: np.ndarray
    objective: float  # the negative log-likelihood, and infinite for a fit that failed

    @classmethod
    def near(cls, task: TrialTask, starts: np.ndarray) -> "FittedResponse":
        rough = descend(task, starts, precision=ROUGH)
        points, objectives = descend(task, rough.points[[rough.objectives.argmin()]])
        return cls(task, points[0], float(objectives[0] - task.law.constant(task.eaten).sum()))

    @classmethod
    def search(cls, task: TrialTask, rng: np.random.Generator) -> "FittedResponse":
        low, high = task.space[:2]
        starts = task.centres + START_SPREAD * rng.standard_normal((STARTS, len(low)))
        starts[0] = task.centres
        # Exponents begin in the lower half of their range, where real ones lie.
        return cls.near(
            task,
            np.where(np.isnan(starts), rng.uniform(low, (low + high) / 2, starts.shape), starts),
        )

    def improved(self, hints: Sequence[Estimates]) -> "FittedResponse":
        refitted = self.near(self.task, np.array([self.point, *map(self.task.point, hints)]))
        return refitted if refitted.objective < self.objective else self

    @property
    def is_ok(self) -> bool:
        return math.isfinite(self.objective)

    @cached_property
    def parameters(self) -> dict[str, float]:
        return dict(zip(self.task.names, self.task.values(self.point).tolist(), strict=True))

    @property
    def on_bound(self) -> list[str]:
        task = self.task
        low, high = task.space[:2]
        is_far = np.abs(self.point - task.centres) > 2 * NEAR_BOUND
        margins = np.where(is_far, NEAR_BOUND, ON_BOUND)
        is_there = np.minimum(self.point - low, high - self.point) < margins
        return [*compress(task.names, is_there & task.is_free)]

    @property
    def aicc(self) -> float:
        return float(self.aicc_of(self.objective)) if self.is_ok else math.nan

    def aicc_of(self, objectives: np.ndarray | float) -> np.ndarray:
        return np.asarray(
            corrected_deviance(2 * objectives, self.task.unknowns, self.task.eaten.size)
        )

    @cached_property
    def _levels(self) -> np.ndarray:
        return self.task.levels(self.task.values(self.point[None]))

    @property
    def expected(self) -> np.ndarray:
        return self.task.law.mean(self._levels)[0][0, self.task.law.places]

    def residuals(self, size: float | None = None) -> np.ndarray:
        """Pearson's, under the fitted scatter or one of this `size`."""
        sizes = self.task.sizes(self.point[None]) if size is None else np.array([[size]])
        variances = self.task.law.variance(self._levels, sizes)[0, self.task.law.places]
        return (self.task.eaten[0] - self.expected) / np.sqrt(variances)

    @property
    def dispersion(self) -> float:
        """Pearson's X² per degree of freedom, against plain binomial or Poisson errors."""
        fitted = self.task.unknowns
        if self.task.law.form:
            fitted -= 1  # the size of the scatter plays no part in these residuals
        return float((self.residuals(0.0) ** 2).sum() / max(self.task.eaten.size - fitted, 1))

    @cached_property
    def _slopes_and_weights(self) -> tuple[np.ndarray, np.ndarray]:
        """With a row for each trial: those of the linear regression that the fit is near its
        optimum."""
        task = self.task
        law = task.law
        point = self.point[None]
        slopes = level_slopes(task, point, self._levels, np.flatnonzero(task.is_free))
        weights = law.mean(self._levels)[1] / np.sqrt(law.variance(self._levels, task.sizes(point)))
        return slopes[0, law.places], weights[0, law.places, None]

    def leverages(self) -> np.ndarray:
        """From 0 to 1: how far each trial pulls the fit to itself."""
        design = np.multiply(*self._slopes_and_weights)
        return (design * np.linalg.pinv(design, rcond=1e-6).T).sum(axis=1)

    def pattern_p_value(self) -> float:
        """Whether the residuals curve with the prey, the predators or the duration, beyond what the
        parameters can take up. It is the F test of a weighted regression, and so a rough one."""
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
        """Numbers eaten, with a row for each repeat of all trials."""
        levels = self._levels.repeat(count, axis=0)
        sizes = self.task.sizes(self.point[None])
        return self.task.law.draw(levels, sizes, rng).astype(float)
