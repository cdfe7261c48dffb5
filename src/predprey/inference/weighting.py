"""How several fits to one series share the answer between them."""

import numpy as np

from predprey.inference.aicc import akaike_weights

# The differences in AICc are divided by this. A mechanism can fit best by chance, or by mimicking
# another, so Akaike's own weights trust it too far. docs/mechanisms.md has the evidence.
TEMPERING = 3.0


def support(scores: np.ndarray) -> np.ndarray:
    """Return each fit's weight from its AICc: tempered Akaike weights, which sum to 1."""
    return np.asarray(akaike_weights(scores / TEMPERING))


def pooled_score(scores: np.ndarray) -> float:
    """Return one AICc for a set of fits, whose support is that of all of them together."""
    scale = 2 * TEMPERING
    return float(-scale * np.logaddexp.reduce(-scores / scale))


def weighted_median(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the value that has half of the weight on each side, along the first axis.

    It is always one of the values, so it does not depend on the scale that they are given on, and
    one fit far out on a ridge cannot drag it along. NaN does not count.
    """
    order = np.argsort(values, axis=0)
    ordered = np.take_along_axis(values, order, axis=0)
    so_far = np.cumsum(np.where(np.isnan(ordered), 0.0, weights[order]), axis=0)
    middle = (so_far >= so_far[-1] / 2).argmax(axis=0)
    return np.take_along_axis(ordered, middle[None], axis=0)[0]


def in_proportion(weights: np.ndarray, count: int) -> np.ndarray:
    """Return `count` indices of the weights, in which each has its share and all are interleaved.

    Any stretch of them has about the same shares, so the first few can stand for all.
    """
    shares = weights / weights.sum()
    with np.errstate(divide="ignore"):
        turns = (np.arange(count)[None] + 0.5) / shares[:, None]
    return np.argsort(turns, axis=None, kind="stable")[:count] // count
