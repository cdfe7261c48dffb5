"""A model in constant conditions."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import sympy

from predprey.models.model import Model, parameter_symbol


@lru_cache(maxsize=128)
def _held(model: Model, values: tuple[float, ...]) -> Model:
    numbers = dict(zip(map(parameter_symbol, model.inputs), map(sympy.Float, values), strict=True))
    equations = tuple(equation.xreplace(numbers) for equation in model.equations)
    observe = {name: formula.xreplace(numbers) for name, formula in model.observe.items()}
    return replace(model, content={}, equations=equations, observe=observe, inputs=())


def with_inputs_held(model: Model, values: Mapping[str, float]) -> Model:
    """Such a model has an equilibrium. It has no file, so it cannot be stored."""
    return _held(model, tuple(values[name] for name in model.inputs)) if model.inputs else model
