"""Lognormal errors of one size: squared log residuals."""

from predprey.fitting.errors.law import Law
from predprey.fitting.normal_equations import COST, add_derivatives
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Row


@compiled
def _add_count(
    problem: Problem, scoring: Scoring, count: float, species: int, state: Row, sums: Row
) -> None:
    size, residual = problem.system.variables, state[species] - count
    sums[COST] += residual * residual
    add_derivatives(sums, problem.system.columns, residual, state + (size + species), size)


LOGNORMAL = Law(_add_count, power=2, ranks_by="ssq", criterion="X2")
