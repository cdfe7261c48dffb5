"""Where a loss is lowest along one parameter, and how wide its dip is."""

from collections.abc import Callable

import numpy as np

DIP_HEIGHT = 3.84  # the rise in X² that bounds a 95% interval
SEARCHED = 0.5, 1.5  # times the true value
_POINTS, _ZOOMS = 13, 3


def _width(factors: np.ndarray, rise: np.ndarray) -> float:
    """The length over which the rise is under DIP_HEIGHT. Its root is interpolated, since that is
    straight on either side of a parabola's minimum."""
    roots = np.sqrt(rise)
    low, high = np.sort([roots[:-1], roots[1:]], axis=0)
    shares = np.clip((DIP_HEIGHT**0.5 - low) / np.maximum(high - low, 1e-12), 0, 1)
    return float(shares @ np.diff(factors))


def measure_dips(
    rise_at: Callable[[np.ndarray], np.ndarray], count: int
) -> tuple[np.ndarray, np.ndarray]:
    """For each of `count` parameters, the place of the minimum and the width at DIP_HEIGHT above
    it, both as multiples of the true value. A dip that runs out of SEARCHED has a width of NaN.

    `rise_at` takes factors of the true values, with a row for each parameter, and gives the loss
    above each row's lowest. Each grid spans the dip that the one before it found.
    """
    rows, factors = range(count), np.tile(np.linspace(*SEARCHED, _POINTS), (count, 1))
    rise = rise_at(factors)
    for _ in range(_ZOOMS):
        is_low = rise <= DIP_HEIGHT
        before = np.maximum(is_low.argmax(axis=1) - 1, 0)
        after = np.minimum(_POINTS - is_low[:, ::-1].argmax(axis=1), _POINTS - 1)
        factors = np.linspace(factors[rows, before], factors[rows, after], _POINTS, axis=1)
        rise = rise_at(factors)
    is_open = ((rise <= DIP_HEIGHT) & np.isin(factors, SEARCHED)).any(axis=1)
    widths = np.where(is_open, np.nan, [*map(_width, factors, rise)])
    return factors[rows, rise.argmin(axis=1)], widths
