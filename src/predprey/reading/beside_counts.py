"""The columns of a file that hold removals, additions, volumes and measured inputs."""

import numpy as np
import pandas as pd

from predprey.reading.choices import Choices
from predprey.reading.column import Column, pick
from predprey.reading.context import Context
from predprey.reading.layout import SheetLayout
from predprey.reading.values import without_codes
from predprey.reading.vocabulary import ROLES
from predprey.series.experiment import ADDED, SAMPLED, Handling, before_and_after

REMOVAL = "removal"
WILD_INPUT = 2  # times the range of the other values, beyond that range
FEWEST_INPUTS = 6  # that show such a range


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
    if name == REMOVAL and column.names_percentage and (values >= 1).any():
        context.remarks.add(f"{column.name!r} was read as a percentage.")
        values = values / 100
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


def _own_additions(
    name: str,
    amounts: pd.Series,
    counts: pd.DataFrame,
    chosen: dict[str, Column],
    layout: SheetLayout,
) -> pd.Series:
    """In a long table, one column may hold what was added of each species in that species' row."""
    visits = amounts.fillna(0).groupby([counts["series"], counts["time"]])
    if not layout.species or (visits.transform("min") == visits.transform("max")).all():
        return amounts
    roles = {ADDED + x: track.role for track in layout.tracks for x in (track.name, track.role)}
    is_own = counts["role"] == roles.get(name)
    if not (amounts[is_own] > 0).any():  # it is written in the first row of each time
        return amounts
    named = [roles.get(other) for other, column in chosen.items() if column is chosen[name]]
    for role in counts["role"][(amounts > 0) & ~counts["role"].isin(named)][:1]:
        raise ValueError(
            f"{chosen[name].name!r} has additions in the rows of the {role} too. Name it for both "
            f"species: --added {role}=COLUMN {name.removeprefix(ADDED)}=COLUMN."
        )
    return amounts.where(is_own)


def _once(values: pd.Series, column: Column, counts: pd.DataFrame) -> pd.Series:
    """By run and time. Each row of a time may state its one removal or addition."""
    visits = [counts["series"], counts["time"]]
    is_unlike = (values > 0) & (values != values.groupby(visits).transform("max"))
    for row in counts["row"][is_unlike][:1]:
        raise ValueError(
            f"{column.cell(row)} differs from another row of its time. Give one value."
        )
    return values.groupby(visits).max()


def _input_ends(
    values: pd.Series, column: Column, counts: pd.DataFrame, context: Context
) -> pd.DataFrame:
    """By run and time, an input's value `before` and `after` it."""
    rows = (
        counts.assign(value=values)
        .dropna(subset="value")
        .drop_duplicates(["series", "time", "row"])
    )
    is_newest_first = (rows.groupby(["series", "track"])["time"].diff().dropna() <= 0).all()
    visits = rows.sort_values("row", ascending=not is_newest_first).groupby(["series", "time"])[
        "value"
    ]
    ends = visits.agg(before="first", after="last")
    is_varied = visits.nunique() > 1
    for visit in ends.index[is_varied]:
        ends.loc[visit] = before_and_after(visits.get_group(visit).to_numpy())
    is_step = ends["before"] != ends["after"]
    if is_step.any():
        context.remarks.add(
            f"{column.name!r} has two values at {is_step.sum()} times, and changes there in a step "
            "from the first to the second."
        )
    if averaged := (is_varied & ~is_step).sum():
        context.remarks.add(
            f"{column.name!r} has several values at {averaged} times. Their mean is used."
        )
    return ends


def with_columns(
    table: pd.DataFrame,
    counts: pd.DataFrame,
    chosen: dict[str, Column],
    layout: SheetLayout,
    context: Context,
) -> pd.DataFrame:
    """`counts` has the series, the time and the file's row of each count. Where an input changes
    in a step, a further row without counts has its new value."""
    if not chosen:
        return table
    beside, steps = {}, {}
    for name, column in chosen.items():
        values = pd.Series(_numbers_of(name, column, context)[counts["row"]], counts.index)
        if is_input(name):
            ends = _input_ends(values, column, counts, context)
            beside[name], steps[name] = (
                ends["before"],
                ends["after"][ends["after"] != ends["before"]],
            )
            continue
        if name.startswith(ADDED):
            values = _own_additions(name, values, counts, chosen, layout)
        beside[name] = _once(values, column, counts)
    table = table.merge(pd.DataFrame(beside).reset_index(), how="left", on=["series", "time"])
    if not any(map(len, steps.values())):
        return table
    table = pd.concat([table, pd.DataFrame(steps).reset_index()], ignore_index=True)
    return table.iloc[np.lexsort([table["time"], pd.factorize(table["series"])[0]])].reset_index(
        drop=True
    )


def check_inputs(table: pd.DataFrame, chosen: dict[str, Column], context: Context) -> None:
    for name in filter(is_input, chosen):
        title, values = repr(chosen[name].name), table[name].dropna().sort_values()
        by_time = table.groupby(["series", "time"])[name].count()
        if gaps := (by_time == 0).sum():
            context.remarks.add(
                f"{title} is missing in {gaps} of {len(by_time)} rows, and is linear across gaps."
            )
        inner = values.iloc[1:-1]
        reach = WILD_INPUT * (inner.max() - inner.min())
        for row in values.index[(values < inner.min() - reach) | (values > inner.max() + reach)]:
            if len(inner) >= FEWEST_INPUTS and reach > 0:
                context.doubt(
                    "drivers",
                    f"{title} is {values[row]:g} at time {table['time'][row]:g}, far from "
                    "its other values. If that is a slip, correct it: it can hide an effect.",
                )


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
