"""The noises that the filter estimates, by name."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from predprey.kernels.source import Layout
from predprey.models.model import Model

PROCESS_NOISE, OBSERVATION_CV = NOISES = "process_noise", "observation_cv"


def cv_of(species: str) -> str:
    return f"{OBSERVATION_CV}[{species}]"


def all_noise_names(model: Model) -> tuple[str, ...]:
    return (*NOISES, *map(cv_of, model.species))


def pooled_cv(cvs: np.ndarray) -> np.ndarray:
    """The root mean square over the species, which are the last axis."""
    return np.sqrt(np.mean(np.square(cvs), axis=-1))


@dataclass(frozen=True)
class Noises:
    """For each species, the name of its noise. Species with one name share that noise."""

    process: tuple[str, ...] = ()
    counting: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """In the order in which they follow the model's parameters."""
        return tuple(dict.fromkeys(self.process + self.counting))

    @property
    def cv_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.counting))

    def places(self, model: Model, names: tuple[str, ...]) -> np.ndarray:
        """Of some of the noises, among the model's parameters and the noises after them."""
        return np.array([len(model.parameters) + self.names.index(x) for x in names], dtype=int)

    def in_layout(self, model: Model, layout: Layout) -> Layout:
        places = tuple(self.places(model, self.process).tolist())
        return layout._replace(noises=len(self.names), process_noises=places)

    def sizes(self, estimates: Mapping[str, float]) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Each species' process noise, and each one's observation CV."""
        return tuple(estimates[x] for x in self.process), tuple(estimates[x] for x in self.counting)
