"""What the analysis of one series is given."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from predprey.analysis.options import Options
from predprey.analysis.question import Question
from predprey.fitting.errors.noises import OBSERVATION_CV, all_noise_names
from predprey.fitting.task import ASSUMED_CV, Task, build_task
from predprey.inference.error_choice import Laws
from predprey.models.by_run import ByRun, shared_name
from predprey.models.dimensions import infer_dimensions
from predprey.models.mechanism import Mechanism
from predprey.models.model import Model
from predprey.models.special_cases import Bridge, bridge_from, bridge_of, own_bridge
from predprey.series.series import Case

if TYPE_CHECKING:
    import pandas as pd

# This loss is fitted whatever the options, since only it estimates the two noises.
FILTER = "state_space"


@dataclass(frozen=True)
class SeriesQuestion(Question):
    """Which of these models does this series support, and with what parameters?"""

    case: Case
    models: Sequence[Model]
    options: Options
    seed: int
    wider: Model | None = None  # that contains some of the models; it may be one of them
    catalogue_models: Sequence[str] = ()  # those whose bounds are ours, and not the user's
    mechanisms: Sequence[Mechanism] = ()
    trial_profile: "pd.DataFrame | None" = None  # of m in feeding trials, to set beside the series'
    interval_loss: str = FILTER  # whose fits get intervals, and so take the user's priors
    added: Mechanism | None = None  # one that is in the models already
    our_ranges: frozenset[str] = frozenset()  # its parameters whose bounds are not the user's

    @property
    def label(self) -> str:
        """The name of the series."""
        return self.case.label

    @cached_property
    def listed(self) -> dict[str, Model]:
        """The models that the user named, by name."""
        return {model.name: model for model in self.models}

    @cached_property
    def all_models(self) -> Mapping[str, Model]:
        """The listed models and the wider one. Unless that is listed too, only the filter fits it,
        and it cannot win."""
        return self.listed | ({self.wider.name: self.wider} if self.wider else {})

    @cached_property
    def bridge(self) -> Bridge | None:
        """The parameter of the wider model that leads from one rival to another. There is none if
        it differs between the runs. One model alone has the bridge that it would have in a contest,
        so that m is the same in both."""
        bridge = bridge_of(self.wider, self.models) if self.wider else None
        bridge = bridge or next(filter(None, map(own_bridge, self.models)), None)
        if not bridge and self.wider and len(self.models) == 1:
            bridge = bridge_from(self.models[0], self.wider)
        return None if bridge and bridge.parameter in self.options.by_run else bridge

    @property
    def fitted_losses(self) -> list[str]:
        """The losses of the options, and the filter's."""
        return list(dict.fromkeys([*self.options.losses, FILTER]))

    @property
    def deciding_loss(self) -> str:
        """The loss that ranks the models: the filter's if the user lists it, or else the first."""
        return FILTER if FILTER in self.options.losses else self.options.losses[0]

    def priors(self, name: str) -> dict[str, Sequence[float]]:
        """A model's priors, from the options and from its file.

        A wider model that is not listed takes those on which its special cases agree, except where
        its exponent changes the parameter's unit.
        """
        model = self.all_models[name]
        if name in self.listed:
            return {**model.priors, **self.options.priors}
        of_cases = [self.priors(narrow) for wide, narrow in self.links if wide == name]
        has_varying_unit = infer_dimensions(model).coupling.any(axis=(1, 2))
        varying = {*itertools.compress(model.parameters, np.asarray(has_varying_unit))}
        return {
            parameter: ends
            for priors in of_cases
            for parameter, ends in priors.items()
            if shared_name(parameter) not in varying
            and all([*other.get(parameter, ends)] == [*ends] for other in of_cases)
        }

    def _split(self, by_run: Sequence[str] | None) -> ByRun:
        names = self.options.by_run if by_run is None else by_run
        return ByRun(tuple(names), tuple(self.case.runs))

    def unknowns(self, name: str, by_run: Sequence[str] | None = None) -> tuple[str, ...]:
        """The names to which a bound or a prior may apply in one model."""
        model = self.all_models[name]
        shared = model.parameters + model.initial_names + all_noise_names(model)
        return shared + tuple(x for x in self._split(by_run).own_names if shared_name(x) in shared)

    def task(self, name: str, loss: str, laws: Laws, by_run: Sequence[str] | None = None) -> Task:
        """One model's fit, under those of the bounds and priors that concern it. `by_run` takes the
        place of that option."""
        unknowns = self.unknowns(name, by_run)
        bounds = {x: ends for x, ends in self.options.bounds.items() if x in unknowns}
        priors = {x: ends for x, ends in self.priors(name).items() if x in unknowns}
        lowest_cv, highest_cv = bounds.get(OBSERVATION_CV, (0, 0))
        return build_task(
            self.all_models[name],
            self.case.series,
            loss,
            self.options.model_copy(update={"bounds": bounds, **laws._asdict()}),
            self._split(by_run),
            observation_cv=lowest_cv if 0 < lowest_cv == highest_cv else ASSUMED_CV,
            priors=priors if loss == self.interval_loss else None,
        )
