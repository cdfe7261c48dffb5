"""The global search: races between descents, among ordinary starts and among fast ones.

The hard optima are aliases: solutions that run through extra cycles between two samples. Their
basins are narrow, and at first they look worse than any ordinary fit, so they get their own races.
"""

import math
from typing import NamedTuple

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.losses.names import SLOPES, TRAJECTORY
from predprey.fitting.population import (
    DAMPING,
    LOSS,
    PINNED,
    TRAVEL,
    WORK,
    fittest,
    join,
    least_loss,
    set_column,
)
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.starts import FIRST_DAMPING, copies, random_starts, shake
from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.lanes import LANES

SLOWEST_ALIAS, FASTEST_ALIAS = 3.0, 35.0  # times the speed seen in the data
ALIAS_TRAVEL = 2.5  # an alias travels at least this many times as far as the data
HOPELESS = 2.6  # the best alias's loss over the best ordinary one's
DEFAULT_FAST_RACES = 16
SAME_LOSS = 0.01
GOLDEN = 0.6180339887  # its multiples spread evenly over (0, 1)


class Plan(NamedTuple):
    ordinary_races: int
    most_fast_races: int
    # Fast races end after so many in a row without progress: the most while an alias leads, the
    # least once aliases are HOPELESS.
    least_patience: int
    most_patience: int


def plan_for(effort: float) -> Plan:
    return Plan(
        max(1, round(6 * effort) - 5),
        round(DEFAULT_FAST_RACES * effort),
        int(0.9 * effort),
        round(9 * effort),
    )


@compiled
def _patience(plan: Plan, fast_loss: float, ordinary_loss: float) -> float:
    hope = (HOPELESS - fast_loss / (ordinary_loss + 1e-300)) / (HOPELESS - 1.0)
    return max(plan.least_patience, plan.most_patience * min(max(0.0, hope), 1.0) ** 2)


@compiled
def _is_alias(problem: Problem, population: np.ndarray, row: int) -> bool:
    return population[row, TRAVEL] > ALIAS_TRAVEL * problem.travel


@compiled
def _only(problem: Problem, population: np.ndarray, aliases: bool) -> np.ndarray:
    marked = join(population, population[:0])
    for row in range(len(marked)):
        if _is_alias(problem, marked, row) != aliases:
            marked[row, LOSS] = math.inf
    return fittest(marked, LANES, SAME_LOSS, 1e300)


@compiled
def heats(
    easy: Problem, starts: np.ndarray, for_aliases: bool, grip: float, care: float
) -> np.ndarray:
    """A few rough steps for all, and more and finer ones for ever fewer. A trajectory is pulled
    toward the data at first, as hard as `grip` says, and let go by degrees. More `care` lets
    stiffer candidates finish."""
    population = starts
    for rounds, pull, kept in (0, 1.0, 0.67), (2, 1.0, 0.67), (4, 1.0, 0.67), (3, 0.6, 0.0):
        if pull < 1.0:
            set_column(population, PINNED, -1.0)
        scoring = Scoring(easy.kind, 4e-2 / care, 26.0 * care, grip * pull, 1.0)
        population = descend(easy, scoring, rounds, 1e-3, population)
        for row in range(len(population)):
            if for_aliases and not _is_alias(easy, population, row):
                population[row, LOSS] *= 3.0
        count = LANES * max(1, int(kept * len(population) / LANES + 0.5))
        population = fittest(population, count, SAME_LOSS if rounds > 2 else 0.0, math.inf)
    return population


@compiled
def _race(
    easy: Problem, problem: Problem, starts: np.ndarray, for_aliases: bool, grip: float, care: float
) -> np.ndarray:
    population = heats(easy, starts, for_aliases, grip, care)
    for rounds, pull in (3, 0.2), (4, 0.0):
        if pull == 0.0 or problem.kind == TRAJECTORY:
            scoring = Scoring(problem.kind, 1e-2 / care, 40.0 * care, grip * pull, 1.0)
            population = descend(problem, scoring, rounds, 1e-3, population)
    return population


