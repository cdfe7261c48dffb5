"""The likelihood of a continuous-discrete extended Kalman filter on log abundances.

The state holds the logs' mean and covariance, and their derivatives by the unknowns. The cost is
the sum of log F + v^2 / F over prediction errors v with variance F. J'J is Fisher's information.
"""

import math
from functools import cache

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.normal_equations import COST, GRADIENT, add_derivatives, sums_size
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.processes.process import Process, Scorer
from predprey.kernels.cache import compiled
from predprey.kernels.integrate import advance, restart
from predprey.kernels.lane_math import exp, log, sqrt
from predprey.kernels.lanes import Lanes, Row, new_row
from predprey.kernels.system import System
from predprey.kernels.transfer import fill


@compiled
def _entry(n: int, i: int, k: int) -> int:
    """Where the covariance of species i and k stands among the variables."""
    return n + max(i, k) * (max(i, k) + 1) // 2 + min(i, k)


@compiled
def _observe(
    system: System, i: int, value: float, variance: Lanes, by_cv: Lanes, state: Row, sums: Row
) -> None:
    """Conditions the state on one species' count. Errors are independent, so counts take turns."""
    n, columns, own = system.species, system.columns, _entry(system.species, i, i)
    gain, shifts = new_row(n), new_row(n)
    error_slopes, spread_slopes = new_row(columns + 1), new_row(columns + 1)
    error, total = state[i] - value, state[own] + variance
    inverse = 1.0 / total
    scale, surprise = sqrt(inverse), error * error * inverse
    for a in range(n):
        gain[a] = state[_entry(n, a, i)] * inverse
    for j in range(columns):
        column = state + system.variables * (1 + j)
        error_shift = column[i]
        total_shift = column[own] + by_cv if j == system.parameters - 1 else column[own]
        error_slopes[j] = error_shift * scale
        spread_slopes[j] = total_shift * inverse * math.sqrt(0.5)
        for a in range(n):
            shifts[a] = column[_entry(n, a, i)]
        for a in range(n):
            gain_shift = (shifts[a] - gain[a] * total_shift) * inverse
            column[a] -= gain_shift * error + gain[a] * error_shift
            for b in range(a + 1):
                column[_entry(n, a, b)] -= gain_shift * gain[b] * total + gain[a] * shifts[b]
    for a in range(n):
        state[a] -= gain[a] * error
        for b in range(a + 1):
            state[_entry(n, a, b)] -= gain[a] * gain[b] * total
    sums[COST] += log(total) + surprise
    add_derivatives(sums, columns, error * scale, error_slopes, 1)
    add_derivatives(sums, columns, (1.0 - surprise) * math.sqrt(0.5), spread_slopes, 1)


@compiled
def _filter(
    problem: Problem,
    scoring: Scoring,
    run: int,
    parameters: Row,
    initial: Row,
    control: Row,
    variance: Lanes,
    by_cv: Lanes,
    likelihood: Row,
    squares: Row,
) -> None:
    """Adds to both kinds of sums. The first row only starts the filter, which is what a flat prior
    comes to."""
    system, times, logs = problem.system, problem.times, problem.logs
    n, size, count = system.species, system.variables, system.parameters
    state = new_row(system.width)
    fill(state, system.width, 0.0)
    for i in range(n):
        state[i] = problem.prior_mean[run, i]
        state[_entry(n, i, i)] = variance + problem.prior_variance[run, i]
        if system.columns > 0:
            state[size * count + _entry(n, i, i)] = by_cv
        if math.isnan(problem.prior_mean[run, i]):
            state[i] = initial[i]
            if system.columns > 0:
                state[size * (1 + count + i) + i] = 1.0
    for row in range(problem.edges[run] + 1, problem.edges[run + 1]):
        restart(control, state, n)
        advance(system, state, parameters, times[row - 1], times[row], scoring.tolerance, control)
        for i in range(n):
            if not math.isnan(logs[row, i]):
                squares[COST] += (state[i] - logs[row, i]) * (state[i] - logs[row, i])
        for i in range(n):
            if not math.isnan(logs[row, i]):
                _observe(system, i, logs[row, i], variance, by_cv, state, likelihood)


@cache
def _scorer(law: Law, is_likelihood: bool = True) -> Scorer:
    """Of the likelihood, or else of the squared prediction errors."""
    variance_at = law.variance
    assert variance_at, "the filter needs a law with a variance"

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
        variance, by_cv = variance_at(parameters[problem.system.parameters - 1])
        unused = new_row(sums_size(problem.system.columns))
        fill(unused, sums_size(problem.system.columns), 0.0)
        likelihood, squares = (sums, unused) if is_likelihood else (unused, sums)
        _filter(
            problem,
            scoring,
            run,
            parameters,
            initial,
            control,
            variance,
            by_cv,
            likelihood,
            squares,
        )

    return score


FILTER = Process(_scorer, _scorer(LOGNORMAL, is_likelihood=False), is_filter=True)


@compiled
def as_sum_of_squares(count: int, size: int, sums: Row) -> None:
    """Replaces the cost by the sum of `count` squares that has the same likelihood. That is
    positive, and its ratios mean what they do for the other losses, so one search serves all."""
    factor = exp(sums[COST] / float(count) - 1.0)
    sums[COST] = factor * float(count)
    for entry in range(GRADIENT, sums_size(size)):
        sums[entry] *= factor


def negative_log_likelihood(sum_of_squares: float, count: int) -> float:
    return 0.5 * count * (math.log(2 * math.pi * sum_of_squares / count) + 1)
