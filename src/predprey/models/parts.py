"""Named growth functions, responses and mortalities, which equations call like functions."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import sympy

from predprey.models.expression import FUNCTIONS, Function, parse_expression
from predprey.models.yaml_file import read_mapping

_SPECIES_BY_KIND = {
    "growth": ("x",),
    "response": ("x",),
    "predator-dependent response": ("x", "y"),
    "interference, to multiply any response by": ("y",),
    "mortality, per predator": ("y",),
}


@dataclass(frozen=True)
class Part:
    name: str
    kind: str
    formula: str
    source: str
    example: dict[str, float]

    @property
    def arguments(self) -> tuple[str, ...]:
        return (*_SPECIES_BY_KIND[self.kind], *self.example)

    def __call__(self, *values: sympy.Expr) -> sympy.Expr:
        return parse_expression(self.formula, dict(zip(self.arguments, values, strict=True)))


@cache
def all_parts() -> list[Part]:
    kinds = read_mapping(Path(__file__).with_name("parts.yaml"))
    return [Part(name, kind, **entry) for kind in kinds for name, entry in kinds[kind].items()]


@cache
def callable_names() -> dict[str, Function]:
    return FUNCTIONS | {part.name: (part.arguments, part) for part in all_parts()}
