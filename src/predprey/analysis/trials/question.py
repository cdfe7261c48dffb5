"""What the analysis of some feeding trials is given."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from predprey.analysis.options import Repeats, simulations_key
from predprey.fitting.options import GivenBounds, GivenPriors, Level, bounds_key, priors_key
from predprey.fitting.trials.task import TrialTask
from predprey.models.by_run import shared_name
from predprey.models.keys import Different, Keys, key
from predprey.models.model import Model
from predprey.models.response import in_arena
from predprey.models.special_cases import Bridge, bridge_of, link, own_bridge
from predprey.series.trials import Trials
from predprey.simulation.seeds import generator_for

QUICK = {"simulations": 0}


class TrialOptions(Keys):
    scatter: Literal["auto", "none"] = key(
        "auto",
        "auto or none",
        "`auto` allows for [extra scatter](../docs/trials.md#errors) where the data show it. "
        "`none` keeps plain binomial or Poisson errors.",
        flag="RULE",
    )
    by_run: Different[str] = key(
        [],
        "a list of parameters' names, such as [a, h]",
        "Parameters that differ between the treatments, which are then fitted together.",
        flag="PARAMETER",
    )
    bounds: GivenBounds = bounds_key({})
    priors: GivenPriors = priors_key()
    level: Level | None = key(
        None,
        "a share from 0.5 to 0.999, such as 0.9",
        "The level of every interval. Without it that is 0.95, and each holds its best fit.",
        flag="SHARE",
    )
    simulations: Repeats = simulations_key()


@dataclass(frozen=True)
class TrialQuestion:
    trials: Trials
    models: Sequence[Model]
    options: TrialOptions
    seed: int
    wider: Model | None = None  # it may be one of the models

    @cached_property
    def listed(self) -> list[str]:
        return [model.name for model in self.models]

    @cached_property
    def arenas(self) -> dict[str, Model]:
        return {x.name: in_arena(x) for x in filter(None, [*self.models, self.wider])}

    @cached_property
    def links(self) -> dict[tuple[str, str], Mapping[str, float]]:
        """For a wide response and a narrow one, the values at which the two are the same."""
        pairs = itertools.permutations(self.arenas.values(), 2)
        return {(x.name, y.name): values for x, y in pairs if (values := link(x, y))}

    @cached_property
    def bridge(self) -> Bridge | None:
        """The exponent of interference, where the trials can measure it."""
        if not (self.wider and self.trials.varies_predators):
            return None
        wide = self.arenas[self.wider.name]
        bridge = bridge_of(wide, [*self.arenas.values()]) or own_bridge(wide)
        low, high = self.options.bounds.get(bridge.parameter, (0, 1)) if bridge else (0, 0)
        return (
            bridge
            if bridge and low < high and bridge.parameter not in self.options.by_run
            else None
        )

    def rng(self, *identity: str | int) -> np.random.Generator:
        return generator_for(self.seed, *identity)

    def task(self, arena: Model, scatter: str) -> TrialTask:
        """Under those of the bounds and priors that concern it."""
        options = self.options
        bounds, priors = (
            {
                x: (low, high)
                for x, (low, high) in given.items()
                if shared_name(x) in arena.parameters
            }
            for given in (options.bounds, {**arena.priors, **options.priors})
        )
        return TrialTask(arena, self.trials, scatter, tuple(options.by_run), bounds, priors)
