"""Each row predicted from the counts one horizon earlier, as if all error lay in the process."""

import math
from functools import cache

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.processes.process import Process, Scorer, row_adder
from predprey.kernels.cache import compiled
from predprey.kernels.integrate import advance, restart
from predprey.kernels.lanes import Row, new_row
from predprey.kernels.schedule import ABSENT_LOG, leave_row
from predprey.kernels.transfer import fill


@compiled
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
                add_row(problem, scoring, row, state, sums)

    return score


STEPS_AHEAD = Process(_scorer, _scorer(LOGNORMAL), fit_type="process", has_horizon=True)
