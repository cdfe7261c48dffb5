"""A user's file as checked series, with a remark on everything that was taken or left out."""

import datetime
import functools
import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from predprey.reading.believable import in_words, is_believable
from predprey.reading.beside_counts import (
    chosen_columns,
    input_remarks,
    remark_on_unused,
    with_columns,
)
from predprey.reading.cells import Grid, read_grid
from predprey.reading.choices import Choices, Unclear
from predprey.reading.column import MOST_LISTED, Column, listing, pick
from predprey.reading.context import Context
from predprey.reading.counts import even_times, read_counts
from predprey.reading.groups import find_runs
from predprey.reading.joined_columns import with_dates, with_sums
from predprey.reading.layout import Layout, find_layout
from predprey.reading.names import time_unit
from predprey.reading.reshape import upright
from predprey.reading.suggested_flags import refusal
from predprey.reading.summaries import without_summaries
from predprey.reading.table import find_columns
from predprey.reading.trial_columns import holds_trials
from predprey.reading.visits import as_visits, prey_lead
from predprey.reading.vocabulary import METHOD
from predprey.reading.volumes import chosen_volumes, scaled_counts, with_volumes
from predprey.reading.worded_times import with_plain_times
from predprey.series.remarks import Kind, Remark, Remarks

CLEAR_LEAD = 2  # of the prey, which unrelated counts give about one time in fifty
# Flags are tried on about this many cells in all, so that a refusal too comes within seconds.
TRIED_CELLS, MOST_TRIALS = 300_000, 100
COLUMN_COST = 200  # cells, whose reading takes as long as judging one column


@dataclass(frozen=True)
class Reading:
    table: pd.DataFrame  # series, time, a column for each role, and any that stand beside them
    names: dict[str, str]  # the file's name for the time and for each role
    origin: datetime.datetime | None  # of the times, if the file gives dates
    remarks: list[Remark]
    titles: dict[str, str] = field(default_factory=dict)  # names with units from a row of their own

    @property
    def roles(self) -> list[str]:
        return [name for name in self.table.columns[2:] if name in self.names]


def as_shown(table: pd.DataFrame) -> pd.DataFrame:
    """Without the column of runs, where there is only one."""
    return table if table["series"].nunique() > 1 else table.drop(columns="series")


def _taken(reading: Reading, layout: Layout, groups: list[Column], choices: Choices) -> str:
    names, first = reading.names, layout.tracks[0]
    time = repr(names["time"]) if first.time else f"{choices.row_interval:g} for each row"
    if first.time and first.time.parts:
        time = " with ".join(repr(part.name) for part in first.time.parts)
    parts = [", ".join([f"The time is {time}", *(f"{x} is {names[x]!r}" for x in reading.roles)])]
    if layout.species:
        counts = listing([x.counts for x in layout.tracks if x.role == first.role])
        parts.append(f"{layout.species.name!r} names the species, and their counts are {counts}")
    by = [repr(column.name) for column in groups] + ["the columns' names"] * bool(first.run)
    if (runs := reading.table["series"].nunique()) > 1:
        parts.append(f"{runs} runs are told apart by {' and '.join(by or ['their times'])}")
    return "; ".join(parts if runs > 1 else [*parts, "there is one run"])


def _time_remarks(reading: Reading, layout: Layout) -> Iterator[Remark]:
    times, tracks = reading.table["time"], layout.tracks
    unit = "days" if reading.origin else time_unit(reading.titles["time"])
    in_unit = f"in {unit}" if unit else "in a unit that the file does not name"
    yield Remark(f"The time runs from {times.min():.10g} to {times.max():.10g}, {in_unit}.")
    places = {x.counts.name: x.time.number for x in tracks if x.time}
    if len({x.time.number for x in tracks if x.time}) > 1:
        yield Remark(
            ", ".join(f"{x!r} has its times in column {i}" for x, i in places.items()) + "."
        )


def _count_remarks(table: pd.DataFrame, names: dict[str, str], layout: Layout) -> Iterator[Remark]:
    counts = table.drop_duplicates(["series", "time"]).iloc[:, 2:]
    if missing := counts.isna().sum().sum():
        yield Remark(f"{missing} of {counts.size} values are missing. Each loses only itself.")
    lead = prey_lead(table) if {"prey", "predator"} <= names.keys() else 0
    roles = layout.roles
    # In a plain file the order stands unless the counts deny it. In another, they must confirm it.
    if roles.both_orders and lead < (-CLEAR_LEAD if roles.is_plain else CLEAR_LEAD / 2):
        how = "peaks after" if lead < 0 else "does not clearly peak before"
        raise Unclear(
            f"it is not clear which species is the prey. {names['prey']!r} comes first in the "
            f"file, but {how} {names['predator']!r}.",
            roles.both_orders,
        )
    if roles.remark:
        yield roles.remark
    if lead < 0:
        yield Remark(
            f"the predator {names['predator']!r} peaks before its prey {names['prey']!r}. "
            "If they are the wrong way round, set them with --prey and --predator.",
            Kind.WARNING,
        )


