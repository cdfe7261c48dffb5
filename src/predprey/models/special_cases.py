"""Which models are special cases of a wider one."""

import itertools
import math
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import sympy

from predprey.models.model import LAG, TIME, Model, parameter_symbol
from predprey.models.model_file import CATALOGUE, catalogue_names, load_model
from predprey.models.response import dependence_at

Values = Mapping[str, float]  # of the parameters that the special case lacks

# The values that switch a parameter off: none of it, a plain power, and no limit.
NEUTRAL_VALUES = (0.0, 1.0, math.inf)
MOST_TRIED = 3  # further parameters, for a link that no file declares
NEARLY_ZERO, NEARLY_INFINITE = 1e-30, 1e30


def finite_values(values: Values) -> dict[str, float]:
    """In a form that can be divided by and has a logarithm."""
    return {name: min(x, NEARLY_INFINITE) or NEARLY_ZERO for name, x in values.items()}


def _rates_at_a_point(
    model: Model, values: Values, abundances: Iterable[float] | None = None
) -> list[complex]:
    """By default at abundances with no relation among them, so that unlike equations differ there.
    What the columns measure follows the rates."""
    if abundances is None:
        abundances = (0.7 + math.sqrt(i + 2) / 3 for i in range(len(model.species)))
    point = dict(zip(model.species_symbols, abundances, strict=True))
    point |= {parameter_symbol(name): x for name, x in values.items()} | {TIME: 0.37}
    point |= {parameter_symbol(x): 0.4 + zlib.crc32(x.encode()) / 2**32 for x in model.inputs}
    exact = {symbol: sympy.Float(x) for symbol, x in point.items()}

    def earlier(formula: sympy.Expr, delay: sympy.Expr) -> sympy.Expr:
        moved = enumerate(model.species_symbols, 2)
        return formula.xreplace({x: x * (1 + delay / math.sqrt(i)) for i, x in moved})

    formulas = [*model.per_capita_rates, *(column.formula for column in model.columns)]
    return [complex(formula.replace(LAG, earlier).xreplace(exact)) for formula in formulas]


def has_same_rates(model: Model, first: Values, second: Values, point: Sequence[float]) -> bool:
    """Whether two sets of parameters give the species the same rates at these abundances."""
    # At an equilibrium the rates are zero, so those at twice the abundances give their scale.
    scale = max(map(abs, _rates_at_a_point(model, first, [2 * x for x in point])[: len(point)]))
    pairs = zip(*(_rates_at_a_point(model, x, point) for x in (first, second)), strict=True)
    return all(abs(x - y) <= 1e-9 * scale for x, y in pairs)


def reduces_to(wide: Model, narrow: Model, values: Values) -> bool:
    """Whether the wide model, at these values, has the narrow one's equations. Their other
    parameters must have the same names."""
    if sorted(wide.parameters) != sorted([*narrow.parameters, *values]):
        return False
    shared = {name: 0.2 + math.log(i + 2) / 3 for i, name in enumerate(narrow.parameters)}
    ours = _rates_at_a_point(narrow, shared)
    theirs = _rates_at_a_point(wide, shared | finite_values(values))
    return len(ours) == len(theirs) and all(
        abs(x - y) <= 1e-9 * abs(x) for x, y in zip(ours, theirs, strict=True)
    )


def _declared_link(wide: Model, narrow: Model) -> Values | None:
    """By its equations, so that a copy under another name is still known."""
    return next((x for x in wide.special_cases.values() if reduces_to(wide, narrow, x)), None)


@lru_cache(maxsize=1024)
def link(wide: Model, narrow: Model) -> Values | None:
    """The values at which the wide model is the narrow one, if there are any."""
    if declared := _declared_link(wide, narrow):
        return declared
    further = [name for name in wide.parameters if name not in narrow.parameters]
    if not 0 < len(further) <= MOST_TRIED:
        return None
    tried = itertools.product(NEUTRAL_VALUES, repeat=len(further))
    named = (dict(zip(further, values, strict=True)) for values in tried)
    return next((values for values in named if reduces_to(wide, narrow, values)), None)


