"""A model file's content to a checked model."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import sympy

from predprey.models.expression import NAME, parse_expression
from predprey.models.model import TIME, Model, parameter_symbol, species_symbol
from predprey.models.model_checks import check_delays, check_observe
from predprey.models.parts import callable_names
from predprey.models.yaml_file import suggest

MAX_SPECIES = 10
MAX_PARAMETERS = 40
MAX_DEFINITIONS = 100
MAX_INPUTS = 10
_REQUIRED = ("species", "parameters", "equations")
_OPTIONAL = (
    *("inputs", "define", "observe", "fixed", "bounds", "priors", "example", "special_cases"),
    *("title", "source", "meaning"),
)
_RATE_OF = re.compile(r"d\s*(\w+)\s*/\s*dt|(\w+)\s*['′]")  # dN/dt or N'
_NEXT_STEP = re.compile(r"\w+\s*[(\[{]\s*[tnk]\s*\+\s*1\s*[)\]}]|\w+_(t\+1|t1|next)")

_USED_NAME = re.compile(rf"(?<![\w.]){NAME.pattern}\b(?!\s*\()")  # not a call, nor the e of 1e-3


def _names(content: dict[str, Any], key: str, limit: int) -> list[str]:
    names = content[key]
    if isinstance(names, str):
        names = names.replace(",", " ").split()
    if not isinstance(names, list) or not 1 <= len(names) <= limit:
        raise ValueError(f"`{key}` should be a list of 1 to {limit} names, such as [x, y].")
    return names


def _section(content: dict[str, Any], key: str, valid: list[str] | None = None) -> dict[str, Any]:
    section = content.get(key) or {}
    if not isinstance(section, dict):
        raise ValueError(f"`{key}` should hold indented lines of `name: value`.")
    for name in section:
        if valid is not None and name not in valid:
            raise ValueError(f"`{key}` names {name!r}, which is unknown. {suggest(name, valid)}")
    return section


def _number(value: Any, place: str) -> float:
    try:
        if not isinstance(value, bool) and math.isfinite(float(value)):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{place} should be a finite number with a decimal point, not {value!r}.")


def _interval(value: Any, name: str, what: str = "bounds") -> tuple[float, float]:
    if isinstance(value, list) and len(value) == 2:
        low, high = (_number(end, f"each end of the {what} of {name!r}") for end in value)
        if low < high:
            return low, high
    raise ValueError(
        f"the {what} of {name!r} should be [low, high] with low < high, not {value!r}. "
        "To hold it constant, list it under `fixed`."
    )


def _check_names(names: list[Any]) -> None:
    for name in names:
        if not isinstance(name, str) or not NAME.fullmatch(name):
            raise ValueError(f"{name!r} is not a name. Use letters, digits and _, a letter first.")
        if names.count(name) > 1:
            raise ValueError(
                f"{name!r} has two meanings. Rename one: species, parameters and definitions "
                "need different names, `t` is time, and a species' name plus 0 is its start."
            )


def _parse(text: Any, names: dict[str, sympy.Expr], place: str) -> sympy.Expr:
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        raise ValueError(f"{place} should be a formula, such as r * N.")
    try:
        return parse_expression(str(text), names, callable_names())
    except ValueError as error:
        raise ValueError(f"{place}, {error}") from None


def _resolve_definitions(texts: dict[str, Any], names: dict[str, sympy.Expr]) -> None:
    """Adds the definitions to `names`, in whatever order they were written."""
    if len(texts) > MAX_DEFINITIONS:
        raise ValueError(f"`define` has over {MAX_DEFINITIONS} entries. Simplify the model.")
    waiting = {name: set(_USED_NAME.findall(str(text))) for name, text in texts.items()}
    while waiting:
        ready = [name for name, used in waiting.items() if not used & waiting.keys()]
        if not ready:
            raise ValueError(f"the definitions of {', '.join(waiting)} are circular. Rewrite one.")
        for name in ready:
            names[name] = _parse(texts[name], names, f"the definition of {name}")
            del waiting[name]


def _equation_texts(content: dict[str, Any], species: list[str]) -> dict[str, Any]:
    """By species, also where they are keyed `dN/dt`, or are lines such as `dN/dt = r * N`."""
    given = content["equations"]
    if isinstance(given, str):  # YAML has joined the lines
        given = re.split(r"\s+(?=(?:d\w+\s*/\s*dt|\w+\(t\s*\+\s*1\)|\w+['′]?)\s*=)", given.strip())
    if isinstance(given, list) and all(isinstance(x, str) and "=" in x for x in given):
        pairs = [tuple(part.strip() for part in line.split("=", 1)) for line in given]
    else:
        pairs = list(_section(content, "equations").items())
    texts = {}
    for key, text in pairs:
        name = (rate[1] or rate[2]) if (rate := _RATE_OF.fullmatch(str(key))) else key
        if name not in species and _NEXT_STEP.fullmatch(str(key)):
            raise ValueError(
                f"{key} is a step from one generation to the next. predprey fits only differential "
                "equations, and discrete generations are not planned. Do not just rename it: the "
                "formula would then be a rate of change, which is another model."
            )
        if name in texts:
            raise ValueError(f"species {name!r} has two equations. Keep one.")
        texts[name] = text
    return _section({"equations": texts}, "equations", species)


def _special_cases(content: dict[str, Any], free: list[str]) -> dict[str, dict[str, float]]:
    cases = {}
    for name, values in _section(content, "special_cases").items():
        if not isinstance(values, dict) or not values:
            raise ValueError(
                f"`special_cases` should give the values that make this model {name!r}, such as "
                f"`{name}: {{{free[-1]}: 0}}`."
            )
        _section({"special_cases": values}, "special_cases", free)
        cases[str(name).removesuffix(".yaml")] = {
            key: _number(x, f"{key!r} of the special case {name!r}") for key, x in values.items()
        }
    return cases


def build_model(name: str, content: dict[str, Any]) -> Model:
    for key in content:
        if key not in _REQUIRED + _OPTIONAL:
            raise ValueError(f"unknown key {key!r}. {suggest(key, _REQUIRED + _OPTIONAL)}")
    for key in _REQUIRED:
        if key not in content:
            raise ValueError(f"`{key}` is missing. A model needs {', '.join(_REQUIRED)}.")
    species = _names(content, "species", MAX_SPECIES)
    listed = _names(content, "parameters", MAX_PARAMETERS)
    fixed = {key: _number(x, f"fixed {key!r}") for key, x in _section(content, "fixed").items()}
    free = [key for key in listed if not (isinstance(key, str) and key in fixed)]
    inputs = _names(content, "inputs", MAX_INPUTS) if content.get("inputs") else []
    definitions = _section(content, "define")
    starts = [f"{key}0" for key in species]
    _check_names(["t", *species, *free, *fixed, *inputs, *definitions, *starts])
    if not free:
        raise ValueError("every parameter is fixed. Leave at least one to fit.")

    names = {"t": TIME, "pi": sympy.Float(math.pi)}
    names |= {key: species_symbol(key) for key in species}
    names |= {key: parameter_symbol(key) for key in [*free, *fixed, *inputs]}
    _resolve_definitions(definitions, names)
    texts = _equation_texts(content, species)
    for key in species:
        if key not in texts:
            raise ValueError(f"species {key!r} has no equation. Add `{key}: ...` to `equations`.")
    equations = tuple(_parse(texts[key], names, f"the equation of {key}") for key in species)
    measured = {str(key): text for key, text in _section(content, "observe").items()}
    if len(measured) > MAX_SPECIES:
        raise ValueError(f"`observe` has over {MAX_SPECIES} columns. Leave some out.")
    observe = {key: _parse(text, names, f"`observe` of {key}") for key, text in measured.items()}
    is_plain = [*observe.values()] == [names[key] for key in species]
    for key in [*free, *fixed, *inputs]:
        if not any(formula.has(names[key]) for formula in (*equations, *observe.values())):
            kind = "input" if key in inputs else "parameter"
            raise ValueError(f"{kind} {key!r} is in no equation. Use it or remove it.")

    values = {names[key]: sympy.Float(value) for key, value in fixed.items()}
    for key, equation in zip(species, equations, strict=True):
        if equation.xreplace(values).has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I):
            raise ValueError(
                f"the `fixed` values leave the equation of {key} undefined. Change them."
            )

    example = _section(content, "example", free + starts + inputs)
    bounds = {key: _interval(x, key) for key, x in _section(content, "bounds", free).items()}
    priors = {
        key: _interval(x, key, "prior") for key, x in _section(content, "priors", free).items()
    }
    for key, (low, _) in priors.items():
        if low <= 0 < bounds.get(key, (1,))[0]:
            raise ValueError(
                f"the prior of {key!r} must be positive, unless its bounds say otherwise."
            )
    example = {key: _number(x, f"example {key!r}") for key, x in example.items()}
    for key, value in example.items():
        if value <= 0 and key not in inputs and bounds.get(key, (1,))[0] > 0:
            raise ValueError(f"example {key!r} must be positive, unless its bounds say otherwise.")
    meaning = _section(content, "meaning", [*species, *free, *fixed, *inputs, *definitions])
    model = Model(
        name=name,
        content=content,
        species=tuple(species),
        parameters=tuple(free),
        equations=equations,
        fixed=fixed,
        bounds=bounds,
        example=example,
        special_cases=_special_cases(content, free),
        title=str(content.get("title") or name),
        source=str(content.get("source") or ""),
        meaning={key: str(text) for key, text in meaning.items()},
        written=(
            *(f"d{key}/dt = {texts[key]}" for key in species),
            *(f"{key} = {text}" for key, text in definitions.items()),
            *(f"the column {key} measures {text}" for key, text in measured.items()),
        ),
        inputs=tuple(inputs),
        priors=priors,
        observe={} if is_plain else observe,
    )
    check_observe(model)
    check_delays(model)
    return model


def with_hidden_species(model: Model, counted: Sequence[str]) -> Model:
    """If the columns `counted` are named after only some of its species, the others are hidden."""
    if model.observe or not {*counted} < {*model.species}:
        return model
    return build_model(model.name, {**model.content, "observe": {name: name for name in counted}})


def _places_by_name(keys: Sequence[str], columns: Sequence[Collection[str]]) -> dict[str, int]:
    names = [{name.casefold() for name in own} for own in columns]
    found = {key: [i for i, own in enumerate(names) if key.casefold() in own] for key in keys}
    places = {key: own[0] for key, own in found.items() if len(own) == 1}
    return places if len({*places.values()}) == len(places) else {}


def with_columns_by_name(model: Model, columns: Sequence[Collection[str]]) -> Model:
    """With what it observes in the order of the `columns`, where it names them. Each has the names
    that it goes by, such as its title and its role. The others keep their order."""
    keys = model.column_names
    if len(keys) != len(columns):
        return model
    places = _places_by_name(keys, columns)
    # A species' letter may agree with a column's by chance: P is the predator in most models, and
    # the phytoplankton in many files.
    if not model.observe and (keys == ("N", "P") or len(places) < len(keys)):
        places = {key: place for key, place in places.items() if len(key) > 2}
    others = (key for key in keys if key not in places)
    named = {place: key for key, place in places.items()}
    ordered = tuple(named[i] if i in named else next(others) for i in range(len(keys)))
    if ordered == keys:
        return model
    formulas = {str(key): x for key, x in _section(dict(model.content), "observe").items()}
    return build_model(
        model.name, {**model.content, "observe": {x: formulas.get(x, x) for x in ordered}}
    )


def with_inputs_as(model: Model, formulas: Mapping[str, float | str]) -> Model:
    """A model without inputs: each is defined as a number, or as a formula in `t`."""
    content: dict[str, Any] = {key: x for key, x in model.content.items() if key != "inputs"}
    content["define"] = _section(content, "define") | {x: formulas[x] for x in model.inputs}
    content["example"] = {key: x for key, x in model.example.items() if key not in model.inputs}
    return build_model(model.name, content)
