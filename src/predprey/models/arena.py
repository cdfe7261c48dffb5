"""A model in a feeding trial: the predators stay as many as they are, and the prey dwindle.

Beside being eaten, prey may die or multiply *unaided*, as they would without a predator.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import sympy

from predprey.models.events import split_by_species
from predprey.models.model import Model, parameter_symbol, species_symbol, without_delays
from predprey.models.response import Response, response_of

LAST_TRACE = 1e-9  # of one prey
BACKGROUND_LOSS, BACKGROUND_GROWTH = "background_loss", "background_growth"
HAS_PREDATORS, DURATION = "has predators", "trial duration"  # no user's name has a space
_MEANINGS = {
    BACKGROUND_LOSS: "rate at which prey vanish without a predator",
    BACKGROUND_GROWTH: "rate at which prey multiply without a predator",
}


def _response(model: Model) -> Response:
    if not (found := response_of(model)):
        raise ValueError(
            f"{model.name} has no functional response. Its first species' equation needs a loss to "
            "a predator, as in `N: -g * P`."
        )
    return found


def unaided_terms(model: Model) -> list[sympy.Expr]:
    """Those of the prey's equation that lack the predator."""
    found = _response(model)
    equation, predator = model.equations[found.prey], model.species_symbols[found.predator]
    unaided = model.with_fixed(split_by_species(without_delays(equation), predator)[0])
    return [term for term in sympy.Add.make_args(unaided) if term != 0]


def is_for_trials(model: Model) -> bool:
    """Whether its predators never change, so that it cannot be meant for a population."""
    return model.equations[_response(model).predator] == 0


def _has_either_sign(model: Model, term: sympy.Expr) -> bool:
    signed = (name for name, (low, _) in model.bounds.items() if low < 0)
    return term.has(*map(parameter_symbol, signed))


def can_add_prey(model: Model, terms: Sequence[sympy.Expr]) -> bool:
    return any(_has_either_sign(model, x) or not x.could_extract_minus_sign() for x in terms)


def can_take_prey(model: Model, terms: Sequence[sympy.Expr]) -> bool:
    return any(_has_either_sign(model, x) or x.could_extract_minus_sign() for x in terms)


def background_term(model: Model, name: str) -> sympy.Expr:
    """A loss or a growth at a constant rate for each prey."""
    change = parameter_symbol(name) * model.species_symbols[_response(model).prey]
    return change if name == BACKGROUND_GROWTH else -change


def as_written(formula: sympy.Expr) -> str:
    return sympy.sstr(formula, full_prec=False).replace("**", "^").replace("*", " * ")


def in_arena(model: Model, unaided: Sequence[sympy.Expr] = ()) -> Model:
    """The model with only its response, and these `unaided` terms. It keeps only their parameters,
    and has no file."""
    found, beside = _response(model), sympy.Add(*unaided)
    prey, predator = (model.species_symbols[i] for i in (found.prey, found.predator))
    known = dict.fromkeys([*model.parameters, *_MEANINGS])
    used = found.formula.free_symbols | beside.free_symbols
    parameters = tuple(name for name in known if parameter_symbol(name) in used)
    others = used - {prey, predator, *map(parameter_symbol, parameters)}
    if others or not parameters:
        fault = f"depends on {min(map(str, others))}" if others else "has no parameter to fit"
        what = "The prey's equation" if others & beside.free_symbols else "The response"
        raise ValueError(
            f"{what} of {model.name} {fault}. For trials, write it with the prey, the "
            "predator and parameters alone."
        )
    written = [f"g = {as_written(found.formula)}"]
    if unaided:
        written.append(f"d{prey}/dt = {as_written(beside)} - g * {predator}")
    return replace(
        model,
        content={},
        species=(prey.name, predator.name),
        parameters=parameters,
        equations=(beside - found.formula * predator, sympy.S.Zero),
        fixed={},
        bounds={name: ends for name, ends in model.bounds.items() if name in parameters},
        priors={name: ends for name, ends in model.priors.items() if name in parameters},
        meaning={**_MEANINGS, **model.meaning},
        written=tuple(written),
        inputs=(),
        observe={},
    )


@lru_cache(maxsize=128)
def prey_rate(arena: Model) -> sympy.Expr:
    """The change of the prey in a unit of time. Many a response is undefined without predators, so
    a control has one, and a `HAS_PREDATORS` of 0."""
    unaided, feeding = split_by_species(arena.equations[0], arena.species_symbols[1])
    return unaided + feeding * parameter_symbol(HAS_PREDATORS)


@lru_cache(maxsize=128)
def depletion_of(arena: Model) -> Model:
    """The prey alone, over a time from 0 to 1. Its last three parameters are the number of
    predators, `HAS_PREDATORS` and the trial's duration."""
    prey, predators = arena.species
    rate = prey_rate(arena).xreplace({species_symbol(predators): parameter_symbol(predators)})
    # Some responses eat the last prey in a finite time, where their log has no solution.
    fading = species_symbol(prey) / (species_symbol(prey) + sympy.Float(LAST_TRACE))
    equation = rate * parameter_symbol(DURATION) * fading
    parameters = (*arena.parameters, predators, HAS_PREDATORS, DURATION)
    return replace(arena, species=(prey,), parameters=parameters, equations=(equation,))
