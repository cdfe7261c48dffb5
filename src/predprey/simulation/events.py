"""Populations of whole individuals, one event at a time, with a run in each lane."""

import math
from typing import NamedTuple

import numpy as np

from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.lane_math import ceil, log
from predprey.kernels.lane_random import uniform
from predprey.kernels.lanes import LANES, Mask, Row, any_lane, call_rates, floats, new_row, where
from predprey.kernels.layout import Layout
from predprey.kernels.system import System, build_system
from predprey.kernels.transfer import fill
from predprey.models.model import Model

# A run's row. The model's parameters come last.
PREY, PREDATORS, TIME, EVENTS, CACHE, REMOVAL, STREAM, _, PARAMETERS = range(9)


class Endings(NamedTuple):
    """A run stops at its duration, at the loss of either species, or at its cap on events."""

    prey: np.ndarray
    predators: np.ndarray
    time: np.ndarray
    events: np.ndarray
    is_capped: np.ndarray


@compiled
def _step(system: System, run: Row, rates: Row, duration: float, is_exponential: bool) -> Mask:
    """One event in every lane. Returns where the rates make no sense."""
    call_rates(system.address, run, run + PARAMETERS, rates)
    growth, prey = rates[0], run[PREY]
    up_to_eating = abs(growth) + rates[1]
    up_to_death = up_to_eating + rates[2]
    total = up_to_death + run[REMOVAL] * prey
    pick = uniform(run + STREAM) * total
    if is_exponential:
        run[TIME] += (1e-300 - log(1.0 - uniform(run + STREAM))) / total
        happens = run[TIME] < duration
    else:
        happens = total > 0.0
        run[TIME] += 1.0 / total
    grows, is_early = pick < abs(growth), pick < up_to_eating
    dies = happens & ~is_early & (pick < up_to_death)
    run[PREY] = prey + where(happens & ~dies, where(grows & (growth > 0.0), 1.0, -1.0), 0.0)
    cache = run[CACHE] + where(happens & is_early & ~grows, rates[3], 0.0)
    born = -ceil(-cache)
    run[CACHE] = cache - born
    run[PREDATORS] += born - where(dies, 1.0, 0.0)
    run[EVENTS] += where(happens, 1.0, 0.0)
    return ~((rates[1] >= 0.0) & (rates[2] >= 0.0) & (total < math.inf))


@entry_point
def _run_all(
    system: System, runs: np.ndarray, duration: float, most_events: float, is_exponential: bool
) -> None:
    """Takes each row of `runs` to its end. A lane that finishes takes the next row at once."""
    width = runs.shape[1]
    run, rates, flags = new_row(width), new_row(4), new_row(2)
    cells, marks, owner = floats(run), floats(flags), np.full(LANES, -1)
    fill(run, width, 0.0)
    fill(flags, 2, 1.0)
    waiting, finished = 0, 0
    while True:
        for lane in range(LANES):
            if marks[lane] > 0.0:
                if owner[lane] >= 0:
                    finished += 1
                    for i in range(CACHE):
                        runs[owner[lane], i] = (
                            math.nan if marks[LANES + lane] else cells[i * LANES + lane]
                        )
                owner[lane] = waiting if waiting < len(runs) else -1
                for i in range(width):  # a lane with nothing left to do repeats the last row
                    cells[i * LANES + lane] = runs[min(waiting, len(runs) - 1), i]
                marks[lane] = 0.0
                waiting += 1
        if finished == len(runs):
            return
        for lane in range(LANES):
            marks[lane] = owner[lane] >= 0
        is_busy = flags[0] > 0.0
        while True:
            is_broken = _step(system, run, rates, duration, is_exponential)
            goes_on = (run[TIME] < duration) & (run[EVENTS] < most_events) & ~is_broken
            ends = is_busy & ~(goes_on & (run[PREY] > 0.0) & (run[PREDATORS] > 0.0))
            if any_lane(ends):
                break
        flags[0], flags[1] = where(ends, 1.0, 0.0), where(is_broken, 1.0, 0.0)


def run_events(
    model: Model,
    values: np.ndarray,
    start: tuple[int, int],
    streams: np.ndarray,
    *,
    duration: float,
    removal: float = 0.0,
    most_events: int = 10**7,
    is_exponential: bool = True,
) -> Endings:
    """A run for each row of `streams`. `values` has one row of parameters, or a row for each.
    Waiting times are exponential, or else their mean."""
    runs = np.zeros((len(streams), PARAMETERS + len(model.parameters)))
    runs[:, [PREY, PREDATORS, REMOVAL]] = *start, removal
    runs[:, STREAM:PARAMETERS], runs[:, PARAMETERS:] = streams, values
    if len(runs):
        system = build_system(model, Layout(events=True))
        _run_all(system, runs, float(duration), float(most_events), bool(is_exponential))
    prey, predators, time, events = runs[:, :CACHE].T
    for row in np.flatnonzero(np.isnan(time))[:1]:
        named = zip(model.parameters, runs[row, PARAMETERS:], strict=True)
        raise ValueError(
            f"{model.name} gives a negative or undefined rate of eating or dying at "
            f"{', '.join(f'{name} = {x:g}' for name, x in named)}. Narrow the ranges."
        )
    is_capped = (time < duration) & (prey > 0) & (predators > 0)
    return Endings(prey, predators, np.minimum(time, duration), events, is_capped)
