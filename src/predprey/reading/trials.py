"""A user's table as checked feeding trials, with a remark on everything that was taken or left."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.reading.cells import clean, read_grid
from predprey.reading.choices import Answer, TableChoices, Unclear
from predprey.reading.column import Column, listing, pick, reference
from predprey.reading.context import AnyContext, TableContext
from predprey.reading.excerpt import MOST_ROWS, Excerpt
from predprey.reading.pasted_trials import without_copies
from predprey.reading.selection import rows_meeting, selected
from predprey.reading.suggested_flags import refusal
from predprey.reading.table import find_columns, rows_in_words
from predprey.reading.trial_checks import MOST_PREY, check_trials
from predprey.reading.trial_columns import (
    candidates,
    is_per_predator,
    is_share,
    other_meaning,
    says_offered,
)
from predprey.reading.trial_doubts import (
    TWO_PREY,
    check_controls,
    check_offered,
    check_one_prey,
    check_treatments,
)
from predprey.reading.trial_rows import check_noted_rows, check_one_duration, check_summary_rows
from predprey.reading.units import check_one_unit_of_time
from predprey.reading.values import any_reading, without_codes
from predprey.series.remarks import Kind, Remark, Remarks
from predprey.series.trials import MOST_TRIALS, Trials

MEANINGS = {
    "offered": "the prey offered",
    "eaten": "the prey eaten",
    "left": "the prey left",
    "predators": "the number of predators",
    "duration": "the trial's duration",
}
Source = Column | float
Table = tuple[str, list[Column], Remarks]  # a file's separator, its columns, and remarks on them


@dataclass(frozen=True, kw_only=True)
class TrialChoices(TableChoices):
    """Columns by their names or numbers. The predators and the duration may be numbers."""

    offered: str | None = None
    eaten: str | None = None
    left: str | None = None
    predators: str | None = None
    duration: str | None = None
    replaced: bool = False
    controls: str | None = None  # a condition that the trials without predators meet
    by_run: Sequence[str] | None = None


class TrialReading(NamedTuple):
    trials: Trials
    remarks: list[Remark]
    excerpt: Excerpt


def _given(role: str, name: str, columns: list[Column]) -> Source:
    is_number = not math.isnan(value := any_reading(name)) and name not in [x.name for x in columns]
    if role in ("predators", "duration") and is_number:
        if not 0 < value < math.inf:
            raise ValueError(f"--{role} must be a column, or a number above 0, not {name}.")
        return value
    return pick(name, columns, role)


def _ask(role: str, columns: Sequence[Column]) -> ValueError:
    hint = {
        "eaten": ", or the prey left with --left COLUMN. Count what all predators ate together",
        "offered": "",
    }.get(role, ", or a number for all trials")
    return ValueError(
        f"it is not clear which column has {MEANINGS[role]}, among {listing(columns)}. Name it "
        f"with --{role} COLUMN{hint}."
    )


def _sources(columns: list[Column], told: list[Column], choices: TrialChoices) -> dict[str, Source]:
    named = {role: name for role in MEANINGS if (name := getattr(choices, role))}
    sources = {role: _given(role, name, columns) for role, name in named.items()}
    taken = [x for x in sources.values() if isinstance(x, Column)]
    if len({*taken, *told}) < len(taken) + len(told):
        raise ValueError("two flags name the same column. Give each its own.")
    free = [x for x in columns if x not in (*taken, *told)]
    by_name = candidates(free)
    offers = [x for x in by_name["offered"] if says_offered(x)]
    if len(offers) > 1 and len(by_name["eaten"] or by_name["left"]) > 1:
        raise ValueError(
            f"{listing(offers)} seem to be two prey. {TWO_PREY} If the other is 0 in some trials, "
            "keep those with --where, and name the columns with --offered and --eaten."
        )
    for role, found in by_name.items():
        is_settled = role in sources or (
            role in ("eaten", "left") and named.keys() & {"eaten", "left"}
        )
        if found and not is_settled:
            if len(found) > 1:
                raise _ask(role, found)
            if other := other_meaning(role, found[0]):
                raise ValueError(
                    f"{found[0].name!r} may be {MEANINGS[role]}, or {other}. Give --{role} with "
                    "that column if it is the first, and otherwise with a number for all trials."
                )
            sources[role] = found[0]
    numeric = [x for x in free if x not in sources.values() and x.holds_values]
    if "offered" not in sources:
        raise _ask("offered", numeric or columns)
    if not sources.keys() & {"eaten", "left"}:
        raise _ask("eaten", numeric or columns)
    return sources


def _numbers(role: str, source: Source, context: AnyContext, rows: int) -> np.ndarray:
    if not isinstance(source, Column):
        return np.full(rows, source)
    values = without_codes(context.numbers(source))
    least = (
        -MOST_PREY if role == "eaten" else 0
    )  # `check_trials` knows whether the prey can multiply
    for i in np.flatnonzero((values < least) | (values > MOST_PREY))[:1]:
        fault = "is negative" if values[i] < 0 else f"is over {MOST_PREY:,.0f}"
        raise ValueError(f"{source.cell(i)} {fault}. Correct it, or leave it empty.")
    return values


def _with_eaten(
    table: pd.DataFrame, sources: Mapping[str, Source], is_replaced: bool, context: AnyContext
) -> pd.DataFrame:
    if "left" not in table:
        return table
    gone = table["offered"] - table["left"]
    if "eaten" not in table:
        if is_replaced:
            raise ValueError(
                "the prey left do not say how many were eaten, if those were replaced. Give "
                "--eaten COLUMN."
            )
        return table.assign(eaten=gone)
    is_off, eaten, left = (gone - table["eaten"]).abs() > 1e-9, sources["eaten"], sources["left"]
    if is_off.any() and not is_replaced and isinstance(eaten, Column) and isinstance(left, Column):
        names = [reference(column, context.columns) for column in (eaten, left)]
        context.doubt(
            "left",
            "the prey eaten and left do not add up to those offered in "
            f"{rows_in_words(table.index[is_off])}. As it stands, only those eaten are used.",
            Answer({"eaten": None, "left": names[1]}, "all that are gone were eaten"),
            as_it_looks={"eaten": names[0], "left": None},
        )
    return table.drop(columns="left")


def _on_controls(table: pd.DataFrame) -> Iterator[Remark]:
    if len(controls := table[(table["predators"] == 0) & (table["offered"] > 0)]):
        lost, offered = controls["eaten"].sum(), controls["offered"].sum()
        finding = "No prey vanished in them."
        if lost > 0:
            finding = f"{lost:g} of their {offered:g} prey vanished, and the fits allow for that."
        elif controls["eaten"].any():
            finding = (
                f"Their {offered:g} prey became {offered - lost:g}, and the fits allow for growth."
            )
        where = rows_in_words(controls.index)
        yield Remark(f"Trials with no predator are controls: {where}. {finding}")
    if len(empty := table[(table["offered"] == 0) & (table["predators"] > 0)]):
        yield Remark(
            f"Trials with no prey say nothing, and are not fitted: {rows_in_words(empty.index)}."
        )


def _taken(
    sources: Mapping[str, Source], told: list[Column], others: list[Column]
) -> Iterator[Remark]:
    shown = {
        role: repr(x.name) if isinstance(x, Column) else f"{x:g}" for role, x in sources.items()
    }
    parts = [f"{MEANINGS[role]}: {shown[role]}" for role in MEANINGS if role in shown]
    parts += [f"the treatment: {listing(told)}"] if told else []
    yield Remark(f"Taken as {'; '.join(parts)}.")
    if "duration" not in sources:
        yield Remark("No duration is given, so the unit of time is one trial. --duration sets it.")
    if "predators" not in sources:
        yield Remark("No number of predators is given, so each trial has one. --predators sets it.")
    if others:
        is_varied = any(1 < len(x.labels) <= len(x.rows) / 3 for x in others)
        pooling = " The estimates are averages over them. --group keeps treatments apart."
        yield Remark(f"Columns not used: {listing(others)}.{pooling if is_varied else ''}")


def _treatments(columns: list[Column], sources: Mapping[str, Source]) -> list[Column]:
    free = [x for x in columns if x not in sources.values() and len(x.labels) > 1]
    found = [x for x in free if "treatment" in x.words] or [
        x for x in free if x.names_run or not x.holds_values
    ]
    if len(found) != 1:
        raise ValueError(
            f"--by-run needs the column of the treatments. Name one of {listing(free or columns)} "
            "with --group."
        )
    return found


def _rows(
    sources: Mapping[str, Source], told: list[Column], choices: TrialChoices, context: AnyContext
) -> pd.DataFrame:
    """Every row of the file by its number, with the prey `eaten` and the `run`."""
    lines = context.columns[0].rows
    every = {"predators": 1.0, "duration": 1.0, **sources}
    table = pd.DataFrame({x: _numbers(x, y, context, len(lines)) for x, y in every.items()}, lines)
    if choices.controls:
        table["predators"] = table["predators"].mask(
            rows_meeting(choices.controls, context, "controls"), 0
        )
    has_predators = table["predators"] != 0  # a control without a treatment serves all
    for cell in (x for column in told for x in column.cells if not x.text and has_predators[x.row]):
        raise ValueError(f"row {cell.row} has no treatment in {cell.column!r}. Fill it in.")
    labels = [" ".join(x.texts[i] for x in told) for i in range(len(lines))]
    return _with_eaten(table, sources, choices.replaced, context).assign(run=labels)


def _interpret(choices: TrialChoices, context: AnyContext) -> TrialReading:
    columns, remarks = context.columns, context.remarks
    told = [*dict.fromkeys(pick(name, columns, "group") for name in choices.group or ())]
    sources = _sources(columns, told, choices)
    told = told or (_treatments(columns, sources) if choices.by_run else [])
    others = [x for x in columns if x not in (*sources.values(), *told)]
    remarks[:0] = _taken(sources, told, others)
    for column in (x for x in sources.values() if isinstance(x, Column) and is_share(x)):
        raise ValueError(
            f"{column.name!r} is named as a share. Give the number of prey in each trial, or "
            "rename the column if it holds that already."
        )
    check_summary_rows(others, context)
    table = _rows(sources, told, choices, context)
    if "duration" not in sources:
        check_one_duration(others, context)
    check_one_prey(table, others, context)
    check_one_unit_of_time(others, context)
    if isinstance(offered := sources["offered"], Column) and not (
        choices.offered or choices.replaced
    ):
        check_offered(table, offered, others, context)
    check_controls(table, [*told, *others], context)
    check_noted_rows(table, others, context)
    if (is_partial := table.isna().any(axis=1)).any():
        remarks.add(
            f"trials that lack a value: {rows_in_words(table.index[is_partial])}.", Kind.LEFT_OUT
        )
    check_trials(table := table[~is_partial], choices.replaced)
    usable = table[(table["offered"] > 0) & (table["duration"] > 0)]
    if len(usable) > MOST_TRIALS:
        raise ValueError(
            f"it has {len(usable):,} trials, over the limit of {MOST_TRIALS:,}. Split it."
        )
    fitted = without_copies(usable, context)
    remarks += _on_controls(table.drop(usable.index.difference(fitted.index)))
    blanks = {role: MEANINGS[role] for role in ("predators", "duration") if role not in sources}
    check_treatments(fitted, others, blanks, context)
    if is_per_predator(sources.get("eaten")) and not fitted["predators"].isin([0, 1]).all():
        raise ValueError(
            "the name of the column of prey eaten says that it is per predator. Give what all "
            "predators of a trial ate together, or rename the column if it holds that already."
        )
    duration = sources.get("duration")
    time = (
        duration.title
        if isinstance(duration, Column)
        else "time"
        if duration
        else "duration (trial)"
    )
    numbers = fitted[["offered", "predators", "duration", "eaten"]].round(9)
    trials = Trials(
        numbers["offered"].tolist(),
        numbers["predators"].tolist(),
        numbers["duration"].tolist(),
        numbers["eaten"].tolist(),
        fitted["run"].tolist(),
        choices.replaced,
        names=[time, "prey", "predator"],
        rows=fitted.index.tolist(),
    )
    counted = ["offered", "predators", "duration", "eaten"]
    shown = table[[*counted, "run"] if told else counted].head(MOST_ROWS)
    rows = [[x if isinstance(x, str) else f"{x:.10g}" for x in row] for row in shown.itertuples()]
    caption = f"The {'first ' if len(table) > MOST_ROWS else ''}{len(rows)} trials as read."
    return TrialReading(trials, remarks, Excerpt(caption, ["row", *shown], rows))


def _in_words(trials: Trials) -> str:
    parts = [f"{np.count_nonzero(~trials.is_control)} trials"]
    if trials.is_control.any():
        parts.append(f"{np.count_nonzero(trials.is_control)} controls")
    treatments = f" in {len(trials.labels)} treatments" if len(trials.labels) > 1 else ""
    return f"{' and '.join(parts)}{treatments}, with up to {max(trials.offered, default=0):g} prey"


def _read(
    name: str, table_in: Callable[[str | None], Table], choices: TrialChoices
) -> TrialReading:
    """`table_in` takes the name of a sheet."""
    columns = list[Column]()

    def read(choices: TrialChoices) -> TrialReading:
        separator, columns[:], remarks = table_in(choices.sheet)
        context = TableContext(choices, separator, [*columns], Remarks(remarks))
        return _interpret(choices, selected(context))

    try:
        return read(choices)
    except Unclear as question:
        raise refusal(
            name, question, choices, lambda x, _: _in_words(read(x).trials), [*columns]
        ) from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def read_trials(path: str | os.PathLike[str], choices: TrialChoices) -> TrialReading:
    @cache
    def table_in(sheet: str | None) -> Table:
        grid = read_grid(Path(path), sheet, remarks := Remarks())
        return grid.separator, find_columns(grid, remarks), remarks

    return _read(str(path), table_in, choices)


def trials_in_table(table: pd.DataFrame, choices: TrialChoices) -> TrialReading:
    """Its rows count from 1."""
    columns = []
    for i, (name, values) in enumerate(table.items(), 1):
        texts = ["" if pd.isna(x) else clean(x) for x in values.tolist()]
        columns.append(Column(str(name), texts, range(1, len(table) + 1), i))
    if not (columns := [x for x in columns if x.labels]):
        raise ValueError("The table is empty. It needs a row for each trial.")
    return _read("The table", lambda _: (",", columns, Remarks()), choices)
