"""A test by simulation: a gain in the log-likelihood, among those that chance gives."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from predprey.inference import ALPHA, simulated_p


class Simulated(NamedTuple):
    """The wider model's gain in log-likelihood on one data set simulated from the narrower."""

    gain: float
    estimates: Mapping[str, float] = {}  # of the wider model


class GainTest:
    """A likelihood-ratio test of nested models, with a p from a parametric bootstrap.

    A subclass supplies the observed gain, and an approximation to its distribution that stands in
    where there are no simulations.
    """

    simulated: Sequence[Simulated]
    only_confirms: bool  # the simulations are a few, to check an approximation that rejects

    @property
    def gain(self) -> float:
        """The wider model's log-likelihood less the narrower one's, on the real data."""
        raise NotImplementedError

    def approximate_p(self) -> float:
        """Return the p of the gain by a standard distribution, without simulations."""
        raise NotImplementedError

    def approximate_critical(self, alpha: float) -> float:
        """Return the gain whose approximate p is `alpha`."""
        raise NotImplementedError

    @property
    def p_value(self) -> float:
        """The Monte Carlo p of the gain, or the approximate p if nothing was simulated."""
        if not self.simulated:
            return self.approximate_p()
        as_extreme = sum(simulation.gain >= self.gain for simulation in self.simulated)
        return simulated_p(as_extreme, len(self.simulated))

    def critical_gain(self, alpha: float = ALPHA) -> float:
        """Return the gain beyond which the narrower model is rejected at the level `alpha`.

        Of n simulated gains it is the k-th largest, with k = floor(alpha (1 + n)). The
        approximation serves where k is 0. It also serves where a few simulations have borne it out,
        since they would only add their own scatter to it.
        """
        if self.only_confirms and self.p_value <= ALPHA:
            return self.approximate_critical(alpha)
        if rank := math.floor(alpha * (1 + len(self.simulated)) + 1e-9):
            return sorted(simulation.gain for simulation in self.simulated)[-rank]
        return self.approximate_critical(alpha)
