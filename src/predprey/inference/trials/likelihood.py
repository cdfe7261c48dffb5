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
    """Methods take a row for each point. Only `maximised` weighs the user's priors."""

    task: TrialTask

    @cached_property
    def box(self) -> np.ndarray:
        return np.array(self.task.space[:2])

    def values(self, points: np.ndarray) -> np.ndarray:
        return self.task.values(points)

    def points(self, values: np.ndarray) -> np.ndarray:
        return to_coordinates(self.task.space, values)

    def uncoupled(self) -> "TrialLikelihood":
        task = self.task
        ranges = ranges_of_coupled(task.names, task.space.coupling, self.values(self.box))
        return TrialLikelihood(replace(task, given={**task.given, **ranges})) if ranges else self

    def widened(self, factor: float) -> "TrialLikelihood":
        """The box already reaches to where each parameter is as good as none, or endless."""
        return self

    def log_likelihood(self, points: np.ndarray) -> np.ndarray:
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
        return self._derivatives(points, needs_information=False)[0]

    def information(self, points: np.ndarray) -> np.ndarray:
        return self._derivatives(points, needs_information=True)[1]

    def maximised(self, points: np.ndarray, pinned: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        optima = descend(self.task, points, precision=ROUGH, uses_priors=True, pinned=pinned)
        return optima.points, -optima.objectives
