"""The regions of a parametric portrait (Jost 1998, Fig. 4.3), and the borders between them."""

from collections.abc import Callable

import numpy as np

NO_EQUILIBRIUM, STABLE_NODE, STABLE_FOCUS, UNSTABLE_FOCUS, UNSTABLE_NODE, NEUTRAL = range(1, 7)


def regions(eigenvalue: np.ndarray) -> np.ndarray:
    """From the dominant eigenvalue at the positive equilibrium. A saddle counts as a node."""
    is_stable, spirals = eigenvalue.real < 0, eigenvalue.imag > 0
    cases = {
        NO_EQUILIBRIUM: np.isnan(eigenvalue),
        NEUTRAL: eigenvalue.real == 0,
        STABLE_NODE: is_stable & ~spirals,
        STABLE_FOCUS: is_stable,
        UNSTABLE_FOCUS: spirals,
    }
    return np.select(list(cases.values()), list(cases), UNSTABLE_NODE)


def find_border(
    holds: Callable[[np.ndarray], np.ndarray], inside: np.ndarray, outside: np.ndarray
) -> np.ndarray:
    """Where a property ends, between values at which it holds and values at which it does not.
    NaN where the two given do not differ so."""
    is_bracketed = holds(inside) & ~holds(outside)
    for _ in range(32):
        middle = (inside + outside) / 2
        is_inside = holds(middle)
        inside, outside = np.where(is_inside, middle, inside), np.where(is_inside, outside, middle)
    return np.where(is_bracketed, (inside + outside) / 2, np.nan)
