"""Series like the user's own, simulated from a state_space fit."""

from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.filter_law import PROCESS_NOISE
from predprey.fitting.smoother import States, smooth_run
from predprey.fitting.task import Task
from predprey.inference.refit import Estimates
from predprey.simulation.noise import Noise, true_logs, with_errors

STEPS_PER_ROW, FEWEST_STEPS = 100, 4000
LOWEST_LOG = -600


def states_of(task: Task, estimates: Estimates, points: int = 0) -> list[States]:
    """Of each run, at its own times and at so many evenly spaced ones."""
    return [
        smooth_run(
            *(task.model, task.errors, task.series, index, estimates),
            np.linspace(run.times[0], run.times[-1], points),
        )
        for index, run in enumerate(task.series.runs)
    ]


class Replicas(NamedTuple):
    task: Task
    estimates: Estimates
    states: list[States]  # each run starts where the smoother says it did

    @classmethod
    def of(cls, task: Task, estimates: Estimates) -> "Replicas":
        return cls(task, estimates, states_of(task, estimates))

    def _noise(self, run: int) -> Noise:
        cvs = tuple(self.estimates[name] for name in self.task.errors.cv_names(self.task.model))
        steps = max(FEWEST_STEPS, STEPS_PER_ROW * len(self.states[run].times))
        return Noise(self.estimates[PROCESS_NOISE], cvs, steps)

    def true_logs(self, run: int, times: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        model, start = self.task.model, np.exp(self.states[run].mean[0])
        values = np.array([self.estimates[name] for name in model.parameters])
        return true_logs(model, values, start, times, self._noise(run), rng)[0]

    def counts(self, rng: np.random.Generator) -> np.ndarray:
        """By row, species and repeat, with the user's gaps."""
        series, parts = self.task.series, []
        for index, run in enumerate(series.runs):
            logs = self.true_logs(index, run.times, rng).clip(min=LOWEST_LOG)
            repeated = np.broadcast_to(logs, (run.counts.shape[2], *logs.shape))
            drawn = self.task.errors.record(with_errors(repeated, self._noise(index), rng), rng)
            parts.append(drawn.transpose(1, 2, 0))
        return np.where(np.isnan(series.counts), np.nan, np.concatenate(parts))
