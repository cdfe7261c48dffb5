"""A model's functional response, read from its equations."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy

from predprey.models.events import split_by_species
from predprey.models.model import Model, parameter_symbol, species_symbol, without_delays

LAST_TRACE = 1e-9  # of one prey
Formula = Callable[[Mapping[str, Any]], np.ndarray]  # of values by name, which broadcast


class Response(NamedTuple):
    prey: int  # among the model's species
    predator: int
    formula: sympy.Expr  # the prey that one predator eats in a unit of time


def _has_factor(term: sympy.Expr, species: sympy.Symbol) -> bool:
    return any(factor.as_base_exp()[0] == species for factor in sympy.Mul.make_args(term))


@lru_cache(maxsize=128)
def response_of(model: Model) -> Response | None:
    """The prey is the first column's species, and the predator the last other species in its
    equation. What a third species eats is left out, though the predator may hinder it."""
    prey, symbols = model.columns[0].species, model.species_symbols
    equation = without_delays(model.equations[prey])
    others = [x for i, x in enumerate(symbols) if i != prey and equation.has(x)]
    if not others:
        return None
    *third, predator = others
    terms = [
        term
        for term in sympy.Add.make_args(split_by_species(equation, predator)[1])
        if _has_factor(term, predator) or not any(_has_factor(term, x) for x in third)
    ]
    eaten = sympy.Add(*(-term / predator for term in terms))
    return Response(prey, symbols.index(predator), model.with_fixed(eaten)) if terms else None


@lru_cache(maxsize=256)
def as_function(formula: sympy.Expr) -> Formula:
    symbols = sorted(formula.free_symbols, key=str)
    function = sympy.lambdify(symbols, formula, "numpy", dummify=True, docstring_limit=0)

    def evaluate(values: Mapping[str, Any]) -> np.ndarray:
        with np.errstate(all="ignore"):
            return np.asarray(function(*(np.asarray(values[x.name], float) for x in symbols)))

    return evaluate


def in_arena(model: Model) -> Model:
    """The model in a feeding trial, where the prey are eaten and nothing else happens. It keeps
    only the parameters of its response, and has no file."""
    if not (found := response_of(model)):
        raise ValueError(
            f"{model.name} has no functional response. Its first species' equation needs a loss to "
            "a predator, as in `N: -g * P`."
        )
    prey, predator = (model.species_symbols[i] for i in (found.prey, found.predator))
    parameters = tuple(x for x in model.parameters if found.formula.has(parameter_symbol(x)))
    others = found.formula.free_symbols - {prey, predator, *map(parameter_symbol, parameters)}
    if others or not parameters:
        fault = f"depends on {min(map(str, others))}" if others else "has no parameter to fit"
        raise ValueError(
            f"The response of {model.name} {fault}. For trials, write it with the prey, the "
            "predator and parameters alone."
        )
    return replace(
        model,
        content={},
        species=(prey.name, predator.name),
        parameters=parameters,
        equations=(-found.formula * predator, sympy.S.Zero),
        fixed={},
        bounds={name: ends for name, ends in model.bounds.items() if name in parameters},
        priors={name: ends for name, ends in model.priors.items() if name in parameters},
        written=(
            f"g = {sympy.sstr(found.formula, full_prec=False)}".replace("**", "^").replace(
                "*", " * "
            ),
        ),
        inputs=(),
        observe={},
    )


@lru_cache(maxsize=128)
def depletion_of(arena: Model) -> Model:
    """The prey alone, over a time from 0 to 1. Its last two parameters are the number of predators
    and the trial's duration."""
    prey, predators, duration = *arena.species, "trial duration"
    rate = arena.equations[0].xreplace({species_symbol(predators): parameter_symbol(predators)})
    # Some responses eat the last prey in a finite time, where their log has no solution.
    fading = species_symbol(prey) / (species_symbol(prey) + sympy.Float(LAST_TRACE))
    equation = rate * parameter_symbol(duration) * fading
    parameters = (*arena.parameters, predators, duration)
    return replace(arena, species=(prey,), parameters=parameters, equations=(equation,))
