"""The counting errors and the process noise that a series shows around a fitted response."""

from typing import NamedTuple

import numpy as np

from predprey.fitting.gradient.target import Target
from predprey.simulation.gradient.delays import DelayModel

# The variance of a log count falls as its abundance to this power: 0 for one CV, 1 for Poisson.
POWERS = (0.0, 0.5, 1.0)


class NoiseVariances(NamedTuple):
    """The variances that counting errors and process noise add to the log abundances.

    Each field has an entry for the prey and one for the predator.
    """

    counting: np.ndarray  # on average over the counts
    process: np.ndarray  # in a unit of time


def _step_errors(target: Target, model: DelayModel) -> list[tuple[np.ndarray, np.ndarray]]:
    """Return for each species its counts' times, and the errors of the steps between them.

    An error is the change in the log count, less what the model gives along the smoothed path, by
    Simpson's rule.
    """
    by_species = []
    for i, logs in enumerate(target.series.logs.T):
        is_used = np.isfinite(logs) & (target.series.times >= target.times[0])
        is_used &= target.series.times <= target.times[-1]
        times = target.series.times[is_used]
        both = np.concatenate([times, (times[1:] + times[:-1]) / 2])
        ends, middles = np.split(model.rates(target.logs_at, both)[i], [len(times)])
        expected = np.diff(times) * (ends[:-1] + 4 * middles + ends[1:]) / 6
        by_species.append((times, np.diff(logs[is_used]) - expected))
    return by_species


def apparent_noises(target: Target, model: DelayModel) -> NoiseVariances:
    """Return the two kinds of noise that a series shows around a model, by their moments.

    A counting error is undone at the next count, and process noise lasts. So with d as the error of
    the change in a log count over a step of mean length dt,

        counting = -mean(d[i] d[i + 1])  and  process = (mean(d^2) - 2 counting) / dt.

    These estimates are biased by the smoothing and the fit, and may be negative.
    """
    counting = []
    process = []
    for times, errors in _step_errors(target, model):
        counting.append(-np.mean(errors[1:] * errors[:-1]))
        process.append((np.mean(errors**2) - 2 * counting[-1]) / np.mean(np.diff(times)))
    return NoiseVariances(np.array(counting), np.array(process))


def error_powers(target: Target, model: DelayModel) -> np.ndarray:
    """Return for each species the one of POWERS that best describes its counting errors.

    The variance of a log count is taken to fall as its abundance to that power.
    """
    powers = []
    for curve, (times, errors) in zip(target.curves, _step_errors(target, model), strict=True):
        logs = curve.log(times[1:-1])
        scaled = np.diff(errors) ** 2 * np.exp(np.outer(POWERS, logs - logs.mean()))
        powers.append(POWERS[scaled.mean(axis=1).argmin()])
    return np.array(powers)
