"""The columns of a file that hold removals, additions, volumes and measured inputs."""

import math
import re
import shlex
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.reading.choices import Choices
from predprey.reading.names import has, names_volume, pick, reference
from predprey.reading.table import Column
from predprey.reading.values import MISSING_CODES, any_reading, to_numbers
from predprey.reading.vocabulary import ROLES
from predprey.series.experiment import ADDED, SAMPLED, Handling
from predprey.series.remarks import Kind, Remark

REMOVAL = "removal"
WILD_INPUT = 2  # times the range of the other values, beyond that range
FEWEST_INPUTS = 6  # that show such a range
_TAKEN_NAMES = ("series", "time", "prey", "predator", REMOVAL)
_REMOVAL_WORDS = re.compile(r"remov|dilut|harvest|transfer|taken|cull", re.I)
_ADDED_WORDS = re.compile(r"add(ed|ition)|immigra|introduc|stock(ed|ing)|inocul", re.I)


def chosen_columns(columns: list[Column], choices: Choices) -> dict[str, Column]:
    """By the name that each gets in the table."""
    for name in (
        x for x in choices.inputs or () if x in _TAKEN_NAMES or x.startswith((ADDED, SAMPLED))
    ):
        raise ValueError(f"an input cannot be called {name!r}. Rename it in the model file.")
    found = {x: pick(column, columns, "input") for x, column in (choices.inputs or {}).items()}
    found |= {
        ADDED + x: pick(column, columns, "added") for x, column in (choices.added or {}).items()
    }
    return found | ({REMOVAL: pick(choices.removal, columns, REMOVAL)} if choices.removal else {})


def numbers_of(name: str, column: Column, marks: set[str], choices: Choices) -> np.ndarray:
    values = np.array(to_numbers(column.cells, marks, bool(choices.decimal)))
    values[np.isin(values, MISSING_CODES)] = math.nan
    for i in np.flatnonzero((values < 0) | (values >= 1))[: name == REMOVAL]:
        raise ValueError(
            f"{column.cells[i]} is no share that can be taken out, which is at least 0 and under "
            "1. Write 0.3 for 30%, and 0.9 for a tenfold dilution."
        )
    for i in np.flatnonzero(values < 0)[: name.startswith(ADDED)]:
        raise ValueError(f"{column.cells[i]} is negative. Give what is taken out as --removal.")
    return values


def is_input(name: str) -> bool:
    return name != REMOVAL and not name.startswith((ADDED, SAMPLED))


def with_columns(
    table: pd.DataFrame,
    counts: pd.DataFrame,
    chosen: dict[str, Column],
    marks: set[str],
    choices: Choices,
) -> pd.DataFrame:
    """`counts` has the series, the time and the file's row of each count."""
    if not chosen:
        return table
    values = {
        x: numbers_of(x, column, marks, choices)[counts["row"]] for x, column in chosen.items()
    }
    groups = counts[["series", "time"]].assign(**values).groupby(["series", "time"], as_index=False)
    own = groups.agg({name: "mean" if is_input(name) else "max" for name in chosen})
    return table.merge(own, how="left", on=["series", "time"])


def input_remarks(table: pd.DataFrame, chosen: dict[str, Column]) -> Iterator[Remark]:
    for name in filter(is_input, chosen):
        title, values = repr(chosen[name].name), table[name].dropna().sort_values()
        if gaps := len(table) - len(values):
            yield Remark(
                f"{title} is missing in {gaps} of {len(table)} rows, and is linear across gaps."
            )
        inner = values.iloc[1:-1]
        reach = WILD_INPUT * (inner.max() - inner.min())
        for row in values.index[(values < inner.min() - reach) | (values > inner.max() + reach)]:
            if len(inner) >= FEWEST_INPUTS and reach > 0:
                yield Remark(
                    f"{title} is {values[row]:g} at time {table['time'][row]:g}, far from "
                    "its other values. If that is a slip, correct it: it can hide an effect.",
                    Kind.WARNING,
                )


def unused_remarks(unused: list[Column]) -> list[Remark]:
    if not unused:
        return []
    names = ", ".join(repr(column.name) for column in unused[:8]) + (
        " …" if len(unused) > 8 else ""
    )
    numeric = [x for x in unused if x.holds_values and len(x.labels) > 0]
    text, warnings = f"Columns not used: {names}.", []
    for column in numeric:
        values = [any_reading(label) for label in column.labels]
        is_share = all(0 <= x < 1 for x in values) and 0 in values and len(values) > 1
        name = shlex.quote(reference(column, unused))
        if names_volume(column) and len(values) > 1:
            cure = (
                "the volume, area or effort behind each count, the fits are wrong without "
                f"--sampled {name}"
            )
        elif _ADDED_WORDS.search(column.name):
            role = "prey" if has(column, ROLES["prey"]) else "predator"
            cure = (
                "what was put in after each count, the fits are wrong without --added "
                f"{role}={name}"
            )
        elif is_share or _REMOVAL_WORDS.search(column.name):
            flag = f"--removal {name}"
            if not all(0 <= x < 1 for x in values):
                flag = f"it. Write it as a share, such as 0.3 for 30%, and give {flag}"
            cure = f"the share taken out after each count, the fits are wrong without {flag}"
        else:
            continue
        warning = f"the column {column.name!r} was left unused. If it is {cure}."
        warnings.append(Remark(warning, Kind.WARNING))
    if not warnings and any(len(column.labels) > 1 for column in numeric):
        text += " A measured driver can enter a model's `inputs` through --input."
    return [Remark(text), *warnings]


def handling_in(table: pd.DataFrame, roles: list[str], inputs: list[str]) -> Handling:
    """From a table as it was read."""
    added = [name for name in map(str, table) if name.startswith(ADDED)]
    sampled = [SAMPLED + role for role in roles]
    return Handling(
        table[REMOVAL].to_numpy(float) if REMOVAL in table else None,
        {name: table[name].to_numpy(float) for name in inputs},
        {name.removeprefix(ADDED): table[name].to_numpy(float) for name in added},
        table.reindex(columns=sampled, fill_value=1).to_numpy(float)
        if {*sampled} & {*table}
        else None,
    )


def with_handling(table: pd.DataFrame, roles: list[str], handling: Handling) -> pd.DataFrame:
    beside = {**handling.inputs, **{ADDED + name: x for name, x in handling.added.items()}}
    if handling.removal is not None:
        beside[REMOVAL] = handling.removal
    if handling.sampled is not None:
        beside |= {SAMPLED + role: x for role, x in zip(roles, handling.sampled.T, strict=True)}
    return table.assign(**beside)