def check_declared(models: Sequence[Model]) -> None:
    for wide, narrow in itertools.permutations(models, 2):
        values = wide.special_cases.get(narrow.name)
        if values and not reduces_to(wide, narrow, values):
            raise ValueError(
                f"{wide.name} lists {narrow.name} under `special_cases`, but at "
                f"{', '.join(f'{name} = {x:g}' for name, x in values.items())} their equations "
                "differ. Correct the values, and give their other parameters the same names."
            )


class Bridge(NamedTuple):
    """A wider model that becomes each of several rivals at some value of one parameter."""

    model: Model
    parameter: str
    places: dict[str, float]  # by rival

    def nearest_to(self, value: float) -> frozenset[str]:
        """The rivals whose place is the nearest to this value."""
        nearest = min(self.places.values(), key=lambda place: abs(place - value), default=None)
        return frozenset(rival for rival, place in self.places.items() if place == nearest)


def bridge_of(wide: Model, models: Sequence[Model]) -> Bridge | None:
    links = {x.name: values for x in models if (values := _declared_link(wide, x))}
    for parameter in wide.parameters:
        places = {name: x[parameter] for name, x in links.items() if [*x] == [parameter]}
        if len(set(places.values())) >= 2 - (wide in models):
            return Bridge(wide, parameter, places)
    return None


def bridge_over(wide: Model, rivals: Sequence[Model]) -> Bridge | None:
    """One on which every rival lies."""
    bridge = bridge_of(wide, rivals)
    return bridge if bridge and len(bridge.places) == len(rivals) > 1 else None


def declared_places(model: Model, parameter: str) -> list[float]:
    """The values at which this parameter alone makes the model one of its special cases."""
    return sorted({x[parameter] for x in model.special_cases.values() if [*x] == [parameter]})


def place_where(bridge: Bridge, dependence: str) -> float:
    """The value of a special case at which the response depends on the `prey` alone, or on the
    `ratio`. It is NaN if there is none, or if the bridge's parameter does not make it so."""
    model, name = bridge.model, bridge.parameter
    if dependence_at(model, {}) == dependence:
        return math.nan
    places = declared_places(model, name)
    found = (x for x in places if dependence_at(model, finite_values({name: x})) == dependence)
    return next(found, math.nan)


def own_bridge(model: Model) -> Bridge | None:
    """For a model that is fitted without its special cases."""
    joining = (name for name in model.parameters if len(declared_places(model, name)) > 1)
    return next((Bridge(model, name, {}) for name in joining), None)


def bridge_from(narrow: Model, wide: Model) -> Bridge | None:
    """For a special case that is fitted without its rivals."""
    bridge, values = own_bridge(wide), _declared_link(wide, narrow)
    if not (bridge and values and [*values] == [bridge.parameter]):
        return None
    return bridge._replace(places={narrow.name: values[bridge.parameter]})


def find_wider(models: Sequence[Model]) -> Model | None:
    """A bridge among the models themselves, or else in the catalogue. Failing that, a catalogue
    model that declares one of them as its special case."""
    unlisted = [
        load_model(name)
        for name in catalogue_names()
        if name not in [model.name for model in models]
        and b"special_cases" in (CATALOGUE / f"{name}.yaml").read_bytes()
    ]
    bridges = (wide for wide in [*models, *unlisted] if bridge_of(wide, models))
    others = (wide for wide in unlisted if any(_declared_link(wide, x) for x in models))
    return next(itertools.chain(bridges, others), None)


def unmatched_cases(models: Sequence[Model]) -> Iterator[str]:
    """Remarks on declarations that fit none of the models, which may be slips."""
    for wide in models:
        for name, values in wide.special_cases.items():
            if name not in catalogue_names() and not any(
                reduces_to(wide, x, values) for x in models
            ):
                yield (
                    f"the special case {name!r} of {wide.name} has the equations of none "
                    "of the listed models, so it is not tested. List it, or correct its values."
                )
