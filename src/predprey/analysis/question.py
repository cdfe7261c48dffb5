"""What the questions on a time series and on feeding trials have in common."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from predprey.models.model import Model
from predprey.models.special_cases import Bridge, link
from predprey.simulation.seeds import generator_for

Link = tuple[str, str]  # a wide model, and a narrow one that it contains


class Question(ABC):
    """All that an analysis is given: the data, the models, the options and the seed."""

    seed: int

    @property
    @abstractmethod
    def label(self) -> str:
        """The name of the series, or of the set of trials."""

    @property
    @abstractmethod
    def all_models(self) -> Mapping[str, Model]:
        """The models as they are fitted, by name: the listed ones, and any wider one."""

    @property
    @abstractmethod
    def bridge(self) -> Bridge | None:
        """The parameter such as m that leads from one rival to another, if it can be measured."""

    @cached_property
    def links(self) -> dict[Link, Mapping[str, float]]:
        """For each wide model and narrow one, the values at which the two are the same."""
        pairs = itertools.permutations(self.all_models.values(), 2)
        return {
            (wide.name, narrow.name): values
            for wide, narrow in pairs
            if (values := link(wide, narrow))
        }

    def rng(self, *identity: str | int) -> np.random.Generator:
        """The random numbers of one step. They depend on the seed and the step's name alone."""
        return generator_for(self.seed, *identity)
