"""The bootstrap test of predator dependence (Jost & Ellner 2000, section 4d)."""

import dataclasses

import numpy as np

from predprey.fitting.gradient.spline import SplineFit
from predprey.fitting.gradient.target import Target
from predprey.inference import simulated_p


def resample_slopes(target: Target, baseline: SplineFit, rng: np.random.Generator) -> Target:
    """The baseline's rates plus its own weighted residuals, centred and drawn within species."""
    centred = baseline.residuals - baseline.residuals.mean(axis=1, keepdims=True)
    drawn = np.array([rng.choice(residuals, len(residuals)) for residuals in centred])
    rates = target.rates + (drawn - baseline.residuals) / target.weights
    return dataclasses.replace(target, rates=rates)


def p_value(gain: float, resampled_gains: np.ndarray) -> float:
    """It counts the observed gain itself, so it is never zero."""
    return simulated_p(int((resampled_gains >= gain).sum()), len(resampled_gains))
