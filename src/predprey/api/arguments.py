"""Checks of what the public Python functions are given."""

import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predprey.fitting.errors.filter_law import NOISES
from predprey.models.by_run import shared_name
from predprey.models.model import Model
from predprey.models.yaml_file import suggest
from predprey.series.checks import as_numbers

Inputs = Mapping[str, ArrayLike]


def number(value: Any, name: str, least: float = -math.inf) -> float:
    if not isinstance(value, numbers.Real) or not math.isfinite(value) or float(value) < least:
        limit = f" of {least:g} or more" if least > -math.inf else ""
        raise ValueError(f"{name} must be a finite number{limit}, not {value!r}.")
    return float(value)


def generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be a whole number of 0 or more, not {seed!r}.") from None


def parameter_values(model: Model, parameters: Mapping[str, float]) -> np.ndarray:
    if not hasattr(parameters, "keys"):
        raise ValueError(f"parameters must be a dict with the keys {', '.join(model.parameters)}.")
    given = dict(parameters)
    for name in given:
        if shared_name(str(name)) not in model.parameters + model.initial_names + NOISES:
            advice = suggest(name, model.parameters)
            raise ValueError(f"{model.name} has no free parameter {name!r}. {advice}")
    if missing := [name for name in model.parameters if name not in given]:
        raise ValueError(f"{model.name} also needs a value for {', '.join(missing)}.")
    return np.array(
        [
            number(given[name], f"Parameter {name}", 0.0 if model.is_positive(name) else -math.inf)
            for name in model.parameters
        ]
    )


def parameter_names(given: str | Sequence[str]) -> tuple[str, ...]:
    return tuple(given.replace(",", " ").split() if isinstance(given, str) else map(str, given))


def _by_row(values: ArrayLike, name: str, rows: int) -> np.ndarray:
    checked = as_numbers(values, name)
    if checked.shape not in ((), (rows,)):
        raise ValueError(f"{name} needs one value for each of the {rows} rows, not {checked.size}.")
    return np.resize(checked, rows)


class Rows(NamedTuple):
    """A user's arrays, or the columns of a table from `read_series`."""

    t: Any
    y: Any
    runs: Any
    removal: np.ndarray | None
    inputs: dict[str, np.ndarray]
    names: list[str]  # of the time, then of each species


def _unpacked(table: Any, species: int, inputs: Sequence[str]) -> tuple[Any, list[str]]:
    """The counts, with NaN for an uncounted one of two species, and the columns that have them."""
    if "time" not in getattr(table, "columns", ()):
        raise ValueError("Give the times and the abundances, or a table from read_series.")
    roles = [x for x in table.columns if x not in ("series", "time", "removal", *inputs)]
    roles = [x for x in roles if x in table.attrs.get("names", roles)]
    if species == 2 and {"prey", "predator"} & {*roles}:
        roles = ["prey", "predator"]
    return table.reindex(columns=roles), roles


def rows_of(
    models: Sequence[Model],
    t: Any,
    y: Any,
    runs: Any = None,
    removal: ArrayLike | None = None,
    inputs: Inputs | None = None,
) -> Rows:
    if not isinstance(inputs, Mapping | None):
        raise ValueError('inputs must be a dict, such as {"temp": values}.')
    needed = [*dict.fromkeys(name for model in models for name in model.inputs)]
    given = dict(inputs or {})
    for name in given.keys() - needed:
        advice = suggest(name, needed) if needed else "List it under `inputs` in the model file."
        raise ValueError(f"No model has the input {name!r}. {advice}")
    names = [
        str(x)
        for x in (getattr(t, "name", None) or "time", *getattr(y, "columns", models[0].species))
    ]
    if y is None:
        y, roles = _unpacked(t, len(models[0].species), needed)
        names = [t.attrs.get("names", {}).get(x, x) for x in ("time", *roles)]
        given = {name: t[name] for name in needed if name in t} | given
        runs = t.get("series") if runs is None else runs
        removal, t = t.get("removal") if removal is None else removal, t["time"]
    for name in (x for x in needed if x not in given):
        raise ValueError(f"The model needs the input {name!r}. Give inputs={{{name!r}: values}}.")
    count = as_numbers(t, "The times").size
    shares = None if removal is None else _by_row(removal, "removal", count)
    drivers = {name: _by_row(x, f"The input {name!r}", count) for name, x in given.items()}
    return Rows(t, y, runs, shares, drivers, names)
