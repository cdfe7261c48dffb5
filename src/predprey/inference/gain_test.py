"""A test by simulation: a gain in the log-likelihood, among those that chance gives."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from predprey.inference import ALPHA, simulated_p


class Simulated(NamedTuple):
    gain: float
    estimates: Mapping[str, float] = {}  # of the wider model


class GainTest:
    """Without simulations, an approximation stands in."""

    simulated: Sequence[Simulated]
    only_confirms: bool  # the simulations are a few, to check an approximation that rejects

    @property
    def gain(self) -> float:
        raise NotImplementedError

    def approximate_p(self) -> float:
        raise NotImplementedError

    def approximate_critical(self, alpha: float) -> float:
        raise NotImplementedError

    @property
    def p_value(self) -> float:
        """The real data count as one of the simulations, so it is never zero."""
        if not self.simulated:
            return self.approximate_p()
        as_extreme = sum(simulation.gain >= self.gain for simulation in self.simulated)
        return simulated_p(as_extreme, len(self.simulated))

    def critical_gain(self, alpha: float = ALPHA) -> float:
        """A greater one has a p of at most `alpha`. A few simulations that bear the approximation
        out would only add their own scatter to it."""
        if self.only_confirms and self.p_value <= ALPHA:
            return self.approximate_critical(alpha)
        if rank := math.floor(alpha * (1 + len(self.simulated)) + 1e-9):
            return sorted(simulation.gain for simulation in self.simulated)[-rank]
        return self.approximate_critical(alpha)
