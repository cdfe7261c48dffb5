"""What the analysis of one series is given."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from predprey.analysis.options import Options
from predprey.fitting.errors.noises import all_noise_names
from predprey.fitting.task import Task, build_task
from predprey.inference.error_choice import Laws
from predprey.models.by_run import ByRun, shared_name
from predprey.models.dimensions import infer_dimensions
from predprey.models.mechanism import Mechanism
from predprey.models.model import Model
from predprey.models.special_cases import Bridge, bridge_of, link, own_bridge
from predprey.series.series import Case
from predprey.simulation.seeds import generator_for

# This loss is fitted whatever the options, since only it estimates the two noises.
FILTER = "state_space"


@dataclass(frozen=True)
class Question:
    case: Case
    models: Sequence[Model]
    options: Options
    seed: int
    wider: Model | None = None  # that contains some of the models; it may be one of them
    catalogue_models: Sequence[str] = ()  # those whose bounds are ours, and not the user's
    mechanisms: Sequence[Mechanism] = ()

    @cached_property
    def listed(self) -> dict[str, Model]:
        return {model.name: model for model in self.models}

    @cached_property
    def all_models(self) -> dict[str, Model]:
        """With the wider one. Unless it is listed, only the filter fits it, and it cannot win."""
        return self.listed | ({self.wider.name: self.wider} if self.wider else {})

    @cached_property
    def links(self) -> dict[tuple[str, str], Mapping[str, float]]:
        """For a wide model and a narrow one, the values at which the two are the same."""
        pairs = itertools.permutations(self.all_models.values(), 2)
        return {(x.name, y.name): values for x, y in pairs if (values := link(x, y))}

    @cached_property
    def bridge(self) -> Bridge | None:
        """The parameter of the wider model that leads from one rival to another."""
        bridge = bridge_of(self.wider, self.models) if self.wider else None
        bridge = bridge or next(filter(None, map(own_bridge, self.models)), None)
        return None if bridge and bridge.parameter in self.options.by_run else bridge

    @property
    def fitted_losses(self) -> list[str]:
        return list(dict.fromkeys([*self.options.losses, FILTER]))

    @property
    def deciding_loss(self) -> str:
        return FILTER if FILTER in self.options.losses else self.options.losses[0]

    def rng(self, *identity: str | int) -> np.random.Generator:
        return generator_for(self.seed, *identity)

    def priors(self, name: str) -> dict[str, Sequence[float]]:
        """Those of the options, and of the model's file. A wider model that is not listed takes
        those on which its special cases agree, except where its exponent changes the unit."""
        model = self.all_models[name]
        if name in self.listed:
            return {**model.priors, **self.options.priors}
        inside = [self.priors(narrow) for wide, narrow in self.links if wide == name]
        has_varying_unit = infer_dimensions(model).coupling.any(axis=(1, 2))
        varying = {*itertools.compress(model.parameters, np.asarray(has_varying_unit))}
        return {
            x: ends
            for own in inside
            for x, ends in own.items()
            if shared_name(x) not in varying and all([*y.get(x, ends)] == [*ends] for y in inside)
        }

    def task(self, name: str, loss: str, laws: Laws, by_run: Sequence[str] | None = None) -> Task:
        """One model's fit, under those of the bounds and priors that concern it."""
        model, options = self.all_models[name], self.options
        split = ByRun(tuple(options.by_run if by_run is None else by_run), tuple(self.case.runs))
        unknowns = model.parameters + model.initial_names + all_noise_names(model)
        unknowns += tuple(x for x in split.own_names if shared_name(x) in unknowns)
        bounds = {x: pair for x, pair in options.bounds.items() if x in unknowns}
        priors = {x: pair for x, pair in self.priors(name).items() if x in unknowns}
        options = options.model_copy(update={"bounds": bounds, **laws._asdict()})
        return build_task(
            model, self.case.series, loss, options, split, priors=priors if loss == FILTER else None
        )
