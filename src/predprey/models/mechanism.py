"""A mechanism: a small declared change to a predator-prey model. docs/mechanisms.md has its
keys."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

import sympy
from pydantic import Field, ValidationError

from predprey.models.expression import NAME, parse_expression
from predprey.models.keys import Keys
from predprey.models.yaml_file import read_mapping, suggest

FOLDER = Path(__file__).parent / "mechanisms"
NONE = "none"  # the name of the plain model among the mechanisms
PARTS = ("N", "P", "growth", "births", "deaths", "counted_prey")  # of a model, for the formulas


class Scales(NamedTuple):
    """Of a series, for the sizes that a mechanism's parameters can have in it."""

    cycle: float
    least_prey: float
    usual_prey: float
    most_prey: float
    usual_predator: float

    def value(self, formula: str) -> float:
        names = {name: sympy.Float(x) for name, x in self._asdict().items()}
        return float(parse_expression(formula, names))


SOME_SCALES = Scales(1, 1, 1, 1, 1)  # for what does not depend on a series
_SCALE = re.compile("|".join(Scales._fields))


class Parameter(Keys):
    meaning: str
    range: tuple[str, str]
    typical: str


class Hidden(Keys):
    equation: str
    start: str


class Mechanism(Keys):
    name: str
    title: str
    phrase: str  # completes "With ..."
    advice: str
    parameters: dict[str, Parameter] = Field(min_length=1, max_length=3)
    growth: str = "growth"
    births: str = "births"
    deaths: str = "deaths"
    available_prey: str = "N"
    counted_prey: str = "counted_prey"
    needs_no_removal: bool = False
    keeps_meanings: bool = False  # of the parameters in the parts that it changes
    like_interference: str = ""  # what is certain where it cannot be told from interference
    hidden: dict[str, Hidden] = Field({})

    def __hash__(self) -> int:
        return hash(self.model_dump_json())

    @property
    def _formulas(self) -> list[str]:
        texts = [self.growth, self.births, self.deaths, self.available_prey, self.counted_prey]
        return texts + [
            text for hidden in self.hidden.values() for text in (hidden.equation, hidden.start)
        ]

    @property
    def has_delay(self) -> bool:
        return any("lag(" in text for text in self._formulas)

    def check_formulas(self) -> None:
        known = (*PARTS, "elapsed", "pi", *self.parameters, *self.hidden)
        names = {name: sympy.Symbol(name, positive=True) for name in known}
        formulas = (parse_expression(text, names) for text in self._formulas)
        used = set().union(*(formula.free_symbols for formula in formulas))
        for name in (x for x in self.parameters if names[x] not in used):
            raise ValueError(f"parameter {name!r} is in no formula. Use it or remove it.")

    def ranges(self, scales: Scales) -> dict[str, list[float]]:
        return {name: [*map(scales.value, x.range)] for name, x in self.parameters.items()}

    def check_ranges(self, scales: Scales, names: Iterable[str]) -> None:
        ranges = self.ranges(scales)
        for name in names:
            low, high = ranges[name]
            if not low < high:
                raise ValueError(
                    f"the range of {name}, [{', '.join(self.parameters[name].range)}], comes to "
                    f"{low:.3g} to {high:.3g}. It should be [low, high] with low < high."
                )

    def typical(self, scales: Scales, factor: float = 1.0) -> dict[str, float]:
        return {name: factor * scales.value(x.typical) for name, x in self.parameters.items()}

    @property
    def signs(self) -> Mapping[str, Literal[-1, 0, 1]]:
        """Of each parameter's least value."""
        lows = self.ranges(SOME_SCALES).items()
        return {name: -1 if low < 0 else 1 if low > 0 else 0 for name, (low, _) in lows}


@cache
def shipped_mechanisms() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in FOLDER.glob("*.yaml")))


@cache
def _shipped(name: str) -> Mechanism:
    return _read(FOLDER / f"{name}.yaml")


def load_mechanism(source: str) -> Mechanism:
    if source in shipped_mechanisms():
        return _shipped(source)
    if not os.path.isfile(source):
        valid = [*shipped_mechanisms(), "auto", NONE]
        owner = _owner_of(source)
        advice = f"It is a parameter of {owner!r}." if owner else suggest(source, valid)
        raise ValueError(f"{source!r} is no mechanism and no file. {advice}")
    return _read(Path(source))


def _owner_of(parameter: str) -> str:
    return next((x for x in shipped_mechanisms() if parameter in _shipped(x).parameters), "")


def mechanism_hint(name: str) -> str:
    """For a name that is no parameter of any fit: how it belongs to a shipped mechanism, if so."""
    if owner := _owner_of(name):
        return f"It belongs to the mechanism {owner}, which is not among the mechanisms to try."
    if name in shipped_mechanisms():
        return f"That is a mechanism. Its parameter is {next(iter(_shipped(name).parameters))}."
    return ""


def _read(path: Path) -> Mechanism:
    try:
        mechanism = Mechanism.model_validate({**read_mapping(path), "name": path.stem})
        if not all(map(NAME.fullmatch, [*mechanism.parameters, *mechanism.hidden])):
            raise ValueError("a name may hold only letters, digits and _. Rename it.")
        mechanism.check_formulas()
        mechanism.typical(SOME_SCALES)  # which checks its formulas
        constant = (
            x for x, own in mechanism.parameters.items() if not _SCALE.search(" ".join(own.range))
        )
        mechanism.check_ranges(SOME_SCALES, constant)
    except ValidationError as errors:
        error = errors.errors()[0]
        place = ": ".join(map(str, error["loc"]))
        raise ValueError(f"{path}: `{place}`: {error['msg']}. See docs/mechanisms.md.") from None
    except ValueError as error:
        raise ValueError(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None
    return mechanism


def load_mechanisms(sources: Sequence[str]) -> list[Mechanism]:
    """`auto` stands for all that are shipped."""
    if NONE in sources and len(sources) > 1:
        raise ValueError(f"mechanisms has `{NONE}` beside others. Give it alone, or leave it out.")
    names = (
        x for source in sources for x in (shipped_mechanisms() if source == "auto" else [source])
    )
    found = [load_mechanism(name) for name in dict.fromkeys(names) if name != NONE]
    if len({NONE, *(x.name for x in found)}) <= len(found):
        raise ValueError("Two of the mechanisms have the same name. Rename one file.")
    return found
