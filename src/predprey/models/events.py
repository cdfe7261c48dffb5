"""A two-species model as events that happen to whole individuals (Jensen, chapter 4)."""

from functools import cache
from typing import NamedTuple

import sympy

from predprey.models.model import Model, parameter_symbol


class EventRates(NamedTuple):
    growth: sympy.Expr  # of the prey: births where positive, and starvation where negative
    consumption: sympy.Expr
    death: sympy.Expr  # of predators
    offspring: sympy.Expr  # per prey eaten


def split_by_species(equation: sympy.Expr, other: sympy.Symbol) -> tuple[sympy.Expr, sympy.Expr]:
    """The terms without the other species, and those with it."""
    terms = sympy.Add.make_args(sympy.expand_mul(equation, deep=False))
    return tuple(sympy.Add(*(x for x in terms if x.has(other) == has)) for has in (False, True))


@cache
def event_rates(model: Model) -> EventRates:
    if len(model.species) == 2 and model.is_autonomous and not model.lags:
        prey, predator = model.species_symbols
        growth, losses = split_by_species(model.equations[0], predator)
        deaths, births = split_by_species(model.equations[1], prey)
        offspring = -births / losses if losses != 0 else prey
        offspring = sympy.simplify(offspring) if offspring.has(prey, predator) else offspring
        if not offspring.has(prey, predator):
            fixed = {parameter_symbol(name): sympy.Float(x) for name, x in model.fixed.items()}
            return EventRates(*(x.xreplace(fixed) for x in (growth, -losses, -deaths, offspring)))
    raise ValueError(
        f"{model.name} cannot be run with whole individuals. That needs two species, no t or lag, "
        "and predator births in proportion to the prey eaten, as in `e * g * P - mu * P`."
    )
