"""Intervals from the posterior of a fit, sampled by differential evolution.

A profile likelihood covers less, since a short series' best fit understates its noise.
"""

import math
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.errors.noises import OBSERVATION_CV, pooled_cv
from predprey.fitting.fit import Fit, best_fit, better_fit, run_fit
from predprey.fitting.population import ALIAS_TURNS, LOSS, TURNS, new_population
from predprey.fitting.problem import Scoring
from predprey.fitting.stages import REFINEMENT
from predprey.fitting.task import Task
from predprey.inference.fitted import Fitted
from predprey.inference.prior import SHARED_DIGITS, Prior
from predprey.inference.profile import Limits
from predprey.inference.refit import POLISHED, descend_from
from predprey.models.by_run import shared_name
from predprey.models.dimensions import infer_dimensions

# Beyond each limit. With 2.5%, the parameters' intervals covered only 92% on simulated series:
# the truth often lies on a narrow ridge, which holds little of the posterior.
PARAMETER_TAIL, NOISE_TAIL = 0.01, 0.025
WALKERS = 48
BLOCK_ROUNDS, SPREADING_BLOCKS, KEPT_BLOCKS = 18, 24, 24  # fewer rounds cover less
MOST_EFFORT = 4  # multiplies the kept blocks, which steadies the limits from one seed to another
REMEMBERED_BLOCKS = 6  # whose places the steps are taken from
RECALL_BLOCKS = 8  # between two recalls of stranded walkers, while they spread
FIRST_SPREADS = (0.003, 0.3)  # each walker has its own, since the posterior's width is not known
STRANDED = 12.0  # under the walkers' upper quartile of the log density, as true draws seldom are
JUMP_SHARE = 0.1  # about so many steps are a whole distance, as from one valley to another
CENTRAL_REACH = 2.0  # in logs about the prior's centre, where a second start is sought
LEAST_SHARE = 0.15  # of the distance between two earlier places; steps are drawn evenly in the log
LIKELY_SHARE = 0.5  # of the central values' likelihood: the data hardly speak against such values
POLISHED_DRAWS = 16
KEPT_DRAWS = 200  # for forecasts and plans


class _Walkers:
    """They move in the search's coordinates, but in the noises themselves and not their logs."""

    def __init__(
        self, task: Task, prior: Prior, starts: np.ndarray, rng: np.random.Generator
    ) -> None:
        self.task, self.prior, self.rng = task, prior, rng
        self.problem = task.problem(derivatives=False)
        self.scoring = Scoring(self.problem.kind, REFINEMENT.tolerance, 4.0 * REFINEMENT.step_limit)
        self.low, self.high = low, high = self._places(np.array(self.problem.space[:2]))
        places = np.resize(self._places(starts), (WALKERS, len(low)))
        sizes = np.where(
            prior.is_noise, places[:, prior.is_noise].max(axis=1, keepdims=True, initial=0), 1.0
        )
        spreads = np.geomspace(*FIRST_SPREADS, WALKERS)[:, None]
        places += spreads * sizes * rng.standard_normal(places.shape)
        reflected = np.minimum(low + np.abs(places - low), high - np.abs(high - places))
        self.places = rng.permutation(reflected.clip(low, high))
        self.densities = self._log_density(self.places)

    def _places(self, points: np.ndarray) -> np.ndarray:
        return np.exp(points, out=points.copy(), where=self.prior.is_noise)

    def points_at(self, places: np.ndarray) -> np.ndarray:
        return np.log(places, out=places.copy(), where=self.prior.is_noise)

    def _log_density(self, places: np.ndarray) -> np.ndarray:
        found = np.full(len(places), -math.inf)
        if (is_inside := ((self.low <= places) & (places <= self.high)).all(axis=1)).any():
            points = self.points_at(places[is_inside])
            scored = descend(self.problem, self.scoring, 0, 0.0, new_population(points, 0.0))
            is_passed = (scored[:, TURNS] >= ALIAS_TURNS) & (not self.task.allows_aliases)
            values = -self.problem.residuals / self.problem.error_power * np.log(scored[:, LOSS])
            values += self.prior.log_density(points)
            found[is_inside] = np.where(is_passed, -math.inf, values)
        return found

    def move(self, earlier: np.ndarray) -> np.ndarray:
        """A block of rounds, by differences between `earlier` places (ter Braak & Vrugt 2008).
        Returns the places that the walkers went through."""
        shape, rng = (BLOCK_ROUNDS, WALKERS), self.rng
        first, second = earlier[rng.integers(len(earlier), size=(2, *shape))]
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
        return np.concatenate(passed)

    def recall_stranded(self) -> None:
        is_stranded = self.densities < np.quantile(self.densities, 0.75, method="higher") - STRANDED
        copied = self.rng.choice(np.flatnonzero(~is_stranded), is_stranded.sum())
        self.places[is_stranded] = self.places[copied]
        self.densities[is_stranded] = self.densities[copied]


def _central_fit(task: Task, prior: Prior, best: np.ndarray, rng: np.random.Generator) -> Fit:
    """The best fit often lies far out on a ridge, from which the walkers would be slow to come."""
    space = task.scaled.space
    low = np.fmax(space.low, prior.centres - CENTRAL_REACH).clip(max=space.high)
    high = np.fmin(space.high, prior.centres + CENTRAL_REACH).clip(min=space.low)
    return run_fit(replace(task, box=(low, high)), rng)


