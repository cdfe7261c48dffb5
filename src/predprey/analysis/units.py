"""The unit of each parameter, from its model's dimensions and the titles of the file's columns."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import sympy

from predprey.fitting.errors.noises import OBSERVATION_CV, PROCESS_NOISE
from predprey.models.by_run import shared_name
from predprey.models.dimensions import infer_dimensions
from predprey.models.model import Model
from predprey.reading.names import time_unit
from predprey.series.series import Case

NO_UNIT = "dimensionless"
UNNAMED_TIME = "time"
_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^(\[]*)[)\]]")
_PER = re.compile(r"\s*/\s*|(?:^|[\s_]+)per[\s_]+", re.IGNORECASE)
_INDIVIDUALS = re.compile(r"#?\s*(1|n|no|nr|ind|indiv|individual|animal|number|count)?s?\.?", re.I)
_ONE_WORD = re.compile(r"[\w.%]+")


class Unit(NamedTuple):
    """A unit such as algae per ml. Two species' amounts never cancel, but their volumes do."""

    amount: str
    per: str = ""

    def __str__(self) -> str:
        return unit_text([(self, 1)])


def split_title(title: str) -> tuple[str, str]:
    """A column's name, and the unit in brackets after it."""
    found = _BRACKETS.fullmatch(title.strip())
    return (found[1], found[2].strip()) if found and found[1] else (title.strip(), "")


def unit_of_time(title: str) -> Unit:
    """The unit that the title of the time column names, in the singular."""
    return Unit(time_unit(title).removesuffix("s") or split_title(title)[1] or UNNAMED_TIME)


def unit_of_counts(title: str, is_per_sample: bool = False) -> Unit:
    """The unit that the title of a species' column names. Where counts are `per_sample`, it is per
    unit of the volume, area or effort sampled."""
    name, unit = split_title(title)
    amount, per = [*_PER.split(unit or name, maxsplit=1), ""][:2]
    if unit:
        amount = name if _INDIVIDUALS.fullmatch(amount) else f"{amount} of {name}"
    return Unit(amount or name, "unit sampled" if is_per_sample else per)


def _raised(word: str, power: sympy.Expr) -> str:
    base = word if _ONE_WORD.fullmatch(word) else f"({word})"
    if power.is_number:
        return base if power == 1 else f"{base}^{float(power):g}"
    exponent = str(power).replace(" ", "")
    return f"{base}^{exponent}" if power.is_Symbol else f"{base}^({exponent})"


def unit_text(powers: Sequence[tuple[Unit, sympy.Expr | float]]) -> str:
    """A product of units, each to a power, such as "ml/day/rotifers". It is plain ASCII, which a
    spreadsheet cannot garble."""
    totals: dict[str, sympy.Expr] = {}
    for unit, given in powers:
        power = sympy.nsimplify(given, tolerance=1e-6, rational=True)
        is_whole = not (power.is_number and unit.per)
        parts = {"/".join(filter(None, unit)): 1} if is_whole else {unit.amount: 1, unit.per: -1}
        for word, sign in parts.items():
            totals[word] = totals.get(word, sympy.S.Zero) + sign * power
    over = [
        _raised(x, power) for x, power in totals.items() if power != 0 and not power.is_negative
    ]
    under = [_raised(x, -power) for x, power in totals.items() if power.is_negative]
    return "/".join(["*".join(over) or "1", *under]) if over or under else NO_UNIT


class Units:
    """The units of one model's parameters on one file. `titles` are those of the time and of each
    column of counts."""

    def __init__(self, model: Model, titles: Sequence[str], is_per_sample: bool = False) -> None:
        self.model, self.time = model, unit_of_time(titles[0])
        self.columns = [unit_of_counts(title, is_per_sample) for title in titles[1:]]
        # A fixed value has a unit too.
        self._unfixed = replace(model, parameters=(*model.parameters, *model.fixed), fixed={})
        self._dimensions = infer_dimensions(self._unfixed)

    @classmethod
    def of_case(cls, model: Model, case: Case) -> "Units":
        """The units of a model on a user's series."""
        return cls(model, case.names, case.series.experiment.sampled is not None)

    @property
    def exponents(self) -> frozenset[str]:
        """The parameters that are exponents, and so change the units of others."""
        return self._dimensions.exponents

    @cached_property
    def species(self) -> list[Unit]:
        """The unit of each species. A hidden one has that of a counted one which it is added to, or
        else its own."""
        leads, is_tied = self.model.leading_columns, self._dimensions.freedom[1:, 1:] > 1e-9
        sources = (
            [lead, *(leads[k] for k in np.flatnonzero(tied))]
            for lead, tied in zip(leads, is_tied, strict=True)
        )
        return [
            next((self.columns[x] for x in columns if x >= 0), Unit(name))
            for name, columns in zip(self.model.species, sources, strict=True)
        ]

    def of(self, name: str, fixed: Mapping[str, float] | None = None) -> str:
        """The unit of a parameter, a noise or a start. A `fixed` exponent stands as its value."""
        model, name = self._unfixed, shared_name(name)
        if name in model.initial_names:
            return str(self.species[model.initial_names.index(name)])
        if name in (PROCESS_NOISE, OBSERVATION_CV):
            return unit_text([(self.time, -0.5 * (name == PROCESS_NOISE))])
        return self.of_product({name: 1}, fixed)

    def of_product(self, factors: Mapping[str, int], fixed: Mapping[str, float] | None) -> str:
        """The unit of a product of parameters, each to a power."""
        model, found, known = self._unfixed, self._dimensions, {**self.model.fixed, **(fixed or {})}
        exponents = [known.get(x, sympy.Symbol(x)) for x in model.parameters]
        bases, parts = [self.time, *self.species, *map(Unit, model.inputs)], []
        for name, factor in factors.items():
            j = model.parameters.index(shared_name(name))
            powers = [*(found.powers[j] + exponents @ found.coupling[j]), *found.input_powers[j]]
            parts.append([factor * power for power in powers])
        return unit_text([*zip(bases, map(sum, zip(*parts, strict=True)), strict=True)])

    def of_intake(self, prey: int, predator: int) -> str:
        """The unit of the prey that one predator eats in a unit of time. The species are given by
        their numbers."""
        return unit_text([(self.species[prey], 1), (self.species[predator], -1), (self.time, -1)])
