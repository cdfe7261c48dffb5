"""Each row predicted from the counts one horizon earlier, as if all error lay in the process."""

import math
from functools import cache

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.processes.process import Estimated, Process, Scorer, row_adder
from predprey.kernels.cache import compiled, inlined
from predprey.kernels.integrate import advance, restart
from predprey.kernels.lanes import Row, new_row
from predprey.kernels.schedule import ABSENT_LOG, leave_row
from predprey.kernels.solve import logs_through
from predprey.kernels.transfer import fill
from predprey.models.model import Model
from predprey.series.series import Series


@inlined
def _predict_row(
    problem: Problem, scoring: Scoring, row: int, parameters: Row, control: Row, state: Row
) -> None:
    system, origin = problem.system, row - problem.horizon
    n = system.species
    fill(state, system.width, 0.0)
    for i in range(n):
        state[i] = ABSENT_LOG if math.isnan(problem.logs[origin, i]) else problem.logs[origin, i]
        if system.variables > n:
            state[n * (1 + i) + i] = 1.0
    restart(control, state, n)
    stride = 1 if len(problem.schedule) else problem.horizon
    for left in range(origin, row, stride):
        leave_row(system, problem.schedule, left, parameters, control, state)
        start, end = problem.times[left], problem.times[left + stride]
        advance(system, state, parameters, start, end, scoring.tolerance, control)


@cache
def _scorer(law: Law) -> Scorer:
    add_row = row_adder(law)

    @compiled
    def score(
        problem: Problem,
        scoring: Scoring,
        run: int,
        parameters: Row,
        initial: Row,
        control: Row,
        sums: Row,
    ) -> None:
        state = new_row(problem.system.width)
        for row in range(problem.edges[run] + problem.horizon, problem.edges[run + 1]):
            if problem.is_predicted[row]:
                _predict_row(problem, scoring, row, parameters, control, state)
                add_row(problem, scoring, row, state, state, sums)

    return score


def step_ahead(fit: Estimated, logs: np.ndarray, row: int) -> np.ndarray:
    """Each species' log at `row`, predicted from `logs` one horizon earlier."""
    first = row - fit.horizon
    stretch = fit.series.experiment.part(slice(first, row + 1))
    return logs_through(fit.model, fit.values, stretch, logs[first], stretch.times[-1:])[0]


class _StepsAhead(Process):
    fit_type = "process"
    has_horizon = True

    def obstacle(self, model: Model) -> str:
        if not (model.lags or model.observe):
            return ""
        lack = (
            "a delay, which needs the past too"
            if model.lags
            else "columns that are not its species"
        )
        return f"A step ahead starts from one row of counts, but {model.name} has {lack}."

    def scorer(self, law: Law) -> Scorer:
        return _scorer(law)

    def matched_logs(self, series: Series, horizon: int) -> np.ndarray:
        return series.count_logs[series.predictable_rows(horizon)]

    def predictions(self, fit: Estimated) -> np.ndarray:
        logs = fit.series.logs
        predicted = np.full_like(logs, np.nan)
        for row in fit.series.predictable_rows(fit.horizon):
            predicted[row] = step_ahead(fit, logs, row)
        return predicted


STEPS_AHEAD = _StepsAhead()
