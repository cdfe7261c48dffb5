"""Deriving the arithmetic of a model's functions, with their sensitivity equations.

A function reads `state` and `parameters` (then the time, and any conditions) and fills `out`. The
state holds the variables, then one column of their derivatives per parameter and per initial value.
`out` holds the function's values, then their derivatives in the same columns. After the rates, it
gets the fastest self-damping, which limits the integrator's step.
"""

from collections.abc import Callable
from typing import NamedTuple

import sympy

from predprey.kernels.formulas import Formulas, Symbols, derivative
from predprey.kernels.layout import STAGES_PER_LAG, Layout
from predprey.models.events import event_rates
from predprey.models.model import Model

Function = Callable[[Formulas], list[sympy.Expr]]  # one of its methods


class Program(NamedTuple):
    """Straight-line arithmetic, from the entries of `state` and `parameters` to those of `out`."""

    state: Symbols
    parameters: Symbols
    steps: list[tuple[sympy.Symbol, sympy.Expr]]
    outputs: list[sympy.Expr]


def _use_known_logs(node: sympy.Expr, logs: dict[sympy.Symbol, sympy.Symbol]) -> sympy.Expr:
    node = node.replace(
        lambda x: x.is_Pow and x.base in logs and not x.exp.is_Integer,
        lambda x: sympy.exp(x.exp * logs[x.base]),
    )
    return node.xreplace({sympy.log(x): z for x, z in logs.items()})


def _terms(formulas: Formulas, values: list[sympy.Expr]) -> dict[str, sympy.Expr]:
    """The values f, and their derivatives j by the variables and d by the parameters. Those that
    are zero are left out."""
    model, layout = formulas.model, formulas.layout
    has_columns = layout.columns(model) > 0
    parameters = formulas.p[: layout.parameters(model) * layout.by_parameters]
    terms = {f"f{i}": value for i, value in enumerate(values)}
    for i, value in enumerate(values):
        needed = (k for k in range(len(formulas.z)) if has_columns or k == i < formulas.means)
        terms |= {f"j{i}_{k}": formulas.slope(value, k) for k in needed}
        terms |= {f"d{i}_{k}": derivative(value, symbol) for k, symbol in enumerate(parameters)}
    logs = dict(zip(formulas.x, formulas.z, strict=False))
    return {name: _use_known_logs(term, logs) for name, term in terms.items() if term != 0}


def derive_program(model: Model, layout: Layout, function: Function = Formulas.rates) -> Program:
    if layout.events:
        return Program(model.species_symbols, model.parameter_symbols, [], list(event_rates(model)))
    n, size, columns = len(model.species), layout.variables(model), layout.columns(model)
    x = sympy.symbols(f"x:{n}", positive=True)
    state = sympy.symbols(f"z:{size * (1 + columns)}", real=True)
    p = sympy.symbols(f"p:{layout.parameters(model) + 1 + layout.conditions(model)}", real=True)
    formulas = Formulas(model, layout, x, state[:size], p)
    values = function(formulas)
    terms = _terms(formulas, values)
    shared, reduced = sympy.cse(list(terms.values()), sympy.numbered_symbols("c", real=True))
    named = {name: sympy.Symbol(name) for name in terms}
    steps = [
        *((abundance, sympy.exp(log)) for abundance, log in zip(x, state, strict=False)),
        *shared,
        *zip(named.values(), reduced, strict=True),
    ]

    def term(name: str) -> sympy.Expr:
        return named.get(name, sympy.S.Zero)

    outputs = [term(f"f{i}") for i in range(len(values))]
    for column in range(columns):
        own = state[size * (1 + column) :]
        for i in range(len(values)):
            products = (term(f"j{i}_{k}") * own[k] for k in range(size))
            outputs.append(sympy.Add(term(f"d{i}_{column}"), *products))
    if function is Formulas.rates:
        # The stages of a lag share the damping that stands at one of them.
        own = [-term(f"j{i}_{i}") / (1 if i < n else STAGES_PER_LAG) for i in range(formulas.means)]
        damping = sympy.Max(0, *own, evaluate=False)
        # A variance decays twice as fast as a deviation.
        outputs.append(sympy.Mul(2, damping, evaluate=False) if layout.covariance else damping)
    return Program(state, p, steps, outputs)
