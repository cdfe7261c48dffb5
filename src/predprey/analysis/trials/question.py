"""What the analysis of some feeding trials is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import sympy

from predprey.analysis.options import Repeats, simulations_key
from predprey.analysis.question import Question
from predprey.fitting.options import (
    GivenBounds,
    GivenPriors,
    Level,
    bounds_key,
    level_key,
    priors_key,
)
from predprey.fitting.trials.task import TrialTask
from predprey.models.arena import (
    BACKGROUND_GROWTH,
    BACKGROUND_LOSS,
    background_term,
    can_add_prey,
    can_take_prey,
    in_arena,
    is_for_trials,
    unaided_terms,
)
from predprey.models.by_run import shared_name
from predprey.models.keys import Different, Keys, key
from predprey.models.model import Model
from predprey.models.special_cases import Bridge, bridge_of, own_bridge
from predprey.series.trials import Trials

QUICK = {"simulations": 0}


class TrialOptions(Keys):
    """The options of the analysis of feeding trials, with their defaults."""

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
    level: Level | None = level_key()
    simulations: Repeats = simulations_key()


@dataclass(frozen=True)
class TrialQuestion(Question):
    """Which of these responses do these trials support, and how much do the predators interfere?"""

    trials: Trials
    models: Sequence[Model]
    options: TrialOptions
    seed: int
    wider: Model | None = None  # it may be one of the models
    own_models: Sequence[str] = ()  # those from the user's files, and not from the catalogue

    @property
    def label(self) -> str:
        """The name of the set of trials."""
        return self.trials.label

    @cached_property
    def listed(self) -> list[str]:
        """The names of the responses that are compared."""
        return [model.name for model in self.models]

    def own_terms(self, model: Model) -> list[sympy.Expr]:
        """The terms of a model's prey, beside its response, that are fitted.

        A model of whole populations lets its prey grow over generations, which is no part of a
        trial in which they never multiply.
        """
        terms = unaided_terms(model) if model.name in self.own_models else []
        is_apt = is_for_trials(model) or self.trials.show_growth or not can_add_prey(model, terms)
        return terms if is_apt else []

    def arena_of(self, model: Model) -> Model:
        """The model as it works in an arena: its response, and a term for whatever the controls
        show, unless the model has one of its own for that."""
        terms, lost = self.own_terms(model), self.trials.lost_in_controls
        if lost > 0 and not can_take_prey(model, terms):
            terms = [*terms, background_term(model, BACKGROUND_LOSS)]
        elif lost <= 0 and self.trials.show_growth and not can_add_prey(model, terms):
            terms = [*terms, background_term(model, BACKGROUND_GROWTH)]
        return in_arena(model, terms)

    @cached_property
    def all_models(self) -> Mapping[str, Model]:
        """The listed models and the wider one, each as it works in an arena."""
        return {x.name: self.arena_of(x) for x in filter(None, [*self.models, self.wider])}

    @cached_property
    def needs_controls(self) -> bool:
        """Whether anything happens to the prey without a predator, in some model."""
        return any(map(unaided_terms, self.all_models.values()))

    @cached_property
    def can_multiply(self) -> bool:
        """Whether the prey can multiply, in the trials or in some model. One law of the counts
        serves all models, so that their likelihoods can be compared."""
        grows = any(can_add_prey(x, unaided_terms(x)) for x in self.all_models.values())
        return self.trials.show_growth or grows

    @cached_property
    def by_run(self) -> tuple[str, ...]:
        """The parameters that differ between the treatments. The prey's own loss or growth is among
        them, since it must not pass for a difference in the feeding."""
        asked = self.options.by_run
        if not (asked and self.trials.controls_are_by_run):
            return tuple(asked)
        return tuple(dict.fromkeys([*asked, BACKGROUND_LOSS, BACKGROUND_GROWTH]))

    @cached_property
    def bridge(self) -> Bridge | None:
        """The exponent of interference, where the trials can measure it."""
        if not (self.wider and self.trials.varies_predators):
            return None
        wide = self.all_models[self.wider.name]
        bridge = bridge_of(wide, [*self.all_models.values()]) or own_bridge(wide)
        low, high = self.options.bounds.get(bridge.parameter, (0, 1)) if bridge else (0, 0)
        return (
            bridge
            if bridge and low < high and bridge.parameter not in self.options.by_run
            else None
        )

    def task(self, arena: Model, scatter: str) -> TrialTask:
        """One response's fit with this form of scatter, under those of the bounds and priors that
        concern it."""
        options = self.options
        bounds, priors = (
            {
                x: (low, high)
                for x, (low, high) in given.items()
                if shared_name(x) in arena.parameters
            }
            for given in (options.bounds, {**arena.priors, **options.priors})
        )
        return TrialTask(
            arena, self.trials, scatter, self.by_run, bounds, priors, self.can_multiply
        )
