"""One solution through a whole run, as if all error lay in the counting.

A `scoring.pull` above zero nudges it toward each observation, which smooths the landscape
(Vyasarayani's homotopy): at 1 it is a one-step-ahead fit, at 0 the loss itself.
"""

import math
from functools import cache

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.processes.process import Estimated, Process, Scorer, row_adder
from predprey.kernels.cache import compiled
from predprey.kernels.integrate import advance, restart
from predprey.kernels.lanes import Row, new_row
from predprey.kernels.schedule import ABSENT_LOG, leave_row
from predprey.kernels.transfer import fill
from predprey.series.series import Series


@compiled
def _add_species(
    problem: Problem, run: int, row: int, initial: Row, control: Row, state: Row
) -> None:
    system, n = problem.system, problem.system.species
    for i in range(n):
        if problem.first_rows[run, i] == row:
            for entry in range(i, system.width, n):
                state[entry] = 0.0
            state[i] = initial[i]
            if system.columns > 0:
                state[n * (1 + system.parameters + i) + i] = 1.0
            restart(control, state, n)


@compiled
def _advance_to(
    problem: Problem, scoring: Scoring, row: int, parameters: Row, control: Row, state: Row
) -> None:
    start, end = problem.times[row - 1], problem.times[row]
    leave_row(problem.system, problem.schedule, row - 1, parameters, control, state)
    advance(problem.system, state, parameters, start, end, scoring.tolerance, control)


@compiled
def _pull(problem: Problem, pull: float, row: int, control: Row, state: Row) -> None:
    n = problem.system.species
    for i in range(n):
        if not math.isnan(problem.logs[row, i]):
            for entry in range(i, problem.system.width, n):
                state[entry] *= 1.0 - pull
            state[i] += pull * problem.logs[row, i]
    restart(control, state, n)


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
        state, first = new_row(problem.system.width), problem.edges[run]
        fill(state, problem.system.width, 0.0)
        fill(state, problem.system.species, ABSENT_LOG)
        for row in range(first, problem.edges[run + 1]):
            if row > first:
                _advance_to(problem, scoring, row, parameters, control, state)
            _add_species(problem, run, row, initial, control, state)
            add_row(problem, scoring, row, state, sums)
            if scoring.pull > 0 and row > first:
                _pull(problem, scoring.pull, row, control, state)

    return score


class _Trajectory(Process):
    fit_type = "observation"
    is_trajectory = True

    def scorer(self, law: Law) -> Scorer:
        return _scorer(law)

    def fitted_starts(self, series: Series) -> np.ndarray:
        return series.experiment.is_present

    def predictions(self, fit: Estimated) -> np.ndarray:
        runs = enumerate(fit.series.runs)
        return np.vstack([self.curve(fit, index, run.times).logs for index, run in runs])


TRAJECTORY = _Trajectory()
