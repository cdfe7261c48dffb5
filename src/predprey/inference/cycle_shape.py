"""The shape of a series' cycles, in a few numbers that need no model."""

import math
from typing import NamedTuple

import numpy as np

from predprey.models.mechanism import Scales
from predprey.series.series import Series

FEWEST_COUNTS = 6  # of the prey and of the predator in a run, for it to have a shape
# The lowest frequency that is tried and the step to the next, in cycles per run.
LEAST_CYCLES = 0.5
CYCLE_STEP = 0.05
MOST_FREQUENCIES = 1000
MOST_OUTSIDE = math.log(100)  # past the real counts' extremes


class CycleShape(NamedTuple):
    """The period, regularity, phase lag and swings of the cycles in a series."""

    period: float  # of the sine that the logs follow best
    regularity: float  # the share of their variance that this sine explains
    phase_lag: float  # of the predator behind the prey, as a share of that period
    prey_swing: float  # the standard deviation of the logs
    predator_swing: float


def _run_shape(run: Series) -> CycleShape | None:
    logs = run.logs[:, [0, -1]]
    counts = np.isfinite(logs).sum(axis=0)
    duration = np.ptp(run.times)
    if counts.min() < FEWEST_COUNTS or not (swings := np.nanstd(logs, axis=0)).all():
        return None
    scores = np.nan_to_num((logs - np.nanmean(logs, axis=0)) / swings)
    most = (counts.max() - 1) / 2
    cycles = np.arange(LEAST_CYCLES, most, max(CYCLE_STEP, most / MOST_FREQUENCIES))
    waves = np.exp(-2j * np.pi * np.outer(cycles, (run.times - run.times[0]) / duration))
    amplitudes = waves @ scores / counts
    shares = (np.abs(amplitudes) ** 2).sum(axis=1)
    best = shares.argmax()
    prey, predator = amplitudes[best]
    lag = np.angle(prey / predator) / (2 * np.pi)
    return CycleShape(duration / cycles[best], min(shares[best], 1), lag, *swings)


def shape_of(series: Series) -> CycleShape:
    """Return the shape of a series' cycles, as a mean over its runs.

    A run's period is the peak of the periodogram of its standardised logs, summed over the prey
    (the first column) and the predator (the last). Phase lags are averaged on the circle, and lie
    between -0.5 and 0.5.

    A run with under FEWEST_COUNTS of either species, or with constant counts, is left out. If none
    remains, every field is NaN. A series of one column has no phase lag or predator's swing.
    """
    shapes = np.array([*filter(None, map(_run_shape, series.runs))])
    if not len(shapes):
        return CycleShape._make([math.nan] * len(CycleShape._fields))
    lag = np.angle(np.exp(2j * np.pi * shapes[:, 2]).sum()) / (2 * np.pi)
    shape = CycleShape._make(shapes.mean(axis=0).tolist())
    if series.logs.shape[1] == 1:
        return shape._replace(phase_lag=math.nan, predator_swing=math.nan)
    return shape._replace(phase_lag=float(lag))


def has_crashed(simulated: Series, real: Series) -> bool:
    """Return whether a simulated series has crashed or exploded, as the real one did not.

    That is when some count lies over 100-fold beyond the real extremes of its column. The filter
    fails on such a series, and that must not pass for chance.
    """
    real_logs = np.ma.masked_invalid(real.logs)
    logs = np.ma.masked_invalid(simulated.logs)
    lowest = real_logs.min(axis=0) - MOST_OUTSIDE
    highest = real_logs.max(axis=0) + MOST_OUTSIDE
    return bool(((logs < lowest) | (logs > highest)).filled(False).any())


def scales_of(series: Series) -> Scales:
    """Return a series' cycle length and typical abundances, which scale a mechanism's bounds.

    The cycle is no longer than the longest run. The prey is the first column, and the predator the
    last. Both need counts.
    """
    duration = max(float(np.ptp(run.times)) for run in series.runs)
    prey, predator = (column[np.isfinite(column)] for column in series.abundances[:, [0, -1]].T)
    cycle = float(np.fmin(shape_of(series).period, duration))
    return Scales(cycle, prey.min(), float(np.median(prey)), prey.max(), float(np.median(predator)))
