"""A test of predator dependence that simulates the whole procedure from the simpler response."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.slopes import count_error
from predprey.fitting.gradient.spline import GENERAL, SplineFit
from predprey.fitting.gradient.target import Target, build_target
from predprey.inference.gradient.bootstrap import p_value
from predprey.inference.gradient.matching import matched
from predprey.inference.gradient.noises import NoiseVariances, apparent_noises, error_powers
from predprey.inference.gradient.simulator import Simulator, as_model
from predprey.inference.monte_carlo import TAIL
from predprey.series.series import Series

FIRST_PENALTY = 1.0  # the middle of the range, for the fit at which the penalty is chosen
# The null is only an estimate, and fits its own simulations a little too well. Without this factor
# on their gains, 9% of 480 tuning series were rejected at 5%, and with it 4%.
MARGIN = 1.5
FEWEST_FOR_INTERVAL = 10


class Procedure(NamedTuple):
    """The settings of gradient matching, which are alike for the real and simulated series."""

    smoothing: float | str
    count_errors: Sequence[float]  # if they are known
    delays: tuple[float, float]  # the prey's, and the longest of the predator


@dataclass(frozen=True)
class Fits:
    """The spline fits of each form of the response to one series, made when they are asked for.

    The forms are g(N), g(N/P) and the general g(N/P^m). They share one penalty on roughness, so the
    general one contains the others.

    r and K are fitted too: an error in those of the prey alone would pass for predator dependence.
    """

    series: Series
    procedure: Procedure

    @cached_property
    def target(self) -> Target:
        """The growth rates of the smoothed series, which every form is fitted to."""
        smoothing, errors, delays = self.procedure
        errors = errors or [count_error(counts) for counts in self.series.abundances.T]
        return build_target(self.series, smoothing, list(errors), delays, None)

    @cached_property
    def _first_e(self) -> float:
        """A start for e: the predator's swings in growth, over those in the prey that each eats."""
        prey, predator = self.target.levels
        rates = self.target.rates
        return float(rates[1].std() / rates[0].std() * np.median(predator / prey))

    @cached_property
    def first(self) -> SplineFit:
        """The general form's fit at FIRST_PENALTY, from which the penalty is chosen."""
        return spline.fit_spline(self.target, GENERAL, FIRST_PENALTY, self._first_e)

    @cached_property
    def penalty(self) -> float:
        """The penalty of all forms: the larger of the two that cross-validation chooses.

        One choice is by k-fold cross-validation, and the other by the generalised kind.
        """
        scores = spline.penalty_scores(self.target, self.first.shape)
        return float(spline.PENALTIES[scores.argmin(axis=1).max()])

    @cached_property
    def general(self) -> SplineFit:
        """The fit of the general form, whose exponent m is free, at the chosen penalty."""
        return spline.fit_from(self.target, [self.first.shape], self.penalty, is_m_free=True)

    def of(self, form: str) -> SplineFit:
        """Return the fit of one form, a key of `spline.EXPONENTS`, at the chosen penalty."""
        if form == GENERAL:
            return self.general
        return spline.fit_spline(self.target, form, self.penalty, self._first_e)

    def gain(self, form: str) -> float:
        """Return the test's statistic: the log of the factor by which a free m betters the form.

        The factor is that of their weighted sums of squared residuals, with the penalty included.
        """
        simple = self.of(form)
        onward = spline.fit_from(self.target, [simple.shape], self.penalty, is_m_free=True)
        return math.log(simple.criterion / min(onward.criterion, self.general.criterion))

    def simulator(self, form: str, rng: np.random.Generator) -> Simulator:
        """Return a simulator of this form's fit, tuned to give series as noisy as the real one."""

        def measure(series: Series) -> NoiseVariances:
            fits = Fits(series, self.procedure)
            return apparent_noises(fits.target, as_model(fits.target, fits.first))

        target = self.target
        errors = np.array(self.procedure.count_errors or [0, 0])
        counting = errors**2 * np.nanmean(1 / self.series.abundances, axis=0)
        powers = np.ones(2) if errors.any() else error_powers(target, as_model(target, self.first))
        simulator = Simulator(
            target, as_model(target, self.of(form)), NoiseVariances(counting, np.zeros(2)), powers
        )
        m = simulator.model.m
        spare = as_model(target, self.general)._replace(m=m, typical=spline.typical_z(target, m))
        return matched(simulator, spare, measure, bool(errors.any()), rng)


def p_simulated(gain: float, simulated_gains: np.ndarray) -> float:
    """Return the Monte Carlo p of a `gain`, among simulated gains that are raised by MARGIN.

    A simulation that gave no series like the user's is NaN, and counts against rejecting.
    """
    return p_value(gain, np.where(np.isnan(simulated_gains), np.inf, MARGIN * simulated_gains))


def exponent_limits(
    m: float, simulated: np.ndarray, not_rejected: Sequence[float]
) -> tuple[float, float]:
    """Return the 95% limits of the exponent `m`, by the basic bootstrap (Davison & Hinkley 1997).

    `simulated` has the estimates in series simulated at `m`, with NaN for failures. The quantiles
    of their errors are taken from `m`. They are first stretched by the root of MARGIN, since a gain
    grows as the square of the error.

    The limits are widened to take in `m` and the exponents that were `not_rejected`. With under
    FEWEST_FOR_INTERVAL estimates, they are the exponent's whole range.
    """
    errors = simulated[~np.isnan(simulated)] - m
    if len(errors) < FEWEST_FOR_INTERVAL:
        return 0.0, spline.LARGEST_EXPONENT
    low, high = np.quantile(errors, [TAIL, 1 - TAIL], method="weibull")
    ends = np.clip(
        [m, *(m - math.sqrt(MARGIN) * np.array([low, high])), *not_rejected],
        0,
        spline.LARGEST_EXPONENT,
    )
    return float(ends.min()), float(ends.max())
