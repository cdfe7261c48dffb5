"""Races: many fresh starts take a few rough steps, and the best go on to the loss itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from predprey.fitting import stages
from predprey.fitting.population import fittest
from predprey.fitting.stages import SAME_LOSS, SearchContext
from predprey.fitting.starts import match_slopes, neighbours, random_starts, sped_up, with_noises
from predprey.kernels.lanes import LANES

# The shares of starts with a pinned parameter. Matching slopes robs starts of their variety.
PINNED_OF_MATCHED, PINNED_OF_RANDOM = 0.85, 0.5
PARENTS = 3  # the distinct leaders that get neighbours
NEIGHBOUR_REACH = 1.6  # up to a factor of 5 in each parameter


class Race(NamedTuple):
    matched: int  # starts that match the data's slopes
    random: int = 0  # starts left as drawn
    speeds: tuple[float, float] | None = None  # factors on the matched starts' clocks
    pull_factor: float = 1.0


ORDINARY = Race(2 * LANES)
# For optima in which one species is fast and follows the other.
FAST = Race(2 * LANES, speeds=(4.0, 25.0))
# For optima that pass far from some of the data, which a firm pull hides.
LOOSE = Race(LANES, LANES, pull_factor=0.1)


def after_screening(context: SearchContext, population: np.ndarray) -> np.ndarray:
    if context.problem.is_likelihood:
        population = with_noises(context.problem, population, context.easy.residuals, context.rng)
    if context.is_trajectory:
        population = context.run([stages.LOOSENED], population)
    return context.run([stages.FREE], population)


def _screened(context: SearchContext, race: Race) -> np.ndarray:
    easy, rng = context.easy, context.rng
    starts = match_slopes(easy, random_starts(easy, race.matched, PINNED_OF_MATCHED, rng))
    if race.speeds:
        starts = sped_up(easy, starts, race.speeds, rng)
    if race.random:
        starts = np.concatenate([starts, random_starts(easy, race.random, PINNED_OF_RANDOM, rng)])
    return context.run(stages.SCREENING, starts)


def run_races(context: SearchContext, races: Sequence[Race]) -> np.ndarray:
    """Screening tells little of a trajectory's own loss, so each of its races runs to the end."""
    if context.is_trajectory:
        contexts = [(replace(context, pull_factor=race.pull_factor), race) for race in races]
        return np.concatenate(
            [after_screening(pulled, _screened(pulled, race)) for pulled, race in contexts]
        )
    winners = np.concatenate(
        [_screened(replace(context, pull_factor=race.pull_factor), race) for race in races]
    )
    return after_screening(context, fittest(winners, LANES, SAME_LOSS))


def race_neighbours(context: SearchContext, pool: np.ndarray) -> np.ndarray:
    """Near an extinction, valleys are so narrow that a fresh start nearby often gets further."""
    parents = fittest(pool, PARENTS, SAME_LOSS)
    starts = neighbours(context.problem, parents, LANES, NEIGHBOUR_REACH, context.rng)
    if not context.problem.is_likelihood:  # the filter holds itself to the data
        starts = context.run([stages.NEARBY_HELD], starts)
    return context.run([stages.NEARBY_FREE], starts)
