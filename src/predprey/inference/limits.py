"""The limits of an interval, from a posterior's draws or from a profile."""

import math
from itertools import compress
from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.noises import NOISES, root_mean_square
from predprey.fitting.fit import Fit
from predprey.fitting.task import Task
from predprey.inference.prior import Prior
from predprey.models.by_run import shared_name
from predprey.models.dimensions import infer_dimensions

# Unless the user names a level. At 95%, the parameters' intervals covered only 92% on simulated
# series: the truth often lies on a narrow ridge, which holds little of the posterior.
PARAMETER_LEVEL, NOISE_LEVEL = 0.98, 0.95
LIKELY_SHARE = 0.5  # of the central values' likelihood: the data hardly speak against such values


class Limits(NamedTuple):
    """NaN where the data set no limit."""

    low: float
    high: float

    def joined(self, other: tuple[float, float]) -> "Limits":
        return Limits(float(np.min([self.low, other[0]])), float(np.max([self.high, other[1]])))


def level_of(task: Task, name: str, level: float | None) -> float:
    is_noise = shared_name(name) in NOISES and bool(task.noises.names)
    return level or (NOISE_LEVEL if is_noise else PARAMETER_LEVEL)


def _open_ends(prior_shares: np.ndarray, edges: np.ndarray, tail: float) -> list[bool]:
    """`prior_shares` has the draws on a scale on which the prior is flat between the `edges`, so
    their density is the likelihood's. A limit is open if the values beyond it are still likely:
    it would be the weak prior's limit, and not the data's."""
    lowest, first_quartile, third_quartile, highest = np.quantile(
        prior_shares, [tail, 0.25, 0.75, 1 - tail]
    )
    likely_width = (third_quartile - first_quartile) * (tail / 0.5) / LIKELY_SHARE
    return [lowest - edges[0] < likely_width, edges[1] - highest < likely_width]


class WeakPrior(NamedTuple):
    """What tells whether a limit is the data's, or only that of the weak prior or the search."""

    shares: np.ndarray
    edges: np.ndarray
    is_on_bound: bool  # the estimate


def central_limits(
    draws: np.ndarray, estimate: float, level: float, holds_estimate: bool, weak: WeakPrior | None
) -> Limits:
    tail = (1 - level) / 2
    limits = Limits(*np.quantile(draws, [tail, 1 - tail]).tolist())
    holding = limits.joined((estimate, estimate))
    ends = np.array(holding if holds_estimate else limits)
    if weak:
        ends[_open_ends(weak.shares, weak.edges, tail)] = math.nan
        if weak.is_on_bound:
            ends[np.equal(holding, estimate)] = math.nan
    return Limits(*ends.tolist())


def limits_from(
    task: Task, prior: Prior, fit: Fit, points: np.ndarray, level: float | None
) -> dict[str, Limits]:
    """Central intervals, from rows of coordinates. Without a `level`, each holds its estimate,
    unless the user has priors, which the estimate does not follow."""
    space, values, found = task.scaled.space, task.values(points), {}

    def central(name: str, draws: np.ndarray, shares: np.ndarray, edges: np.ndarray) -> Limits:
        has_prior = name in [task.names[j] for j in task.normal_priors]
        weak = None if has_prior else WeakPrior(shares, edges, name in fit.on_bound)
        holds = not (level or task.normal_priors)
        return central_limits(draws, fit.parameters[name], level_of(task, name, level), holds, weak)

    for j in np.flatnonzero(task.is_free).tolist():
        name, edges = task.names[j], prior.cdf(j, np.array([space.low[j], space.high[j]]))
        found[name] = central(name, values[:, j], prior.cdf(j, points[:, j]), edges)
    for kind, names in task.noises.pooled.items():
        if found.keys() & names:
            pooled = root_mean_square(values[:, np.isin(task.names, names)])
            found[kind] = central(kind, pooled, pooled, np.array([0, math.inf]))
            if all(math.isnan(found[x].low) for x in names if x in found):
                found[kind] = found[kind]._replace(low=math.nan)
    return found | dict.fromkeys(found.keys() & unscaled_names(task), Limits(math.nan, math.nan))


def unscaled_names(task: Task) -> set[str]:
    """The unknowns in the unit of a species that was never counted. Any size of that species fits
    as well as another, unless a bound or the equations tie it down."""
    dimensions, found = infer_dimensions(task.model), set[str]()
    added = {*map(task.model.species_named, task.series.experiment.added)}
    for i in sorted({*np.flatnonzero(task.by_species.is_never_counted).tolist()} - added):
        has_unit = (dimensions.powers[:, 1 + i] != 0) | dimensions.coupling[:, :, 1 + i].any(axis=1)
        own = {*compress(task.model.parameters, has_unit)}
        own |= {x for x in task.names if shared_name(x) == task.model.initial_names[i]}
        is_free = dimensions.freedom[1 + i, 1 + i] > 0.99 and not own & {
            *task.given,
            *task.priors,
            *task.model.bounds,
        }
        found |= own if is_free else set()
    return found


def limits_on_grid(grid: np.ndarray, gains: np.ndarray, critical: np.ndarray | float) -> Limits:
    """Of the values whose gain is at most the critical one. The root of the gain is nearly linear
    near a limit, so that is interpolated. A limit past the grid is the grid's end."""
    roots = np.sqrt((gains / np.maximum(critical, 1e-9)).clip(0, 1e6))
    inside = np.flatnonzero(roots <= 1)

    def limit(last: int, step: int) -> float:
        pair = [last, min(max(last + step, 0), len(grid) - 1)]
        return float(np.interp(1, roots[pair], grid[pair]))

    return Limits(limit(inside[0], -1), limit(inside[-1], 1))
