"""Each count predicted from all earlier ones, with both kinds of noise."""

import math

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.noises import Noises
from predprey.fitting.errors.registry import find_law
from predprey.fitting.processes.kalman import filter_scorer
from predprey.fitting.processes.process import Curve, Estimated, Process, Scorer, Values
from predprey.fitting.processes.smoother import smooth_run, smooth_runs
from predprey.models.model import Model
from predprey.series.series import Series

UNSEEN_EFFORT = 8  # with a species never seen, there are no slopes to match the starts to


class _Filter(Process):
    is_likelihood = True
    implicit_unknowns = 0
    refit_effort = 1.0
    residual_label = "Error / its SD"

    def scorer(self, law: Law) -> Scorer:
        """One serves all laws, since each problem has the number of its own."""
        return filter_scorer(True)

    @property
    def squares(self) -> Scorer:
        return filter_scorer(False)

    def law(self, of_loss: Law, errors: str, process_errors: str) -> Law:
        return find_law(errors, process_errors)

    def noises(self, law: Law, model: Model) -> Noises:
        return law.noises(model)

    def fitted_starts(self, series: Series, is_known: np.ndarray) -> np.ndarray:
        """Any other species starts from its first count."""
        return series.is_uncounted | (series.experiment.is_present & is_known)

    def effort_factor(self, series: Series) -> float:
        return UNSEEN_EFFORT if series.is_uncounted.any() else 1

    def matched_logs(self, series: Series, horizon: int) -> np.ndarray:
        logs = series.count_logs.copy()
        logs[series.experiment.is_first, 0] = np.nan
        return logs

    def objective(self, law: Law, cost: float, logs: np.ndarray, cv: float) -> float:
        """The negative log-likelihood, from the sum of squares that the search has in its place."""
        return 0.5 * len(logs) * (math.log(2 * math.pi * cost / len(logs)) + 1)

    def deviance(self, law: Law, objective: Values, ssq: Values, values: Values) -> Values:
        return 2 * objective

    def curve_times(self, run: Series, points: int) -> np.ndarray:
        """With the counts' own, at which the curve bends."""
        return np.union1d(run.times, np.linspace(run.times[0], run.times[-1], points))

    def curve(self, fit: Estimated, run: int, times: np.ndarray) -> Curve:
        """The true logs given all counts of the run, and past them their forecast."""
        states = smooth_run(fit, run, times)
        rows = np.searchsorted(states.times, times)
        return Curve(states.measured[rows], states.deviation[rows])

    def predictions(self, fit: Estimated) -> np.ndarray:
        return np.vstack([states.predicted for states in smooth_runs(fit)])

    def residuals(self, fit: Estimated) -> np.ndarray:
        """In standard deviations."""
        return np.vstack([states.errors for states in smooth_runs(fit)])


FILTER = _Filter()
