"""Whether the predator's growth is linear in what it eats (Jost & Ellner 2000, Fig. 3)."""

import numpy as np
import pandas as pd
from scipy.interpolate import RBFInterpolator

from predprey.fitting.gradient.spline_problem import FOLDS
from predprey.fitting.gradient.target import Growth, Target
from predprey.studies.gradient.views import eaten_by_each, points

SURFACE_SMOOTHINGS = 10.0 ** np.arange(-1, 4.1, 0.5)


def _surface(states: np.ndarray, values: np.ndarray, weights: np.ndarray) -> RBFInterpolator:
    """A thin-plate spline, as smooth as cross-validation over stretches of time suggests."""
    slack = np.mean(weights**2) / weights**2
    folds = np.arange(len(values)) * FOLDS // len(values)

    def error(smoothing: float) -> float:
        total = 0.0
        for out in (folds == fold for fold in range(FOLDS)):
            fit = RBFInterpolator(states[~out], values[~out], smoothing=smoothing * slack[~out])
            total += ((fit(states[out]) - values[out]) ** 2 / slack[out]).sum()
        return total

    return RBFInterpolator(states, values, smoothing=min(SURFACE_SMOOTHINGS, key=error) * slack)


def conversion(target: Target, growth: Growth, tau: float) -> tuple[pd.DataFrame, dict[str, float]]:
    """Consumption and the predator's growth, each as a surface over both abundances from its own
    equation alone, against each other at the observed abundances.

    `bend` is how far the best parabola lies from the best line, and `scatter` how far the measured
    growth rates lie from their surface. Both are root mean squares.
    """
    logs = np.log(target.levels).T
    now, before = (
        (x - logs.mean(axis=0)) / logs.std(axis=0) for x in (logs, np.log(target.delayed(tau)).T)
    )
    raw = eaten_by_each(target, growth)
    eaten = _surface(now, raw, target.weights[0] * target.levels[1] / target.levels[0])(now)
    surface = _surface(before, target.rates[1], target.weights[1])
    rates, order = surface(now), np.argsort(eaten)
    line, bend = (np.polynomial.Polynomial.fit(eaten, rates, degree)(eaten) for degree in (1, 2))
    view = [
        points(eaten[order], y[order], kind=kind, tau=tau)
        for kind, y in {"observed": rates, "line": line, "bend": bend}.items()
    ]
    return pd.concat(view), {
        "conversion_slope": np.polyfit(eaten, rates, 1)[0],
        "conversion_r2": line.var() / rates.var(),
        "bend_r2": bend.var() / rates.var(),
        "bend": np.sqrt(np.mean((bend - line) ** 2)),
        "scatter": np.sqrt(np.mean((target.rates[1] - surface(before)) ** 2)),
    }
