"""Monte Carlo error of a simulation study, by resampling whole parameter sets.

A statistic is an array: its value in the study, then its value in each resample. All statistics
share the resamples, so the difference of two is paired.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv

RESAMPLES = 1000
TAIL = 0.025
# Fewer events than this say too little about how they cluster, so some clustering is assumed.
FEW_EVENTS = 10
ASSUMED_CORRELATION = 0.25
_ROWS_AT_ONCE = 20


class Interval(NamedTuple):
    """An estimate from a simulation study, with the 95% limits of its Monte Carlo error."""

    estimate: float
    low: float
    high: float

    def named(self, name: str) -> dict[str, float]:
        """Return the three numbers as the columns `name`, `name_low` and `name_high` of a table."""
        return dict(zip([name, f"{name}_low", f"{name}_high"], self, strict=True))


NO_INTERVAL = Interval(math.nan, math.nan, math.nan)


def percentile_interval(statistic: np.ndarray) -> Interval:
    """Return a statistic's value with its 95% percentile bootstrap interval.

    `statistic` has the study's value first, and then one for each resample. Resamples of NaN are
    left out, and if none remains all three numbers are NaN.
    """
    resampled = statistic[1:][~np.isnan(statistic[1:])]
    if not len(resampled):
        return NO_INTERVAL
    method: Any = "linear" if np.isfinite(resampled).all() else "inverted_cdf"
    low, high = np.quantile(resampled, [TAIL, 1 - TAIL], method=method)
    return Interval(float(statistic[0]), float(low), float(high))


def binomial_interval(share: float, trials: float) -> Interval:
    """Return an observed `share` with its exact 95% interval (Clopper & Pearson 1934).

    `trials` need not be whole, so it can be an effective number of trials.
    """
    events = share * trials
    others = (1 - share) * trials
    low = betaincinv(events, others + 1, TAIL) if events > 0 else 0.0
    high = betaincinv(events + 1, others, 1 - TAIL) if others > 0 else 1.0
    return Interval(share, float(low), float(high))


class Resampler:
    """A stratified cluster bootstrap, whose resamples all statistics of a study share.

    A cluster is a parameter set, and `strata` has the stratum of each. Clusters are drawn with
    replacement within their stratum. `weights` has the shape (1 + RESAMPLES, clusters), and says
    how often each was drawn. Its first row is all ones, for the study itself.

    The methods take flat arrays of values and of each value's cluster, as an index into `strata`.
    Values of NaN are left out.
    """

    def __init__(self, strata: ArrayLike, rng: np.random.Generator) -> None:
        strata = np.asarray(strata)
        self.weights = np.ones((RESAMPLES + 1, len(strata)), dtype=np.uint8)
        for stratum in np.unique(strata):
            members = np.flatnonzero(strata == stratum)
            for row in self.weights[1:]:
                drawn = rng.integers(len(members), size=len(members))
                row[members] = np.bincount(drawn, minlength=len(members))

    @staticmethod
    def _known(values: ArrayLike, clusters: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        values = np.asarray(values, dtype=float)
        return values[~np.isnan(values)], np.asarray(clusters, dtype=int)[~np.isnan(values)]

    def mean(self, values: ArrayLike, clusters: ArrayLike) -> np.ndarray:
        """Return the mean of the values in the study, and then in each resample."""
        values, clusters = self._known(values, clusters)
        totals, counts = (
            np.einsum("rc,c->r", self.weights, np.bincount(clusters, terms, self.weights.shape[1]))
            for terms in (values, np.ones(len(values)))
        )
        return totals / np.where(counts > 0, counts, np.nan)

    def quantile(self, values: ArrayLike, clusters: ArrayLike, share: float) -> np.ndarray:
        """Return the quantile at `share` in the study, and then in each resample.

        It is the inverse of the distribution function, averaged where that is flat.
        """
        values, clusters = self._known(values, clusters)
        result = np.full(len(self.weights), np.nan)
        if not len(values):
            return result
        order = np.argsort(values, kind="stable")
        values = values[order]
        clusters = clusters[order]
        for first in range(0, len(result), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            counted = self.weights[rows][:, clusters].cumsum(axis=1, dtype=np.int32)
            target = np.round(share * counted[:, -1:], 6)
            below = (counted >= target).argmax(axis=1)
            above = (counted > target).argmax(axis=1)
            result[rows] = np.where(counted[:, -1] > 0, (values[below] + values[above]) / 2, np.nan)
        return result

    def rate(self, events: ArrayLike, clusters: ArrayLike) -> Interval:
        """Return the share of `events` that are 1, with a 95% interval that allows for clusters.

        It is the exact binomial interval for the number of independent trials that would vary as
        much as the resamples do (Korn & Graubard 1998). A rate of zero keeps an upper limit.
        """
        events, clusters = self._known(events, clusters)
        if not len(events):
            return NO_INTERVAL
        share = float(events.mean())
        trials = len(events)
        inflation = 1.0
        if 0 < share < 1:
            variance = float(np.nanvar(self.mean(events, clusters)[1:]))
            inflation = max(inflation, variance * trials / (share * (1 - share)))
        if min(share, 1 - share) * trials < FEW_EVENTS:
            per_cluster = trials / len(np.unique(clusters))
            inflation = max(inflation, 1 + (per_cluster - 1) * ASSUMED_CORRELATION)
        return binomial_interval(share, trials / inflation)
