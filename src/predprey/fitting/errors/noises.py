"""The noises that the filter estimates, by name."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from predprey.kernels.layout import Layout
from predprey.models.model import Model

PROCESS_NOISE, OBSERVATION_CV = NOISES = "process_noise", "observation_cv"


def cv_of(species: str) -> str:
    return f"{OBSERVATION_CV}[{species}]"


def process_noise_of(species: str) -> str:
    return f"{PROCESS_NOISE}[{species}]"


def column_cvs(model: Model) -> tuple[str, ...]:
    """Named after the species that a column leads, so that rivals share the name."""
    names = [model.species[x.species] if x.leads else x.name for x in model.columns]
    return tuple(map(cv_of, names if len({*names}) == len(names) else model.column_names))


def all_noise_names(model: Model) -> tuple[str, ...]:
    return (*NOISES, *column_cvs(model), *map(process_noise_of, model.species))


def root_mean_square(sizes: np.ndarray) -> np.ndarray:
    """Over the species, which are the last axis."""
    return np.sqrt(np.mean(np.square(sizes), axis=-1))


@dataclass(frozen=True)
class Noises:
    """The name of each species' process noise and each column's CV. One name is one noise."""

    process: tuple[str, ...] = ()
    counting: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """In the order in which they follow the model's parameters."""
        return tuple(dict.fromkeys(self.process + self.counting))

    @property
    def cv_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.counting))

    @property
    def pooled(self) -> dict[str, tuple[str, ...]]:
        """For each kind that is not shared: the names whose root mean square stands for it."""
        kinds = zip(NOISES, (self.process, self.counting), strict=True)
        return {kind: names for kind, names in kinds if names and kind not in names}

    def places(self, model: Model, names: tuple[str, ...]) -> np.ndarray:
        """Of some of the noises, among the model's parameters and the noises after them."""
        return np.array([len(model.parameters) + self.names.index(x) for x in names], dtype=int)

    def in_layout(self, model: Model, layout: Layout) -> Layout:
        if not self.process:
            return layout
        places = tuple(self.places(model, self.process).tolist())
        return layout._replace(noises=len(self.names), process_noises=places)

    def sizes(self, estimates: Mapping[str, float]) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Each species' process noise, and each column's observation CV."""
        return tuple(estimates[x] for x in self.process), tuple(estimates[x] for x in self.counting)
