"""Each row predicted from the counts one horizon earlier, as if all error lay in the process."""

from functools import cache

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.processes.process import Process, Scorer, row_adder
from predprey.kernels.cache import compiled
from predprey.kernels.integrate import advance, restart
from predprey.kernels.lanes import Row, new_row
from predprey.kernels.transfer import fill


@compiled
def _is_complete(problem: Problem, row: int) -> bool:
    """Whether every species was observed in this row, so that a prediction can start from it."""
    total = 0.0
    for i in range(problem.system.species):
        total += problem.logs[row, i]
    return total == total


@compiled
def _predict_row(
    problem: Problem, scoring: Scoring, row: int, parameters: Row, control: Row, state: Row
) -> None:
    system, origin = problem.system, row - problem.horizon
    n = system.species
    fill(state, system.width, 0.0)
    for i in range(n):
        state[i] = problem.logs[origin, i]
        if system.variables > n:
            state[n * (1 + i) + i] = 1.0
    restart(control, state, n)
    start, end = problem.times[origin], problem.times[row]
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
            if _is_complete(problem, row - problem.horizon):
                _predict_row(problem, scoring, row, parameters, control, state)
                add_row(problem, scoring, row, state, sums)

    return score


STEPS_AHEAD = Process(_scorer, _scorer(LOGNORMAL), fit_type="process", has_horizon=True)
