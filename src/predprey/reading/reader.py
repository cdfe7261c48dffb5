"""A user's file as checked series, with a remark on everything that was taken or left out."""

import datetime
import functools
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from predprey.reading.believable import in_words, is_believable
from predprey.reading.beside_counts import check_inputs, chosen_columns, with_columns
from predprey.reading.cells import Grid, read_grid
from predprey.reading.choices import Choices, Unclear
from predprey.reading.column import Column, listing, pick
from predprey.reading.context import Context
from predprey.reading.counts import even_times, read_counts
from predprey.reading.dilutions import holds_dilutions
from predprey.reading.groups import find_runs
from predprey.reading.joined_columns import with_dates, with_sums
from predprey.reading.layout import SheetLayout, find_layout
from predprey.reading.names import names_of_column, time_unit
from predprey.reading.pasted_counts import (
    check_copied_stretches,
    check_different_runs,
    without_copied_counts,
    without_pasted_rows,
)
from predprey.reading.reshape import upright
from predprey.reading.selection import selected
from predprey.reading.stages import check_stages, chosen_stages, summed
from predprey.reading.suggested_flags import refusal
from predprey.reading.summaries import without_summaries
from predprey.reading.suspect_counts import (
    check_lows,
    check_roles,
    check_swapped_rows,
    check_totals,
)
from predprey.reading.table import find_columns
from predprey.reading.trial_columns import holds_trials
from predprey.reading.units import holds_units, in_one_unit
from predprey.reading.unused_columns import check_unused
from predprey.reading.visits import as_visits
from predprey.reading.volumes import chosen_volumes, scaled_counts, with_volumes
from predprey.reading.worded_times import with_plain_times
from predprey.series.detection import GivenLimit, Limit, by_column, limit_of_columns
from predprey.series.experiment import SAMPLED
from predprey.series.remarks import Kind, Remark, Remarks


def _limit_of(given: GivenLimit, names: dict[str, str], species: Sequence[str]) -> Limit:
    """`names` are the file's, by role, and `species` the models'."""
    columns = [names_of_column(role, name) for role, name in names.items()]
    if len(species) == len(columns):
        columns = [[*own, name] for own, name in zip(columns, species, strict=True)]
    return limit_of_columns(given, columns)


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

    @property
    def densities(self) -> pd.DataFrame:
        """The series, the time and each role, per unit of what was sampled."""
        table = self.table
        divided = {role: table[role] / table.get(SAMPLED + role, 1) for role in self.roles}
        return table[["series", "time"]].assign(**divided)

    def limit(self, given: GivenLimit, species: Sequence[str] = ()) -> Limit:
        """The detection limit of its roles, which the models' `species` may name too."""
        return _limit_of(given, {role: self.names[role] for role in self.roles}, species)


def as_shown(table: pd.DataFrame) -> pd.DataFrame:
    """Without the column of runs, where there is only one."""
    return table if table["series"].nunique() > 1 else table.drop(columns="series")


def _taken(reading: Reading, layout: SheetLayout, groups: list[Column], choices: Choices) -> str:
    names, first = reading.names, layout.tracks[0]
    time = repr(names["time"]) if first.time else f"{choices.row_interval:g} for each row"
    if first.time and first.time.parts:
        time = " with ".join(repr(part.name) for part in first.time.parts)
    parts = [", ".join([f"The time is {time}", *(f"{x} is {names[x]!r}" for x in reading.roles)])]
    if layout.species:
        counts = listing([x.counts for x in layout.tracks if x.role == first.role])
        parts.append(f"{layout.species.name!r} names the species, and their counts are {counts}")
    by = [repr(column.name) for column in groups] + (["the columns' names"] if first.run else [])
    if (runs := reading.table["series"].nunique()) > 1:
        parts.append(f"{runs} runs are told apart by {' and '.join(by or ['their times'])}")
    return "; ".join(parts if runs > 1 else [*parts, "there is one run"])


def _time_remarks(reading: Reading, layout: SheetLayout) -> Iterator[Remark]:
    times, tracks = reading.table["time"], layout.tracks
    unit = "days" if reading.origin else time_unit(reading.titles["time"])
    in_unit = f"in {unit}" if unit else "in a unit that the file does not name"
    yield Remark(f"The time runs from {times.min():.10g} to {times.max():.10g}, {in_unit}.")
    places = {x.counts.name: x.time.number for x in tracks if x.time}
    if len({x.time.number for x in tracks if x.time}) > 1:
        yield Remark(
            ", ".join(f"{x!r} has its times in column {i}" for x, i in places.items()) + "."
        )


