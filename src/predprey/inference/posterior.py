"""The posterior of a fit to a time series."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.fitting.errors.noises import root_mean_square
from predprey.fitting.fit import Fit, best_fit, better_fit, run_fit
from predprey.fitting.population import X
from predprey.fitting.task import Task
from predprey.inference.allowed import Allowed, allowed_values
from predprey.inference.fitted import Fitted
from predprey.inference.intervals import Intervals, differ_clearly
from predprey.inference.likelihood import SeriesLikelihood
from predprey.inference.limits import (
    DEFAULT_LEVEL,
    Limits,
    WeakPrior,
    central_limits,
    central_limits_of_all,
    unscaled_names,
)
from predprey.inference.optima import distant_optima, other_optima
from predprey.inference.prior import Prior
from predprey.inference.refit import POLISHED, descend_from
from predprey.inference.sampling.sampler import ROUGH, SHORT, UNTIL_CONVERGED, Schedule, sample

CENTRAL_REACH = 2.0  # in logs about the prior's centre, where a second start is sought
NEARBY = 0.2  # in logs: the spread of points that stand in for draws


def _with_pooled_noises(task: Task, values: np.ndarray) -> dict[str, np.ndarray]:
    """Return the free unknowns by name, with the pooled noise where each species has its own."""
    every = dict(zip(task.names, np.moveaxis(values, -1, 0), strict=True))
    free = {name: every[name] for name, is_free in zip(every, task.is_free, strict=True) if is_free}
    for kind, names in task.noises.pooled.items():
        if free.keys() & names:
            free[kind] = root_mean_square(np.stack([every[name] for name in names], axis=-1))
    return free


@dataclass(frozen=True)
class Chains:
    """The Markov chains that sample the posterior around one optimum of a fit."""

    fitted: Fitted
    prior: Prior
    points: np.ndarray  # by chain, draw and coordinate

    @cached_property
    def values(self) -> dict[str, np.ndarray]:
        """The draws of each free unknown in the user's units, with the shape (chains, draws)."""
        return _with_pooled_noises(self.fitted.task, self.fitted.task.values(self.points))

    def limits(self, level: float) -> dict[str, Limits]:
        """Return each free unknown's equal-tailed interval, with NaN where no limit is set."""
        task = self.fitted.task
        points = np.concatenate(self.points)
        box = np.array(task.scaled.space[:2])
        by_coordinate = central_limits_of_all(self.prior, box, points, task.values(points), level)
        limits = {
            name: ends
            for name, ends in zip(task.names, by_coordinate, strict=True)
            if name in self.values
        }
        for kind, names in task.noises.pooled.items():
            if kind in self.values:
                pooled = self.values[kind].ravel()
                limits[kind] = central_limits(
                    pooled, level, WeakPrior(pooled, np.array([0, np.inf]))
                )
                if all(math.isnan(limits[name].low) for name in names if name in limits):
                    limits[kind] = limits[kind]._replace(low=math.nan)
        return limits | dict.fromkeys(limits.keys() & self.unscaled, Limits(math.nan, math.nan))

    @cached_property
    def unscaled(self) -> set[str]:
        """The unknowns whose size the data cannot fix, since a species was never counted."""
        return unscaled_names(self.fitted.task)

    def drawn(self, count: int, rng: np.random.Generator) -> list[dict[str, float]]:
        """Return `count` random draws, each with all unknowns by name, the fixed ones too."""
        task = self.fitted.task
        rows = np.concatenate(self.points)
        values = task.values(rng.choice(rows, count, replace=count > len(rows)))
        return [dict(zip(task.names, row, strict=True)) for row in values.tolist()]


@dataclass(frozen=True)
class Posterior(Intervals):
    """The posterior of a fit to a series, from which its intervals come.

    Chains seldom cross from one optimum to a distant one. So `chains` sample the best optimum, and
    each other one that fits about as well has its own in `distant`.
    """

    chains: Chains
    distant: list[Chains]
    optima: np.ndarray  # rows of points that searches ended in, good or not
    seed: int  # of the profiles

    @property
    def _task(self) -> Task:
        return self.chains.fitted.task

    @property
    def names(self) -> tuple[str, ...]:
        """The names of all unknowns, fixed ones too, in the order of the coordinates."""
        return self._task.names

    @property
    def estimates(self) -> Mapping[str, float]:
        """The best fit's values by name."""
        return self.chains.fitted.parameters

    @property
    def draws(self) -> Mapping[str, np.ndarray]:
        """The draws of each free unknown around the best optimum, by chain and draw."""
        return self.chains.values

    @cached_property
    def informed(self) -> frozenset[str]:
        """The names of the unknowns that have a prior of the user's."""
        return frozenset(self.names[j] for j in self._task.normal_priors)

    def named(self, values: np.ndarray) -> dict[str, np.ndarray]:
        """Return the free unknowns and pooled noises by name, from the last axis of `values`."""
        return _with_pooled_noises(self._task, values)

    def central(self, level: float) -> dict[str, Limits]:
        """Return for each free unknown the range that holds every optimum's central interval."""
        limits = self.chains.limits(level)
        for chains in self.distant:
            limits = {
                name: limits[name].joined(ends) for name, ends in chains.limits(level).items()
            }
        return limits

    def find_allowed(self, is_walked: np.ndarray, level: float) -> Allowed | None:
        """Return the values that the likelihood, weighed by the user's priors, does not reject.

        The profiles start from the best fit, the other optima and each chain's last draw. The
        result is None if there are priors and the loss cannot weigh them.
        """
        task = self._task
        if self.informed and not task.loss.process.is_likelihood:
            return None  # only the filter's descents can weigh a prior
        known = np.vstack([_point_of(self.chains.fitted), self.optima, self.chains.points[:, -1]])
        draws = task.values(np.concatenate(self.chains.points))
        likelihood = SeriesLikelihood(replace(task, uses_priors=True))
        rng = np.random.default_rng(self.seed)
        return allowed_values(likelihood, task.values(known), draws, is_walked, level, rng)

    def around(self, fitted: Fitted) -> "Posterior":
        """Return this posterior with a better fit as its estimate, and the same profiles."""
        other = replace(self, chains=replace(self.chains, fitted=Fitted(self._task, fitted.fit)))
        vars(other)["allowed"] = self.allowed
        return other

    @property
    def other_optimum(self) -> pd.Series:
        """The values at the best distant optimum, by name, where they differ clearly."""
        other = self.distant[0].fitted.parameters if self.distant else {}
        moved = {x: value for x, value in other.items() if differ_clearly(value, self.estimates[x])}
        return pd.Series(moved, dtype=float)

    def table(self, level: float | None) -> pd.DataFrame:
        """Return a row for each free unknown, with the columns of docs/parameters.md."""
        return super().table(level).assign(other_optimum=self.other_optimum)


