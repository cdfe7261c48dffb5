"""The bootstrap test of predator dependence (Jost & Ellner 2000, section 4d)."""

import dataclasses

import numpy as np

from predprey.fitting.gradient.spline import SplineFit
from predprey.fitting.gradient.target import Target
from predprey.inference import simulated_p


def resample_slopes(target: Target, baseline: SplineFit, rng: np.random.Generator) -> Target:
    """Return the target with its growth rates resampled about the `baseline` fit.

    This is a residual bootstrap. The new rates are the baseline's plus its own weighted residuals,
    which are centred and drawn with replacement within each species.
    """
    centred = baseline.residuals - baseline.residuals.mean(axis=1, keepdims=True)
    drawn = np.array([rng.choice(residuals, len(residuals)) for residuals in centred])
    rates = target.rates + (drawn - baseline.residuals) / target.weights
    return dataclasses.replace(target, rates=rates)


def p_value(gain: float, resampled_gains: np.ndarray) -> float:
    """Return the Monte Carlo p of a `gain` among the resampled ones. It is never zero."""
    return simulated_p(int((resampled_gains >= gain).sum()), len(resampled_gains))
