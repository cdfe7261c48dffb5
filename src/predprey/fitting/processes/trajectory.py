"""One solution through a whole run, as if all error lay in the counting.

A `scoring.pull` above zero nudges it toward each observation, which smooths the landscape
(Vyasarayani's homotopy): at 1 it is a one-step-ahead fit, at 0 the loss itself.
"""

import math
from functools import cache

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.problem import LOG, Problem, Scoring
from predprey.fitting.processes.process import Estimated, Process, Scorer, row_adder
from predprey.kernels.cache import compiled, inlined
from predprey.kernels.integrate import advance, restart
from predprey.kernels.lanes import Row, call_rates, new_row
from predprey.kernels.schedule import ABSENT_LOG, jump, leave_row, reach_row
from predprey.kernels.transfer import fill
from predprey.series.series import Series


@inlined
def _add_species(
    problem: Problem, run: int, row: int, parameters: Row, initial: Row, control: Row, state: Row
) -> None:
    system, n = problem.system, problem.system.means
    for i in range(system.species):
        if problem.first_rows[run, i] == row:
            for entry in range(i, system.width, n):
                state[entry] = 0.0
            state[i] = initial[i]
            if system.columns > 0:
                state[n * (1 + system.parameters + i) + i] = 1.0
            jump(system, system.settle_address, parameters, state)
            restart(control, state, system.species)


@inlined
def _advance_to(
    problem: Problem, scoring: Scoring, row: int, parameters: Row, control: Row, state: Row
) -> None:
    start, end = problem.times[row - 1], problem.times[row]
    leave_row(problem.system, problem.schedule, row - 1, parameters, control, state)
    advance(problem.system, state, parameters, start, end, scoring.tolerance, control)


@inlined
def _pull(problem: Problem, pull: float, row: int, control: Row, view: Row, state: Row) -> None:
    system, counted = problem.system, problem.counts.shape[1]
    for i in range(system.species):
        if math.isnan(problem.logs[row, i]):
            continue
        if system.view_address == 0:
            for entry in range(i, system.width, system.means):
                state[entry] *= 1.0 - pull
            state[i] += pull * problem.logs[row, i]
        else:
            for j in range(1 + system.columns):
                state[j * system.means + i] -= pull * view[j * counted + problem.leads[i]]
            state[i] += pull * problem.counts[row, problem.leads[i], 0, LOG]
    restart(control, state, system.species)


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
        system = problem.system
        view = new_row(problem.counts.shape[1] * (1 + system.columns))
        fill(state, problem.system.width, 0.0)
        fill(state, problem.system.species, ABSENT_LOG)
        for row in range(first, problem.edges[run + 1]):
            if row > first:
                _advance_to(problem, scoring, row, parameters, control, state)
            reach_row(system, problem.schedule, row, problem.times[row], parameters)
            _add_species(problem, run, row, parameters, initial, control, state)
            if system.view_address != 0:
                call_rates(system.view_address, state, parameters, view)
            add_row(problem, scoring, row, state, view, sums)
            if scoring.pull > 0 and row > first:
                _pull(problem, scoring.pull, row, control, view, state)

    return score


class _Trajectory(Process):
    fit_type = "observation"
    is_trajectory = True

    def scorer(self, law: Law) -> Scorer:
        return _scorer(law)

    def fitted_starts(self, series: Series, is_known: np.ndarray) -> np.ndarray:
        return series.experiment.is_present

    def predictions(self, fit: Estimated) -> np.ndarray:
        runs = enumerate(fit.series.runs)
        return np.vstack([self.curve(fit, index, run.times).logs for index, run in runs])


TRAJECTORY = _Trajectory()
