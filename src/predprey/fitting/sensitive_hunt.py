"""The hunt for optima of a weighted loss that owe their low value to the weights.

Such a loss divides each miss by the prediction's sensitivity to its start. So a solution that is
very sensitive can win while it passes far from the data, where the ordinary races never look. Some
of these are slow, and others cycle nearly as fast as an alias.
"""

import math

import numpy as np

from predprey.fitting.population import LOSS, TURNS, X, fittest, least_loss
from predprey.fitting.races import PINNED_OF_MATCHED
from predprey.fitting.stages import SAME_LOSS, Phase, SearchContext
from predprey.fitting.starts import match_slopes, neighbours, random_starts, sped_up
from predprey.kernels.lanes import LANES

# The worse the fit in hand, the more room there is to beat it. In root mean square weighted misses:
# none beat a fit under CLOSE_FIT, and each MISS_PER_ROUND above that earns a round of races.
CLOSE_FIT, MISS_PER_ROUND, MOST_ROUNDS = 0.08, 0.06, 2
PARENTS = 3
SLOW_MATCHED, SLOW_REACH = 12, 4.0  # the other lanes start this far around the leaders
FAST_STARTS, SPEEDS = 3 * LANES, (2.0, 15.0)
FAST_TURNS, SLOW_HANDICAP = 0.3, 5.0  # per interval; a factor on the loss of a start with fewer
FURTHER_TURNS = 0.15  # than the leader's, for a finisher to count as another, faster solution
FAST_KEPT, FAST_NEIGHBOURS, FAST_REACH = 2, 4, 1.2  # of earlier races, in each later one
RIVAL_MARGIN, ELSEWHERE = 1.15, 0.5  # times the leader's loss; from its place, in some coordinate

SLOW = Phase("slow", 8, 0.12, 6, 3e-3)
FAST_SCREENING = Phase("fast starts", 2, 0.12, 9, 3e-3, is_easy=True)
FAST = Phase("fast", 5, 0.12, 12, 3e-3)
RIVALS = Phase("rivals", 6, 0.025, 20, 1e-3)


def _slow_race(context: SearchContext, pool: np.ndarray) -> np.ndarray:
    easy, rng = context.easy, context.rng
    matched = match_slopes(easy, random_starts(easy, SLOW_MATCHED, 1.0, rng))
    parents = fittest(pool, PARENTS, SAME_LOSS)
    nearby = neighbours(easy, parents, LANES - SLOW_MATCHED, SLOW_REACH, rng)
    return context.run([SLOW], np.concatenate([matched, nearby]))


def _fast_race(context: SearchContext, fast: np.ndarray) -> np.ndarray:
    """`fast` are the best of the earlier ones."""
    easy, rng = context.easy, context.rng
    matched = match_slopes(easy, random_starts(easy, FAST_STARTS, PINNED_OF_MATCHED, rng))
    fresh = context.run([FAST_SCREENING], sped_up(easy, matched, SPEEDS, rng))
    fresh[fresh[:, TURNS] < FAST_TURNS, LOSS] *= SLOW_HANDICAP
    nearby = neighbours(easy, fast, FAST_NEIGHBOURS, FAST_REACH, rng)
    known = np.concatenate([fast[:FAST_KEPT], nearby])
    return context.run(
        [FAST], np.concatenate([known, fittest(fresh, LANES - len(known), SAME_LOSS)])
    )


def hunt_sensitive(context: SearchContext, pool: np.ndarray, share: float) -> np.ndarray:
    """Rivals of the pool's leader, if any are found. `share` is of the default effort."""
    problem, least, found = context.problem, least_loss(pool), pool[:0]
    if math.isinf(least):
        return found
    leader, miss = pool[pool[:, LOSS].argmin()], math.sqrt(least / problem.residuals)
    rounds = min((miss * problem.error_unit - CLOSE_FIT) / MISS_PER_ROUND, MOST_ROUNDS)
    for _ in range(math.ceil(rounds * share)):
        found = np.concatenate([found, _slow_race(context, np.concatenate([pool, found]))])
        is_fast = (found[:, TURNS] >= leader[TURNS] + FURTHER_TURNS) & (found[:, LOSS] < math.inf)
        fast = fittest(found[is_fast], PARENTS, SAME_LOSS)
        found = np.concatenate([found, _fast_race(context, fast)])
    is_elsewhere = abs(found[:, X:] - leader[X:]).max(axis=1) > ELSEWHERE
    rivals = found[is_elsewhere & (found[:, LOSS] < RIVAL_MARGIN * least)]
    return context.run([RIVALS], fittest(rivals, LANES, SAME_LOSS))