@compiled
def matched_starts(
    easy: Problem, count: int, pinned_share: float, speed: float, rng: np.random.Generator
) -> np.ndarray:
    """Random starts, moved until their rates match the data's slopes."""
    starts = random_starts(easy, count, pinned_share, rng)
    starts = descend(easy, Scoring(SLOPES, 1.0, 1.0, 0.0, speed), 12, 1e-3, starts)
    set_column(starts, DAMPING, FIRST_DAMPING)
    set_column(starts, WORK, speed)
    return starts


@entry_point
def search(easy: Problem, problem: Problem, plan: Plan, rng: np.random.Generator) -> np.ndarray:
    """The finalists, best first. `easy` is the least-squares problem closest to `problem`."""
    ordinary = fast = random_starts(problem, 0, 0.0, rng)
    phase, stale = rng.random(), 0
    for race in range(plan.ordinary_races + plan.most_fast_races):
        fast_race = race - plan.ordinary_races
        if fast_race > 0 and stale >= _patience(plan, least_loss(fast), least_loss(ordinary)):
            break
        starts = matched_starts(easy, 3 * LANES, 0.85, 1.0, rng)
        if fast_race < 0:
            starts = join(starts, random_starts(easy, LANES, 0.5, rng))
        else:
            shake(easy, starts, SLOWEST_ALIAS, FASTEST_ALIAS, 0.0, rng)
            for _ in range(3):
                phase = (phase + GOLDEN) % 1.0
                speed = SLOWEST_ALIAS * (FASTEST_ALIAS / SLOWEST_ALIAS) ** phase
                circling = matched_starts(easy, LANES, 0.6, speed, rng)
                shake(easy, circling, 0.75, 1.35, 0.0, rng)
                starts = join(starts, circling)
            neighbours = copies(fast[:6], LANES)
            shake(easy, neighbours, 0.67, 1.5, 1.4, rng)
            starts = join(starts, neighbours)
        # The races that a higher effort adds are run in other ways, to find other optima.
        is_extra = fast_race >= DEFAULT_FAST_RACES or fast_race < 0 < race
        grip = (0.3, 0.05, 1.0)[race % 3] if is_extra and fast_race < 0 else 1.0
        care = 4.0 if is_extra and race % 2 == 0 else 1.0
        finishers = _race(easy, problem, starts, fast_race >= 0, grip, care)
        before = least_loss(fast)
        fast = _only(problem, join(fast, finishers), True)
        stale = 0 if fast_race < 0 or least_loss(fast) < 0.98 * before else stale + 1
        ordinary = _only(problem, join(ordinary, finishers), False)

    careful = Scoring(problem.kind, 1e-3, 100.0, 0.0, 1.0)
    finalists = descend(problem, careful, 8, 1e-4, ordinary)
    # Near an extinction, valleys are so narrow that a fresh start nearby often gets further.
    for _ in range(plan.ordinary_races + (problem.kind == TRAJECTORY)):
        neighbours = copies(fittest(finalists, 3, SAME_LOSS, math.inf), LANES)
        shake(problem, neighbours, 1.0, 1.0, 2.0, rng)
        for stage, rounds, pull in (easy, 3, 0.1), (problem, 18, 0.0):
            scoring = Scoring(stage.kind, 1e-3, 20.0, pull, 1.0)
            neighbours = descend(stage, scoring, rounds, 1e-4, neighbours)
        finalists = fittest(join(finalists, neighbours), 3 * LANES, 0.0, math.inf)
    fast = fittest(fast, LANES, SAME_LOSS, 1.5 * least_loss(finalists))
    finalists = join(finalists, descend(problem, careful, 8, 1e-4, fast))
    finalists = fittest(finalists, LANES, 1e-3, 1.15 * least_loss(finalists))
    final = Scoring(problem.kind, 1e-4, 1000.0, 0.0, 1.0)
    for rounds, margin in (15, 1.05), (45, 1.01), (140, 1.01):
        finalists = descend(problem, final, rounds, 2e-5, finalists)
        finalists = fittest(finalists, LANES, 0.0, margin * least_loss(finalists) + 1e-6)
    return finalists
