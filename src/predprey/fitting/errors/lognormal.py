"""Lognormal errors, censored under a detection limit: squared log residuals."""

import math

from predprey.fitting.errors.law import Evidence, Law, Term
from predprey.fitting.normal_equations import COST, add_derivatives
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled, inlined
from predprey.kernels.lane_math import log, sqrt
from predprey.kernels.lanes import LANES, Lanes, Row, floats, new_row, spread

LOG_TWO_PI = math.log(2 * math.pi)
FAR_TAIL = -25.0  # standard deviations, beyond which the normal's tail nears underflow


@compiled
def _lower_tail(z_values: Lanes) -> tuple[Lanes, Lanes]:
    """The log of the normal's chance to lie below each z, and its density over that chance."""
    row = new_row(2)
    row[0] = z_values
    values = floats(row)
    for lane in range(LANES):
        z = values[lane]
        log_density = -0.5 * (z * z + LOG_TWO_PI)
        if z < FAR_TAIL:
            ratio = -z - 1.0 / z + 2.0 / (z * z * z)
            values[lane] = log_density - math.log(ratio)
        else:
            values[lane] = math.log(0.5 * math.erfc(-z * math.sqrt(0.5)))
        values[LANES + lane] = math.exp(log_density - values[lane])
    return row[0], row[1]


@compiled
def _weigh_censored(mean: Lanes, variance: Lanes, log_limit: float) -> Evidence:
    inverse = 1.0 / variance
    scale = sqrt(inverse)
    z = (log_limit - mean) * scale
    z_by_variance = -0.5 * z * inverse
    log_chance, ratio = _lower_tail(z)
    fall = ratio * (z + ratio)  # of the ratio, by z
    fall_slope = ratio * (1.0 - fall) - fall * (z + ratio)
    score, weight = -ratio * scale, fall * inverse
    return Evidence(
        Term(-2.0 * log_chance - LOG_TWO_PI, -2.0 * score, -2.0 * ratio * z_by_variance),
        Term(score, -weight, fall * scale * z_by_variance - 0.5 * score * inverse),
        Term(
            weight,
            -fall_slope * scale * inverse,
            (fall_slope * z_by_variance - weight) * inverse,
        ),
    )


@compiled
def _weigh(mean: Lanes, variance: Lanes, log_count: float, count: float) -> Evidence:
    if count == 0.0:
        return _weigh_censored(mean, variance, log_count + math.log(2.0))
    error, weight = log_count - mean, 1.0 / variance
    score = error * weight
    return Evidence(
        Term(log(variance) + error * score, -2.0 * score, weight - score * score),
        Term(score, -weight, -score * weight),
        Term(weight, spread(0.0), -weight * weight),
    )


@inlined
def _add_count(
    problem: Problem, scoring: Scoring, count: float, species: int, state: Row, sums: Row
) -> None:
    size, residual = problem.system.variables, state[species] - count
    sums[COST] += residual * residual
    add_derivatives(sums, problem.system.columns, residual, state + (size + species), size)


LOGNORMAL = SHARED = Law(
    _add_count,
    ranks_by="ssq",
    criterion="X2",
    weigh=_weigh,
    meaning="lognormal, of one size for all species",
)
BY_SPECIES = Law(
    weigh=_weigh, is_by_species=True, meaning="lognormal, with a size for each species"
)
