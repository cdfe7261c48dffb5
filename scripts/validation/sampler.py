"""The sampler's 95% limits against exact ones, with few unknowns and with many."""

import itertools
import time
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import wrightomega

from predprey.fitting.trials.task import TrialTask
from predprey.inference.prior import SCALE, Prior
from predprey.inference.sampling.convergence import Convergence
from predprey.inference.sampling.sampler import UNTIL_CONVERGED, sample
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.posterior import ResponsePosterior
from predprey.models.arena import in_arena
from predprey.models.model_file import load_model
from predprey.series.trials import Trials

SIZES = 2, 12, 30, 100
TAILS = [0.025, 0.975]
GAMMA_SHAPE, EXACT_DRAWS = 3.0, 400_000
OFFERED, GRID_POINTS = [5.0, 10, 20, 40, 80, 160] * 3, 500


class Sampled(NamedTuple):
    draws: np.ndarray  # by chain, draw and unknown
    exact: np.ndarray  # the low limits, and the high ones


@dataclass(frozen=True)
class Correlated:
    """Independent variables, mixed by a matrix. Each is normal, or else the log of a gamma."""

    mixing: np.ndarray
    is_skewed: bool

    @classmethod
    def at_random(cls, size: int, is_skewed: bool, rng: np.random.Generator) -> "Correlated":
        """Its longest axis is 100 times its shortest, in no coordinate's direction."""
        turn = np.linalg.qr(rng.standard_normal((size, size)))[0]
        return cls(turn * np.geomspace(0.03, 3, size), is_skewed)

    @property
    def box(self) -> np.ndarray:
        return np.outer([-100, 100], np.ones(len(self.mixing)))

    def _unmixed(self, points: np.ndarray) -> np.ndarray:
        return np.linalg.solve(self.mixing, points.T).T.clip(max=300)

    def log_likelihood(self, points: np.ndarray) -> np.ndarray:
        z = self._unmixed(points)
        return (GAMMA_SHAPE * z - np.exp(z) if self.is_skewed else -(z**2) / 2).sum(axis=1)

    def slopes(self, points: np.ndarray) -> np.ndarray:
        z = self._unmixed(points)
        return (GAMMA_SHAPE - np.exp(z) if self.is_skewed else -z) @ np.linalg.inv(self.mixing)

    def information(self, points: np.ndarray) -> np.ndarray:
        """That of the coordinates one by one, so that the warm-up must find the correlations."""
        return np.diag((np.linalg.inv(self.mixing) ** 2).sum(axis=0))[None]

    def exact_limits(self, rng: np.random.Generator) -> np.ndarray:
        if not self.is_skewed:
            return np.outer(stats.norm.ppf(TAILS), np.linalg.norm(self.mixing, axis=1))
        z = np.log(rng.gamma(GAMMA_SHAPE, size=(EXACT_DRAWS, len(self.mixing))))
        return np.quantile(z @ self.mixing.T, TAILS, axis=0)


def correlated(size: int, is_skewed: bool, rng: np.random.Generator) -> Sampled:
    target = Correlated.at_random(size, is_skewed, rng)
    flat = Prior(np.full(size, np.nan), np.full(size, np.nan), np.zeros(size, dtype=bool))
    draws = sample(target, flat, np.zeros((1, size)), rng, UNTIL_CONVERGED)
    return Sampled(draws, target.exact_limits(rng))


def _share_eaten(attack: Any, handling: Any, offered: Any) -> np.ndarray:
    """By the random predator equation of Rogers (1972), in closed form."""
    load = attack * handling * offered
    return np.clip(1 - wrightomega(np.log(load) + load - attack) / load, 1e-12, 1 - 1e-12)


def _limits_on_a_grid(eaten: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """Of one fish's a and h, under the weak prior with these centres."""
    axes = np.linspace(-2, 3, GRID_POINTS), np.linspace(-9, -1, GRID_POINTS)
    log_a, log_h = np.meshgrid(*axes, indexing="ij")
    logs = stats.logistic.logpdf(log_a, centres[0], SCALE)
    logs += stats.logistic.logpdf(log_h, centres[1], SCALE)
    for offered, count in zip(OFFERED, eaten, strict=True):
        share = _share_eaten(np.exp(log_a), np.exp(log_h), offered)
        logs += count * np.log(share) + (offered - count) * np.log1p(-share)
    heights, limits = np.exp(logs - logs.max()), []
    for axis, masses in zip(axes, (heights.sum(axis=1), heights.sum(axis=0)), strict=True):
        limits.append(np.interp(TAILS, (masses.cumsum() - masses / 2) / masses.sum(), axis))
    return np.exp(limits).T


def fish_trials(size: int, rng: np.random.Generator) -> tuple[TrialTask, np.ndarray]:
    """With the exact limits. Each fish has its own a and h, so the joint posterior is a product of
    ones that a grid gives."""
    count = size // 2
    attack, handling = (rng.lognormal(np.log(x), 0.25, (count, 1)) for x in (1.3, 0.04))
    eaten = rng.binomial(np.array(OFFERED, int), _share_eaten(attack, handling, np.array(OFFERED)))
    runs, ones = [f"fish {i}" for i in range(count) for _ in OFFERED], [1.0] * eaten.size
    trials = Trials(OFFERED * count, ones, ones, [*map(float, eaten.flat)], runs)
    task = TrialTask(in_arena(load_model("holling2")), trials, by_run=("a", "h"))
    exact = [_limits_on_a_grid(own, task.centres[[0, -1]]) for own in eaten]
    return task, np.transpose(exact, (1, 2, 0)).reshape(2, -1)


def fish(size: int, rng: np.random.Generator) -> Sampled:
    task, exact = fish_trials(size, rng)
    posterior = ResponsePosterior.of(FittedResponse.search(task, rng), rng, is_full=True)
    return Sampled(task.values(posterior.points), exact)


TARGETS = {
    "Correlated normal": lambda size, rng: correlated(size, False, rng),
    "Correlated and skewed": lambda size, rng: correlated(size, True, rng),
    "Feeding trials, with a and h for each fish": fish,
}
CASES = [*itertools.product(TARGETS, SIZES)]


def largest_error(found: Sampled) -> float:
    """Among all limits, as a share of the exact interval's width."""
    limits = np.quantile(np.concatenate(found.draws), TAILS, axis=0)
    return float((np.abs(limits - found.exact) / (found.exact[1] - found.exact[0])).max())


def trial(number: int) -> dict[str, Any]:
    (target, size), begun = CASES[number % len(CASES)], time.process_time()
    found = TARGETS[target](size, np.random.default_rng([number, 4]))
    measures = map(Convergence.of, np.moveaxis(found.draws, -1, 0))
    return {
        "target": target,
        "unknowns": size,
        "error": largest_error(found),
        "converged": all(x.is_reached for x in measures),
        "seconds": time.process_time() - begun,
    }


def rates(trials: pd.DataFrame) -> pd.DataFrame:
    worst = trials.pivot_table("error", "target", "unknowns", "max", sort=False)
    worst = worst.map("{:.1%}".format).rename(columns="{} unknowns".format)
    runs = trials.groupby("target", sort=False)["converged"]
    worst["Converged"] = runs.sum().astype(str) + " of " + runs.size().astype(str)
    return worst.rename_axis(index="Posterior", columns=None).reset_index()


def summary(trials: pd.DataFrame) -> str:
    return rates(trials).to_string(index=False)
