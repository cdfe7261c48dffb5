"""What the user knows of a parameter beforehand: a range that holds 95% of its prior.

The prior is normal in the log of a positive parameter or a noise, and normal in any other
parameter itself. Either way it is normal in the search's coordinate.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from predprey.models.by_run import shared_name
from predprey.models.model import Model

Priors = Mapping[str, Sequence[float]]  # a low and a high value for each name

HALF_RANGE = 1.959964  # in standard deviations
REACH = 4.0  # standard deviations about a prior's centre that the search's range takes in


class Normal(NamedTuple):
    mean: float
    deviation: float

    @classmethod
    def between(cls, low: float, high: float) -> "Normal":
        return cls((low + high) / 2, (high - low) / (2 * HALF_RANGE))


def prior_of(name: str, priors: Priors) -> Sequence[float] | None:
    """One for `K` holds for each `K[run]` that has none of its own."""
    return priors.get(name, priors.get(shared_name(name)))


def holding_prior(name: str, priors: Priors, log_ends: list[float]) -> list[float]:
    """A range of logs, widened to take in nearly all of the prior."""
    if not (ends := prior_of(name, priors)) or ends[0] <= 0:
        return log_ends
    mean, deviation = Normal.between(*np.log(ends))
    return [min(log_ends[0], mean - REACH * deviation), max(log_ends[1], mean + REACH * deviation)]


def check_priors(model: Model, priors: Priors, bounds: Priors) -> None:
    for name, (low, high) in priors.items():
        if low <= 0 and model.is_positive(name):
            raise ValueError(
                f"{name!r} is positive, so its prior cannot begin at {low:g}. Give the range that "
                f"you are 95% sure of, such as {name}={high / 10 if high > 0 else 0.1:g}:"
                f"{high if high > 0 else 1:g}."
            )
        least, most = prior_of(name, bounds) or model.bounds.get(name) or (0, math.inf)
        if least < most and (high <= least or low >= most):
            raise ValueError(
                f"The prior of {name!r}, {low:g} to {high:g}, lies outside its bounds, {least:g} "
                f"to {most:g}. Change one of the two."
            )
