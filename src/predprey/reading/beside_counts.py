"""The columns of a file that hold removals, additions, volumes and measured inputs."""

import re
import shlex
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.reading.choices import Choices
from predprey.reading.column import Column, listing, pick, reference
from predprey.reading.context import Context
from predprey.reading.values import any_reading, without_codes
from predprey.reading.vocabulary import CORRECTED, COUNT, ROLE, ROLES
from predprey.series.experiment import ADDED, SAMPLED, Handling
from predprey.series.remarks import Kind, Remark, Remarks

REMOVAL = "removal"
WILD_INPUT = 2  # times the range of the other values, beyond that range
FEWEST_INPUTS = 6  # that show such a range
_REMOVAL_WORDS = re.compile(r"remov|dilut|harvest|transfer|taken|cull", re.I)
_ADDED_WORDS = re.compile(
    r"add(ed|ition)|immigra(tion|nts|ted)|introduc|stock(ed|ing)|inocul", re.I
)
_NEEDS = "the fits are wrong without"


def chosen_columns(columns: list[Column], choices: Choices) -> dict[str, Column]:
    """By the name that each gets in the table."""
    for name in choices.inputs or ():
        if name in ("series", "time", *ROLES) or not is_input(name):
            raise ValueError(f"an input cannot be called {name!r}. Rename it in the model file.")
    found = {x: pick(column, columns, "input") for x, column in (choices.inputs or {}).items()}
    found |= {
        ADDED + x: pick(column, columns, "added") for x, column in (choices.added or {}).items()
    }
    return found | ({REMOVAL: pick(choices.removal, columns, REMOVAL)} if choices.removal else {})


def _numbers_of(name: str, column: Column, context: Context) -> np.ndarray:
    values = without_codes(context.numbers(column))
    for i in np.flatnonzero((values < 0) | (values >= 1))[: name == REMOVAL]:
        raise ValueError(
            f"{column.cell(i)} is no share that can be taken out, which is at least 0 and under "
            "1. Write 0.3 for 30%, and 0.9 for a tenfold dilution."
        )
    for i in np.flatnonzero(values < 0)[: name.startswith(ADDED)]:
        raise ValueError(f"{column.cell(i)} is negative. Give what is taken out as --removal.")
    return values


def is_input(name: str) -> bool:
    return name != REMOVAL and not name.startswith((ADDED, SAMPLED))


def with_columns(
    table: pd.DataFrame, counts: pd.DataFrame, chosen: dict[str, Column], context: Context
) -> pd.DataFrame:
    """`counts` has the series, the time and the file's row of each count."""
    if not chosen:
        return table
    values = {x: _numbers_of(x, column, context)[counts["row"]] for x, column in chosen.items()}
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


def _meaning_of(column: Column, name: str) -> str:
    """What an unused column may be, and the flag that it then needs."""
    are_shares = all(0 <= any_reading(x) < 1 for x in column.labels)
    is_varied = len(column.labels) > 1
    if column.names_volume and is_varied:
        return f"the volume, area or effort behind each count, {_NEEDS} --sampled {name}"
    if column.has(CORRECTED) and (column.has(ROLE | COUNT) or column.trophic_level is not None):
        return "the better measure of a species, name it with --prey, --predator or --value"
    if _ADDED_WORDS.search(column.name):
        role = "prey" if column.has(ROLES["prey"]) else "predator"
        return f"what was put in after each count, {_NEEDS} --added {role}={name}"
    if column.has({"dilution", "factor"}) and is_varied and (column.distinct >= 1).all():
        return (
            "how far each sample was diluted to be counted, multiply the counts by it. If the "
            f"culture itself was diluted, write 0.9 for tenfold, and give --removal {name}"
        )
    if (are_shares and is_varied and 0 in column.distinct) or _REMOVAL_WORDS.search(column.name):
        first = "" if are_shares else "it. Write it as a share, such as 0.3 for 30%, and give "
        return f"the share taken out after each count, {_NEEDS} {first}--removal {name}"
    return ""


def remark_on_unused(unused: list[Column], remarks: Remarks) -> None:
    numeric = [x for x in unused if x.holds_values]
    meanings = {x: _meaning_of(x, shlex.quote(reference(x, unused))) for x in numeric}
    may_drive = not any(meanings.values()) and any(len(x.labels) > 1 for x in numeric)
    hint = " A measured driver can enter a model's `inputs` through --input." * may_drive
    if unused:
        remarks.add(f"Columns not used: {listing(unused)}.{hint}")
    for column in filter(meanings.get, numeric):
        remarks.warn(f"the column {column.name!r} was left unused. If it is {meanings[column]}.")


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
