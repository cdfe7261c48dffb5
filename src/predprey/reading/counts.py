"""From the cells of each species to its counts and their times."""

import datetime
import math
import re
from itertools import pairwise

import numpy as np
import pandas as pd

from predprey.reading.cells import Grid
from predprey.reading.choices import DECIMAL_MARKS, LOG_BASES, Choices
from predprey.reading.dates import to_dates
from predprey.reading.layout import Track
from predprey.reading.logs import names_log, undo_logs
from predprey.reading.names import has, time_unit
from predprey.reading.table import Column, rows_in_words
from predprey.reading.values import (
    MISSING_CODES,
    Cell,
    StoredNumber,
    is_date,
    is_missing,
    to_numbers,
)
from predprey.series.remarks import Remark

BLANK_SHARE = 0.05  # of the highest value, by which a subtracted blank may overshoot
_COMPACT_DATE = re.compile(r"((?:1[89]|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")


def _may_group_by_dots(column: Column) -> bool:
    """As in 850, 1.234, 990."""
    written = (x for x in column.labels if not isinstance(x, StoredNumber))
    dotted = [x for x in written if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", x)]
    whole = [x for x in column.labels if re.fullmatch(r"\d{1,3}", x)] if dotted else []
    return bool(whole) and len(dotted + whole) == len(column.labels)


def file_marks(grid: Grid, columns: list[Column], choices: Choices) -> set[str]:
    """The decimal marks that the file's numbers are written with."""
    if choices.decimal:
        return {DECIMAL_MARKS[choices.decimal]}
    values = [column for column in columns if column.holds_values]
    if marks := set[str]().union(*(column.marks for column in values)):
        return marks
    # 1.234 is a fraction, except in the files of countries that write decimal commas.
    is_plain = grid.separator != ";" and not any("," in x for own in values for x in own.labels)
    if grid.separator != "," and any(map(_may_group_by_dots, columns)):
        is_plain = False
    return {"."} if is_plain else set()


def _values(track: Track, marks: set[str], choices: Choices, remarks: list[Remark]) -> np.ndarray:
    cells = [track.counts.cells[i] for i in track.rows]
    counts = np.array(to_numbers(cells, marks, bool(choices.decimal)))
    if len(coded := np.flatnonzero(np.isin(counts, MISSING_CODES))):
        lines = rows_in_words(cells[i].row for i in coded)
        remarks.append(Remark(f"-999 or -9999 in {track.name!r} counts as missing: {lines}."))
        counts[coded] = math.nan
    if choices.logged in LOG_BASES or names_log(track.counts.title):
        return counts
    limit = choices.detection_limit or 0
    lowest, top = (f(np.nan_to_num(counts), initial=0) for f in (np.min, np.max))
    if 0 < -lowest <= max(limit, BLANK_SHARE * top * bool(lowest % 1)):
        below = np.flatnonzero(counts < 0)
        if not limit:
            raise ValueError(
                f"{cells[below[0]]} is just under zero. If a blank was subtracted, give the "
                "smallest value that can be measured as --detection-limit. If these are "
                "logarithms, give their base with --logged."
            )
        lines = rows_in_words(cells[i].row for i in below)
        remarks.append(Remark(f"{track.name!r} is just under zero in {lines}, and counts as 0."))
        counts[below] = 0
    return counts


def _check(track: Track, counts: np.ndarray) -> None:
    cells = [track.counts.cells[i] for i in track.rows]
    for i in np.flatnonzero(counts < 0)[:1]:
        raise ValueError(f"{cells[i]} is negative. Correct it, or leave it empty if it is missing.")
    if len(distinct := np.unique(counts[~np.isnan(counts)])) == 1:
        raise ValueError(
            f"{track.name!r} is {distinct[0]:g} in all of rows {cells[0].row} to {cells[-1].row}, "
            "and a constant column has no dynamics. Put the species' counts there."
        )


def _check_not_coded(time: Column, stamps: list[Cell]) -> None:
    """Dates and years that look like plain numbers, but have false steps."""
    if (
        has(time, {"date", "datum", "fecha"})
        and stamps
        and all(re.fullmatch(r"\d{6,8}", x.text) for x in stamps)
    ):
        raise ValueError(
            f"{stamps[0]} looks like a date without separators. Write it as 2024-01-31."
        )
    for earlier, later in pairwise(stamps) if time_unit(time.title) == "years" else ():
        if re.fullmatch(r"9\d 0\d", f"{earlier.text} {later.text}"):
            raise ValueError(
                f"{later} seems to follow the year {earlier.text}. Write years in full."
            )


def _timed(
    track: Track, counts: np.ndarray, marks: set[str], choices: Choices, remarks: list[Remark]
) -> pd.DataFrame:
    lines = [track.counts.cells[i].row for i in track.rows]
    table = pd.DataFrame({"count": counts, "row": track.rows, "line": lines})
    if track.time is None:
        return table.assign(time=table["line"].astype(float), written="")
    stamps = [track.time.cells[i] for i in track.rows]
    is_timed = np.array([not is_missing(stamp.text) for stamp in stamps])
    for i in np.flatnonzero(~is_timed & ~np.isnan(counts))[:1]:
        cell = track.counts.cells[track.rows[i]]
        raise ValueError(f"{cell} has no time. Fill that in, or remove the row.")
    if not is_timed.all():
        empty = rows_in_words(table["line"][~is_timed])
        remarks.append(Remark(f"{track.name!r} has neither a time nor a count in {empty}."))
    stamps = [stamp for stamp, has in zip(stamps, is_timed, strict=True) if has]
    if all(_COMPACT_DATE.fullmatch(stamp.text) for stamp in stamps):
        stamps = [x._replace(text=_COMPACT_DATE.sub(r"\1-\2-\3", x.text)) for x in stamps]
    _check_not_coded(track.time, stamps)
    times = (
        to_dates(stamps, choices.dates, remarks)
        if 2 * sum(is_date(stamp.text) for stamp in stamps) > len(stamps)
        else to_numbers(stamps, marks, bool(choices.decimal))
    )
    return table[is_timed].assign(time=times, written=[str(stamp.text) for stamp in stamps])


def read_counts(
    tracks: list[Track], marks: set[str], choices: Choices, remarks: list[Remark]
) -> tuple[pd.DataFrame, datetime.datetime | None]:
    """A row for each count, and the first date if there are dates. Without times, `time` is the
    line of the file."""
    values = [_values(track, marks, choices, remarks) for track in tracks]
    names = [x.counts.title + f" of {x.name}" * (x.name != x.counts.name) for x in tracks]
    values = undo_logs(names, values, choices.logged, remarks)
    parts = []
    for number, (track, own) in enumerate(zip(tracks, values, strict=True)):
        _check(track, own)
        labels = {"track": number, "role": track.role, "run": track.run}
        parts.append(_timed(track, own, marks, choices, remarks).assign(**labels))
    if len(kinds := {part["time"].dtype.kind for part in parts if len(part)}) > 1:
        raise ValueError("one species has dates and another has plain times. Use the same for all.")
    counts = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
    if not counts["count"].notna().any():
        raise ValueError("the species have no counts. Fill them in.")
    if kinds != {"M"}:
        return counts, None
    origin = counts["time"].min()
    remarks.append(Remark(f"Dates became days since {str(origin).removesuffix(' 00:00:00')}."))
    return counts.assign(time=(counts["time"] - origin) / pd.Timedelta(days=1)), origin


def even_times(counts: pd.DataFrame, grid: Grid, interval: float) -> pd.Series:
    """A row whose cells are all empty is a visit that was missed, and keeps its place."""
    missed = [x.number for x in grid.rows if len(x.cells) > 1 and all(map(is_missing, x.cells))]
    own = counts.assign(missed=np.searchsorted(missed, counts["line"])).groupby(["series", "track"])
    before = own["missed"].transform(lambda x: x - x.iloc[0])
    return (own.cumcount() + before) * float(interval)
