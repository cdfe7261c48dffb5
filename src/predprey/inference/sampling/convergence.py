"""Whether chains have converged, by the measures and the limits of Vehtari et al. (2021)."""

import math
from typing import NamedTuple

import numpy as np

MOST_R_HAT = 1.01
LEAST_ESS = 400
TAILS = (0.05, 0.95)  # the quantiles whose effective size is the tail's


class Convergence(NamedTuple):
    """The measures of how well the chains have sampled one unknown.

    `r_hat` is the rank-normalised split R-hat, which is near 1 if the chains agree. `ess` and
    `ess_tail` are the effective sample sizes of the bulk and of the tails: the numbers of
    independent draws that would be as precise.
    """

    r_hat: float
    ess: float
    ess_tail: float

    @classmethod
    def of(cls, draws: np.ndarray) -> "Convergence":
        """Return the measures of one unknown's `draws`, which have the shape (chains, draws)."""
        if not np.ptp(draws, axis=1).any():
            return cls(math.inf, 0.0, 0.0)  # no chain ever moved
        # Here, since it takes a second to import, and most jobs sample nothing.
        from arviz_stats.base import array_stats

        with np.errstate(invalid="ignore", divide="ignore"):
            return cls(
                float(array_stats.rhat(draws, method="rank")),
                float(array_stats.ess(draws, method="bulk")),
                float(array_stats.ess(draws, method="tail", prob=TAILS)),
            )

    @property
    def is_reached(self) -> bool:
        """Whether R-hat is under MOST_R_HAT, and both effective sizes are over LEAST_ESS."""
        return self.r_hat < MOST_R_HAT and self.ess > LEAST_ESS and self.ess_tail > LEAST_ESS
