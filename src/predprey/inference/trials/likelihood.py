"""The likelihood of feeding trials, as the sampler and the profiles ask for it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from predprey.fitting.bounds import to_coordinates
from predprey.fitting.trials.descent import MOST_CELLS, ROUGH, descend, score_and_information
from predprey.fitting.trials.task import TrialTask
from predprey.inference.allowed import ranges_of_coupled


@dataclass(frozen=True)
class TrialLikelihood:
    """The log-likelihood of a response for trials, as a function of the search's coordinates.

    `points` are in those coordinates and `values` in the user's units. Both have the shape (points,
    coordinates). Only `maximised` weighs the user's priors. The class fills in `allowed.Likelihood`
    for the profiles, and `sampling.density.SampledLikelihood` for the sampler.
    """

    task: TrialTask

    @cached_property
    def box(self) -> np.ndarray:
        """The search's bounds, as a row of low coordinates and a row of high ones."""
        return np.array(self.task.space[:2])

    def values(self, points: np.ndarray) -> np.ndarray:
        """Return the values in the user's units that these points stand for."""
        return self.task.values(points)

    def points(self, values: np.ndarray) -> np.ndarray:
        """Return the points in the search's coordinates that stand for these values."""
        return to_coordinates(self.task.space, values)

    def uncoupled(self) -> "TrialLikelihood":
        """Return the same likelihood, in coordinates that each stand for one unknown alone."""
        task = self.task
        ranges = ranges_of_coupled(task.names, task.space.coupling, self.values(self.box))
        return TrialLikelihood(replace(task, given={**task.given, **ranges})) if ranges else self

    def widened(self, factor: float) -> "TrialLikelihood":
        """Return this likelihood as it is, since its bounds need no widening.

        The box already reaches to where each parameter is as good as none, or endless.
        """
        return self

    def log_likelihood(self, points: np.ndarray) -> np.ndarray:
        """Return each point's log-likelihood up to a constant, or -inf if it has no solution."""
        task = self.task
        parts = np.array_split(
            points, min(1 + len(points) * task.eaten.size // MOST_CELLS, len(points))
        )
        return -np.concatenate(
            [task.objectives(part, task.levels(task.values(part)), task.eaten) for part in parts]
        )

    def _derivatives(self, points: np.ndarray, needs_information: bool) -> tuple[np.ndarray, ...]:
        task = self.task
        levels = task.levels(task.values(points))
        free = np.flatnonzero(task.is_free)
        return score_and_information(task, points, levels, task.eaten, free, needs_information)

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Return the gradient of the log-likelihood, by point and coordinate."""
        return self._derivatives(points, needs_information=False)[0]

    def information(self, points: np.ndarray) -> np.ndarray:
        """Return Fisher's information, with the shape (points, coordinates, coordinates)."""
        return self._derivatives(points, needs_information=True)[1]

    def maximised(self, points: np.ndarray, pinned: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the local optimum reached from each point, and its log-likelihood.

        Both are weighed by the user's priors. `pinned` has, for each point, the index of a
        coordinate to hold, or NOT_PINNED.
        """
        optima = descend(self.task, points, precision=ROUGH, uses_priors=True, pinned=pinned)
        return optima.points, -optima.objectives
