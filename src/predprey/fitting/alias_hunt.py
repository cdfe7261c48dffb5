"""The hunt for aliases: solutions that run through extra cycles between two samples.

Their basins are narrow, and at first they look worse than any resolved fit, so they get races of
their own.
"""

import math
from dataclasses import replace

import numpy as np

from predprey.fitting import stages
from predprey.fitting.population import LOSS, TURNS, fittest, least_loss
from predprey.fitting.races import PINNED_OF_MATCHED, after_screening
from predprey.fitting.stages import SAME_LOSS, Phase, SearchContext
from predprey.fitting.starts import match_slopes, neighbours, random_starts, sped_up
from predprey.kernels.lanes import LANES

SLOWEST, FASTEST = 3.0, 35.0  # times the speed seen in the data
CIRCLING_GROUPS = 3  # per race, each made to circle at one speed
PINNED_OF_CIRCLING = 0.6
SPEED_SCATTER = (0.7, 1.4)  # reaches the aliases with one cycle more or fewer
PARENTS, NEIGHBOUR_REACH = 6, 1.4
GOLDEN = 0.6180339887  # its multiples spread evenly over (0, 1)
FAST_TURNS = 0.7  # per interval; a candidate with fewer is left to the ordinary races
SLOW_HANDICAP = 3.0  # on the loss of such a candidate in the screening
ALIAS_ACCURACY = 3.0  # an alias needs that many more steps

# The hunt ends after so many races, or so many in a row without progress. That patience falls to
# nothing as the best alias's loss nears HOPELESS times the best resolved one.
MOST_RACES, MOST_PATIENCE, HOPELESS = 16, 9, 2.6
PROGRESS = 0.98  # of the best alias's loss

# fmt: off
SCREENING = (
    Phase("scored", 0, 0.12, 9, 1e-3, pull=1.0, is_easy=True, is_pinned=True, kept=5 * LANES),
    Phase("all starts", 2, 0.12, 9, 1e-3, pull=1.0, is_easy=True, is_pinned=True, kept=3 * LANES),
    Phase("best starts", 4, 0.12, 9, 1e-3, pull=1.0, is_easy=True, is_pinned=True, kept=2 * LANES),
    Phase("unpinned", 3, 0.12, 9, 1e-3, pull=0.6, is_easy=True, kept=LANES),
)
# fmt: on


def _starts(context: SearchContext, aliases: np.ndarray, phases: np.ndarray) -> np.ndarray:
    easy, rng = context.easy, context.rng
    matched = match_slopes(easy, random_starts(easy, 3 * LANES, PINNED_OF_MATCHED, rng))
    circling = [
        match_slopes(easy, random_starts(easy, LANES, PINNED_OF_CIRCLING, rng), speed)
        for speed in (SLOWEST * (FASTEST / SLOWEST) ** phases).tolist()
    ]
    nearby = neighbours(easy, aliases[:PARENTS], LANES, NEIGHBOUR_REACH, rng)
    scattered = sped_up(easy, np.vstack([*circling, nearby]), SPEED_SCATTER, rng)
    return np.vstack([sped_up(easy, matched, (SLOWEST, FASTEST), rng), scattered])


def _race(context: SearchContext, population: np.ndarray) -> np.ndarray:
    for stage in SCREENING:
        population = context.run([stage._replace(kept=0)], population)
        population[population[:, TURNS] < FAST_TURNS, LOSS] *= SLOW_HANDICAP
        population = fittest(population, stage.kept, SAME_LOSS * (stage.rounds > 2))
    return after_screening(context, population)


def _patience(alias_loss: float, resolved_loss: float) -> float:
    if math.isinf(resolved_loss):
        return MOST_PATIENCE
    hope = (HOPELESS - alias_loss / (resolved_loss + 1e-300)) / (HOPELESS - 1.0)
    return MOST_PATIENCE * min(max(0.0, hope), 1.0) ** 2


def hunt_aliases(context: SearchContext, resolved_loss: float, share: float) -> np.ndarray:
    """The best fast candidates. `share` is of the default effort."""
    context = replace(context, accuracy_factor=ALIAS_ACCURACY * context.accuracy_factor)
    aliases = random_starts(context.problem, 0, 0.0, context.rng)
    offset, stale = context.rng.random(), 0
    for race in range(max(1, round(MOST_RACES * share))):
        phases = (offset + GOLDEN * (CIRCLING_GROUPS * race + np.arange(CIRCLING_GROUPS))) % 1.0
        finishers = _race(context, _starts(context, aliases, phases))
        before = least_loss(aliases)
        finishers = finishers[finishers[:, TURNS] >= FAST_TURNS]
        aliases = fittest(np.vstack([aliases, finishers]), LANES, SAME_LOSS)
        stale = 0 if least_loss(aliases) < PROGRESS * before else stale + 1
        if stale >= _patience(least_loss(aliases), resolved_loss) * share:
            break
    return context.run([stages.REFINEMENT], aliases)
