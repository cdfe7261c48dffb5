"""Deriving the arithmetic of a model's rates, with their sensitivity equations.

The function reads `state` and `parameters` (then the time, and any conditions) and fills `out`. The
state holds the variables, then one column of their derivatives per parameter and per initial value.
After the rates, `out` gets the fastest self-damping, which limits the integrator's step.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import sympy

from predprey.models.events import event_rates
from predprey.models.model import TIME, Model, parameter_symbol

Symbols = Sequence[sympy.Symbol]
Terms = dict[str, sympy.Expr]


class Layout(NamedTuple):
    """What is integrated beside the log abundances."""

    by_parameters: bool = False  # derivatives of the variables with respect to the parameters
    by_initial: bool = False  # and with respect to the initial log abundances
    propagator: bool = False  # d log x(t) / d log x(0), column by column, as further variables
    # So many follow the model's parameters. They bring the lower triangle of the logs' covariance,
    # row by row, as further variables.
    noises: int = 0
    process_noises: tuple[int, ...] = ()  # each species' place among all parameters
    events: bool = False  # in place of all that: the EventRates, from plain abundances
    # Conditions follow the time: the time that they were set, whether each species is there (1 or
    # 0), and then each input's value and slope.
    driven: bool = False

    @property
    def covariance(self) -> bool:
        return self.noises > 0

    def variables(self, model: Model) -> int:
        n = len(model.species)
        return n + n * n * self.propagator + n * (n + 1) // 2 * self.covariance

    def parameters(self, model: Model) -> int:
        return len(model.parameters) + self.noises

    def conditions(self, model: Model) -> int:
        return self.driven * (1 + len(model.species) + 2 * len(model.inputs))

    def columns(self, model: Model) -> int:
        return self.parameters(model) * self.by_parameters + len(model.species) * self.by_initial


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


def _moment_rates(
    rates: list[sympy.Expr], jacobian: sympy.Matrix, entries: Symbols, noises: Symbols
) -> list[sympy.Expr]:
    """The extended filter's equations for the logs' mean, with Ito's term, and covariance."""
    n = len(rates)
    places = [(i, k) for i in range(n) for k in range(i + 1)]
    covariance = sympy.Matrix(n, n, lambda i, k: entries[places.index((max(i, k), min(i, k)))])
    variances = [noise**2 for noise in noises]
    spreading = jacobian * covariance + covariance * jacobian.T + sympy.diag(*variances)
    drifts = [rate - variance / 2 for rate, variance in zip(rates, variances, strict=True)]
    return drifts + [spreading[place] for place in places]


def _driven_rates(
    model: Model, rates: list[sympy.Expr], time: sympy.Symbol, conditions: Symbols
) -> list[sympy.Expr]:
    since, presences, lines = conditions[0], conditions[1:], conditions[1 + len(rates) :]
    inputs = {
        parameter_symbol(name): value + slope * (time - since)
        for name, value, slope in zip(model.inputs, lines[::2], lines[1::2], strict=True)
    }
    return [x * rate.xreplace(inputs) for x, rate in zip(presences, rates, strict=False)]


def _event_program(model: Model) -> Program:
    return Program(model.species_symbols, model.parameter_symbols, [], list(event_rates(model)))


def _terms(model: Model, layout: Layout, x: Symbols, z: Symbols, p: Symbols) -> Terms:
    """The rates f, and their derivatives j by the variables and d by the parameters. Those that
    are zero are left out. `x` are the abundances, and `z` the variables."""
    n, size = len(x), len(z)
    count = layout.parameters(model)
    theirs = [*model.species_symbols, *model.parameter_symbols, TIME]
    renaming = dict(zip(theirs, [*x, *p[: len(model.parameters)], p[count]], strict=True))
    rates = [rate.xreplace(renaming) for rate in model.per_capita_rates]
    if layout.driven:
        rates = _driven_rates(model, rates, p[count], p[count + 1 :])

    def slope(rate: sympy.Expr, k: int) -> sympy.Expr:
        return x[k] * _derivative(rate, x[k]) if k < n else _derivative(rate, z[k])

    if layout.propagator:
        rates += [
            sum(slope(rates[i], k) * z[n * (1 + column) + k] for k in range(n))
            for column in range(n)
            for i in range(n)
        ]
    if layout.covariance:
        jacobian = sympy.Matrix(n, n, lambda i, k: slope(rates[i], k))
        rates = _moment_rates(rates, jacobian, z[n:], [p[place] for place in layout.process_noises])
    has_columns = layout.columns(model) > 0
    terms = {f"f{i}": rate for i, rate in enumerate(rates)}
    for i, rate in enumerate(rates):
        terms |= {f"j{i}_{k}": slope(rate, k) for k in range(size) if has_columns or k == i < n}
        if layout.by_parameters:
            terms |= {f"d{i}_{k}": _derivative(rate, symbol) for k, symbol in enumerate(p[:count])}
    logs = dict(zip(x, z, strict=False))
    return {name: _use_known_logs(term, logs) for name, term in terms.items() if term != 0}


@functools.lru_cache(maxsize=4096)
def _derivative(rate: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr:
    """A model's layouts share most of their derivatives."""
    return sympy.diff(rate, symbol)


def derive_program(model: Model, layout: Layout) -> Program:
    if layout.events:
        return _event_program(model)
    n, size, columns = len(model.species), layout.variables(model), layout.columns(model)
    x = sympy.symbols(f"x:{n}", positive=True)
    state = sympy.symbols(f"z:{size * (1 + columns)}", real=True)
    p = sympy.symbols(f"p:{layout.parameters(model) + 1 + layout.conditions(model)}", real=True)
    terms = _terms(model, layout, x, state[:size], p)
    shared, reduced = sympy.cse(list(terms.values()), sympy.numbered_symbols("c", real=True))
    named = {name: sympy.Symbol(name) for name in terms}
    steps = [
        *((abundance, sympy.exp(log)) for abundance, log in zip(x, state, strict=False)),
        *shared,
        *zip(named.values(), reduced, strict=True),
    ]

    def term(name: str) -> sympy.Expr:
        return named.get(name, sympy.S.Zero)

    outputs = [term(f"f{i}") for i in range(size)]
    for column in range(columns):
        own = state[size * (1 + column) :]
        for i in range(size):
            products = (term(f"j{i}_{k}") * own[k] for k in range(size))
            outputs.append(sympy.Add(term(f"d{i}_{column}"), *products))
    damping = sympy.Max(0, *(-term(f"j{i}_{i}") for i in range(n)), evaluate=False)
    # A variance decays twice as fast as a deviation.
    outputs.append(sympy.Mul(2, damping, evaluate=False) if layout.covariance else damping)
    return Program(state, p, steps, outputs)