def sample(
    task: Task, prior: Prior, best: np.ndarray, rng: np.random.Generator, kept: int
) -> np.ndarray:
    """Rows of coordinates."""
    starts = [best]
    if (np.abs(best - prior.centres) > CENTRAL_REACH).any():
        central = _central_fit(task, prior, best, rng)
        if central.status == "ok":
            starts.append(task.point(central.parameters))
    walkers = _Walkers(task, prior, np.round(starts, SHARED_DIGITS), rng)
    blocks = [walkers.places.copy()]
    for number in range(1, SPREADING_BLOCKS + kept + 1):
        blocks.append(walkers.move(np.concatenate(blocks[-REMEMBERED_BLOCKS:])))
        if number <= SPREADING_BLOCKS and number % RECALL_BLOCKS == 0:
            walkers.recall_stranded()
    return walkers.points_at(np.concatenate(blocks[-kept:]))


def _limits(
    values: np.ndarray, estimate: float, tail: float, prior_shares: np.ndarray, edges: np.ndarray
) -> Limits:
    """`prior_shares` has the draws on a scale on which the prior is flat between the `edges`, so
    their density is the likelihood's. A limit is missing if the values beyond it are still likely:
    it would be the prior's limit, and not the data's."""
    low, high = np.quantile(values, [tail, 1 - tail])
    lowest, first_quartile, third_quartile, highest = np.quantile(
        prior_shares, [tail, 0.25, 0.75, 1 - tail]
    )
    likely_width = (third_quartile - first_quartile) * (tail / 0.5) / LIKELY_SHARE
    return Limits(
        math.nan if lowest - edges[0] < likely_width else min(low, estimate),
        math.nan if edges[1] - highest < likely_width else max(high, estimate),
    )


def _all_limits(task: Task, prior: Prior, fit: Fit, points: np.ndarray) -> dict[str, Limits]:
    space, values, found = task.scaled.space, task.values(points), {}
    for j in np.flatnonzero(space.high > space.low).tolist():
        name, edges = task.names[j], prior.cdf(j, np.array([space.low[j], space.high[j]]))
        prior_shares = prior.cdf(j, points[:, j])
        tail = NOISE_TAIL if prior.is_noise[j] else PARAMETER_TAIL
        found[name] = _limits(values[:, j], fit.parameters[name], tail, prior_shares, edges)
        if name in fit.on_bound:  # a limit that it sets would be the search's, and not the data's
            ends = (math.nan if x == fit.parameters[name] else x for x in found[name])
            found[name] = Limits(*ends)
    if OBSERVATION_CV not in task.names and found.keys() & task.noises.cv_names:
        cvs = pooled_cv(values[:, np.isin(task.names, task.noises.cv_names)])
        edges = np.array([0, math.inf])
        found[OBSERVATION_CV] = _limits(cvs, fit.parameters[OBSERVATION_CV], NOISE_TAIL, cvs, edges)
        if all(math.isnan(found[x].low) for x in task.noises.cv_names if x in found):
            found[OBSERVATION_CV] = found[OBSERVATION_CV]._replace(low=math.nan)
    return found


def unscaled_names(task: Task) -> set[str]:
    """The unknowns in the unit of a species that was never counted. Any size of that species fits
    as well as another, unless a bound or the equations tie it down."""
    dimensions, found = infer_dimensions(task.model), set[str]()
    for i in np.flatnonzero(task.series.is_never_counted).tolist():
        has_unit = (dimensions.powers[:, 1 + i] != 0) | dimensions.coupling[:, :, 1 + i].any(axis=1)
        own = {*compress(task.model.parameters, has_unit)}
        own |= {x for x in task.names if shared_name(x) == task.model.initial_names[i]}
        is_free = dimensions.freedom[1 + i, 1 + i] > 0.99 and not own & {
            *task.given,
            *task.model.bounds,
        }
        found |= own if is_free else set()
    return found


class Posterior(NamedTuple):
    limits: dict[str, Limits]
    draws: list[dict[str, float]]


def posterior_of(
    fitted: Fitted, rng: np.random.Generator, effort: float = 1.0
) -> tuple[Fitted, Posterior]:
    """A better optimum met on the way replaces the fit."""
    task, fit = fitted.task, fitted.fit
    if fit.aliased:  # which is only returned where nothing resolved was found
        task = replace(task, allows_aliases=True)
    best = np.clip(task.point(fit.parameters), task.scaled.space.low, task.scaled.space.high)
    prior = Prior.of(task, best)
    draws = sample(task, prior, best, rng, round(KEPT_BLOCKS * min(max(effort, 1), MOST_EFFORT)))
    ends = descend_from(task, draws[-POLISHED_DRAWS:], POLISHED)
    fit = better_fit(task, fit, best_fit(task, ends))
    limits = _all_limits(task, prior, fit, draws)
    limits |= dict.fromkeys(limits.keys() & unscaled_names(task), Limits(math.nan, math.nan))
    values = task.values(draws[rng.choice(len(draws), KEPT_DRAWS, replace=False)])
    named = [dict(zip(task.names, x, strict=True)) for x in values.tolist()]
    return replace(fitted, fit=fit), Posterior(limits, named)
