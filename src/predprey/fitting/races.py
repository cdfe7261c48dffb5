"""Races: many fresh starts take a few rough steps, and the best go on to the loss itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from predprey.fitting import stages
from predprey.fitting.population import fittest
from predprey.fitting.stages import SAME_LOSS, Course
from predprey.fitting.starts import match_slopes, neighbours, random_starts, sped_up, with_noises
from predprey.kernels.lanes import LANES

# The shares of starts with a pinned parameter. Matching slopes robs starts of their variety.
PINNED_OF_MATCHED, PINNED_OF_RANDOM = 0.85, 0.5
PARENTS = 3  # the distinct leaders that get neighbours
NEIGHBOUR_REACH = 1.6  # up to a factor of 5 in each parameter


class Race(NamedTuple):
    matched: int  # starts that match the data's slopes
    random: int = 0  # starts left as drawn
    speeds: tuple[float, float] | None = (
        None  # the matched starts' clocks run so many times as fast
    )
    grip: float = 1.0


ORDINARY = Race(2 * LANES)
# For optima in which one species is fast and follows the other.
FAST = Race(2 * LANES, speeds=(4.0, 25.0))
# For optima that pass far from some of the data, which a firm pull hides.
LOOSE = Race(LANES, LANES, grip=0.1)


def after_heats(course: Course, population: np.ndarray) -> np.ndarray:
    if course.problem.is_likelihood:
        population = with_noises(course.problem, population, course.easy.residuals, course.rng)
    return course.run([stages.LOOSENED] * course.is_trajectory + [stages.FREE], population)


def _heats(course: Course, race: Race) -> np.ndarray:
    easy, rng = course.easy, course.rng
    starts = match_slopes(easy, random_starts(easy, race.matched, PINNED_OF_MATCHED, rng))
    if race.speeds:
        starts = sped_up(easy, starts, race.speeds, rng)
    if race.random:
        starts = np.vstack([starts, random_starts(easy, race.random, PINNED_OF_RANDOM, rng)])
    return course.run(stages.HEATS, starts)


def run_races(course: Course, races: Sequence[Race]) -> np.ndarray:
    """The heats tell little of a trajectory's own loss, so each of its races runs to the end."""
    if course.is_trajectory:
        courses = [(replace(course, grip=race.grip), race) for race in races]
        return np.vstack([after_heats(own, _heats(own, race)) for own, race in courses])
    winners = np.vstack([_heats(replace(course, grip=race.grip), race) for race in races])
    return after_heats(course, fittest(winners, LANES, SAME_LOSS))


def race_neighbours(course: Course, pool: np.ndarray) -> np.ndarray:
    """Near an extinction, valleys are so narrow that a fresh start nearby often gets further."""
    parents = fittest(pool, PARENTS, SAME_LOSS)
    starts = neighbours(course.problem, parents, LANES, NEIGHBOUR_REACH, course.rng)
    is_held = not course.problem.is_likelihood  # the filter holds itself to the data
    return course.run([stages.NEARBY_HELD] * is_held + [stages.NEARBY_FREE], starts)
