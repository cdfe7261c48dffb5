"""Series like the user's own, simulated from a state_space fit."""

from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.filter_law import PROCESS_NOISE
from predprey.fitting.processes.smoother import States, smooth_run
from predprey.fitting.task import Task
from predprey.inference.refit import Estimates
from predprey.series.series import Series
from predprey.simulation.noise import LOWEST_LOG, Noise, true_logs_through, with_errors

STEPS_PER_ROW, FEWEST_STEPS = 100, 4000


def states_of(task: Task, estimates: Estimates, points: int = 0) -> list[States]:
    """Of each run, at its own times and at so many evenly spaced ones."""
    return [
        smooth_run(
            *(task.model, task.errors, task.series, index, estimates),
            np.linspace(run.times[0], run.times[-1], points),
        )
        for index, run in enumerate(task.series.runs)
    ]


def _noise(task: Task, estimates: Estimates, run: Series, end: float) -> Noise:
    cvs = tuple(estimates[name] for name in task.errors.cv_names(task.model))
    rows = (end - run.times[0]) / task.series.interval + 1
    return Noise(estimates[PROCESS_NOISE], cvs, max(FEWEST_STEPS, round(STEPS_PER_ROW * rows)))


def random_logs(
    task: Task,
    estimates: Estimates,
    run: Series,
    starts: np.ndarray,
    times: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    """One path of the fitted model through a run, with its process noise."""
    values = np.array([estimates[name] for name in task.model.parameters])
    noise = _noise(task, estimates, run, times[-1])
    return true_logs_through(task.model, values, run, starts, times, noise, rng)


class Replicas(NamedTuple):
    task: Task
    estimates: Estimates
    states: list[States]  # each run starts where the smoother says it did

    @classmethod
    def of(cls, task: Task, estimates: Estimates) -> "Replicas":
        return cls(task, estimates, states_of(task, estimates))

    def true_logs(self, run: int, times: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        own, starts = self.task.series.runs[run], self.states[run].starts
        return random_logs(self.task, self.estimates, own, starts, times, rng)

    def counts(self, rng: np.random.Generator) -> np.ndarray:
        """By row, species and repeat, with the user's gaps."""
        series, parts = self.task.series, []
        for index, run in enumerate(series.runs):
            logs = np.fmax(self.true_logs(index, run.times, rng), LOWEST_LOG)
            noise = _noise(self.task, self.estimates, run, run.times[-1])
            repeated = np.broadcast_to(logs, (run.counts.shape[2], *logs.shape))
            drawn = self.task.errors.record(with_errors(repeated, noise, rng), rng)
            parts.append(drawn.transpose(1, 2, 0))
        return np.where(np.isnan(series.counts), np.nan, np.concatenate(parts))
