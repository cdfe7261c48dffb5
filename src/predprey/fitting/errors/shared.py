"""Lognormal errors of one size for all species, censored under a detection limit."""

import math

from predprey.fitting.errors.filter_law import Evidence, FilterLaw, Term
from predprey.kernels.cache import compiled
from predprey.kernels.lane_math import log, sqrt
from predprey.kernels.lanes import LANES, Lanes, floats, new_row, spread

LOG_TWO_PI = math.log(2 * math.pi)
FAR_TAIL = -25.0  # standard deviations, beyond which the normal's tail nears underflow


@compiled
def _lower_tail(scores: Lanes) -> tuple[Lanes, Lanes]:
    """The log of the normal's chance to lie below each score, and its density over that chance."""
    row = new_row(2)
    row[0] = scores
    values = floats(row)
    for lane in range(LANES):
        score = values[lane]
        log_density = -0.5 * (score * score + LOG_TWO_PI)
        if score < FAR_TAIL:
            ratio = -score - 1.0 / score + 2.0 / (score * score * score)
            values[lane] = log_density - math.log(ratio)
        else:
            values[lane] = math.log(0.5 * math.erfc(-score * math.sqrt(0.5)))
        values[LANES + lane] = math.exp(log_density - values[lane])
    return row[0], row[1]


@compiled
def _weigh_censored(mean: Lanes, variance: Lanes, log_limit: float) -> Evidence:
    inverse = 1.0 / variance
    scale = sqrt(inverse)
    score = (log_limit - mean) * scale
    score_by_variance = -0.5 * score * inverse
    log_chance, ratio = _lower_tail(score)
    fall = ratio * (score + ratio)  # of the ratio, by the score
    fall_slope = ratio * (1.0 - fall) - fall * (score + ratio)
    pull, weight = -ratio * scale, fall * inverse
    return Evidence(
        Term(-2.0 * log_chance - LOG_TWO_PI, -2.0 * pull, -2.0 * ratio * score_by_variance),
        Term(pull, -weight, fall * scale * score_by_variance - 0.5 * pull * inverse),
        Term(
            weight,
            -fall_slope * scale * inverse,
            (fall_slope * score_by_variance - weight) * inverse,
        ),
    )


@compiled
def weigh_lognormal(mean: Lanes, variance: Lanes, log_count: float, count: float) -> Evidence:
    if count == 0.0:
        return _weigh_censored(mean, variance, log_count + math.log(2.0))
    error, weight = log_count - mean, 1.0 / variance
    pull = error * weight
    return Evidence(
        Term(log(variance) + error * pull, -2.0 * pull, weight - pull * pull),
        Term(pull, -weight, -pull * weight),
        Term(weight, spread(0.0), -weight * weight),
    )


LAW = FilterLaw(weigh_lognormal, False, "lognormal, of one size for all species")
