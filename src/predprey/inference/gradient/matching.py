"""Tuning a simulator until its series are as noisy as the user's, and swing as far."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from predprey.inference.gradient.noises import NoiseVariances
from predprey.inference.gradient.simulator import Simulator
from predprey.series.series import Series
from predprey.simulation.gradient.delays import DelayModel

# Of the prey's crowding at its mean, in standard deviations of its growth rate.
CROWDING_SHIFTS = (0, 0.1, -0.1, 0.2, -0.2, 0.4, -0.4, 0.8, -0.8, 1.6)
FURTHER_NOISES = (0.25, 0.4, 0.65, 1, 1.5)  # in a step, over the usual change in a step
DELAY_SHARES = (1, 0.5, 0)
PULLS = (0.01, 0.02, 0.04, 0.08, 0.16, 0.32, 0.64, 1.3, 2.6, 5)  # in each sampling interval
ROUNDS = 3
SERIES_IN_A_ROUND = 6
LEAST_COUNTING = 0.05  # of the variance of a step's error, so that no count is exact


def _neighbours(simulator: Simulator, spare: DelayModel) -> Iterator[Simulator]:
    """Yield ever more altered simulators, in the order in which they are to be tried.

    First comes the fit, then others of its form that swing more or less, and last ever stronger
    pulls. A pull brings some of the user's dynamics into the simulations, and so weakens the test.
    """
    target = simulator.target
    prey = float(target.levels[0].mean())
    swings = target.rates.std(axis=1)
    yield simulator
    for model in simulator.model, spare:
        delays = dict.fromkeys(share * model.tau for share in DELAY_SHARES)
        for tau, shift in itertools.product(delays, CROWDING_SHIFTS):
            further = max(shift * swings[0] / prey, -model.crowding)
            r = model.r + further * prey
            crowding = model.crowding + further
            changed = model._replace(r=r, crowding=crowding, tau=tau)
            yield replace(simulator, model=changed, is_adjusted=True)
        for size, tau in itertools.product(FURTHER_NOISES, delays):
            process = simulator.noises.process + (size * swings) ** 2 * target.series.interval
            noises = simulator.noises._replace(process=process)
            yield replace(simulator, model=model._replace(tau=tau), noises=noises, is_adjusted=True)
    for pull in PULLS:
        yield replace(simulator, pull=pull / target.series.interval)


def _nearest_alike(simulator: Simulator, spare: DelayModel, rng: np.random.Generator) -> Simulator:
    """Return the first neighbour whose series are often like the user's, or else the last."""
    for other in _neighbours(simulator, spare):
        if other.is_often_alike(rng):
            break
    return other


def matched(
    simulator: Simulator,
    spare: DelayModel,
    measure: Callable[[Series], NoiseVariances],
    is_counting_known: bool,
    rng: np.random.Generator,
) -> Simulator:
    """Return the simulator, tuned until its series look as noisy to `measure` as the user's.

    `measure` is biased, so its result cannot be used as it is. In each of ROUNDS rounds a few
    series are simulated, and the noises move by the gap between the user's measure and their median
    one. If `is_counting_known`, only the process noise moves.

    The simulator is also altered if its series do not swing like the user's. The `spare` model has
    the same form, and is tried if the simulator's own gives no such series.
    """
    series = simulator.target.series
    seen = measure(series)
    total = 2 * seen.counting + seen.process * series.interval

    def with_noises(counting: np.ndarray, process: np.ndarray) -> Simulator:
        if is_counting_known:
            process = process + 2 * (counting - simulator.noises.counting) / series.interval
            counting = simulator.noises.counting
        else:  # what one kind cannot give up comes off the other
            excess = np.maximum(LEAST_COUNTING * total / 2 - counting, 0)
            counting = counting + excess
            process = process - 2 * excess / series.interval
            counting = counting + np.minimum(process, 0) * series.interval / 2
            counting = np.maximum(counting, LEAST_COUNTING * total / 2)
        return _nearest_alike(
            replace(simulator, noises=NoiseVariances(counting, np.maximum(process, 0))), spare, rng
        )

    current = with_noises(*seen)
    for _ in range(ROUNDS):
        drawn = (current.draw(rng) for _ in range(SERIES_IN_A_ROUND))
        if measured := [measure(simulation) for simulation in drawn if simulation]:
            current = with_noises(*(np.array(current.noises) + seen - np.median(measured, axis=0)))
    return current
