"""Draws from a posterior, by two kinds of move that take turns.

A *glide* is a Hamiltonian path (`hamiltonian.py`). It needs slopes, and works with any number of
unknowns. A *leap* is an independent proposal from a mixture that resembles the posterior
(`mixture.py`; Tierney 1994). It is cheap, and crosses a curved ridge at once, but is seldom taken
where the unknowns are many. Each is accepted by the rule of Metropolis and Hastings, so either
alone would be right.

A warm-up fits both moves to the posterior, and its draws are thrown away. The chains then run in
stretches, each twice as long as the last, until they have converged. The moves are only refitted
between stretches, so within one the chains are independent.
"""

import math
from typing import NamedTuple

import numpy as np

from predprey.inference.prior import SHARED_DIGITS, Prior
from predprey.inference.sampling.convergence import Convergence
from predprey.inference.sampling.density import Density, SampledLikelihood
from predprey.inference.sampling.hamiltonian import fit_metric, follow_paths, reach_of
from predprey.inference.sampling.mixture import Mixture, fit_mixture

CHAINS = 16  # which fill the lanes of one call of the likelihood
AIMED_ACCEPTANCE = 0.75  # of the glides, to which the warm-up sets their step
LEAPS_PER_DRAW = 4
MOST_DRAWS_PER_GLIDE = 8  # their leaps then take about as long as the glide
AMPLE_ACCEPTANCE = 0.1  # of the leaps. Under it they get less of the time, in proportion.
STRANDED = 12.0  # under the usual range of the log density, where true draws all but never are
# At this effective size, chance moves a 95% limit by about 1.5% of its interval. Chains that have
# converged go on toward it, unless that takes a longer stretch than this.
AIMED_ESS = 2000
LONGEST_FOR_AIM = 1600
ROUGH_R_HAT = 1.05
MOST_DRAWS = 1500  # of each chain, evenly spaced


class Schedule(NamedTuple):
    """How long the chains warm up, and the stretches in which they then run until they agree."""

    warm_up: tuple[int, ...]  # glides, after each number of which the moves are refitted
    stretches: tuple[int, ...]  # draws of each chain
    is_rough: bool = False  # whether it ends once the chains roughly agree


# For a few typical draws; for a quick run's intervals; and for those of a full run.
ROUGH = Schedule((2, 2, 2, 3, 3, 4), (64,))
SHORT = Schedule((2, 2, 2, 2, 3, 3, 4, 6), (120, 240, 480), is_rough=True)
UNTIL_CONVERGED = Schedule((2, 2, 2, 2, 3, 3, 4, 6, 10, 20), (400, 800, 1600, 3200, 6400))


