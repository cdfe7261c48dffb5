"""A user's table as checked feeding trials, with a remark on everything that was taken or left."""

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.reading.cells import clean, read_grid
from predprey.reading.choices import Choices, Unclear
from predprey.reading.column import Column, listing, pick
from predprey.reading.context import Context
from predprey.reading.excerpt import MOST_ROWS, Excerpt
from predprey.reading.pasted_trials import without_copies
from predprey.reading.table import find_columns, rows_in_words
from predprey.reading.trial_columns import candidates, is_per_predator, other_meaning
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
MOST_PREY = 1e9
_CONTROL = re.compile(r"(?i)controls?|ctrl|(no|without)[ _-]pred\w*")
Source = Column | float


class TrialChoices(NamedTuple):
    """Columns by their names or numbers. The predators and the duration may be numbers."""

    named: Mapping[str, str]
    group: Sequence[str] = ()
    is_replaced: bool = False
    needs_runs: bool = False
    sheet: str = ""
    decimal: str = ""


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
    sources = {role: _given(role, name, columns) for role, name in choices.named.items() if name}
    taken = [x for x in sources.values() if isinstance(x, Column)]
    if len({*taken, *told}) < len(taken) + len(told):
        raise ValueError("two flags name the same column. Give each its own.")
    free = [x for x in columns if x not in (*taken, *told)]
    for role, found in candidates(free).items():
        is_settled = role in sources or (
            role in ("eaten", "left") and any(map(choices.named.get, ("eaten", "left")))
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


def _numbers(role: str, source: Source, context: Context, rows: int) -> np.ndarray:
    if not isinstance(source, Column):
        return np.full(rows, source)
    try:
        values = without_codes(context.numbers(source))
    except Unclear as doubt:
        raise ValueError(f"{doubt} Give --decimal point, or --decimal comma.") from None
    least = -MOST_PREY if role == "eaten" else 0  # `_check` knows whether the prey can multiply
    for i in np.flatnonzero((values < least) | (values > MOST_PREY))[:1]:
        fault = "is negative" if values[i] < 0 else f"is over {MOST_PREY:,.0f}"
        raise ValueError(f"{source.cell(i)} {fault}. Correct it, or leave it empty.")
    return values


def _controls_grow(table: pd.DataFrame) -> bool:
    """One control among several is more likely a slip."""
    has_grown = table.loc[table["predators"] == 0, "eaten"] < 0
    return bool(has_grown.any() and has_grown.sum() >= min(len(has_grown), 2))


def _check(table: pd.DataFrame, is_replaced: bool) -> None:
    """Its index has the rows of the file."""
    counted = ["eaten"] if is_replaced else ["offered", "eaten"]
    faults = [
        (
            (table[x] - table[x].round()).abs() > 1e-9,
            f"{{{x}:g}} prey {x}, which is no whole number. Give "
            "each trial's own counts: a mean, a rate or a density has no binomial or Poisson "
            "error.",
        )
        for x in counted
    ]
    more = "{left:g} prey left of {offered:g} offered"
    faults += [
        (
            (table["eaten"] < 0) & (is_replaced or not _controls_grow(table)),
            f"{more if 'left' in table else '{eaten:g} prey eaten, which is negative'}. Correct "
            "that. If the prey multiply, add controls with 0 predators that show it.",
        ),
        (
            (table["offered"] == 0) & (table["eaten"] > 0),
            "{eaten:g} prey eaten where none were offered. Correct that.",
        ),
        (
            (table["eaten"] > table["offered"]) & (not is_replaced),
            "{eaten:g} prey eaten of {offered:g} offered. Correct that, or if eaten prey were "
            "replaced, give --replaced.",
        ),
        (
            (table["duration"] == 0) & ((table["predators"] > 0) | (table["eaten"] != 0)),
            "a duration of 0. Correct it, or remove the row.",
        ),
    ]
    for is_wrong, message in faults:
        if is_wrong.any():
            row = table[is_wrong].iloc[0]
            raise ValueError(f"row {row.name} has {message.format_map(row)}")


def _with_eaten(table: pd.DataFrame, is_replaced: bool, remarks: Remarks) -> pd.DataFrame:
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
    if not is_replaced and (is_off := (gone - table["eaten"]).abs() > 1e-9).any():
        where = rows_in_words(table.index[is_off])
        text = f"the prey eaten and left do not add up to those offered in {where}, so only "
        text += "those eaten are used."
        remarks.warn(text)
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


def _named_controls(columns: list[Column], fitted: pd.Index) -> Iterator[Remark]:
    """The word may as well mean trials with predators and without some treatment."""
    for column in columns:
        rows = [x.row for x in column.cells if _CONTROL.fullmatch(x.text) and x.row in fitted]
        if rows:
            yield Remark(
                f"{column.name!r} marks controls in {rows_in_words(rows)}, and they are fitted as "
                "trials with predators. If they had none, give them 0 in a column 'predators'.",
                Kind.WARNING,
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
        is_varied = any(
            1 < len(x.labels) <= len(x.rows) / 3
            and not {"rep", "replicate", "replication"} & {*x.words}
            for x in others
        )
        cure = (
            " Rows that differ in them are pooled. If one is a treatment, the predators or the "
            "duration, name it with --group, --predators or --duration."
        )
        yield (
            Remark(f"these columns are not used: {listing(others)}.{cure}", Kind.WARNING)
            if is_varied
            else Remark(f"Not used: {listing(others)}.")
        )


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


def _interpret(
    separator: str, columns: list[Column], choices: TrialChoices, remarks: Remarks
) -> TrialReading:
    told = [*dict.fromkeys(pick(name, columns, "group") for name in choices.group)]
    sources = _sources(columns, told, choices)
    told = told or (_treatments(columns, sources) if choices.needs_runs else [])
    remarks[:0] = _taken(sources, told, [x for x in columns if x not in (*sources.values(), *told)])
    lines = columns[0].rows
    context = Context(Choices(decimal=choices.decimal or None), separator, columns, remarks)
    every = {"predators": 1.0, "duration": 1.0, **sources}
    table = pd.DataFrame({x: _numbers(x, y, context, len(lines)) for x, y in every.items()}, lines)
    has_predators = table["predators"] != 0  # a control without a treatment serves all
    for cell in (x for column in told for x in column.cells if not x.text and has_predators[x.row]):
        raise ValueError(f"row {cell.row} has no treatment in {cell.column!r}. Fill it in.")
    labels = [" ".join(x.texts[i] for x in told) for i in range(len(lines))]
    table = _with_eaten(table, choices.is_replaced, remarks).assign(run=labels)
    if (is_partial := table.isna().any(axis=1)).any():
        remarks.add(
            f"trials that lack a value: {rows_in_words(table.index[is_partial])}.", Kind.LEFT_OUT
        )
    _check(table := table[~is_partial], choices.is_replaced)
    usable = table[(table["offered"] > 0) & (table["duration"] > 0)]
    if len(usable) > MOST_TRIALS:
        raise ValueError(
            f"it has {len(usable):,} trials, over the limit of {MOST_TRIALS:,}. Split it."
        )
    fitted = without_copies(usable, columns, remarks)
    remarks += _on_controls(table.drop(usable.index.difference(fitted.index)))
    remarks += _named_controls(columns, fitted.index[fitted["predators"] > 0])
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
    numbers = (fitted[x].round(9).tolist() for x in ("offered", "predators", "duration", "eaten"))
    offered, predators, durations, eaten = numbers
    trials = Trials(
        offered,
        predators,
        durations,
        eaten,
        fitted["run"].tolist(),
        choices.is_replaced,
        names=[time, "prey", "predator"],
        rows=fitted.index.tolist(),
    )
    shown = table[["offered", "predators", "duration", "eaten", *["run"] * bool(told)]].head(
        MOST_ROWS
    )
    rows = [[x if isinstance(x, str) else f"{x:.10g}" for x in row] for row in shown.itertuples()]
    caption = f"The {'first ' * (len(table) > MOST_ROWS)}{len(rows)} trials as read."
    return TrialReading(trials, remarks, Excerpt(caption, ["row", *shown], rows))


def read_trials(path: str | os.PathLike[str], choices: TrialChoices) -> TrialReading:
    remarks = Remarks()
    try:
        grid = read_grid(Path(path), choices.sheet or None, remarks)
        return _interpret(grid.separator, find_columns(grid, remarks), choices, remarks)
    except Unclear as doubt:
        sheets = [repr(x["sheet"]) for x in doubt.changes if "sheet" in x]
        raise ValueError(
            f"{path}: {doubt}" + f" Give --sheet, with one of {', '.join(sheets)}." * bool(sheets)
        ) from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def trials_in_table(table: pd.DataFrame, choices: TrialChoices) -> TrialReading:
    """Its rows count from 1."""

    columns = []
    for i, (name, values) in enumerate(table.items(), 1):
        texts = ["" if pd.isna(x) else clean(x) for x in values.tolist()]
        columns.append(Column(str(name), texts, range(1, len(table) + 1), i))
    if not (columns := [x for x in columns if x.labels]):
        raise ValueError("The table is empty. It needs a row for each trial.")
    return _interpret(",", columns, choices, Remarks())
