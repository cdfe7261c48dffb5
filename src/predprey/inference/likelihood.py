"""The likelihood of a time series, as the sampler and the profiles ask for it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.normal_equations import COST, GRADIENT
from predprey.fitting.population import ALIAS_TURNS, LOSS, X
from predprey.fitting.priors import prior_of
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.stages import REFINEMENT
from predprey.fitting.task import Task
from predprey.inference.allowed import ranges_of_coupled
from predprey.inference.refit import WALKED, descend_from

STEP_LIMIT = 4.0 * REFINEMENT.step_limit


@dataclass(frozen=True)
class SeriesLikelihood:
    """The log-likelihood of a model for a series, as a function of the search's coordinates.

    Every loss is a sum S over n residuals to a power p. At the likeliest scale of the errors, the
    log-likelihood is -(n / p) log S, up to a constant. It includes the user's priors if the task
    uses them.

    `points` are in the search's coordinates and `values` in the user's units. Both have the shape
    (points, coordinates). The class fills in `allowed.Likelihood` for the profiles, and
    `sampling.density.SampledLikelihood` for the sampler.
    """

    task: Task
    # The unknowns whose range in `task.given` comes from `uncoupled`, and not from the user.
    derived_ranges: frozenset[str] = frozenset()

    @cached_property
    def box(self) -> np.ndarray:
        """The search's bounds, as a row of low coordinates and a row of high ones."""
        return np.array(self.task.scaled.space[:2])

    def values(self, points: np.ndarray) -> np.ndarray:
        """Return the values in the user's units that these points stand for."""
        return self.task.values(points)

    def points(self, values: np.ndarray) -> np.ndarray:
        """Return the points in the search's coordinates that stand for these values."""
        return self.task.coordinates(values)

    def uncoupled(self) -> "SeriesLikelihood":
        """Return the same likelihood, in coordinates that each stand for one unknown alone.

        The search lets the unit of some parameters move with an exponent, so holding such a
        coordinate would not hold the parameter. A range of its own removes that link.
        """
        task = self.task
        ranges = ranges_of_coupled(task.names, task.space.coupling, self.values(self.box))
        if not ranges:
            return self
        return SeriesLikelihood(replace(task, given={**task.given, **ranges}), frozenset(ranges))

    def widened(self, factor: float) -> "SeriesLikelihood":
        """Return the same likelihood, with the search's own bounds moved out by this factor.

        A parameter that has a prior, or bounds from the user or the model file, keeps its range.
        """
        task = self.task
        ranges = {}
        bounded = {*task.given, *task.model.bounds} - self.derived_ranges
        for name, (low, high) in zip(task.model.parameters, self.values(self.box).T, strict=False):
            if name not in bounded and not prior_of(name, task.priors):
                ranges[name] = low / factor, high * factor
        return SeriesLikelihood(replace(task, given={**task.given, **ranges}))

    @cached_property
    def _weight(self) -> float:
        problem = self.task.problem(derivatives=False)
        return problem.residuals / problem.error_power

    def _sums(self, problem: Problem, points: np.ndarray, count: int) -> np.ndarray:
        """The first `count` of each point's sums, as `normal_equations.py` orders them."""
        turn_limit = math.inf if self.task.allows_aliases else ALIAS_TURNS
        scoring = Scoring(problem.kind, REFINEMENT.tolerance, STEP_LIMIT, turn_limit=turn_limit)
        sums = np.empty((len(points), count))
        evaluate_points(problem, scoring, np.ascontiguousarray(points), sums)
        return sums

    def log_likelihood(self, points: np.ndarray) -> np.ndarray:
        """Return the log-likelihood of each point, or minus infinity where it has no solution."""
        costs = self._sums(self.task.problem(derivatives=False), points, COST + 1)[:, COST]
        return -self._weight * np.log(costs)

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Return the gradient of the log-likelihood, by point and coordinate."""
        sums = self._sums(self.task.problem(), points, GRADIENT + points.shape[1])
        with np.errstate(invalid="ignore", over="ignore"):
            return -2 * self._weight * sums[:, GRADIENT:] / sums[:, [COST]]

    def information(self, points: np.ndarray) -> np.ndarray:
        """Return Fisher's information at each point, in the Gauss-Newton approximation.

        The shape is (points, coordinates, coordinates).
        """
        size = points.shape[1]
        sums = self._sums(self.task.problem(), points, GRADIENT + size + size**2)
        with np.errstate(invalid="ignore", over="ignore"):
            matrices = 2 * self._weight * sums[:, GRADIENT + size :] / sums[:, [COST]]
        return matrices.reshape(-1, size, size)

    def maximised(self, points: np.ndarray, pinned: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the local optimum reached from each point, and its log-likelihood.

        `pinned` has, for each point, the index of a coordinate to hold, or NOT_PINNED.
        """
        ends = descend_from(self.task, points, WALKED, pinned)
        return ends[:, X:], -self._weight * np.log(ends[:, LOSS])
