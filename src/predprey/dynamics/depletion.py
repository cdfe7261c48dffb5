"""Feeding trials in which eaten prey are not replaced (Jensen, chapter 6 and Appendix E)."""

import numpy as np
from scipy.optimize import least_squares
from scipy.special import wrightomega


def prey_left(
    prey: np.ndarray,
    predators: np.ndarray,
    interval: float,
    a: float,
    h: float,
    interference: float,
) -> np.ndarray:
    """Under g = aN / (1 + ahN + iahP), in closed form."""
    hindrance = 1 + interference * a * h * predators
    load = a * h * prey / hindrance
    return prey * wrightomega(np.log(load) + load - a * predators * interval / hindrance) / load


def apparent_interference(
    prey: np.ndarray, predators: np.ndarray, eaten: np.ndarray, a: float, h: float
) -> float:
    """m of g = aN / (P^m + ahN), fitted in logs to the prey `eaten` by one predator in a unit of
    time, as if the prey had stayed at their first number. `a` and `h` start the search."""

    def residuals(x: np.ndarray) -> np.ndarray:
        return np.log(eaten * (predators ** x[0] / (np.exp(x[1]) * prey) + x[2] * h))

    return float(
        least_squares(residuals, [0.3, np.log(a), 1], bounds=([-1, -np.inf, 0], np.inf)).x[0]
    )
