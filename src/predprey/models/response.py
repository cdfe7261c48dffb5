"""A model's functional response, read from its equations."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy

from predprey.models.events import split_by_species
from predprey.models.model import Model, without_delays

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


def dependence_at(model: Model, values: Mapping[str, float]) -> str:
    """What the response depends on with some parameters at these values: the `prey` alone, their
    `ratio` to the predators, or the `predator` in another way. It is empty without a response."""
    if not (response := response_of(model)):
        return ""
    others = sorted(symbol.name for symbol in response.formula.free_symbols)
    point: dict[str, Any] = {name: 0.31 + 0.07 * i for i, name in enumerate(others)} | dict(values)
    point[model.species[response.prey]] = [1.3, 1.3, 2.6]
    point[model.species[response.predator]] = [2.0, 4.0, 4.0]
    usual, more_predators, more_of_both = np.broadcast_to(as_function(response.formula)(point), 3)
    if np.isclose(usual, more_predators):
        return "prey"
    return "ratio" if np.isclose(usual, more_of_both) else "predator"
