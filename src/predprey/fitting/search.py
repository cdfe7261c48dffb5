"""The global search: races until their winners agree, then finals until the leader has settled.

Descents are never held back from an alias, since that would leave them at the edge of what is
resolved and not at an optimum. One that gets there drops out.
"""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from predprey.fitting import races, stages
from predprey.fitting.alias_hunt import hunt_aliases
from predprey.fitting.population import DAMPING, LOSS, fittest, least_loss, within
from predprey.fitting.races import FAST, LOOSE, ORDINARY
from predprey.fitting.sensitive_hunt import hunt_sensitive
from predprey.fitting.stages import Phase, SearchContext
from predprey.fitting.starts import neighbours
from predprey.kernels.lanes import LANES

# The races end once so many descents are within this share of the least loss, and the last
# neighbours gained under PROGRESS of it.
AGREEING, AGREEMENT, PROGRESS = 6, 5e-3, 2e-3
# The opening races, and those that follow one by one until then. A trajectory has most optima.
TRAJECTORY_RACES = (ORDINARY, FAST, LOOSE), (LOOSE, FAST)
OTHER_RACES = (ORDINARY, FAST), (FAST,)
EXTRA_ACCURACY = 4.0  # in every second search of a higher effort, which then finds other optima


class Finish(NamedTuple):
    refinement: Phase
    margin: float  # who takes part in it, as a multiple of the least loss
    final: Phase
    most_finals: int


THOROUGH = Finish(stages.REFINEMENT, 1.5, stages.FINAL, 14)
BRIEF = Finish(stages.BRIEF_REFINEMENT, 1.12, stages.BRIEF_FINAL, 4)
FINAL_MARGIN = 1.06  # the others wait, in case the leaders drop out
SAME_FINAL_LOSS = 1e-3
ROUGH_FLOOR = 1e-6  # the search cannot rank losses that differ by less
SETTLED = 2e-4  # the change in the least loss over one final
# A repeated final keeps so many leaders, and fills the other lanes with starts around the best two.
KEPT_LEADERS, FINAL_PARENTS, FINAL_REACH = 6, 2, 0.5
STALLED_DAMPING = 1.0


class Outcome(NamedTuple):
    finalists: np.ndarray
    raced: np.ndarray  # all that finished a race, with their rough losses


def _explore(context: SearchContext, share: float) -> np.ndarray:
    opening, extra = TRAJECTORY_RACES if context.is_trajectory else OTHER_RACES
    pool = races.run_races(context, opening[: max(1, round(share * len(opening)))])
    before = least_loss(pool)
    for race in None, *extra[: int(share * len(extra))]:
        if race:
            pool = np.concatenate([pool, races.run_races(context, [race])])
        pool = np.concatenate([pool, races.race_neighbours(context, pool)])
        least = least_loss(pool)
        agreeing = len(within(pool, least * (1 + AGREEMENT)))
        if agreeing >= AGREEING and before * (1 - PROGRESS) < least < math.inf:
            break
        before = least
    return pool


def _split(pool: np.ndarray, margin: float, floor: float) -> tuple[np.ndarray, np.ndarray]:
    """The leaders, best first, and those that wait."""
    ranked = fittest(pool[pool[:, LOSS] < math.inf], len(pool), SAME_FINAL_LOSS)
    is_close = ranked[:, LOSS] <= (margin * ranked[0, LOSS] + floor if len(ranked) else 0)
    return ranked[is_close][:LANES], ranked[~is_close]


def _with_neighbours(context: SearchContext, leaders: np.ndarray) -> np.ndarray:
    kept, parents = leaders[:KEPT_LEADERS], leaders[:FINAL_PARENTS]
    nearby = neighbours(context.problem, parents, LANES - len(kept), FINAL_REACH, context.rng)
    if context.is_trajectory:
        nearby = context.run([stages.FINAL_HELD], nearby)
    return np.concatenate([kept, nearby])


def _finish(context: SearchContext, pool: np.ndarray) -> np.ndarray:
    finish = BRIEF if context.problem.is_weighted else THOROUGH
    leaders, waiting = _split(pool, finish.margin, context.rough_floor)
    pool, stage = np.concatenate([context.run([finish.refinement], leaders), waiting]), finish.final
    for number in range(finish.most_finals):
        leaders, waiting = _split(pool, FINAL_MARGIN, ROUGH_FLOOR)
        if not len(leaders):
            break
        before = least_loss(leaders)
        leaders = context.run([stage], _with_neighbours(context, leaders) if number else leaders)
        pool = np.concatenate([leaders, waiting])
        best = pool[pool[:, LOSS].argmin()]
        if abs(best[LOSS] - before) < SETTLED * before + ROUGH_FLOOR**2:
            is_stalled = context.is_trajectory and best[DAMPING] >= STALLED_DAMPING
            if not is_stalled or stage is stages.FINE_FINAL:
                break
            stage = stages.FINE_FINAL
            pool[:, DAMPING] = pool[:, DAMPING].clip(max=STALLED_DAMPING)
    return pool[pool[:, LOSS] < math.inf]


def _search_once(context: SearchContext, share: float) -> Outcome:
    pool = _explore(context, share)
    if context.problem.is_weighted:
        pool = np.concatenate([pool, hunt_sensitive(context, pool, share)])
    finalists = _finish(context, pool)
    if context.turn_limit == math.inf and not context.problem.is_likelihood:
        aliases = hunt_aliases(context, least_loss(finalists), share)
        if least_loss(aliases) <= THOROUGH.margin * least_loss(finalists):
            finalists = np.concatenate(
                [finalists, _finish(replace(context, accuracy_factor=EXTRA_ACCURACY), aliases)]
            )
    return Outcome(finalists, pool)


def search(context: SearchContext, effort: float) -> Outcome:
    """An effort of 3 is three searches; one under 1 has fewer races."""
    count = math.ceil(effort)
    contexts = itertools.cycle([context, replace(context, accuracy_factor=EXTRA_ACCURACY)])
    outcomes = [_search_once(next(contexts), effort / count) for _ in range(count)]
    return Outcome(*map(np.concatenate, zip(*outcomes, strict=True)))
