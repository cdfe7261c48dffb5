"""Clutton-Brock's (1967) weights, as Jost & Arditi (2000, eq. 5) use them.

With observation Y, prediction y and S = d log y / d log(starting values), the weight is
w = (CV Y)^2 v, where v = 1 + (y / Y)^2 sum(S^2). The sums here hold (y - Y)^2 / w, and log(v) for
the likelihood, which leaves out a constant that depends on the data's units.
"""

import math

import numpy as np

from predprey.fitting.errors.law import AddCount, Law
from predprey.fitting.normal_equations import COST, add_derivatives
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import inlined
from predprey.kernels.lane_math import exp, log, sqrt
from predprey.kernels.lanes import Row, new_row, spread


@inlined
def _add_weighted(
    problem: Problem, count: float, species: int, state: Row, is_likelihood: bool, sums: Row
) -> None:
    system = problem.system
    n, columns = system.species, system.columns
    slopes, spread_slopes = new_row(columns), new_row(columns)
    ratio = exp(state[species] - count)
    sensitivity = spread(0.0)
    for entry in range(n + species, system.variables, n):
        sensitivity += state[entry] * state[entry]
    v = 1.0 + ratio * ratio * sensitivity
    scale = 1.0 / (problem.observation_cv * sqrt(v))
    residual = (ratio - 1.0) * scale
    for j in range(columns):
        column = state + system.variables * (1 + j)
        change = sensitivity * column[species]
        for entry in range(n + species, system.variables, n):
            change += state[entry] * column[entry]
        spread_slopes[j] = change * (ratio * ratio / v)  # of log(v) / 2
        slopes[j] = ratio * scale * column[species] - residual * spread_slopes[j]
    sums[COST] += residual * residual
    add_derivatives(sums, columns, residual, slopes, 1)
    if is_likelihood:
        # With these terms J'J is, on average, the Fisher information.
        sums[COST] += log(v)
        add_derivatives(sums, columns, spread(1.0), spread_slopes, 1)


def _weighted(is_likelihood: bool) -> AddCount:
    @inlined
    def add_count(
        problem: Problem, scoring: Scoring, count: float, species: int, state: Row, sums: Row
    ) -> None:
        _add_weighted(problem, count, species, state, is_likelihood, sums)

    return add_count


def _negative_log_likelihood(cost: float, logs: np.ndarray, cv: float) -> float:
    log_variances = 2 * (logs + math.log(cv))
    return 0.5 * (cost + float((math.log(2 * math.pi) + log_variances).sum()))


WEIGHTED_SQUARES = Law(_weighted(is_likelihood=False), power=2, ranks_by="ssq", is_weighted=True)
WEIGHTED_LIKELIHOOD = Law(
    _weighted(is_likelihood=True),
    power=2,
    ranks_by="ssq",
    is_weighted=True,
    objective=_negative_log_likelihood,
)
