"""A fitted response as a source of series like the user's: its equations, noises and sampling."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.target import Target
from predprey.series.series import Series
from predprey.simulation.delays import DelayModel, simulate_delays

STEPS_PER_INTERVAL = 20
_POSITIONS = np.linspace(0, 1, 400)
# The variance of a log count falls as its abundance to this power: 0 for one CV, 1 for Poisson.
POWERS = (0.0, 0.5, 1.0)
SWING = 1.5  # the factor by which a simulation's swings may differ from the data's
OUTSIDE = 2.0  # how far its logs may pass the data's extremes
TRIES = 30
FIRST_TRIES, ENOUGH_ALIKE = 8, 0.25


class Noises(NamedTuple):
    """Variances of the logs, each with an entry for the prey and one for the predator."""

    counting: np.ndarray  # on average over the counts
    process: np.ndarray  # in a unit of time


def as_model(target: Target, fit: spline.SplineFit) -> DelayModel:
    """Of a fit that has its own r and K."""
    (mu, r, crowding), (e, tau, m) = fit.coefficients[spline.MU :], fit.shape
    response = spline.typical_z(target, m), spline.response_over(fit, _POSITIONS)
    return DelayModel(r, crowding, target.prey_delay, e, mu, tau, m, *response)


def _surprises(target: Target, model: DelayModel) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each species: its counts' times, and each change in their logs less what the model gives
    along the smoothed path, by Simpson's rule."""
    found = []
    for i, logs in enumerate(target.series.logs.T):
        is_used = np.isfinite(logs) & (target.series.times >= target.times[0])
        is_used &= target.series.times <= target.times[-1]
        times = target.series.times[is_used]
        both = np.concatenate([times, (times[1:] + times[:-1]) / 2])
        ends, middles = np.split(model.rates(target.logs_at, both)[i], [len(times)])
        expected = np.diff(times) * (ends[:-1] + 4 * middles + ends[1:]) / 6
        found.append((times, np.diff(logs[is_used]) - expected))
    return found


def apparent_noises(target: Target, model: DelayModel) -> Noises:
    """A counting error is undone at the next count, and process noise lasts. These estimates are
    biased by the smoothing and the fit, and may be negative."""
    counting, process = [], []
    for times, surprises in _surprises(target, model):
        counting.append(-np.mean(surprises[1:] * surprises[:-1]))
        process.append((np.mean(surprises**2) - 2 * counting[-1]) / np.mean(np.diff(times)))
    return Noises(np.array(counting), np.array(process))


def error_powers(target: Target, model: DelayModel) -> np.ndarray:
    """For each species, the likeliest of POWERS."""
    powers = []
    for curve, (times, surprises) in zip(target.curves, _surprises(target, model), strict=True):
        logs = curve.log(times[1:-1])
        scaled = np.diff(surprises) ** 2 * np.exp(np.outer(POWERS, logs - logs.mean()))
        powers.append(POWERS[scaled.mean(axis=1).argmin()])
    return np.array(powers)


@dataclass(frozen=True)
class Twin:
    target: Target  # of the user's series
    model: DelayModel
    noises: Noises
    powers: np.ndarray
    is_adjusted: bool = False  # in its crowding or its delay, so that it swings like the user's
    pull: float = 0.0  # the rate at which its logs are drawn to the user's

    def _true_logs(self, rng: np.random.Generator) -> np.ndarray:
        """They begin as the user's smoothed counts, for as long as the delays look back."""
        target, model, times = self.target, self.model, self.target.series.times
        first, last = (
            max(x.times[0] for x in target.curves),
            min(x.times[-1] for x in target.curves),
        )
        return simulate_delays(
            model,
            lambda moments: target.logs_at(moments.clip(first, last)),
            first + max(model.tau, model.prey_delay),
            times,
            target.series.interval / STEPS_PER_INTERVAL,
            np.sqrt(self.noises.process),
            rng,
            self.pull,
        )

    def _is_alike(self, logs: np.ndarray) -> bool:
        """Whether each species lasts, and swings about as far as the user's."""
        ours = logs[:, np.searchsorted(self.target.series.times, self.target.times)]
        theirs = np.log(self.target.levels)
        swings = ours.std(axis=1) / theirs.std(axis=1)
        counts = self.target.series.logs
        beyond = np.maximum(
            np.nanmin(counts, axis=0) - logs.min(axis=1),
            logs.max(axis=1) - np.nanmax(counts, axis=0),
        )
        return bool(((swings > 1 / SWING) & (swings < SWING) & (beyond < OUTSIDE)).all())

    def is_often_alike(self, rng: np.random.Generator) -> bool:
        tries = (self._is_alike(self._true_logs(rng)) for _ in range(TRIES))
        first = sum(itertools.islice(tries, FIRST_TRIES))
        return first == FIRST_TRIES or (first > 0 and first + sum(tries) >= ENOUGH_ALIKE * TRIES)

    def draw(self, rng: np.random.Generator) -> Series | None:
        """Counted when the user counted. None, if no try is like the user's series."""
        series = self.target.series
        for _ in range(TRIES):
            if self._is_alike(logs := self._true_logs(rng)):
                usual = np.nanmean(series.abundances**-self.powers, axis=0)
                variances = self.noises.counting * np.exp(-self.powers * logs.T) / usual
                counts = np.exp(logs.T + np.sqrt(variances) * rng.standard_normal(variances.shape))
                return Series(series.times, np.where(np.isnan(series.abundances), np.nan, counts))
        return None