class _Chains:
    """Where the chains stand, and how they move. Draws are by turn, chain and coordinate."""

    def __init__(self, density: Density, starts: np.ndarray, rng: np.random.Generator) -> None:
        self.density = density
        self.rng = rng
        starts = density.places_of(starts).clip(density.low, density.high)
        covariances = np.array([density.covariance_near(start) for start in starts])
        self.mixture = Mixture(np.full(len(starts), 1 / len(starts)), starts, covariances)
        self.root = np.linalg.cholesky(covariances[-1])
        self.step = starts.shape[1] ** -0.25
        self.reach = 1.0
        self.draws_per_glide = MOST_DRAWS_PER_GLIDE
        self.places = np.resize(starts, (CHAINS, starts.shape[1]))
        self.logs = density.logs(self.places)

    def _glide(self) -> float:
        """Make one Hamiltonian move in every chain, and return its mean chance of acceptance."""
        ends, kinetic_gains = follow_paths(
            self.density, self.places, self.root, self.step, self.reach, self.rng
        )
        reached = self.density.logs(ends)
        with np.errstate(invalid="ignore"):
            gains = np.nan_to_num(reached - self.logs - kinetic_gains, nan=-math.inf)
        is_taken = gains > -self.rng.exponential(size=CHAINS)
        self.places = np.where(is_taken[:, None], ends, self.places)
        self.logs = np.where(is_taken, reached, self.logs)
        return float(np.exp(gains.clip(max=0)).mean())

    def _leap(self) -> tuple[np.ndarray, float]:
        """Make a round of leaps, and return the draws and the share of leaps that were taken.

        No proposal depends on where a chain stands, so all are scored at once.
        """
        leaps = LEAPS_PER_DRAW * self.draws_per_glide
        proposed = self.mixture.draw(leaps * CHAINS, self.rng)
        places = np.vstack([self.places, proposed])
        logs = np.append(self.logs, self.density.logs(proposed))
        weights = logs - self.mixture.logs(places)
        with_luck = weights + self.rng.exponential(size=len(weights))
        rows = np.arange(len(places)).reshape(-1, CHAINS)  # of `places`, by turn and chain
        for turn in range(1, 1 + leaps):
            stays = with_luck[rows[turn]] <= weights[rows[turn - 1]]
            rows[turn, stays] = rows[turn - 1, stays]
        self.places = places[rows[-1]]
        self.logs = logs[rows[-1]]
        taken = float(np.diff(rows, axis=0).astype(bool).mean())
        return places[rows[LEAPS_PER_DRAW::LEAPS_PER_DRAW]], taken

    def _recall_stranded(self) -> None:
        """Move any chain that is stuck in a poor local optimum to where another chain stands."""
        usual_range = 2 * math.sqrt(self.places.shape[1])
        floor = np.quantile(self.logs, 0.75, method="higher") - usual_range - STRANDED
        is_stranded = self.logs < floor
        copied = self.rng.choice(np.flatnonzero(~is_stranded), is_stranded.sum())
        self.places[is_stranded] = self.places[copied]
        self.logs[is_stranded] = self.logs[copied]

    def refit_leaps(self, draws: np.ndarray) -> None:
        """Fit the mixture that proposes the leaps to these draws."""
        self.mixture = fit_mixture(np.concatenate(draws), self.root @ self.root.T, self.rng)

    def warm_up(self, windows: tuple[int, ...]) -> None:
        """Tune both moves, and refit them after each window of so many glides."""
        earlier: list[np.ndarray] = []
        for glides in windows:
            leapt = []
            taken = []
            glided = []
            for _ in range(glides):
                draws, share = self._leap()
                leapt.append(draws)
                taken.append(share)
                self.step *= math.exp(self._glide() - AIMED_ACCEPTANCE)
                glided.append(self.places.copy())
            self._recall_stranded()
            places = np.concatenate(glided)
            self.root = fit_metric(self.root, places, self.density.slopes(places))
            self.reach = reach_of(self.root, places)
            self.refit_leaps(np.concatenate([*earlier, *leapt]))
            worth = min(np.mean(taken) / AMPLE_ACCEPTANCE, 1.0)
            self.draws_per_glide = max(math.ceil(worth * MOST_DRAWS_PER_GLIDE), 1)
            earlier = leapt

    def run(self, count: int) -> np.ndarray:
        """Return at least `count` further draws of each chain, with the moves left as they are."""
        draws = []
        for _ in range(math.ceil(count / self.draws_per_glide)):
            self._glide()
            draws.append(self._leap()[0])
        return np.concatenate(draws)


def _by_chain(draws: np.ndarray) -> np.ndarray:
    return draws[:: math.ceil(len(draws) / MOST_DRAWS)].swapaxes(0, 1)


def _are_enough(draws: np.ndarray, schedule: Schedule, next_stretch: int) -> bool:
    measures = map(Convergence.of, np.moveaxis(_by_chain(draws), -1, 0))
    if schedule.is_rough:
        return all(measure.r_hat < ROUGH_R_HAT for measure in measures)
    least_ess = AIMED_ESS if next_stretch <= LONGEST_FOR_AIM else 0
    return all(
        measure.is_reached and min(measure.ess, measure.ess_tail) > least_ess
        for measure in measures
    )


def sample(
    target: SampledLikelihood,
    prior: Prior,
    starts: np.ndarray,
    rng: np.random.Generator,
    schedule: Schedule,
) -> np.ndarray:
    """Return draws from the posterior, as points with the shape (chains, draws, coordinates).

    `starts` are rows of good points, such as optima, of which the last should be the most typical
    of the posterior. The chains stop once they have converged, or at the end of the `schedule` even
    if they have not. The last two stretches are kept, thinned to at most MOST_DRAWS.
    """
    density = Density(target, prior)
    if not density.is_free.any():
        return np.broadcast_to(target.box[0], (CHAINS, 1, len(target.box[0])))
    chains = _Chains(density, np.round(starts, SHARED_DIGITS), rng)
    chains.warm_up(schedule.warm_up)
    first, *later = schedule.stretches
    draws = last = chains.run(first)
    for count in later:
        if _are_enough(draws, schedule, count):
            break
        # A chain that stuck has left many draws in that place, so the mixture now covers it.
        chains.refit_leaps(draws)
        before = last
        last = chains.run(count)
        draws = np.concatenate([before, last])
    return density.points_at(_by_chain(draws))
