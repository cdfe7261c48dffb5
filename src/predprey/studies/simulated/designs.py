"""The ways in which a simulation study samples each parameter set."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Design(NamedTuple):
    design: str
    samples: int
    observation_cv: float
    process_noise: float
    duration_factor: float = 1.0
    perturbation: float | str = "auto"  # the factor below equilibrium at which cultures start
    cultures: int = 1

    @property
    def noise(self) -> float:
        return self.observation_cv or self.process_noise

    @property
    def rows(self) -> int:
        return self.samples * self.cultures

    def times(self, duration: float) -> np.ndarray:
        """Of the counts, for a parameter set that has this duration."""
        return np.linspace(0, duration * self.duration_factor, self.samples)


def noise_designs(
    samples: int, levels: Sequence[float], kinds: Sequence[str] = ("both",)
) -> list[Design]:
    return [
        Design(
            f"{level}" if kind == "both" else f"{level} {kind}",
            samples,
            observation_cv=level * (kind != "process"),
            process_noise=level * (kind != "observation"),
        )
        for kind in kinds
        for level in levels
    ]
