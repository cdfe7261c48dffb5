"""Intervals for whatever follows from a fit's parameters."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.inference.allowed import Allowed
from predprey.inference.limits import DEFAULT_LEVEL
from predprey.inference.posterior import Chains
from predprey.inference.weighting import weighted_median

DRAWS = 2000  # which leaves 50 beyond each limit of a 95% interval
MOST_ALLOWED = 400  # rows, beside each unknown's extremes
# In place of an optimum's number, for rows that are no draws: the best fit, values that the
# likelihood allows, and those of them that lie at the edge of the search.
BEST = -1
ALLOWED = -2
AT_EDGE = -3


class Band(NamedTuple):
    """A derived result at the best fit, with its limits. All three have the result's shape."""

    estimate: np.ndarray
    low: np.ndarray
    high: np.ndarray


@dataclass(frozen=True)
class Drawn:
    """Sets of parameter values from which any derived result gets an interval.

    Compute the result for each row of `values`, and pass the results to `band`. The first row is
    the best fit. Draws from the posterior follow, and then values that the likelihood allows. The
    intervals follow the parameters' rules (`intervals.py`). Several fits can be `pooled`.
    """

    values: pd.DataFrame
    optima: np.ndarray  # for each row, the optimum whose chains it is from
    level: float
    is_widened: bool  # to hold the values that the likelihood allows
    has_priors: bool  # of the user's, which the best fit does not follow
    weights: np.ndarray = field(default_factory=lambda: np.ones(1))  # of each row that is BEST

    @classmethod
    def of_rows(
        cls,
        best: pd.Series,
        draws: Sequence[np.ndarray],
        allowed: Allowed | None,
        level: float | None,
        has_priors: bool,
    ) -> "Drawn":
        """Return the best fit, the given draws and some of the allowed values, stacked as rows.

        `draws` has an array of the shape (draws, unknowns) for each optimum, with the best one's
        first. Of the allowed values, each unknown's extremes are kept, and up to MOST_ALLOWED
        others. A `level` of None asks for the default interval.
        """
        rows = [best.to_numpy(), *draws]
        optima = [[BEST], *([optimum] * len(block) for optimum, block in enumerate(draws))]
        if allowed:
            extremes = np.append(allowed.values.argmin(axis=0), allowed.values.argmax(axis=0))
            others = np.linspace(0, len(allowed.values) - 1, MOST_ALLOWED).astype(int)
            kept = np.union1d(extremes, others)
            rows.append(allowed.values[kept])
            optima.append(np.where(allowed.is_at_edge[kept], AT_EDGE, ALLOWED).tolist())
        values = pd.DataFrame(np.vstack(rows), columns=best.index)
        return cls(values, np.concatenate(optima), level or DEFAULT_LEVEL, not level, has_priors)

    @classmethod
    def of(
        cls,
        chains: Sequence[Chains],
        allowed: Allowed | None,
        level: float | None,
        rng: np.random.Generator,
        weight: float = 1.0,
    ) -> "Drawn":
        """Return the rows for a fit to a series, with DRAWS random draws from each optimum.

        The first of the `chains` must be the best optimum's. A fit that is to be pooled with others
        has only its `weight`'s share of those draws.
        """
        task = chains[0].fitted.task
        estimates = chains[0].fitted.parameters
        best = pd.Series(estimates).reindex(task.names)
        counts = [round(weight * DRAWS), *(DRAWS for _ in chains[1:])]
        draws = [
            task.values(rng.choice(np.concatenate(optimum.points), count))
            for optimum, count in zip(chains, counts, strict=True)
        ]
        drawn = cls.of_rows(best, draws, allowed, level, bool(task.normal_priors))
        return replace(drawn, weights=np.array([weight]))

    @classmethod
    def pooled(cls, parts: Sequence["Drawn"]) -> "Drawn":
        """Return the rows of several fits one under another, with the unknowns that all have."""
        return replace(
            parts[0],
            values=pd.concat([part.values for part in parts], join="inner", ignore_index=True),
            optima=np.concatenate([part.optima for part in parts]),
            weights=np.concatenate([part.weights for part in parts]),
        )

    def estimate(self, results: np.ndarray) -> np.ndarray:
        """Return a result at the best fit. Of several fits, it is their weighted median."""
        return weighted_median(results[self.optima == BEST], self.weights)

    def band(self, results: np.ndarray) -> Band:
        """Return the estimate and the limits of a result that was computed for each row.

        The first axis of `results` has the rows of `values`. The limits hold the central interval
        of each optimum's draws. The default interval also holds the results at the allowed values
        and, unless the user gave priors, at the best fit. Infinite results count, and NaN does not.
        """
        tail = (1 - self.level) / 2
        estimate = self.estimate(results)
        ends = []
        if self.is_widened:
            ends += [*results[self.optima < BEST], *([] if self.has_priors else [estimate])]
        for optimum in range(self.optima.max() + 1):
            ordered = np.sort(results[self.optima == optimum], axis=0)
            last = np.maximum((~np.isnan(ordered)).sum(axis=0, keepdims=True) - 1, 0)
            ranks = (np.rint(share * last).astype(int) for share in (tail, 1 - tail))
            ends += [np.take_along_axis(ordered, rank, axis=0)[0] for rank in ranks]
        return Band(estimate, np.fmin.reduce(ends), np.fmax.reduce(ends))
