"""A process: how a model predicts the counts, in the search and once it is fitted."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.errors.noises import Noises
from predprey.fitting.normal_equations import sums_size
from predprey.fitting.problem import COUNT, LOG, Problem, Scoring, filter_prior, species_series
from predprey.kernels.cache import inlined
from predprey.kernels.columns import column_logs
from predprey.kernels.lanes import Row, new_row, where
from predprey.kernels.solve import logs_through
from predprey.kernels.transfer import fill
from predprey.models.by_run import start_name
from predprey.models.model import Model
from predprey.series.series import Series

# Compiled. Takes a run, the parameters, the run's initial logs and the integrator's control, and
# adds that run to the sums.
Scorer = Callable[[Problem, Scoring, int, Row, Row, Row, Row], None]
Values = TypeVar("Values", float, np.ndarray)  # of one fit, or of many


class Estimated(NamedTuple):
    """A model at its estimates, and the series that it is to predict."""

    model: Model
    series: Series
    law: Law
    horizon: int
    parameters: Mapping[str, float]
    known_starts: frozenset[str] = frozenset()  # for which the user has a bound or a prior

    @property
    def values(self) -> np.ndarray:
        """Of the model's own parameters, in their order."""
        return np.array([self.parameters[name] for name in self.model.parameters])


class Curve(NamedTuple):
    """Logs by time and column. NaN where its species is absent."""

    logs: np.ndarray
    deviation: np.ndarray | None = None  # their standard deviation, if the process has one


class Process(ABC):
    """Its defaults suit a process whose predictions are exact, and are scored by the loss's law."""

    fit_type = ""  # its name in Jost (1998), if it has one
    has_horizon = False
    is_trajectory = False  # the search may pull it toward the counts
    is_likelihood = False  # its cost is one, with noises that are estimated
    implicit_unknowns = 1  # the scale of the errors, which is no coordinate of the search
    refit_effort = 0.25  # a short search suffices, since we also start from the real estimates
    residual_label = "Log residual"

    @abstractmethod
    def scorer(self, law: Law) -> Scorer: ...

    @property
    def squares(self) -> Scorer:
        """The scorer of the plain log residuals, for `ssq`."""
        return self.scorer(LOGNORMAL)

    def obstacle(self, model: Model) -> str:
        """Why it cannot fit this model, if it cannot."""
        return ""

    def law(self, of_loss: Law, errors: str, process_errors: str) -> Law:
        """The law that it follows, given its loss's own and those two options."""
        return of_loss

    def noises(self, law: Law, model: Model) -> Noises:
        return Noises()

    def fitted_starts(self, series: Series, is_known: np.ndarray) -> np.ndarray:
        """By run and species: whether the initial abundance is an unknown. `is_known` marks the
        species for whose start the user has a bound or a prior."""
        return np.zeros_like(series.experiment.is_present)

    def effort_factor(self, series: Series) -> float:
        return 1

    def matched_logs(self, series: Series, horizon: int) -> np.ndarray:
        """The log counts that get a residual, with NaN among them."""
        return series.count_logs

    def objective(self, law: Law, cost: float, logs: np.ndarray, cv: float) -> float:
        """From the search's cost, the matched log counts and the assumed CV."""
        return law.objective(cost, logs, cv)

    def deviance(self, law: Law, objective: Values, ssq: Values, values: Values) -> Values:
        """-2 log(likelihood) up to a constant, at the likeliest scale of the errors. For n values
        whose residuals to the power p sum to S, that is (2 n / p) log(S / n)."""
        misfit = np.maximum(ssq if law.ranks_by == "ssq" else objective, 1e-300)
        return values * (2 / law.power) * np.log(misfit / values)

    def curve_times(self, run: Series, points: int) -> np.ndarray:
        """Twice the `points`, since a solution that no count corrects can turn sharply."""
        return np.linspace(run.times[0], run.times[-1], 2 * points)

    def curve(self, fit: Estimated, run: int, times: np.ndarray) -> Curve:
        """One solution through a run, from its fitted start or else from its first counts."""
        names = [start_name(name, run) for name in fit.model.initial_names]
        counted = filter_prior(species_series(fit.model, fit.series), fit.law)[0][run]
        starts = [
            math.log(fit.parameters[name]) if name in fit.parameters else log
            for name, log in zip(names, counted, strict=True)
        ]
        experiment = fit.series.experiment.runs[run]
        logs = logs_through(fit.model, fit.values, experiment, np.array(starts), times)
        return Curve(column_logs(fit.model, fit.values, experiment, times, logs))

    @abstractmethod
    def predictions(self, fit: Estimated) -> np.ndarray:
        """The logs that the counts are set against, by row and column; NaN where there is none."""

    def residuals(self, fit: Estimated) -> np.ndarray:
        """By row and species. A count under its limit is met by any prediction under that limit."""
        errors = fit.series.logs - self.predictions(fit)
        is_met = fit.series.is_low.any(axis=2) & (errors > -math.log(2))
        return np.where(is_met, 0.0, errors)


@cache
def row_adder(law: Law) -> Callable[[Problem, Scoring, int, Row, Row, Row], None]:
    """A compiled function that adds every count of a row, given the predicted state and, for a
    model with `observe`, its view."""
    add_count = law.add_count
    assert add_count, "This law only serves the filter."

    @inlined
    def add_row(
        problem: Problem, scoring: Scoring, row: int, state: Row, view: Row, sums: Row
    ) -> None:
        system, counted = problem.system, problem.counts.shape[1]
        size, is_viewed = sums_size(system.columns), system.view_address != 0
        own, as_species = new_row(size), new_row(system.width * is_viewed)
        for i in range(counted):
            source, place = (as_species, 0) if is_viewed else (state, i)
            for j in range((1 + system.columns) * is_viewed):
                as_species[j * system.variables] = view[j * counted + i]
            for repeat in range(problem.counts.shape[2]):
                log_count = problem.counts[row, i, repeat, LOG]
                if math.isnan(log_count):
                    continue
                # A count under its limit only costs a prediction above that limit.
                is_censored = problem.counts[row, i, repeat, COUNT] == 0.0
                log_count += math.log(2.0) * is_censored
                fill(own, size * is_censored, 0.0)
                add_count(problem, scoring, log_count, place, source, own if is_censored else sums)
                for entry in range(size * is_censored):
                    sums[entry] += where(source[place] < log_count, 0.0, own[entry])

    return add_row
