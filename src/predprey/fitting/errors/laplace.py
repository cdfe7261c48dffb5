"""Laplace errors on the log scale: absolute log residuals."""

from predprey.fitting.errors.law import Law, add_reweighted
from predprey.fitting.normal_equations import COST
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import inlined
from predprey.kernels.lane_math import sqrt
from predprey.kernels.lanes import Row, maximum

SMALLEST_RESIDUAL = 1e-5  # keeps the weight of an exact prediction finite


@inlined
def _add_count(
    problem: Problem, scoring: Scoring, count: float, species: int, state: Row, sums: Row
) -> None:
    residual = state[species] - count
    weight = sqrt(0.5 / maximum(abs(residual), max(scoring.tolerance, SMALLEST_RESIDUAL)))
    sums[COST] += abs(residual)
    add_reweighted(problem, species, state, residual, weight, sums)


LAPLACE = Law(_add_count, power=1, criterion="XL")
