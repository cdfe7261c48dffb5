"""Which of a model's parameters mean something else once a mechanism is added.

With crowding, `mu` is the death rate of a predator that is alone, and no longer that of any. Such
a parameter must not be averaged with its namesake in the plain model.
"""

import math

import sympy

from predprey.models.mechanism import Mechanism
from predprey.models.model import Model, parameter_symbol, without_delays
from predprey.models.with_mechanism import parts_of

SCARCE = 1e-9  # prey, where every other value is near 1
LEAST_CHANGE = 1e-4  # relative, in a rate, for a doubled parameter to matter to it


def _named_in(model: Model, formula: sympy.Expr) -> set[str]:
    return {name for name in model.parameters if formula.has(parameter_symbol(name))}


def _among_scarce_prey(model: Model, formula: sympy.Expr, prey: sympy.Expr) -> set[str]:
    """The parameters that still matter to a rate when the prey are all but gone."""
    formula = without_delays(formula)
    symbols = sorted(formula.free_symbols, key=str)
    usual = {symbol: 0.6 + 0.07 * i for i, symbol in enumerate(symbols)} | {prey: SCARCE}

    def rate(**doubled: float) -> float:
        point = {x: sympy.Float(value * doubled.get(str(x), 1)) for x, value in usual.items()}
        return abs(complex(formula.xreplace(point)))

    return {
        name
        for name in _named_in(model, formula)
        if not math.isclose(rate(**{name: 2}), rate(), rel_tol=LEAST_CHANGE)
    }


def redefined_by(model: Model, mechanism: Mechanism) -> frozenset[str]:
    """The names of the plain model's parameters and starts whose meaning the mechanism changes.

    They are those of the part that it rewrites. If fewer prey are available, that is the attack
    rate but not the handling time. If more are counted, it is the carrying capacity but not the
    growth rate.
    """
    if mechanism.keeps_meanings:
        return frozenset()
    parts, names = parts_of(model), set[str]()
    prey, growth, losses = parts["N"], parts["growth"], parts["losses"]
    if mechanism.growth != "growth":
        names |= _named_in(model, growth)
    if mechanism.deaths != "deaths":
        names |= _named_in(model, parts["deaths"])
    if mechanism.births != "births":
        names |= _named_in(model, parts["births"]) - _named_in(model, losses)
    if mechanism.available_prey != "N":
        names |= _among_scarce_prey(model, losses, prey)
    if mechanism.counted_prey != "counted_prey":
        names |= _named_in(model, growth) - _among_scarce_prey(model, growth, prey)
        names.add(model.initial_names[model.species_symbols.index(prey)])
    # An exponent such as m is what the mechanisms are weighed for.
    return frozenset(names - {name for case in model.special_cases.values() for name in case})