# Of the prey's crowding at its mean, in standard deviations of its growth rate.
CROWDING_SHIFTS = (0, 0.1, -0.1, 0.2, -0.2, 0.4, -0.4, 0.8, -0.8, 1.6)
FURTHER_NOISES = (0.25, 0.4, 0.65, 1, 1.5)  # in a step, over the usual change in a step
DELAY_SHARES = (1, 0.5, 0)
PULLS = (0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 1.3, 2.6, 5)  # in each sampling interval
ROUNDS, SERIES_IN_A_ROUND = 3, 6
LEAST_COUNTING = 0.05  # of the variance of a surprise, so that no twin is counted exactly


def _neighbours(twin: Twin, spare: DelayModel) -> Iterator[Twin]:
    """The fit, then others of its form that swing more or less, and last ever stronger pulls. A
    pull brings some of the user's dynamics into the simulations, and so weakens the test."""
    target = twin.target
    prey, swings = float(target.levels[0].mean()), target.rates.std(axis=1)
    yield twin
    for model in twin.model, spare:
        delays = dict.fromkeys(share * model.tau for share in DELAY_SHARES)
        for tau, shift in itertools.product(delays, CROWDING_SHIFTS):
            further = max(shift * swings[0] / prey, -model.crowding)
            r, crowding = model.r + further * prey, model.crowding + further
            changed = model._replace(r=r, crowding=crowding, tau=tau)
            yield replace(twin, model=changed, is_adjusted=True)
        for size, tau in itertools.product(FURTHER_NOISES, delays):
            process = twin.noises.process + (size * swings) ** 2 * target.series.interval
            noises = twin.noises._replace(process=process)
            yield replace(twin, model=model._replace(tau=tau), noises=noises, is_adjusted=True)
    for pull in PULLS:
        yield replace(twin, pull=pull / target.series.interval)


def _nearest_alike(twin: Twin, spare: DelayModel, rng: np.random.Generator) -> Twin:
    for other in _neighbours(twin, spare):
        if other.is_often_alike(rng):
            break
    return other


def matched(
    twin: Twin,
    spare: DelayModel,
    measure: Callable[[Series], Noises],
    is_counting_known: bool,
    rng: np.random.Generator,
) -> Twin:
    """With the noises at which its series look as noisy to `measure` as the user's does. The
    `spare` model has the same form, and is tried if the twin's own gives no such series."""
    series = twin.target.series
    seen = measure(series)
    total = 2 * seen.counting + seen.process * series.interval

    def with_noises(counting: np.ndarray, process: np.ndarray) -> Twin:
        if is_counting_known:
            process = process + 2 * (counting - twin.noises.counting) / series.interval
            counting = twin.noises.counting
        else:  # what one kind cannot give up comes off the other
            excess = np.maximum(LEAST_COUNTING * total / 2 - counting, 0)
            counting, process = counting + excess, process - 2 * excess / series.interval
            counting = counting + np.minimum(process, 0) * series.interval / 2
            counting = np.maximum(counting, LEAST_COUNTING * total / 2)
        return _nearest_alike(
            replace(twin, noises=Noises(counting, np.maximum(process, 0))), spare, rng
        )

    current = with_noises(*seen)
    for _ in range(ROUNDS):
        drawn = (current.draw(rng) for _ in range(SERIES_IN_A_ROUND))
        if measured := [measure(x) for x in drawn if x]:
            current = with_noises(*(np.array(current.noises) + seen - np.median(measured, axis=0)))
    return current
