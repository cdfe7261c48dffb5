"""A model with a mechanism added, wherever its equations allow."""

import math
from dataclasses import replace
from functools import lru_cache

import sympy

from predprey.models.events import split_by_species
from predprey.models.expression import parse_expression
from predprey.models.mechanism import Mechanism
from predprey.models.model import LAG, Model, parameter_symbol, species_symbol, without_delays
from predprey.models.model_checks import check_delays, check_observe

ELAPSED = "elapsed share"  # an input that runs from 0 to 1 over the series
MECHANISM = "mechanism"  # in the content of a truth
_WIDEST = 1e30  # the data's own ranges take the place of such bounds
_Formulas = dict[str, sympy.Expr]


class NotApplicable(ValueError):
    """Completes "It was not tried, since ..."."""


def parts_of(model: Model) -> _Formulas:
    """The prey is the first column's species, and the predator the last one's."""
    first, last = model.columns[0].species, model.columns[-1].species
    if first == last:
        raise NotApplicable(f"{model.name} has no prey and predator that are both counted")
    prey, predator = model.species_symbols[first], model.species_symbols[last]
    growth, losses = split_by_species(model.equations[first], predator)
    deaths, births = split_by_species(model.equations[last], prey)
    counted = next(iter(model.observe.values()), prey)
    parts = {"growth": growth, "losses": losses, "births": births, "deaths": -deaths}
    return parts | {"N": prey, "P": predator, "counted_prey": counted}


def _check_applies(model: Model, mechanism: Mechanism, parts: _Formulas) -> None:
    changes_births = mechanism.births != "births"
    if changes_births and parts["births"].has(LAG):
        raise NotApplicable(f"the births of {model.name} have a lag already")
    if taken := {*mechanism.parameters, *mechanism.hidden} & {
        *(*model.parameters, *model.fixed, *model.species, *model.inputs)
    }:
        raise NotApplicable(f"{model.name} has a `{min(taken)}` of its own")
    births = model.with_fixed(without_delays(parts["births"]))
    if (
        changes_births
        and not births.xreplace(dict.fromkeys(births.free_symbols, sympy.S.Half)).is_positive
    ):
        raise NotApplicable(
            f"the predator's equation in {model.name} has no births from prey eaten"
        )
    if mechanism.available_prey != "N" and parts["losses"] == 0:
        raise NotApplicable(f"the prey's equation in {model.name} has no loss to the predator")
    if mechanism.growth != "growth" and parts["growth"] == 0:
        raise NotApplicable(f"the prey's equation in {model.name} has no growth of its own")


def _names(model: Model, mechanism: Mechanism) -> tuple[_Formulas, _Formulas]:
    """The model's parts, and every name that the mechanism's formulas may use."""
    parts = parts_of(model)
    own = {name: parameter_symbol(name) for name in mechanism.parameters}
    own |= {name: species_symbol(name) for name in mechanism.hidden}
    return parts, parts | own | {"elapsed": parameter_symbol(ELAPSED), "pi": sympy.Float(math.pi)}


def hidden_starts(model: Model, mechanism: Mechanism) -> list[sympy.Expr]:
    """Of the species that the mechanism adds to the plain model, from that model's own."""
    _, names = _names(model, mechanism)
    return [parse_expression(hidden.start, names) for hidden in mechanism.hidden.values()]


@lru_cache(maxsize=256)
def with_mechanism(model: Model, mechanism: Mechanism) -> Model:
    """It keeps the model's name. It has no file, so it cannot be stored."""
    parts, names = _names(model, mechanism)
    _check_applies(model, mechanism, parts)

    def parsed(text: str) -> sympy.Expr:
        try:
            return parse_expression(text, names)
        except ValueError as error:
            raise NotApplicable(f"{text!r} does not suit {model.name}: {error}") from None

    prey, predator = (model.species_symbols.index(parts[name]) for name in "NP")
    available = {parts["N"]: parsed(mechanism.available_prey)}
    names["births"] = parts["births"].xreplace(available)
    # Another stage of the predator is born from the same meals.
    meetings = (split_by_species(equation, parts["P"]) for equation in model.equations)
    equations = [apart + met.xreplace(available) for apart, met in meetings]
    equations[prey] = parsed(mechanism.growth) + parts["losses"].xreplace(available)
    equations[predator] = parsed(mechanism.births) - parsed(mechanism.deaths)
    equations += [parsed(hidden.equation) for hidden in mechanism.hidden.values()]
    observe = dict(model.observe or zip(model.species, model.species_symbols, strict=True))
    observe[model.column_names[0]] = parsed(mechanism.counted_prey)
    species = (*model.species, *mechanism.hidden)
    is_timed = any(x.has(names["elapsed"]) for x in (*equations, *observe.values()))
    bounds = {name: (sign * _WIDEST, _WIDEST) for name, sign in mechanism.signs.items() if sign < 1}
    changed = replace(
        model,
        content={},
        species=species,
        parameters=(*model.parameters, *mechanism.parameters),
        equations=tuple(equations),
        observe={} if [*observe.values()] == [*map(species_symbol, species)] else observe,
        inputs=(*model.inputs, ELAPSED) if is_timed else model.inputs,
        bounds={**model.bounds, **bounds},
        meaning={**model.meaning, **{x: new.meaning for x, new in mechanism.parameters.items()}},
    )
    try:
        check_delays(changed)
        check_observe(changed)
    except ValueError as error:
        raise NotApplicable(str(error)) from None
    return changed


def as_truth(model: Model, mechanism: Mechanism) -> Model:
    """With a name of its own, such as holling2+lag, and content by which it can be stored."""
    return replace(
        with_mechanism(model, mechanism),
        name=f"{model.name}+{mechanism.name}",
        content={**model.content, MECHANISM: mechanism.model_dump(mode="json")},
        title=f"{model.title} with {mechanism.title}",
        written=(f"as {model.name}, with the mechanism {mechanism.name}",),
    )