def _central_fit(task: Task, prior: Prior, rng: np.random.Generator) -> Fit:
    """Return the best fit near the prior's centre, as a second start for the chains.

    The best fit of all often lies far out on a ridge, or far from the user's priors. The chains
    would be slow to come from there.
    """
    space = task.scaled.space
    reach = CENTRAL_REACH * np.nan_to_num(prior.deviations, nan=1.0)
    low = np.fmax(space.low, prior.centres - reach).clip(max=space.high)
    high = np.fmin(space.high, prior.centres + reach).clip(min=space.low)
    return run_fit(replace(task, box=(low, high)), rng)


def _point_of(fitted: Fitted) -> np.ndarray:
    return np.clip(fitted.task.point(fitted.parameters), *fitted.task.scaled.space[:2])


def chains_of(fitted: Fitted, rng: np.random.Generator, schedule: Schedule = ROUGH) -> Chains:
    """Return Markov chains that sample the posterior around this fit.

    The default `schedule` is short: it gives typical draws, but too few for intervals. No distant
    optimum is sought; `posterior_of` does that.
    """
    # An alias is only returned where nothing resolved was found.
    allows_aliases = fitted.task.allows_aliases or fitted.fit.aliased
    task = replace(fitted.task, allows_aliases=allows_aliases, uses_priors=False)
    starts = [_point_of(fitted)]
    prior = Prior.of(task, starts[0])
    if prior.is_given.any() or (np.abs(starts[0] - prior.centres) > CENTRAL_REACH).any():
        central = _central_fit(task, prior, rng)
        if central.status == "ok":
            starts.append(task.point(central.parameters))
    points = sample(SeriesLikelihood(task), prior, np.array(starts), rng, schedule)
    return Chains(Fitted(task, fitted.fit), prior, points)


def loose_by_likelihood(fitted: Fitted, rng: np.random.Generator) -> frozenset[str]:
    """Return the unknowns whose profile likelihood alone shows that the data do not fix them.

    Random points near the fit stand in for draws, so this takes a small part of a posterior's time.
    """
    task = fitted.task
    point = _point_of(fitted)
    nearby = task.values(point + NEARBY * task.is_free * rng.standard_normal((100, len(point))))
    is_walked = np.tile(task.is_free, (2, 1))
    likelihood = SeriesLikelihood(task)
    best = task.values(point)[None]
    allowed = allowed_values(likelihood, best, nearby, is_walked, DEFAULT_LEVEL, rng)
    ends = np.where(
        allowed.is_open, math.nan, [allowed.values.min(axis=0), allowed.values.max(axis=0)]
    )
    return frozenset(
        name for name, pair in zip(task.names, ends.T, strict=True) if not Limits(*pair).are_close
    )


def _bettered(fitted: Fitted, points: np.ndarray) -> Fitted:
    task = fitted.task
    polished = best_fit(task, descend_from(task, points, POLISHED))
    return Fitted(task, better_fit(task, fitted.fit, polished))


def posterior_of(
    fitted: Fitted, rng: np.random.Generator, effort: float = 1.0, is_one_of_many: bool = False
) -> tuple[Fitted, Posterior]:
    """Return the fit and its posterior. A better optimum met on the way replaces the fit.

    At an `effort` above 1 the chains run until they converge or reach their greatest length, and
    otherwise until they roughly agree. That is enough too for a fit that `is_one_of_many` whose
    draws are mixed. A further search then looks for distant optima that fit about as well, and each
    of those gets short chains of its own.
    """
    chains = chains_of(fitted, rng, UNTIL_CONVERGED if effort > 1 and not is_one_of_many else SHORT)
    task = chains.fitted.task
    best = informed = _bettered(chains.fitted, chains.points[:, -1])
    # The user's priors can settle what the data leave open, so they count here.
    if task.normal_priors and task.loss.process.is_likelihood:
        informed = Fitted.near(
            replace(task, uses_priors=True), chains.drawn(len(chains.points), rng)
        )
    others = np.empty((0, X + len(task.names)))
    distant = []
    if informed.is_ok:
        others = other_optima(informed, rng, max(effort, 1))
    for other in distant_optima(informed, others):
        points = sample(SeriesLikelihood(task), chains.prior, _point_of(other)[None], rng, SHORT)
        distant.append(Chains(Fitted(task, other.fit), chains.prior, points))
    seed = int(rng.integers(2**32))
    posterior = Posterior(replace(chains, fitted=best), distant, others[:, X:], seed)
    if posterior.allowed:
        best = _bettered(best, task.coordinates(posterior.allowed.values[:1]))
    return replace(fitted, fit=best.fit), posterior.around(best)
