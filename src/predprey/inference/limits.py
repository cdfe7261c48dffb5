"""The limits of an interval, from a posterior's draws."""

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


def limits_from(
    task: Task, prior: Prior, fit: Fit, points: np.ndarray, level: float | None
) -> dict[str, Limits]:
    """Central intervals, from rows of coordinates. Without a `level`, each holds its estimate,
    unless the user has priors, which the estimate does not follow."""
    space, values, found = task.scaled.space, task.values(points), {}

    def central(name: str, draws: np.ndarray, shares: np.ndarray, edges: np.ndarray) -> Limits:
        estimate, tail = fit.parameters[name], (1 - level_of(task, name, level)) / 2
        limits = Limits(*np.quantile(draws, [tail, 1 - tail]).tolist())
        holding = limits.joined((estimate, estimate))
        ends = np.array(limits if level or task.normal_priors else holding)
        if name not in [task.names[j] for j in task.normal_priors]:
            ends[_open_ends(shares, edges, tail)] = math.nan
            if name in fit.on_bound:  # a limit there would be the search's
                ends[np.equal(holding, estimate)] = math.nan
        return Limits(*ends.tolist())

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
