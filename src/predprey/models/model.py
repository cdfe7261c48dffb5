"""A checked model: species, parameters and one differential equation per species."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import sympy

TIME = sympy.Symbol("t", real=True)
LAG = sympy.Function("lag", real=True)  # of a formula and a delay
ROLE_NAMES = ("prey", "predator")


def species_symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, positive=True)


def parameter_symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, real=True)


def without_delays(formula: sympy.Expr) -> sympy.Expr:
    """As at an equilibrium."""
    return formula.replace(LAG, lambda lagged, _: lagged)


class CountedColumn(NamedTuple):
    """What one column of counts measures."""

    name: str
    formula: sympy.Expr
    species: int  # the one whose unit it has
    leads: bool  # whether that species starts from this column's first count


class Split(NamedTuple):
    """Of a model whose parameters differ between runs."""

    shared: "Model"  # the model that it was made from
    runs: tuple[int | None, ...]  # of each parameter; None for one that all share


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    content: Mapping[str, object]  # of its file
    species: tuple[str, ...]
    parameters: tuple[str, ...]  # the free ones
    equations: tuple[sympy.Expr, ...]
    fixed: Mapping[str, float]
    bounds: Mapping[str, tuple[float, float]]
    example: Mapping[str, float]
    special_cases: Mapping[str, Mapping[str, float]]  # by model, the values that make it that one
    title: str
    source: str
    meaning: Mapping[str, str]
    written: tuple[str, ...]  # the definitions and equations, as in the file
    inputs: tuple[str, ...] = ()  # measured drivers
    priors: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    # By column. It is empty where each species is counted as it is.
    observe: Mapping[str, sympy.Expr] = field(default_factory=dict)
    split: Split | None = None

    @property
    def initial_names(self) -> tuple[str, ...]:
        return tuple(f"{name}0" for name in self.species)

    @property
    def species_symbols(self) -> list[sympy.Symbol]:
        return [species_symbol(name) for name in self.species]

    @property
    def parameter_symbols(self) -> list[sympy.Symbol]:
        return [parameter_symbol(name) for name in self.parameters]

    @property
    def column_names(self) -> tuple[str, ...]:
        return tuple(self.observe or self.species)

    @cached_property
    def columns(self) -> tuple[CountedColumn, ...]:
        """A formula leads the last of its species that no other column does. Plain ones go
        first."""
        symbols, found = self.species_symbols, dict[str, CountedColumn]()
        formulas = self.observe or dict(zip(self.species, symbols, strict=True))
        for name in sorted(formulas, key=lambda name: not formulas[name].is_Symbol):
            own = [i for i, symbol in enumerate(symbols) if formulas[name].has(symbol)]
            free = [i for i in own if i not in [column.species for column in found.values()]]
            found[name] = CountedColumn(
                name, self.with_fixed(formulas[name]), (free or own)[-1], bool(free)
            )
        return tuple(found[name] for name in formulas)

    @cached_property
    def leading_columns(self) -> tuple[int, ...]:
        """Of each species, or -1 for a hidden one."""
        leads = {column.species: c for c, column in enumerate(self.columns) if column.leads}
        return tuple(leads.get(i, -1) for i in range(len(self.species)))

    def species_named(self, name: str) -> int | None:
        """By its own name, by its column's, or as the prey or predator of two columns."""
        if name in self.species:
            return self.species.index(name)
        by_role = zip(ROLE_NAMES, self.columns, strict=False) if len(self.columns) == 2 else ()
        column = (dict(by_role) | {x.name: x for x in self.columns}).get(name)
        return column.species if column else None

    @cached_property
    def fed_by_a_lag(self) -> tuple[str, ...]:
        """The species that arise from the past even if none is left, as by lag(e * g * P, tau)."""
        fed = []
        for name, symbol, equation in zip(
            self.species, self.species_symbols, self.equations, strict=True
        ):
            calls = {call: sympy.Dummy(positive=True) for call in equation.atoms(LAG)}
            if equation.xreplace(calls).xreplace({symbol: sympy.S.Zero}).has(*calls.values()):
                fed.append(name)
        return tuple(fed)

    @cached_property
    def lags(self) -> tuple[sympy.Expr, ...]:
        """The distinct calls of `lag` in the per-capita rates."""
        return tuple(
            sorted({x for rate in self.per_capita_rates for x in rate.atoms(LAG)}, key=str)
        )

    @cached_property
    def delay_parameters(self) -> frozenset[str]:
        """Those that are a delay by themselves."""
        if self.split:
            shared = self.split.shared.delay_parameters
            return frozenset(x for x in self.parameters if x.partition("[")[0] in shared)
        return frozenset(lag.args[1].name for lag in self.lags if lag.args[1].is_Symbol)

    def with_fixed(self, formula: sympy.Expr) -> sympy.Expr:
        return formula.xreplace(
            {parameter_symbol(x): sympy.Float(y) for x, y in self.fixed.items()}
        )

    def is_surely_positive(self, formula: sympy.Expr, or_zero: bool = False) -> bool:
        """By the signs of the species and of the parameters' bounds. A measured input has none,
        and a parameter that differs by run has that of the shared one."""
        known = {
            parameter_symbol(name): sympy.Dummy(positive=True)
            if self.is_positive(name)
            else sympy.Dummy(nonnegative=True)
            for name in self.parameters
            if self.is_positive(name) or self.bounds[name][0] == 0
        }
        marks = self.inputs[len(self.split.shared.inputs) :] if self.split else ()
        known |= {parameter_symbol(mark): sympy.Dummy(positive=True) for mark in marks}
        signed = self.with_fixed(formula).xreplace(known)
        return bool(signed.is_nonnegative if or_zero else signed.is_positive)

    @cached_property
    def is_autonomous(self) -> bool:
        return not any(x.has(TIME) for x in (*self.equations, *self.observe.values()))

    def is_positive(self, parameter: str) -> bool:
        return parameter not in self.bounds or self.bounds[parameter][0] > 0

    @cached_property
    def per_capita_rates(self) -> list[sympy.Expr]:
        """d log(x) / dt, with x cancelled term by term so that rare species stay accurate."""
        return [
            self.with_fixed(sympy.Add(*(term / species for term in sympy.Add.make_args(equation))))
            for equation, species in zip(self.equations, self.species_symbols, strict=True)
        ]

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything that can change a fit, and not with wording or layout."""
        content = (
            self.species,
            self.parameters,
            self.equations,
            *self.inputs,
            *self.observe.values(),
        )
        limits = (sorted(self.fixed.items()), sorted(self.bounds.items()))
        return hashlib.sha256(repr((content, limits)).encode()).hexdigest()[:16]
