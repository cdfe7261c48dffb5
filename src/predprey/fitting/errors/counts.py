"""Whole counts: Poisson around an abundance with lognormal error, so overdispersed by its CV.

The integral over that error is Laplace's approximation about the likeliest Poisson mean.
"""

import math

import numpy as np

from predprey.fitting.errors.law import Evidence, Law, Term
from predprey.fitting.errors.lognormal import LOG_TWO_PI
from predprey.kernels.cache import compiled
from predprey.kernels.lane_math import exp, log
from predprey.kernels.lanes import Lanes, maximum, where
from predprey.series.series import Series

NEWTON_STEPS = 5  # reach double precision from the start that they are given
LARGEST_MEAN = 1e15  # numpy draws no Poisson number around much more


@compiled
def _log_omega(target: Lanes) -> Lanes:
    """The log of the w for which w + log(w) is the target."""
    x = where(target > 1.0, log(maximum(target, 1.0)), target)
    for _ in range(NEWTON_STEPS):
        w = exp(x)
        x -= (w + x - target) / (w + 1.0)
    return x


@compiled
def _weigh(mean: Lanes, variance: Lanes, log_count: float, count: float) -> Evidence:
    log_size, log_variance = math.log(max(count, 0.5)), log(variance)
    predicted = mean - log_count + log_size  # in the user's units
    log_rate = _log_omega(log_variance + predicted + count * variance) - log_variance
    rate = exp(log_rate)  # the likeliest Poisson mean
    excess, spread = count - rate, rate * variance
    shrink = 1.0 / (1.0 + spread)
    weight = rate * shrink
    spread_by_mean, spread_by_variance = variance * weight, rate + variance * weight * excess
    skew, skew_slope = (
        0.5 * spread * shrink * shrink,
        0.5 * (1.0 - spread) * shrink * shrink * shrink,
    )
    poisson = rate - count * log_rate + math.lgamma(count + 1.0)
    return Evidence(
        Term(
            2.0 * poisson + excess * excess * variance - log(shrink) - LOG_TWO_PI,
            2.0 * (skew - excess),
            spread_by_variance * shrink - excess * excess,
        ),
        Term(
            excess - skew,
            -weight - skew_slope * spread_by_mean,
            -weight * excess - skew_slope * spread_by_variance,
        ),
        Term(
            weight,
            weight * shrink * (1.0 - spread_by_mean),
            weight * shrink * (excess - spread_by_variance),
        ),
    )


def _read(series: Series) -> Series:
    if series.limit not in (0, 1):
        raise ValueError(
            "With errors `counts` a zero is data, so no detection limit applies. Remove the limit, "
            "or choose errors `by_species`."
        )
    recorded = series.as_recorded
    if len(fractions := recorded[recorded % 1 > 0]):
        raise ValueError(
            f"errors `counts` needs whole numbers, as they were counted, not {fractions[0]:g}. "
            "Undo any scaling to densities, or choose errors `by_species`."
        )
    return Series.of_counts(series.experiment, recorded, limit=1)


COUNTS = Law(
    weigh=_weigh,
    is_by_species=True,
    meaning="those of whole counts: Poisson, with as much further scatter as each species shows",
    record=lambda means, rng: rng.poisson(np.minimum(means, LARGEST_MEAN)).astype(float),
    read=_read,
    added_variance=lambda counts: 1 / np.maximum(counts, 1),
    change_of_scale=lambda _: 0.0,
)
