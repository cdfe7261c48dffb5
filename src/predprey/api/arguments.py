"""Checks of what the public Python functions are given."""

import datetime
import math
import numbers
import warnings
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predprey.api.notices import limit_of, origin_of, remarks_of
from predprey.fitting.errors.names import AUTO
from predprey.fitting.errors.noises import NOISES
from predprey.fitting.errors.registry import find_law
from predprey.models.by_run import shared_name
from predprey.models.keys import Checked, WrongValue, check_keys
from predprey.models.model import ROLE_NAMES, Model
from predprey.models.model_content import with_columns_by_name, with_hidden_species
from predprey.models.yaml_file import suggest
from predprey.reading.names import names_of_column
from predprey.series.checks import as_numbers, check_series
from predprey.series.detection import GivenLimit, Limit, limit_of_columns
from predprey.series.experiment import ADDED, LEADING_ZEROS, SAMPLED, Handling
from predprey.series.remarks import Remark
from predprey.series.series import Series, zeros_are_counts

Inputs = Mapping[str, ArrayLike]


def number(value: Any, name: str, least: float = -math.inf) -> float:
    """The argument as a float. Raises ValueError unless it is finite, and at least `least`."""
    if not isinstance(value, numbers.Real) or not math.isfinite(value) or float(value) < least:
        limit = f" of {least:g} or more" if least > -math.inf else ""
        raise ValueError(f"{name} must be a finite number{limit}, not {value!r}.")
    return float(value)


def check_option_names(given: Iterable[str], valid: Sequence[str]) -> None:
    """Raises ValueError for the first name that is no option, with the nearest that is."""
    if unknown := [name for name in given if name not in valid]:
        raise ValueError(f"Unknown option {unknown[0]!r}. {suggest(unknown[0], sorted(valid))}")


def checked_options(keys: type[Checked], values: Mapping[str, Any]) -> Checked:
    """The values as options of this class. Raises ValueError, which names a wrong one as Python
    does."""
    try:
        return check_keys(keys, values)
    except WrongValue as error:
        raise ValueError(f"{error.key} {error.complaint}") from None


def generator(seed: Any) -> np.random.Generator:
    """Random numbers from the user's seed, or fresh ones from None."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be a whole number of 0 or more, not {seed!r}.") from None


def parameter_values(model: Model, parameters: Mapping[str, float]) -> np.ndarray:
    """The values of a model's parameters in its own order, from the user's dict."""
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
    """Names from a list, or from one text such as "K, r"."""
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
    handling: Handling
    names: list[str]  # of the time, then of each species
    roles: list[str]  # of each species; in a table, the names of their columns
    remarks: list[Remark]  # that came with a table
    limit: GivenLimit  # likewise
    origin: datetime.datetime | None  # likewise, of times that were dates

    @property
    def known_as(self) -> list[list[str]]:
        """For each column, the names by which a model or an argument may mean it."""
        return [names_of_column(*pair) for pair in zip(self.roles, self.names[1:], strict=True)]

    def limit_for(self, model: Model, given: GivenLimit) -> Limit:
        """The detection limit of each column: the one given, or else the table's own."""
        columns = self.known_as
        if len(columns) == len(model.columns):
            by_role = ROLE_NAMES if len(columns) == 2 else model.column_names
            columns = [[*x, *y] for x, *y in zip(columns, model.column_names, by_role, strict=True)]
        return limit_of_columns(self.limit if given is None else given, columns)


