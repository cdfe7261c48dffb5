"""A user's file as checked series, with a remark on everything that was assumed or left out."""

import datetime
import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from predprey.series.beside_counts import (
    chosen_columns,
    input_remarks,
    unused_remarks,
    with_columns,
)
from predprey.series.cells import Grid, read_grid
from predprey.series.groups import find_groups
from predprey.series.names import pick
from predprey.series.roles import Choices, Track, find_tracks
from predprey.series.table import Column, find_columns
from predprey.series.values import (
    MISSING_CODES,
    decimal_marks,
    is_date,
    is_missing,
    to_dates,
    to_numbers,
)

DECIMAL_MARKS = {"point": ".", "comma": ","}
DATE_ORDERS = ("day-first", "month-first")
_COMPACT_DATE = re.compile(r"((?:1[89]|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
SAME_VISIT = 0.25  # of the usual interval: two species' times that differ by less are one


@dataclass(frozen=True)
class Reading:
    table: pd.DataFrame  # series, time, a column for each role, and any removal and inputs
    names: dict[str, str]  # the file's name for the time and for each role
    origin: datetime.datetime | None  # of the times, if the file gives dates
    remarks: list[str]
    titles: dict[str, str] = field(default_factory=dict)  # names with units from a row of their own

    @property
    def roles(self) -> list[str]:
        return [name for name in self.table.columns[2:] if name in self.names]


def _may_group_by_dots(column: Column) -> bool:
    """As in 850, 1.234, 990."""
    dotted = [x for x in column.labels if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", x)]
    whole = [x for x in column.labels if re.fullmatch(r"\d{1,3}", x)]
    return bool(dotted and whole) and len(dotted + whole) == len(column.labels)


def _marks(grid: Grid, columns: list[Column], choices: Choices) -> set[str]:
    if choices.decimal or not grid.separator:
        return {DECIMAL_MARKS[choices.decimal or "point"]}
    labels = [label for column in columns if column.holds_values for label in column.labels]
    # 1.234 is a fraction, except in the files of countries that write decimal commas.
    is_plain = grid.separator != ";" and not any("," in label for label in labels)
    if grid.separator != "," and any(map(_may_group_by_dots, columns)):
        is_plain = False
    return decimal_marks(labels) or ({"."} if is_plain else set())


def _run_labels(groups: list[Column], rows: int, remarks: list[str]) -> np.ndarray:
    parts = []
    for column in groups:
        # Only the first spelling counts, so that "Tank A" and "tank a" are one run.
        spellings = {label.casefold(): label for label in reversed(column.labels)}
        labels = pd.Series([spellings.get(x.text.casefold(), x.text or None) for x in column.cells])
        if pd.isna(labels[0]):
            raise ValueError(f"{column.cells[0]} names no run. Fill it in.")
        if empty := labels.isna().sum():
            remarks.append(f"{empty} empty cells of {column.name!r} took the run above them.")
        parts.append(labels.ffill())
    return np.array([" ".join(part[i] for part in parts) for i in range(rows)], dtype=object)


def _counts(
    track: Track, marks: set[str], choices: Choices, remarks: list[str]
) -> tuple[pd.DataFrame, bool]:
    """The track's rows, and whether its times are dates."""
    cells = [track.counts.cells[i] for i in track.rows]
    counts = np.array(to_numbers(cells, marks, bool(choices.decimal)))
    if coded := np.isin(counts, MISSING_CODES).sum():
        remarks.append(f"{coded} values of -999 or -9999 in {track.name!r} count as missing.")
        counts[np.isin(counts, MISSING_CODES)] = math.nan
    for i in np.flatnonzero(counts < 0)[:1]:
        raise ValueError(f"{cells[i]} is negative. Correct it, or leave it empty if it is missing.")
    if len(distinct := np.unique(counts[~np.isnan(counts)])) == 1:
        raise ValueError(
            f"{track.name!r} is {distinct[0]:g} in all of rows {cells[0].row} to {cells[-1].row}, "
            "and a constant column has no dynamics. Name the right one with --prey or --predator."
        )
    stamps = [track.time.cells[i] for i in track.rows]
    is_timed = np.array([not is_missing(stamp.text) for stamp in stamps])
    for i in np.flatnonzero(~is_timed & ~np.isnan(counts))[:1]:
        raise ValueError(f"{cells[i]} has no time. Fill that in, or remove the row.")
    stamps = [stamp for stamp, has in zip(stamps, is_timed, strict=True) if has]
    if all(_COMPACT_DATE.fullmatch(stamp.text) for stamp in stamps):
        stamps = [x._replace(text=_COMPACT_DATE.sub(r"\1-\2-\3", x.text)) for x in stamps]
    has_dates = 2 * sum(is_date(stamp.text) for stamp in stamps) > len(stamps)
    times = (
        to_dates(stamps, choices.dates)
        if has_dates
        else to_numbers(stamps, marks, bool(choices.decimal))
    )
    rows = {"time": times, "count": counts[is_timed], "row": np.array(track.rows)[is_timed]}
    return pd.DataFrame(rows).assign(role=track.role, line=[x.row for x in stamps]), has_dates


def _check_order(counts: pd.DataFrame, remarks: list[str]) -> None:
    """Times that run through the same values again belong to another run."""
    for _, own in counts.groupby(["series", "role"], sort=False):
        stretches = [x for _, x in own.groupby((own["time"].diff() < 0).cumsum())]
        if len(stretches) > 1 and min(map(len, stretches)) >= 4:
            first, second = stretches[:2]
            if second["time"].isin(first["time"]).mean() > 0.5:
                raise ValueError(
                    f"the time starts again in row {second['line'].iloc[0]}, as if the file held "
                    "several runs. Name the column that tells them apart with --group, or add one."
                )
    is_early = counts.groupby(["series", "role"])["time"].transform(lambda x: x < x.cummax())
    for line in counts.loc[is_early.astype(bool), "line"][:1]:
        remarks.append(
            f"Rows were sorted by time: row {line} is the first out of order. Check it, if "
            "the file was meant to be in order."
        )


def _join_visits(counts: pd.DataFrame, remarks: list[str]) -> None:
    """Where each species has its own time column, rows whose times nearly agree are one visit."""
    visits = counts.groupby(["series", "row"])["time"]
    gaps = visits.transform("max") - visits.transform("min")
    steps = counts.sort_values("time").groupby(["series", "role"])["time"].diff()
    if 0 < gaps.max() < SAME_VISIT * steps.median():
        counts["time"] = visits.transform("mean")
        remarks.append(
            f"The species' times differ by at most {gaps.max():g} in a row. Their mean is used."
        )


def _widen(counts: pd.DataFrame, roles: list[str], remarks: list[str]) -> pd.DataFrame:
    """A count that repeats a time gets a further row."""
    keys = ["series", "time", "role"]
    seen = counts.dropna(subset="count")
    if repeats := seen.duplicated(keys).sum():
        remarks.append(
            f"{repeats} counts repeat a time, and are taken as further counts of the same "
            "population. If they belong to separate runs, name the column that says so with "
            "--group."
        )
    if repeats >= len(seen) / 4 and repeats == seen.duplicated([*keys, "count"]).sum():
        remarks.append(
            "Warning: every repeated count is an exact copy, as if counting had no error. If the "
            "rows were pasted twice, remove the copies."
        )
    repeat = seen.groupby(keys).cumcount().reindex(counts.index, fill_value=0)
    labels = pd.Categorical(counts["series"], counts.sort_values("row")["series"].unique())
    cells = counts.groupby([labels, "time", repeat, "role"], observed=True)["count"].first()
    table = cells.unstack("role").reindex(columns=roles).droplevel(2).rename_axis(keys[:2])
    return table.rename_axis(columns=None).reset_index().astype({"series": str})


def _lead(table: pd.DataFrame) -> float:
    """Positive where the prey's changes come first: the area that the phase path encloses."""
    area = 0.0
    for _, run in table.groupby("series"):
        logs = np.log(
            run.groupby("time")[["prey", "predator"]].mean().where(lambda x: x > 0).dropna()
        )
        prey, predator = (logs - logs.mean()).to_numpy().T
        area += prey[:-1] @ predator[1:] - predator[:-1] @ prey[1:]
    return area


def _closing_remarks(table: pd.DataFrame, names: dict[str, str]) -> list[str]:
    counts, remarks = table.drop_duplicates(["series", "time"]).iloc[:, 2:], []
    if missing := counts.isna().sum().sum():
        remarks.append(f"{missing} of {counts.size} values are missing. Each loses only itself.")
    if {"prey", "predator"} <= names.keys() and _lead(table) < 0:
        remarks.append(
            f"Warning: the predator {names['predator']!r} peaks before its prey {names['prey']!r}. "
            "If they are the wrong way round, set them with --prey and --predator."
        )
    return remarks


def _read(path: Path, choices: Choices) -> Reading:
    remarks: list[str] = []
    grid = read_grid(path, choices.sheet, remarks)
    columns = find_columns(grid, remarks)
    beside = chosen_columns(columns, choices)
    tracks, left = find_tracks([x for x in columns if x not in beside.values()], choices, remarks)
    groups = [pick(choices.group, columns, "group")] if choices.group else find_groups(tracks, left)
    labels, marks = (
        _run_labels(groups, len(columns[0].cells), remarks),
        _marks(grid, columns, choices),
    )
    parts, has_dates = zip(*(_counts(x, marks, choices, remarks) for x in tracks), strict=True)
    if len(set(has_dates)) > 1:
        raise ValueError("one species has dates and another has plain times. Use the same for all.")
    counts = pd.concat(
        part.assign(series=[f"{label} {track.run}".strip() for label in labels[part["row"]]])
        for part, track in zip(parts, tracks, strict=True)
    ).reset_index(drop=True)
    origin = counts["time"].min() if has_dates[0] else None
    if origin is not None:
        counts["time"] = (counts["time"] - origin) / pd.Timedelta(days=1)
        remarks.append(f"Dates became days since {str(origin).removesuffix(' 00:00:00')}.")
    _check_order(counts, remarks)
    _join_visits(counts, remarks)
    names = {"time": tracks[0].time.name} | {track.role: track.name for track in tracks[::-1]}
    roles = list(dict.fromkeys(track.role for track in tracks))
    table = _widen(counts, roles, remarks)
    summary = ", ".join(f"{role} is {names[role]!r}" for role in ["time", *roles])
    if len({track.time.index for track in tracks}) > 1:
        own = (f"{x.name!r} has its times in column {x.time.index + 1}" for x in tracks)
        remarks.append(f"{', '.join(own)}.")
    if (runs := table["series"].nunique()) > 1:
        by = " and ".join(repr(column.name) for column in groups) or "the columns' names"
        summary += f"; {runs} runs are told apart by {by}"
    summary += "".join(f"; {name} is {column.name!r}" for name, column in beside.items())
    remarks += unused_remarks([column for column in left if column not in groups])
    # Rows may be there only for a removal or an input.
    counted = table.dropna(how="all", subset=roles) if beside else table
    remarks = [f"The {summary}.", *remarks, *_closing_remarks(counted, names)]
    titles = {x.role: x.counts.title for x in tracks if x.name == x.counts.name == names[x.role]}
    table = with_columns(table, counts, beside, marks, choices)
    remarks += input_remarks(table, beside)
    return Reading(table, names, origin, remarks, titles | {"time": tracks[0].time.title})


def read_file(path: str | os.PathLike[str], choices: Choices) -> Reading:
    for name, valid in ("decimal", DECIMAL_MARKS), ("dates", DATE_ORDERS):
        if getattr(choices, name) not in (None, *valid):
            raise ValueError(
                f"{name} must be {' or '.join(valid)}, not {getattr(choices, name)!r}."
            )
    try:
        return _read(Path(path), choices)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