def _missing_remarks(table: pd.DataFrame, roles: list[str]) -> Iterator[Remark]:
    counts = table.drop_duplicates(["series", "time"])[roles]
    if missing := counts.isna().sum().sum():
        yield Remark(f"{missing} of {counts.size} values are missing. Each loses only itself.")


def _counts_by_run(
    counts: pd.DataFrame,
    told: list[Column],
    stages: list[Column],
    layout: SheetLayout,
    context: Context,
) -> tuple[pd.DataFrame, list[Column]]:
    """With a `series` for each count, and the columns that gave it."""
    counts = without_pasted_rows(counts, context)
    check_stages(counts, layout.left, context)
    counts = in_one_unit(counts, layout, context)
    if stages:
        counts = summed(counts, stages, [*told, *layout.left], context)
    labels = [
        column for column in layout.left if not (holds_units(column) or holds_dilutions(column))
    ]
    counts["series"], groups = find_runs(counts, told, labels, context)
    return without_summaries(counts, groups, context), groups


def _interpret(grid: Grid, context: Context) -> Reading:
    columns, choices, remarks = context.columns, context.choices, context.remarks
    if not (choices.prey or choices.species) and holds_trials(columns):
        raise ValueError(
            "it holds feeding trials, with prey offered and eaten, and no populations through "
            "time. Analyse it with: predprey trials FILE --out DIR"
        )
    columns = with_sums(with_dates(columns, context), context)
    beside, volumes = chosen_columns(columns, choices), chosen_volumes(columns, choices)
    told = list(dict.fromkeys(pick(name, columns, "group") for name in choices.group or ()))
    stages = chosen_stages(columns, context)
    free = [x for x in columns if x not in (*beside.values(), *volumes.sources, *told, *stages)]
    if not free:
        raise ValueError("the flags leave no column for the counts. Drop one of them.")

    layout = find_layout(free, told, context)
    tracks, time = layout.tracks, layout.tracks[0].time or Column("time")
    species = {track.role: track.name for track in tracks}
    roles, limit = [*species], _limit_of(choices.detection_limit, species, context.species)
    limits = dict(zip(roles, by_column(limit, len(roles)).tolist(), strict=True))
    counts, origin = read_counts(tracks, limits, context)
    counts, groups = _counts_by_run(counts, told, stages, layout, context)
    if choices.row_interval:
        counts["time"] = even_times(counts, grid, choices.row_interval)
    if choices.dates and origin is None:
        remarks.add("--dates. The times are no dates.", Kind.UNUSED)
    check_unused([x for x in layout.left if x not in groups], counts, layout, volumes, context)

    counts = without_copied_counts(counts, context)
    table = as_visits(counts, roles, context)
    check_copied_stretches(table, roles, context)
    names = {"time": time.name} | species
    titles = {x.role: x.counts.title for x in tracks if x.name == x.counts.name == names[x.role]}
    titles["time"] = "time" if time.title.isdigit() else time.title
    if volumes.sources:
        table = with_volumes(table, counts, volumes, names, context)
    else:
        remarks += scaled_counts(table, roles)
    # Rows may be there only for a removal or an input.
    remarks += _missing_remarks(table.dropna(how="all", subset=roles) if beside else table, roles)
    check_different_runs(counts, context)
    reading = Reading(
        with_columns(table, counts, beside, layout, context), names, origin, [], titles
    )
    check_inputs(reading.table, beside, context)
    check_lows(reading.table, names, limits, context)
    check_totals(reading.densities, names | titles, context)
    check_swapped_rows(reading.densities, context)
    check_roles(reading.densities, layout, context)

    further = [f"{name} is {column.name!r}" for name, column in beside.items()]
    taken = "; ".join([_taken(reading, layout, groups, choices), *further, *volumes.in_words()])
    reading.remarks.extend(
        dict.fromkeys([Remark(f"{taken}."), *_time_remarks(reading, layout), *remarks])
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
        context = Context(choices, grid.separator, columns, Remarks(remarks), species)
        return _interpret(grid, selected(context))

    def trial(changed: Choices, is_guess: bool) -> str:
        check(reading := read(changed))
        counts = reading.densities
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
        raise refusal(where, error, choices, trial, columns) from None
