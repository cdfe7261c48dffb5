"""A response of any increasing shape: a penalised spline in z = N / P^m, through the origin.

The spline runs over u = z / (z + typical z), where even knots suit any m and any units. It is
quadratic, so it increases exactly if its B-spline coefficients do. With their increments as the
unknowns, and e, tau and m given, the fit is non-negative least squares.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline

from predprey.fitting.gradient.spline_problem import KNOTS, MU, SplineProblem, score_penalties
from predprey.fitting.gradient.spline_search import descend
from predprey.fitting.gradient.target import Target

GENERAL = "g(N/P^m)"
EXPONENTS = {"g(N)": 0.0, "g(N/P)": 1.0, GENERAL: None}  # None: estimated
LARGEST_EXPONENT = 3.0
PENALTIES = 10.0 ** np.arange(-4, 4.1, 0.5)
MOST_STEPS = 40
E_RANGE = 8  # of log e, either way from where it starts
DELAY_STARTS = (0.01, 0.2, 0.4, 0.6, 0.85)  # as shares of the longest delay
EXPONENT_STARTS = (0.01, 0.5, 1.0, 2.0)

_EDGES = np.linspace(0, 1, KNOTS + 2)
_BASIS = BSpline(np.pad(_EDGES, 2, "edge"), np.tri(KNOTS + 3, KNOTS + 2, -1), 2)
# The jumps of the second derivative at the knots, which are the truncated powers' coefficients.
_JUMPS = np.diff(_BASIS((_EDGES[1:] + _EDGES[:-1]) / 2, 2), axis=0) / (KNOTS + 1) ** 2


class Shape(NamedTuple):
    """The values that enter nonlinearly."""

    e: float
    tau: float
    m: float


class SplineFit(NamedTuple):
    shape: Shape
    wssr: float
    residuals: np.ndarray  # weighted, data less fit; a row for each species
    coefficients: np.ndarray  # the spline's, then mu, then r and r / K if they are fitted
    criterion: float  # the WSSR with the penalty


def typical_z(target: Target, m: float) -> float:
    logs = np.log(target.levels).mean(axis=1)
    return math.exp(logs[0] - m * logs[1])


def response_over(fit: SplineFit, positions: np.ndarray) -> np.ndarray:
    """At these values of u."""
    return _BASIS(positions) @ fit.coefficients[:MU]


def response(target: Target, fit: SplineFit, z: np.ndarray) -> np.ndarray:
    return response_over(fit, z / (z + typical_z(target, fit.shape.m)))


@lru_cache(maxsize=1)
def _problem(target: Target) -> SplineProblem:
    rates, logs, breaks = target.rates.copy(), np.log(target.levels), target.series.times
    if target.growth:
        rates[0] -= target.growth.r * (1 - target.earlier_prey / target.growth.K)
    # Scaled by the weight that the prey's slopes give the response, so a penalty has no unit.
    jumps = np.zeros((KNOTS, MU + (1 if target.growth else 3)))
    jumps[:, :MU] = np.linalg.norm(target.weights[0] * target.levels[1] / target.levels[0]) * _JUMPS
    arrays = (
        *(target.times, (rates * target.weights).ravel(), target.weights.ravel()),
        *(logs, logs.mean(axis=1), target.earlier_prey, breaks),
        *([curve.cubics(breaks[:-1]) for curve in target.curves], jumps),
    )
    return SplineProblem._make(
        [*(np.array(x, dtype=float, order="C") for x in arrays), target.is_eating_delayed]
    )


def _coordinates(shapes: Sequence[Shape]) -> np.ndarray:
    return np.array([[math.log(x.e), x.tau, x.m] for x in shapes], dtype=float)


def penalty_scores(target: Target, shape: Shape) -> np.ndarray:
    """For each of PENALTIES: a row of k-fold and one of generalised cross-validation scores. A fold
    is a stretch of time, since the errors of neighbouring slopes are correlated."""
    return score_penalties(_problem(target), _coordinates([shape])[0], PENALTIES)


def fit_from(
    target: Target,
    starts: Sequence[Shape],
    penalty: float,
    is_m_free: bool,
    steps: int = MOST_STEPS,
) -> SplineFit:
    """A descent from the best of the starts."""
    problem, points = _problem(target), _coordinates(starts)
    log_e, _, m = points[0]
    low = [log_e - E_RANGE, 0, 0 if is_m_free else m]
    high = [log_e + E_RANGE, target.longest_delay, LARGEST_EXPONENT if is_m_free else m]
    unknowns, errors = np.ones(problem.jumps.shape[1]), np.empty(len(problem.data) + KNOTS)
    box = np.array([low, high], dtype=float)
    log_e, tau, m = descend(problem, points, box, float(penalty), steps, unknowns, errors).tolist()
    residuals = errors[:-KNOTS].reshape(2, -1)
    shape, wssr = Shape(math.exp(log_e), tau, m), float((residuals**2).sum())
    return SplineFit(shape, wssr, residuals, unknowns, float(errors @ errors))


def fit_at(target: Target, shape: Shape, penalty: float) -> SplineFit:
    return fit_from(target, [shape], penalty, is_m_free=False, steps=0)


def fit_spline(target: Target, form: str, penalty: float, typical_e: float) -> SplineFit:
    """A grid over tau and m, then a descent. Real and resampled data get the same search."""
    exponent = EXPONENTS[form]
    grid = [
        Shape(typical_e, share * target.longest_delay, m)
        for share in (DELAY_STARTS if target.longest_delay else DELAY_STARTS[:1])
        for m in (EXPONENT_STARTS if exponent is None else [exponent])
    ]
    return fit_from(target, grid, penalty, is_m_free=exponent is None)
