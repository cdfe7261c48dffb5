"""Evaluating a model's equations in many digits, so that signs and limits survive cancellation."""

from collections.abc import Sequence

import numpy as np
import sympy

from predprey.models.model import TIME, Model, parameter_symbol, without_delays

DIGITS = 60


def typical_values(model: Model) -> np.ndarray:
    """The example's parameters; for one that has none, the middle of its bounds, or 1."""
    middles = {name: sum(pair) / 2 for name, pair in model.bounds.items()}
    return np.array([model.example.get(x, middles.get(x, 1.0)) for x in model.parameters])


def typical_state(model: Model) -> np.ndarray:
    return np.array([model.example.get(name, 1.0) for name in model.initial_names])


def states_around(centre: np.ndarray, count: int, spread: float) -> np.ndarray:
    """Rows within `spread` of the centre in logs, which are the same at every call."""
    return centre * np.exp(np.random.default_rng(0).uniform(-spread, spread, (count, len(centre))))


def probe(
    model: Model,
    expression: sympy.Expr,
    values: Sequence[float] | np.ndarray,
    state: Sequence[float] | np.ndarray,
    time: float = 0.0,
) -> sympy.Expr:
    """The expression's value as a sympy number; NaN where it is not a finite, real one."""
    symbols = [
        *model.parameter_symbols,
        *model.species_symbols,
        *map(parameter_symbol, model.fixed),
    ]
    numbers = [*values, *state, *model.fixed.values(), time]
    known = {
        x: sympy.Float(float(n), DIGITS) for x, n in zip([*symbols, TIME], numbers, strict=True)
    }
    value = sympy.sympify(without_delays(expression).xreplace(known)).evalf(DIGITS)
    return value if value.is_real else sympy.nan