def _unit_remarks(layout: Layout) -> Iterator[Remark]:
    """From the columns' names, or from a column of units."""
    units: dict[str, set[str]] = {}
    columns = [x for x in layout.left if x.has_only({"unit"})]
    for track in layout.tracks:
        own = units.setdefault(track.name, set())
        own.update(re.findall(r"[(\[].*(?:[/^]|per ).*", track.counts.title)[:1])
        for column in columns:
            own.update(column.part(track.rows).labels)
    for name in (x for x, own in units.items() if len(own) > 1):
        listed = ", ".join(map(repr, sorted(units[name])[:MOST_LISTED]))
        yield Remark(f"{name!r} has several units, {listed}. Convert it to one.", Kind.WARNING)


def _method_remarks(groups: list[Column]) -> Iterator[Remark]:
    for column in (x for x in groups if x.has(METHOD)):
        first, *others = column.labels
        formulas = "".join(f", prey_{label}: q * N" for label in others[:1])
        yield Remark(
            f"{column.name!r} is taken to tell separate cultures apart. If its methods count one "
            "population, fit a model file with a catchability q and a column for each, as in "
            f"`observe: {{prey_{first}: N{formulas}, predator: P}}`.",
            Kind.METHODS,
        )


def _interpret(grid: Grid, context: Context) -> Reading:
    columns, choices, remarks = context.columns, context.choices, context.remarks
    if not (choices.prey or choices.species) and holds_trials(columns):
        raise ValueError(
            "it holds feeding trials, with prey offered and eaten, and no populations through "
            "time. Analyse it with: predprey trials FILE --out DIR"
        )
    columns = with_sums(with_dates(columns, context), context)
    beside = chosen_columns(columns, choices)
    told = list(dict.fromkeys(pick(name, columns, "group") for name in choices.group or ()))
    volumes = chosen_volumes(columns, choices)
    free = [x for x in columns if x not in (*beside.values(), *volumes.values(), *told)]
    if not free:
        raise ValueError("the flags leave no column for the counts. Drop one of them.")
    layout = find_layout(free, told, context)
    tracks = layout.tracks
    counts, origin = read_counts(tracks, context)
    counts["series"], groups = find_runs(counts, told, layout.left, context)
    counts = without_summaries(counts, groups, remarks)
    if choices.row_interval:
        counts["time"] = even_times(counts, grid, choices.row_interval)
    roles = list(dict.fromkeys(track.role for track in tracks))
    table = as_visits(counts, roles, remarks)
    time = tracks[0].time or Column("time")
    names = {"time": time.name} | {track.role: track.name for track in tracks[::-1]}
    titles = {x.role: x.counts.title for x in tracks if x.name == x.counts.name == names[x.role]}
    titles["time"] = "time" if time.title.isdigit() else time.title
    remark_on_unused([column for column in layout.left if column not in groups], remarks)
    remarks += [*_unit_remarks(layout), *_method_remarks(groups)]
    if volumes:
        table = with_volumes(table, counts, volumes, names, context)
    else:
        remarks += scaled_counts(table, roles)
    if choices.dates and origin is None:
        remarks.add("--dates. The times are no dates.", Kind.UNUSED)
    # Rows may be there only for a removal or an input.
    counted = table.dropna(how="all", subset=roles) if beside else table
    remarks += _count_remarks(counted[["series", "time", *roles]], names, layout)
    table = with_columns(table, counts, beside, context)
    remarks += input_remarks(table, beside)
    reading = Reading(table, names, origin, [], titles)
    further = "".join(f"; {name} is {column.name!r}" for name, column in beside.items())
    for name, source in volumes.items():
        shown = repr(source.name) if isinstance(source, Column) else f"{source:g}"
        further += f"; what was sampled{f' for {name}' * bool(name)} is {shown}"
    taken = f"{_taken(reading, layout, groups, choices)}{further}."
    reading.remarks.extend(
        dict.fromkeys([Remark(taken), *_time_remarks(reading, layout), *remarks])
    )
    return reading


def read_file(
    path: str | os.PathLike[str],
    choices: Choices,
    species: Sequence[str] = (),
    check: Callable[[Reading], object] = bool,
) -> Reading:
    """`species` are those of the models in use. A flag is only proposed if the reading that it
    gives passes `check`, which raises a ValueError if the models cannot use it."""

    @functools.cache
    def table_in(sheet: str | None) -> tuple[Grid, list[Column], Remarks]:
        remarks = Remarks()
        grid = upright(read_grid(Path(path), sheet, remarks), remarks)
        return grid, with_plain_times(find_columns(grid, remarks), remarks), remarks

    def read(choices: Choices) -> Reading:
        grid, columns, remarks = table_in(choices.sheet)
        return _interpret(
            grid, Context(choices, grid.separator, columns, Remarks(remarks), species)
        )

    def trial(changed: Choices, is_guess: bool) -> str:
        check(reading := read(changed))
        counts = reading.table[["series", "time", *reading.roles]]
        is_order_guessed = (changed.prey, changed.predator) != (choices.prey, choices.predator)
        if is_guess and not is_believable(counts, is_order_guessed):
            return ""
        return in_words(counts, reading.names)

    try:
        return read(choices)
    except ValueError as error:
        where, columns = str(path), list[Column]()
        if table_in.cache_info().currsize:
            grid, columns, _ = table_in(choices.sheet)
            where += grid.how
        if not isinstance(error, Unclear):
            raise ValueError(f"{where}: {error}") from None
        cells = sum(len(x.rows) + COLUMN_COST for x in columns)
        trials = min(TRIED_CELLS // max(cells, 1), MOST_TRIALS)
        raise refusal(where, error, choices, trial, trials, columns) from None
