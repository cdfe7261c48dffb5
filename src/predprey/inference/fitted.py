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
    """A model fitted to a series, which gives its likelihood, predictions and simulations.

    `task` says what was fitted and how, and `fit` holds the estimates. A `run` is the index of one
    culture in the series, counted from 0. Logs are natural logs of abundances, with a row for each
    time and a column for each column of counts.

    `states` and the methods that simulate need a loss that estimates the noises, as `state_space`
    does.
    """

    task: Task
    fit: Fit

    @classmethod
    def search(cls, task: Task, rng: np.random.Generator, effort: float = 1.0) -> "Fitted":
        """Return the best fit that a global search finds. More `effort` searches longer."""
        return cls(task, run_fit(task, rng, effort))

    @classmethod
    def near(cls, task: Task, hints: Sequence[Estimates]) -> "Fitted":
        """Return the best fit that local descents from the `hints` reach, with no global search.

        Each hint gives values by name. If none of them has a solution, the fit is a failed one.
        """
        unfitted = cls(task, failed_fit(task.names, task.horizon, "no hint had a solution"))
        return unfitted.improved(hints)

    def improved(self, hints: Sequence[Estimates]) -> "Fitted":
        """Return this fit, or a better one if a descent from one of the `hints` finds it."""
        return replace(self, fit=improve(self.task, self.fit, hints))

    def refitted(self, counts: np.ndarray, rng: np.random.Generator) -> "Fitted":
        """Return the same model fitted to other counts, such as simulated ones.

        `counts` has the shape (rows, columns, repeats) of the real ones. The result is the better
        of a short global search and a descent from the present estimates.
        """
        effort = self.task.loss.process.refit_effort
        return self.search(self.task.with_counts(counts), rng, effort).improved([self.parameters])

    def at(self, parameters: Estimates) -> "Fitted":
        """Return a copy that predicts and simulates at other values, such as a posterior draw.

        Nothing is fitted again, so its objective and AICc are still those of the old values.
        """
        return replace(self, fit=replace(self.fit, parameters=dict(parameters)))

    @property
    def is_ok(self) -> bool:
        """Whether the fit succeeded. If it did not, its numbers are NaN."""
        return self.fit.status == "ok"

    @property
    def parameters(self) -> dict[str, float]:
        """The estimates by name, with any fitted noises and initial abundances."""
        return self.fit.parameters

    @property
    def objective(self) -> float:
        """What the loss minimised. Under `state_space` it is the negative log-likelihood."""
        return self.fit.objective

    @property
    def matched_values(self) -> int:
        """The number of counts that the loss has a residual for, which is the n of AICc."""
        return len(self.task.predicted_logs)

    @property
    def deviance(self) -> float:
        """The fit's -2 log(likelihood), up to a constant for each series and loss."""
        loss = self.task.loss
        return float(
            loss.process.deviance(loss.law, self.objective, self.fit.ssq, self.matched_values)
        )

    @property
    def prior_cost(self) -> float:
        """The part of the objective that comes from the user's priors, or 0 if none is used.

        It is the sum of z^2 / 2, where z is an estimate's distance from the mean of its prior, in
        standard deviations.
        """
        task = self.task
        point = task.point(self.parameters)
        priors = task.normal_priors if task.uses_priors else {}
        return sum(
            ((point[j] - prior.mean) / prior.deviation) ** 2 / 2 for j, prior in priors.items()
        )

    @property
    def aicc(self) -> float:
        """Akaike's criterion corrected for short series, or NaN for a fit that failed."""
        if not self.is_ok:
            return math.nan
        task = self.task
        score = aicc(task.loss, self.objective, self.fit.ssq, self.matched_values, task.unknowns)
        return float(score)

    @cached_property
    def estimated(self) -> Estimated:
        """The model, series and estimates, in the form that predictions are made from."""
        task = self.task
        return Estimated(
            task.model, task.series, task.law, task.horizon, self.parameters, task.known_starts
        )

    def curve(self, run: int, times: np.ndarray) -> Curve:
        """Return the fitted log abundances of one run at any `times`, by time and column.

        Under `state_space` they are smoothed, or forecast past the last count, and come with their
        standard deviations. Under other losses they are one solution of the equations.
        """
        return self.task.loss.process.curve(self.estimated, run, times)

    def predictions(self) -> np.ndarray:
        """Return the logs that the loss sets the counts against, by row and column.

        An entry is NaN where the loss predicts nothing.
        """
        return self.task.loss.process.predictions(self.estimated)

    def residuals(self) -> np.ndarray:
        """Return each log count less its prediction, by row and column.

        Under `state_space` these are the filter's prediction errors, in standard deviations.
        """
        return self.task.loss.process.residuals(self.estimated)

    @cached_property
    def states(self) -> list[States]:
        """The smoother's estimates of the true log abundances of each run, at its own times."""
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
        """Return one simulated path of a run's true log abundances, with a row for each time.

        It has process noise but no counting error, and starts where the smoother says that the run
        started.
        """
        experiment = self.task.series.experiment.runs[run]
        return self._path(experiment, self.states[run].starts, times, rng)

    def simulated_counts(
        self, rng: np.random.Generator, starts: Sequence[np.ndarray] = ()
    ) -> np.ndarray:
        """Return counts simulated from the fit, and sampled as the real ones were.

        They have the shape (rows, columns, repeats), with NaN wherever a real count is missing.
        `starts` may give each run's initial log abundances. Otherwise each run starts where the
        smoother says. Raises `NoSolution` if a run has no finite path.
        """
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
        """Return a few simulated paths of a run's log abundances past its last count.

        Each has a row for each of the `times`. It starts from a draw of the last state and has its
        own process noise, so the paths show both uncertainties. There are FORECAST_PATHS of them,
        but the list ends early at the first that has no finite solution.
        """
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
