"""Draws from a posterior, by differential evolution with steps from the past (DE-MCz; ter Braak &
Vrugt 2008). The walkers form groups that never exchange anything, so that their agreement shows
convergence. Each walker is one chain.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.population import ALIAS_TURNS, LOSS, TURNS, new_population
from predprey.fitting.problem import Scoring
from predprey.fitting.stages import REFINEMENT
from predprey.fitting.task import Task
from predprey.inference.convergence import has_converged
from predprey.inference.prior import SHARED_DIGITS, Prior

GROUPS, GROUP_SIZE = 4, 12
WALKERS = GROUPS * GROUP_SIZE
BLOCK_ROUNDS, RECORDS_PER_BLOCK = 18, 6
SPREADING_BLOCKS = 24
# The lengths of a run in blocks, at each of which it ends if it has converged.
SHORT, UNTIL_CONVERGED = (48,), (120, 180, 270, 400, 600)
DISCARDED_SHARE = 0.2  # of a run, and at least the spreading blocks
MOST_DRAWS = 500  # of each chain, evenly spaced
RECALLS = 3  # of stranded walkers, while they spread
FIRST_SPREADS = (0.003, 0.3)  # each walker has its own, since the posterior's width is not known
STRANDED = 12.0  # under its group's upper quartile of the log density, as true draws seldom are
JUMP_SHARE = 0.1  # about so many steps are a whole distance, as from one valley to another
LEAST_SHARE = 0.15  # of the distance between two earlier places; steps are drawn evenly in the log


class Target(NamedTuple):
    """A likelihood in a box of coordinates."""

    log_likelihood: Callable[[np.ndarray], np.ndarray]  # of rows of points
    box: np.ndarray  # its low and its high corner
    # Starts that are spread like the posterior already need fewer blocks, and a smaller scatter.
    spreading_blocks: int = SPREADING_BLOCKS
    scales: np.ndarray | float = 1.0


def series_target(task: Task) -> Target:
    problem = task.problem(derivatives=False)
    scoring = Scoring(problem.kind, REFINEMENT.tolerance, 4.0 * REFINEMENT.step_limit)

    def log_likelihood(points: np.ndarray) -> np.ndarray:
        scored = descend(problem, scoring, 0, 0.0, new_population(points, 0.0))
        is_passed = (scored[:, TURNS] >= ALIAS_TURNS) & (not task.allows_aliases)
        values = -problem.residuals / problem.error_power * np.log(scored[:, LOSS])
        return np.where(is_passed, -math.inf, values)

    return Target(log_likelihood, np.array(problem.space[:2]))


class _Walkers:
    """They move in the search's coordinates, but in the noises themselves and not their logs."""

    def __init__(
        self, target: Target, prior: Prior, starts: np.ndarray, rng: np.random.Generator
    ) -> None:
        self.target, self.prior, self.rng = target, prior, rng
        self.low, self.high = low, high = self._places(target.box)
        places = np.tile(np.resize(self._places(starts), (GROUP_SIZE, len(low))), (GROUPS, 1))
        largest_noise = places[:, prior.is_noise].max(axis=1, keepdims=True, initial=0)
        spreads = np.tile(np.geomspace(*FIRST_SPREADS, GROUP_SIZE), GROUPS)[:, None]
        sizes = spreads * np.where(prior.is_noise, largest_noise, target.scales)
        places += sizes * rng.standard_normal(places.shape)
        reflected = np.minimum(low + np.abs(places - low), high - np.abs(high - places))
        self.places = reflected.clip(low, high)
        self.densities = self._log_density(self.places)

    def _places(self, points: np.ndarray) -> np.ndarray:
        return np.exp(points, out=points.copy(), where=self.prior.is_noise)

    def points_at(self, places: np.ndarray) -> np.ndarray:
        return np.log(places, out=places.copy(), where=self.prior.is_noise)

    def _log_density(self, places: np.ndarray) -> np.ndarray:
        found = np.full(len(places), -math.inf)
        if (is_inside := ((self.low <= places) & (places <= self.high)).all(axis=1)).any():
            points = self.points_at(places[is_inside])
            found[is_inside] = self.target.log_likelihood(points) + self.prior.log_density(points)
        return found

    def move(self, earlier: np.ndarray) -> np.ndarray:
        """A block of rounds, by differences between `earlier` places of a walker's own group.
        Those and the places returned are by record, walker and coordinate."""
        shape, rng = (BLOCK_ROUNDS, WALKERS), self.rng
        leaders = np.arange(WALKERS) // GROUP_SIZE * GROUP_SIZE
        mates = leaders + rng.integers(GROUP_SIZE, size=(2, *shape))
        first, second = earlier[rng.integers(len(earlier), size=(2, *shape)), mates]
        shares = LEAST_SHARE ** rng.uniform(-JUMP_SHARE, 1.0, (*shape, 1)).clip(min=0)
        passed = []
        for steps, slack in zip(
            shares * (first - second), rng.exponential(size=shape), strict=True
        ):
            proposed = self.places + steps
            reached = self._log_density(proposed)
            is_taken = reached > self.densities - slack
            self.places = np.where(is_taken[:, None], proposed, self.places)
            self.densities = np.where(is_taken, reached, self.densities)
            passed.append(self.places)
        return np.array(passed[:: BLOCK_ROUNDS // RECORDS_PER_BLOCK])

    def recall_stranded(self) -> None:
        for group in np.arange(WALKERS).reshape(GROUPS, GROUP_SIZE):
            floor = np.quantile(self.densities[group], 0.75, method="higher") - STRANDED
            stranded = group[self.densities[group] < floor]
            copied = self.rng.choice(np.setdiff1d(group, stranded), len(stranded))
            self.places[stranded] = self.places[copied]
            self.densities[stranded] = self.densities[copied]


def _kept(records: np.ndarray, target: Target) -> np.ndarray:
    first = max(target.spreading_blocks * RECORDS_PER_BLOCK, round(DISCARDED_SHARE * len(records)))
    return records[first :: math.ceil((len(records) - first) / MOST_DRAWS)].swapaxes(0, 1)


def sample(
    target: Target,
    prior: Prior,
    starts: np.ndarray,
    rng: np.random.Generator,
    lengths: Sequence[int],
) -> np.ndarray:
    """Coordinates by chain, draw and unknown. Every group has walkers at each of the `starts`."""
    walkers = _Walkers(target, prior, np.round(starts, SHARED_DIGITS), rng)
    records = np.empty((lengths[-1] * RECORDS_PER_BLOCK, *walkers.places.shape))
    earlier = walkers.places[None].copy()
    for block in range(1, lengths[-1] + 1):
        end = block * RECORDS_PER_BLOCK
        records[end - RECORDS_PER_BLOCK : end] = walkers.move(earlier)
        earlier = records[end // 2 : end]
        if block <= target.spreading_blocks and block % (target.spreading_blocks // RECALLS) == 0:
            walkers.recall_stranded()
        if block in lengths[:-1]:
            unknowns = np.moveaxis(
                _kept(records[:end], target)[..., target.box[1] > target.box[0]], -1, 0
            )
            if all(map(has_converged, unknowns)):
                break
    return walkers.points_at(_kept(records[:end], target))