def _unpacked(table: Any, species: int, inputs: Sequence[str]) -> tuple[Any, list[str]]:
    """The counts, with NaN for an uncounted one of two species, and the columns that have them."""
    if "time" not in getattr(table, "columns", ()):
        raise ValueError("Give the times and the abundances, or a table from read_series.")
    roles = [x for x in table.columns if x not in ("series", "time", "removal", *inputs)]
    roles = [x for x in roles if not str(x).startswith((ADDED, SAMPLED))]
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
    added: Inputs | None = None,
    sampled: ArrayLike | None = None,
) -> Rows:
    """The user's times and counts, with what was done to each row. A table from `read_series` may
    stand in for `t`, with no `y`, and brings its own runs, removals and inputs."""
    if not isinstance(added, Mapping | None):
        raise ValueError('added must be a dict by species, such as {"P": values}.')
    model = min(models, key=lambda x: len(x.columns))
    if not isinstance(inputs, Mapping | None):
        raise ValueError('inputs must be a dict, such as {"temp": values}.')
    needed = [*dict.fromkeys(name for model in models for name in model.inputs)]
    given = dict(inputs or {})
    if unknown := [name for name in given if name not in needed]:
        name = unknown[0]
        advice = suggest(name, needed) if needed else "List it under `inputs` in the model file."
        raise ValueError(f"No model has the input {name!r}. {advice}")
    names = [
        str(x)
        for x in (getattr(t, "name", None) or "time", *getattr(y, "columns", model.column_names))
    ]
    remarks, limit, origin = remarks_of(t), limit_of(t), origin_of(t)
    roles = [f"species {i}" for i in range(len(names) - 1)]
    if y is None:
        y, roles = _unpacked(t, len(model.columns), needed)
        names = [t.attrs.get("names", {}).get(x, x) for x in ("time", *roles)]
        given = {name: t[name] for name in needed if name in t} | given
        from predprey.reading.beside_counts import handling_in  # it loads pandas

        read = handling_in(t, roles, [])
        added, sampled = (
            {**read.added, **(added or {})},
            read.sampled if sampled is None else sampled,
        )
        runs = t.get("series") if runs is None else runs
        removal, t = t.get("removal") if removal is None else removal, t["time"]
    if missing := [name for name in needed if name not in given]:
        name = missing[0]
        raise ValueError(f"The model needs the input {name!r}. Give inputs={{{name!r}: values}}.")
    count = as_numbers(t, "The times").size
    shares = None if removal is None else _by_row(removal, "removal", count)
    drivers = {name: _by_row(x, f"The input {name!r}", count) for name, x in given.items()}
    amounts = {str(name): _by_row(x, f"added {name!r}", count) for name, x in (added or {}).items()}
    volumes = None if sampled is None else _volumes(sampled, count, len(names) - 1)
    handling = Handling(shares, drivers, amounts, volumes)
    return Rows(t, y, runs, handling, names, roles, remarks, limit, origin)


def _volumes(sampled: ArrayLike, rows: int, columns: int) -> np.ndarray:
    given = as_numbers(sampled, "sampled")
    if given.shape not in ((), (rows,), (rows, columns)):
        raise ValueError(
            f"sampled needs a value for each of the {rows} rows, or a row of {columns} for each, "
            f"not the shape {given.shape}."
        )
    return np.broadcast_to(given.reshape(-1, 1) if given.ndim < 2 else given, (rows, columns))


def as_observed(model: Model, rows: Rows) -> Model:
    """The model as it meets these columns. Of three or more species, those that they do not name
    are hidden. What the model observes is matched to them by name, where it can be."""
    if len(model.species) > 2:
        model = with_hidden_species(model, rows.names[1:])
    return with_columns_by_name(model, rows.known_as)


def checked_series(
    rows: Rows, model: Model, errors: str, limit: GivenLimit, leading_zeros: str = "auto"
) -> Series:
    """The rows as a series that this model can be fitted to under this law of error. Raises
    ValueError for a zero that the law cannot take."""
    if leading_zeros not in LEADING_ZEROS:
        raise ValueError(f"leading_zeros must be one of {LEADING_ZEROS}, not {leading_zeros!r}.")
    series = check_series(
        rows.t,
        rows.y,
        model.column_names,
        rows.runs,
        rows.limit_for(model, limit),
        leading_zeros,
        rows.handling,
    )
    if leading_zeros == "auto" and series.experiment.absent.any():
        names = ", ".join(compress(model.column_names, map(np.any, series.experiment.absent.T)))
        message = (
            f"The first zeros of {names} are taken to mean that it had not been added. Give "
            'leading_zeros="absent" to confirm that, or "counted" if it was too rare to count.'
        )
        warnings.warn(message, stacklevel=3)
    if errors == AUTO and zeros_are_counts(series.as_recorded):
        return series
    read = series if errors == AUTO else find_law(errors).read(series)
    if (zeros := np.argwhere((read.as_recorded == 0) & np.isnan(read.counts))).size:
        column, is_then = zeros[0, 1], as_numbers(rows.t, "t").ravel() == read.times[zeros[0, 0]]
        values = as_numbers(rows.y, "y").reshape(-1, len(model.columns))[:, column]
        raise ValueError(
            f"{model.column_names[column]} is 0 in row {np.argmax(is_then & (values == 0)) + 1}, "
            "but fits use logarithms, so abundances must be positive. Mark it as missing (NaN), or "
            'give detection_limit. For whole counts, give loss="state_space" and errors="counts".'
        )
    return read
