"""Intervals for whatever follows from a fit's parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.inference.limits import PARAMETER_LEVEL
from predprey.inference.posterior import Chains

DRAWS = 2000  # which leaves 20 beyond each limit of a 98% interval
BEST = -1  # in place of an optimum's number, for the row of the best fit


class Band(NamedTuple):
    estimate: np.ndarray
    low: np.ndarray
    high: np.ndarray


@dataclass(frozen=True)
class Drawn:
    """The best fit in the first row, and then draws from the posterior."""

    values: pd.DataFrame
    optima: np.ndarray  # for each row, the optimum whose chains it is from
    level: float
    holds_estimate: bool

    @classmethod
    def of(cls, chains: Sequence[Chains], level: float | None, rng: np.random.Generator) -> "Drawn":
        """The first chains are the best optimum's. The intervals follow the parameters' rules."""
        best = chains[0].fitted
        rows = [best.parameters, *(x for own in chains for x in own.drawn(DRAWS, rng))]
        return cls(
            pd.DataFrame(rows)[[*rows[-1]]],
            np.append(BEST, np.arange(len(chains)).repeat(DRAWS)),
            level or PARAMETER_LEVEL,
            not (level or best.task.normal_priors),
        )

    def band(self, results: np.ndarray) -> Band:
        """Of results whose first axis has the rows. Infinite ones count, and NaN does not."""
        tail, ends = (1 - self.level) / 2, [results[0]] if self.holds_estimate else []
        for optimum in range(self.optima.max() + 1):
            ordered = np.sort(results[self.optima == optimum], axis=0)
            last = np.maximum((~np.isnan(ordered)).sum(axis=0, keepdims=True) - 1, 0)
            ranks = (np.rint(share * last).astype(int) for share in (tail, 1 - tail))
            ends += [np.take_along_axis(ordered, rank, axis=0)[0] for rank in ranks]
        return Band(results[0], np.fmin.reduce(ends), np.fmax.reduce(ends))
