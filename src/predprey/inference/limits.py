"""The limits of an interval, from a posterior's draws or from a profile."""

import math
from itertools import compress
from typing import NamedTuple

import numpy as np

from predprey.fitting.task import Task
from predprey.inference.prior import Prior
from predprey.models.by_run import shared_name
from predprey.models.dimensions import infer_dimensions

DEFAULT_LEVEL = 0.95
MOST_SPAN = 10.0  # from a low limit to a high one, beyond which not even the order of size is known
LIKELY_SHARE = 0.5  # of the central values' likelihood: the data hardly speak against such values


class Limits(NamedTuple):
    """The two ends of an interval. An end is NaN, or open, where the data set no limit."""

    low: float
    high: float

    def joined(self, other: tuple[float, float]) -> "Limits":
        """Return the smallest interval that holds both. An end that is open in either stays so."""
        return Limits(float(np.min([self.low, other[0]])), float(np.max([self.high, other[1]])))

    @property
    def are_close(self) -> bool:
        """Whether the data fix the value, so that an estimate is worth printing.

        Both limits must exist, and either enclose zero or lie within a factor of MOST_SPAN.
        """
        if math.isnan(self.low + self.high):
            return False
        nearer, further = sorted([abs(self.low), abs(self.high)])
        return self.low * self.high <= 0 or further <= MOST_SPAN * nearer


def _open_ends(prior_shares: np.ndarray, edges: np.ndarray, tail: float) -> list[bool]:
    """Return whether the low limit and the high one are the weak prior's, and not the data's.

    `prior_shares` has the draws on a scale on which the prior is flat between the `edges`, so their
    density is the likelihood's. A limit is open if the values beyond it are still likely.
    """
    lowest, first_quartile, third_quartile, highest = np.quantile(
        prior_shares, [tail, 0.25, 0.75, 1 - tail]
    )
    likely_width = (third_quartile - first_quartile) * (tail / 0.5) / LIKELY_SHARE
    return [lowest - edges[0] < likely_width, edges[1] - highest < likely_width]


class WeakPrior(NamedTuple):
    """One unknown's draws and bounds, on the scale on which its weak prior is flat.

    They tell whether a limit is the data's, or only that of the prior or the search. `shares` has
    an entry for each draw, and `edges` has the low bound and the high one.
    """

    shares: np.ndarray
    edges: np.ndarray


def central_limits(draws: np.ndarray, level: float, weak: WeakPrior | None) -> Limits:
    """Return the equal-tailed interval that holds the share `level` of one unknown's draws.

    A limit is NaN if `weak` shows that the data do not set it. Under a prior of the user's, `weak`
    is None and both limits stand.
    """
    tail = (1 - level) / 2
    ends = np.quantile(draws, [tail, 1 - tail])
    if weak:
        ends[_open_ends(weak.shares, weak.edges, tail)] = math.nan
    return Limits(*ends.tolist())


def weak_priors(prior: Prior, box: np.ndarray, points: np.ndarray) -> list[WeakPrior | None]:
    """Return each coordinate's draws on the scale of its weak prior, or None under the user's.

    `points` has the shape (draws, coordinates). `box` has a row of low bounds and one of high ones.
    """
    return [
        None if prior.is_given[j] else WeakPrior(prior.cdf(j, points[:, j]), prior.cdf(j, edges))
        for j, edges in enumerate(box.T)
    ]


def central_limits_of_all(
    prior: Prior, box: np.ndarray, points: np.ndarray, values: np.ndarray, level: float
) -> list[Limits]:
    """Return the posterior's equal-tailed interval for each coordinate.

    `points` and `values` are the same draws, in the search's coordinates and in the user's units,
    with the shape (draws, coordinates). `box` has a row of low bounds and a row of high ones.
    """
    weak = weak_priors(prior, box, points)
    return [central_limits(values[:, j], level, weak[j]) for j in range(len(weak))]


def unscaled_names(task: Task) -> set[str]:
    """Return the unknowns whose size the data cannot fix, since a species was never counted.

    They are the ones whose unit involves that species. Any size of it fits as well as another,
    unless a bound, a prior, a known addition or the equations tie it down.
    """
    dimensions = infer_dimensions(task.model)
    unscaled = set[str]()
    added = {*map(task.model.species_named, task.series.experiment.added)}
    for i in sorted({*np.flatnonzero(task.by_species.is_never_counted).tolist()} - added):
        has_unit = (dimensions.powers[:, 1 + i] != 0) | dimensions.coupling[:, :, 1 + i].any(axis=1)
        in_its_unit = {*compress(task.model.parameters, has_unit)}
        in_its_unit |= {
            name for name in task.names if shared_name(name) == task.model.initial_names[i]
        }
        is_tied_down = bool(in_its_unit & {*task.given, *task.priors, *task.model.bounds})
        if dimensions.freedom[1 + i, 1 + i] > 0.99 and not is_tied_down:
            unscaled |= in_its_unit
    return unscaled


def limits_on_grid(grid: np.ndarray, gains: np.ndarray, critical: np.ndarray | float) -> Limits:
    """Return the interval of the values on a profile that are not rejected.

    `grid` has ascending values of one parameter. `gains` has the best fit's gain in log-likelihood
    over the fit at each, and a value is rejected if that exceeds `critical`, which is one number or
    one for each value. At least one value must not be rejected.

    The root of the gain is nearly linear near a limit, so that is interpolated. A limit past the
    grid is the grid's end.
    """
    roots = np.sqrt((gains / np.maximum(critical, 1e-9)).clip(0, 1e6))
    inside = np.flatnonzero(roots <= 1)

    def limit(last: int, step: int) -> float:
        pair = [last, min(max(last + step, 0), len(grid) - 1)]
        return float(np.interp(1, roots[pair], grid[pair]))

    return Limits(limit(inside[0], -1), limit(inside[-1], 1))
