"""A model fitted to a series. Tests, intervals, checks and plans are all built on it."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from predprey.fitting.fit import Fit, failed_fit, run_fit
from predprey.fitting.processes.process import Curve, Estimated
from predprey.fitting.processes.smoother import States, smooth_run, smooth_runs
from predprey.fitting.task import Task
from predprey.inference.aicc import aicc
from predprey.inference.refit import Estimates, improve
from predprey.kernels.schedule import ABSENT_LOG
from predprey.models.failures import NoSolution
from predprey.series.experiment import Experiment
from predprey.simulation.noise import LOWEST_LOG, Noise, simulate_run, with_errors

# The steps of Euler's scheme are many, since fitted rates can be fast.
STEPS_PER_ROW = 100
FEWEST_STEPS = 4000
FORECAST_PATHS = 3  # for each draw from the posterior


@dataclass(frozen=True)
class Fitted:
    """Logs are by time and column, and a `run` counts from 0. `states` and all that is simulated
    need a loss that estimates the noises."""

    task: Task
    fit: Fit

    @classmethod
    def search(cls, task: Task, rng: np.random.Generator, effort: float = 1.0) -> "Fitted":
        return cls(task, run_fit(task, rng, effort))

    @classmethod
    def near(cls, task: Task, hints: Sequence[Estimates]) -> "Fitted":
        """By descents from the hints alone."""
        unfitted = cls(task, failed_fit(task.names, task.horizon, "no hint had a solution"))
        return unfitted.improved(hints)

    def improved(self, hints: Sequence[Estimates]) -> "Fitted":
        """Itself, unless a descent from one of the hints ends lower."""
        return replace(self, fit=improve(self.task, self.fit, hints))

    def refitted(self, counts: np.ndarray, rng: np.random.Generator) -> "Fitted":
        """To resampled counts: a short global search, and a descent from these estimates."""
        effort = self.task.loss.process.refit_effort
        return self.search(self.task.with_counts(counts), rng, effort).improved([self.parameters])

    def at(self, parameters: Estimates) -> "Fitted":
        """To predict and simulate at other values, such as a draw from the posterior."""
        return replace(self, fit=replace(self.fit, parameters=dict(parameters)))

    @property
    def is_ok(self) -> bool:
        return self.fit.status == "ok"

    @property
    def parameters(self) -> dict[str, float]:
        return self.fit.parameters

    @property
    def objective(self) -> float:
        return self.fit.objective

    @property
    def matched_values(self) -> int:
        return len(self.task.predicted_logs)

    @property
    def deviance(self) -> float:
        """-2 log(likelihood), up to a constant for each series and loss."""
        loss = self.task.loss
        return float(
            loss.process.deviance(loss.law, self.objective, self.fit.ssq, self.matched_values)
        )

    @property
    def prior_cost(self) -> float:
        """The part of the objective that comes from the user's priors."""
        task = self.task
        point = task.point(self.parameters)
        priors = task.normal_priors if task.uses_priors else {}
        return sum(
            ((point[j] - prior.mean) / prior.deviation) ** 2 / 2 for j, prior in priors.items()
        )

    @property
    def aicc(self) -> float:
        """NaN for a fit that failed."""
        if not self.is_ok:
            return math.nan
        task = self.task
        score = aicc(task.loss, self.objective, self.fit.ssq, self.matched_values, task.unknowns)
        return float(score)

    @cached_property
    def estimated(self) -> Estimated:
        task = self.task
        return Estimated(
            task.model, task.series, task.law, task.horizon, self.parameters, task.known_starts
        )

    def curve(self, run: int, times: np.ndarray) -> Curve:
        return self.task.loss.process.curve(self.estimated, run, times)

    def predictions(self) -> np.ndarray:
        return self.task.loss.process.predictions(self.estimated)

    def residuals(self) -> np.ndarray:
        return self.task.loss.process.residuals(self.estimated)

    @cached_property
    def states(self) -> list[States]:
        """Of each run, at its own times."""
        return smooth_runs(self.estimated)

    def _noise(self, run: Experiment, end: float) -> Noise:
        rows = (end - run.times[0]) / self.task.series.interval + 1
        steps = max(FEWEST_STEPS, round(STEPS_PER_ROW * rows))
        return Noise(*self.task.noises.sizes(self.parameters), steps)

    def _path(
        self,
        run: Experiment,
        starts: np.ndarray,
        times: np.ndarray,
        rng: np.random.Generator,
        past: tuple[np.ndarray, np.ndarray] | None = None,
    ) -> np.ndarray:
        values = self.estimated.values
        noise = self._noise(run, times[-1])
        return simulate_run(self.task.model, values, run, starts, noise, rng, times, past).logs

    def simulated_logs(self, run: int, times: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """One path with process noise, from where the smoother says that the run started."""
        experiment = self.task.series.experiment.runs[run]
        return self._path(experiment, self.states[run].starts, times, rng)

    def simulated_counts(
        self, rng: np.random.Generator, starts: Sequence[np.ndarray] = ()
    ) -> np.ndarray:
        """Sampled as the real ones were, gaps included. By row, column and repeat. Each run has its
        logs in `starts`, or else starts where the smoother says."""
        series = self.task.series
        parts = []
        starts = starts or [states.starts for states in self.states]
        for run, start in zip(series.experiment.runs, starts, strict=True):
            logs = np.fmax(self._path(run, start, run.times, rng), LOWEST_LOG)
            repeated = np.broadcast_to(logs, (series.counts.shape[2], *logs.shape))
            abundances = with_errors(repeated, self._noise(run, run.times[-1]), rng)
            expected = abundances * run.volumes.transpose(2, 0, 1)
            parts.append(self.task.law.record(np.nan_to_num(expected), rng).transpose(1, 2, 0))
        return np.where(np.isnan(series.counts), np.nan, np.concatenate(parts))

    def forecast(self, run: int, times: np.ndarray, rng: np.random.Generator) -> list[np.ndarray]:
        """A few paths of logs past the last count, with the uncertainty of the last state and of
        the process noise to come. A path that has no finite solution is left out."""
        series = self.task.series.runs[run]
        paths = []
        last = series.last_counted_row
        future = series.experiment.part(slice(last, None))
        with contextlib.suppress(NoSolution, np.linalg.LinAlgError):
            states = smooth_run(self.estimated, run, series.times)
            state = np.nan_to_num(states.mean[last]), states.covariance[last]
            past = series.times[:last], np.nan_to_num(states.mean[:last], nan=ABSENT_LOG)
            for start in rng.multivariate_normal(*state, FORECAST_PATHS, check_valid="ignore"):
                paths.append(self._path(future, start, times, rng, past))
        return paths
