"""A checked model: species, parameters and one differential equation per species."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import sympy

TIME = sympy.Symbol("t", real=True)


def species_symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, positive=True)


def parameter_symbol(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, real=True)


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

    @cached_property
    def is_autonomous(self) -> bool:
        return not any(equation.has(TIME) for equation in self.equations)

    def is_positive(self, parameter: str) -> bool:
        return parameter not in self.bounds or self.bounds[parameter][0] > 0

    @cached_property
    def per_capita_rates(self) -> list[sympy.Expr]:
        """d log(x) / dt, with x cancelled term by term so that rare species stay accurate."""
        values = {parameter_symbol(name): sympy.Float(value) for name, value in self.fixed.items()}
        return [
            sympy.Add(*(term / species for term in sympy.Add.make_args(equation))).xreplace(values)
            for equation, species in zip(self.equations, self.species_symbols, strict=True)
        ]

    @cached_property
    def fingerprint(self) -> str:
        """Changes with anything that can change a fit, and not with wording or layout."""
        content = (self.species, self.parameters, self.equations, *self.inputs)
        limits = (sorted(self.fixed.items()), sorted(self.bounds.items()))
        return hashlib.sha256(repr((content, limits)).encode()).hexdigest()[:16]
