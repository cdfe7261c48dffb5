"""The posterior of a fit, and its intervals.

A profile likelihood covers less, since a short series' best fit understates its noise.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.fitting.errors.noises import root_mean_square
from predprey.fitting.fit import Fit, best_fit, better_fit, run_fit
from predprey.fitting.task import Task
from predprey.inference.convergence import effective_size, r_hat
from predprey.inference.fitted import Fitted
from predprey.inference.limits import Limits, level_of, limits_from
from predprey.inference.optima import distant_optima, fits_beyond_search
from predprey.inference.prior import Prior
from predprey.inference.refit import POLISHED, descend_from
from predprey.inference.sampler import SHORT, UNTIL_CONVERGED, sample, series_target

COLUMNS = [
    *("estimate", "low", "high", "median", "r_hat", "ess"),
    *("level", "method", "quote", "other_optimum"),
]
CENTRAL_REACH = 2.0  # in logs about the prior's centre, where a second start is sought
POLISHED_DRAWS = 16
BULK = 0.95  # the central share of the posterior, outside which the best fit is not one to quote
CLEAR_FACTOR = 1.5  # between two values of a parameter, for a user to care which is quoted


def _differ_clearly(first: float, second: float) -> bool:
    return max(abs(first), abs(second)) > CLEAR_FACTOR * min(abs(first), abs(second))


def what_to_quote(estimate: float, draws: np.ndarray, limits: Limits) -> str:
    """The estimate, unless it lies far out on a ridge."""
    shares = [(1 - BULK) / 2, 0.5, (1 + BULK) / 2]
    low, median, high = np.quantile(draws, shares, method="inverted_cdf")
    if low <= estimate <= high or not _differ_clearly(estimate, median):
        return "estimate"
    return "limit" if math.isnan(limits.low + limits.high) else "median"


def interval_row(
    estimate: float, draws: np.ndarray, limits: Limits, level: float
) -> dict[str, object]:
    """`draws` have a row for each chain."""
    return {
        "estimate": estimate,
        **limits._asdict(),
        "median": np.median(draws),
        "r_hat": r_hat(draws),
        "ess": effective_size(draws),
        "level": level,
        "method": "posterior",
        "quote": what_to_quote(estimate, draws, limits),
    }


@dataclass(frozen=True)
class Chains:
    fitted: Fitted
    prior: Prior
    points: np.ndarray  # by chain, draw and coordinate

    @cached_property
    def values(self) -> dict[str, np.ndarray]:
        """Of each free unknown, by chain and draw. With a noise for each species, their pooled
        one."""
        task = self.fitted.task
        every = dict(zip(task.names, np.moveaxis(task.values(self.points), -1, 0), strict=True))
        free = {name: every[name] for name, x in zip(every, task.is_free, strict=True) if x}
        for kind, names in task.noises.pooled.items():
            if free.keys() & names:
                free[kind] = root_mean_square(np.stack([every[x] for x in names], axis=-1))
        return free

    def limits(self, level: float | None) -> dict[str, Limits]:
        rows = np.concatenate(self.points)
        return limits_from(self.fitted.task, self.prior, self.fitted.fit, rows, level)

    def drawn(self, count: int, rng: np.random.Generator) -> list[dict[str, float]]:
        """Draws at random, with the fixed unknowns too."""
        task, rows = self.fitted.task, np.concatenate(self.points)
        values = task.values(rng.choice(rows, count, replace=count > len(rows)))
        return [dict(zip(task.names, x, strict=True)) for x in values.tolist()]


@dataclass(frozen=True)
class Posterior:
    """The walkers seldom cross from one optimum to a distant one, so each has chains of its own."""

    chains: Chains
    distant: list[Chains]
    beyond_search: list[Fitted]

    def limits(self, level: float | None) -> dict[str, Limits]:
        limits, best = self.chains.limits(level), self.chains.fitted
        for chains in self.distant:
            limits = {name: limits[name].joined(x) for name, x in chains.limits(level).items()}
        informed = {best.task.names[j] for j in best.task.normal_priors}
        for other in self.beyond_search:
            for name in limits.keys() & {*best.task.model.parameters} - informed:
                (low, high), value = limits[name], other.parameters[name]
                if _differ_clearly(value, best.parameters[name]):
                    limits[name] = Limits(
                        math.nan if value < low else low, math.nan if value > high else high
                    )
        return limits

    def around(self, fitted: Fitted) -> "Posterior":
        """For a fit that has been bettered since."""
        return replace(self, chains=replace(self.chains, fitted=fitted))

    def table(self, level: float | None) -> pd.DataFrame:
        """By parameter, with the columns that docs/parameters.md describes."""
        fitted, rows = self.chains.fitted, {}
        other = self.distant[0].fitted.parameters if self.distant else {}
        for name, limits in self.limits(level).items():
            draws, estimate = self.chains.values[name], fitted.parameters[name]
            is_moved = name in other and _differ_clearly(other[name], estimate)
            rows[name] = interval_row(estimate, draws, limits, level_of(fitted.task, name, level))
            rows[name]["other_optimum"] = other[name] if is_moved else math.nan
        return (
            pd.DataFrame.from_dict(rows, "index").reindex(columns=COLUMNS).rename_axis("parameter")
        )


def _central_fit(task: Task, prior: Prior, rng: np.random.Generator) -> Fit:
    """The best fit often lies far out on a ridge, or far from the user's priors. The walkers would
    be slow to come from there."""
    space, reach = task.scaled.space, CENTRAL_REACH * np.nan_to_num(prior.deviations, nan=1.0)
    low = np.fmax(space.low, prior.centres - reach).clip(max=space.high)
    high = np.fmin(space.high, prior.centres + reach).clip(min=space.low)
    return run_fit(replace(task, box=(low, high)), rng)


def _point_of(fitted: Fitted) -> np.ndarray:
    return np.clip(fitted.task.point(fitted.parameters), *fitted.task.scaled.space[:2])


def chains_of(fitted: Fitted, rng: np.random.Generator, is_full: bool = False) -> Chains:
    """A full run goes on until the chains have converged, or to the sampler's longest."""
    # An alias is only returned where nothing resolved was found.
    allows_aliases = fitted.task.allows_aliases or fitted.fit.aliased
    task = replace(fitted.task, allows_aliases=allows_aliases, uses_priors=False)
    starts = [_point_of(fitted)]
    prior = Prior.of(task, starts[0])
    if prior.is_given.any() or (np.abs(starts[0] - prior.centres) > CENTRAL_REACH).any():
        central = _central_fit(task, prior, rng)
        if central.status == "ok":
            starts.append(task.point(central.parameters))
    points = sample(
        series_target(task), prior, np.array(starts), rng, UNTIL_CONVERGED if is_full else SHORT
    )
    return Chains(Fitted(task, fitted.fit), prior, points)


def posterior_of(
    fitted: Fitted, rng: np.random.Generator, effort: float = 1.0
) -> tuple[Fitted, Posterior]:
    """A run is full at an effort above 1. A better optimum met on the way replaces the fit."""
    chains = chains_of(fitted, rng, is_full=effort > 1)
    task, last = chains.fitted.task, chains.points[:: len(chains.points) // POLISHED_DRAWS, -1]
    fit = better_fit(task, fitted.fit, best_fit(task, descend_from(task, last, POLISHED)))
    best, distant = Fitted(task, fit), []
    # The user's priors can settle what the data leave open, so they count here.
    informed = best
    if task.normal_priors and task.loss.process.is_likelihood:
        informed = Fitted.near(replace(task, uses_priors=True), chains.drawn(POLISHED_DRAWS, rng))
    for other in distant_optima(informed, rng, max(effort, 1)) if informed.is_ok else ():
        points = sample(series_target(task), chains.prior, _point_of(other)[None], rng, SHORT)
        distant.append(Chains(Fitted(task, other.fit), chains.prior, points))
    posterior = Posterior(replace(chains, fitted=best), distant, [*fits_beyond_search(best, rng)])
    return replace(fitted, fit=fit), posterior
