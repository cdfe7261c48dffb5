"""A response of any increasing shape: a penalised spline in z = N / P^m, through the origin.

The spline runs over u = z / (z + typical z), where even knots suit any m and any units. It is
quadratic, so it increases exactly if its B-spline coefficients do. With their increments as the
unknowns, and e, tau and m given, the fit is non-negative least squares.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline
from scipy.optimize import least_squares, nnls

from predprey.fitting.gradient.target import Target

KNOTS = 20
EXPONENTS = {"g(N)": 0.0, "g(N/P)": 1.0, "g(N/P^m)": None}  # None: estimated
LARGEST_EXPONENT = 3.0
PENALTIES = 10.0 ** np.arange(-4, 4.1, 0.5)
FOLDS = 10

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


def _position(target: Target, z: np.ndarray, m: float) -> np.ndarray:
    logs = np.log(target.levels).mean(axis=1)
    return z / (z + math.exp(logs[0] - m * logs[1]))


def response(target: Target, fit: SplineFit, z: np.ndarray) -> np.ndarray:
    return _BASIS(_position(target, z, fit.shape.m)) @ fit.coefficients[: KNOTS + 2]


def _linear_problem(target: Target, shape: Shape) -> tuple[np.ndarray, np.ndarray]:
    (prey, predator), count = target.levels, len(target.times)
    earlier = target.delayed(shape.tau)
    z = np.concatenate([prey / predator**shape.m, earlier[0] / earlier[1] ** shape.m])
    design = np.zeros((2 * count, KNOTS + (3 if target.growth else 5)))
    design[:, : KNOTS + 2] = _BASIS(_position(target, z, shape.m))
    design[:count] *= -(predator / prey)[:, None]
    design[count:] *= shape.e
    design[count:, KNOTS + 2] = -1.0
    rates = target.rates.flatten()
    if target.growth:
        rates[:count] -= target.growth.r * (1 - target.earlier_prey / target.growth.K)
    else:
        design[:count, -2], design[:count, -1] = 1.0, -target.earlier_prey
    return design * target.weights.reshape(-1, 1), rates * target.weights.ravel()


def _penalty_rows(target: Target, penalty: float, columns: int) -> np.ndarray:
    """Scaled by the weight that the prey's slopes give the response, so a penalty has no unit."""
    scale = np.linalg.norm(target.weights[0] * target.levels[1] / target.levels[0])
    rows = np.zeros((KNOTS, columns))
    rows[:, : KNOTS + 2] = math.sqrt(penalty) * scale * _JUMPS
    return rows


def _solve(design: np.ndarray, data: np.ndarray, penalty_rows: np.ndarray) -> np.ndarray:
    stacked = np.vstack([design, penalty_rows])
    sizes = np.sqrt((stacked**2).sum(axis=0)) + 1e-300
    return nnls(stacked / sizes, np.concatenate([data, np.zeros(KNOTS)]), maxiter=2000)[0] / sizes


def penalty_scores(target: Target, shape: Shape) -> tuple[np.ndarray, np.ndarray]:
    """For each of PENALTIES: the k-fold and the generalised cross-validation score. A fold is a
    stretch of time, since the errors of neighbouring slopes are correlated."""
    design, data = _linear_problem(target, shape)
    folds = np.tile(np.arange(len(target.times)) * FOLDS // len(target.times), 2)
    k_fold, generalised = np.zeros(len(PENALTIES)), np.zeros(len(PENALTIES))
    for i, penalty in enumerate(PENALTIES):
        rows = _penalty_rows(target, penalty, design.shape[1])
        for out in (folds == fold for fold in range(FOLDS)):
            errors = data[out] - design[out] @ _solve(design[~out], data[~out], rows)
            k_fold[i] += errors @ errors
        coefficients = _solve(design, data, rows)
        basis = np.linalg.qr(np.vstack([design, rows])[:, coefficients > 0])[0]
        freedom = (basis[: len(data)] ** 2).sum()
        generalised[i] = ((data - design @ coefficients) ** 2).sum() / (
            1 - freedom / len(data)
        ) ** 2
    return k_fold, generalised


def fit_at(target: Target, shape: Shape, penalty: float) -> tuple[SplineFit, np.ndarray]:
    """The fit, and the residuals whose squares add up to the penalised criterion."""
    design, data = _linear_problem(target, shape)
    rows = _penalty_rows(target, penalty, design.shape[1])
    coefficients = _solve(design, data, rows)
    errors = data - design @ coefficients
    fit = SplineFit(shape, float(errors @ errors), errors.reshape(2, -1), coefficients)
    return fit, np.concatenate([errors, rows @ coefficients])


def fit_spline(target: Target, form: str, penalty: float, typical_e: float) -> SplineFit:
    """A grid over tau and m, then a descent. Real and resampled data get the same search."""
    exponent = EXPONENTS[form]

    def shape(x: np.ndarray) -> Shape:
        m = x[2] if exponent is None else exponent
        return Shape(typical_e * math.exp(x[0]), float(x[1]) * target.longest_delay, float(m))

    def residuals(x: np.ndarray) -> np.ndarray:
        return fit_at(target, shape(x), penalty)[1]

    exponents = [[0.01], [0.5], [1.0], [2.0]] if exponent is None else [[]]
    grid = [np.array([0, share, *m]) for share in (0.01, 0.2, 0.4, 0.6, 0.85) for m in exponents]
    start = min(grid, key=lambda x: float((residuals(x) ** 2).sum()))
    box = [-8, 0, 0][: len(start)], [8, 1, LARGEST_EXPONENT][: len(start)]
    found = least_squares(residuals, start, bounds=box, method="dogbox", ftol=1e-4, max_nfev=40)
    return fit_at(target, shape(found.x), penalty)[0]
