"""From the cells of each species to its counts and their times."""

import datetime
import functools
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import compress, pairwise

import numpy as np
import pandas as pd

from predprey.reading.cells import Grid
from predprey.reading.choices import LOG_BASES, Answer
from predprey.reading.column import SAMPLED_ROWS, Column
from predprey.reading.context import Context, may_group_by_dots
from predprey.reading.dates import may_be_swapped, to_dates
from predprey.reading.layout import Track
from predprey.reading.logs import names_log, undo_logs
from predprey.reading.names import time_unit
from predprey.reading.table import rows_in_words
from predprey.reading.values import MISSING_CODES, PLUS_MINUS, is_date, is_missing
from predprey.series.remarks import Remarks

THOUSANDS_GAP = 10  # times, between the dotted numbers and the whole ones above them
BLANK_SHARE = 0.05  # of the highest value, by which a subtracted blank may overshoot
_COMPACT_DATE = re.compile(r"((?:1[89]|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
_MONTH = r"(0[1-9]|1[0-2]|(?<=\.)1)"  # a spreadsheet drops the 0 of 2019.10
_CODED_MONTH = re.compile(rf"(19|20)\d\d\.?{_MONTH}")
_CODED_DATE = re.compile(rf"\d{{6,8}}|\d\d?\.{_MONTH}\.?")


def _check_thousands(column: Column, counts: np.ndarray, context: Context) -> None:
    """As in 850, 1.234, 990. A spreadsheet may since have turned 1.900 into 1.9."""
    is_dotted = counts % 1 > 0
    dotted = counts[is_dotted]
    if context.choices.decimal or not len(dotted) or dotted.min() < 1:
        return
    whole = counts[counts % 1 == 0]
    above = whole[whole > dotted.max()]
    has_three_decimals = np.allclose(dotted, dotted.round(3), rtol=1e-12)
    if not (len(above) and above.max() < 1000 and has_three_decimals):
        return
    cell = column.cell(is_dotted.argmax())
    problem = (
        f"{cell} stands among whole numbers up to {above.max():g}, so its dot may mark thousands."
    )
    if may_group_by_dots(column) and (
        above.max() >= 100 or above.max() > THOUSANDS_GAP * dotted.max()
    ):
        thousands = Answer({"decimal": "comma"}, f"it is {cell.text.replace('.', '')}")
        context.doubt("thousands", problem, thousands, as_it_looks={"decimal": "point"})
    elif above.min() > THOUSANDS_GAP * dotted.max() and above.max() > 500:
        context.doubt("thousands", f"{problem} If it does, write such numbers in full.")


def _check_all_dotted(tracks: list[Track], context: Context) -> None:
    """As in 6.129, 12.024. A file with commas between its columns is from a country of points."""
    labels = [label for track in tracks for label in track.counts.labels]
    is_settled = context.choices.decimal or any(x.marks for x in context.columns if x.holds_values)
    if context.separator != "\t" or is_settled or not labels:
        return
    if all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", label) for label in labels):
        context.doubt(
            "thousands",
            f"every count has three digits after its dot, as {labels[0]} does.",
            Answer({"decimal": "comma"}, "the dots mark thousands"),
            as_it_looks={"decimal": "point"},
        )


def _values(track: Track, limit: float, context: Context) -> np.ndarray:
    column, choices, remarks = track.counts, context.choices, context.remarks
    counts = context.numbers(column)
    if (coded := np.isin(counts, MISSING_CODES)).any():
        lines = rows_in_words(compress(column.rows, coded))
        remarks.add(f"-999 or -9999 in {track.name!r} counts as missing: {lines}.")
        counts[coded] = math.nan
    _check_thousands(column, counts, context)
    if PLUS_MINUS.search("".join(column.texts)):
        remarks.add(f"What follows ± in {column.name!r} is not used.")
    if choices.logged in LOG_BASES or names_log(track.counts.title):
        return counts
    lowest, top = (f(np.nan_to_num(counts), initial=0) for f in (np.min, np.max))
    if 0 < -lowest <= max(limit, BLANK_SHARE * top * bool(lowest % 1)):
        below = counts < 0
        if not limit:
            raise ValueError(
                f"{column.cell(below.argmax())} is just under zero. If a blank was subtracted, "
                "give the smallest value that can be measured as --detection-limit. If "
                "these are logarithms, give their base with --logged."
            )
        lines = rows_in_words(compress(column.rows, below))
        remarks.add(f"{track.name!r} is just under zero in {lines}, and counts as 0.")
        counts[below] = 0
    return counts


def _check(track: Track, counts: np.ndarray) -> None:
    for cell in map(track.counts.cell, np.flatnonzero(counts < 0)[:1]):
        raise ValueError(
            f"{cell} is negative. Correct it, or leave it empty if it is missing. If a blank was "
            "subtracted, give the smallest value that can be measured as --detection-limit."
        )
    if len(distinct := np.unique(counts[~np.isnan(counts)])) == 1:
        first, last = track.counts.rows[0], track.counts.rows[-1]
        raise ValueError(
            f"{track.name!r} is {distinct[0]:g} in all of rows {first} to {last}, "
            "and a constant column has no dynamics. Put the species' counts there."
        )


def _check_not_coded(time: Column) -> None:
    """Dates and years that look like plain numbers, but have false steps."""
    labels = time.labels
    are_days = time.has({"date", "datum", "fecha"}) and all(map(_CODED_DATE.fullmatch, labels))
    years_repeat = len({x[:4] for x in labels}) < len(labels)  # unlike digitised ones
    if labels and (are_days or (years_repeat and all(map(_CODED_MONTH.fullmatch, labels)))):
        raise ValueError(f"{time.cell(0)} looks like a date in a number. Write it as 2024-01-31.")
    for earlier, later in pairwise(time.cells) if time_unit(time.title) == "years" else ():
        if re.fullmatch(r"9\d 0\d", f"{earlier.text} {later.text}"):
            raise ValueError(
                f"{later} seems to follow the year {earlier.text}. Write years in full."
            )


def _dates(column: Column, context: Context) -> list[datetime.datetime]:
    dates = to_dates(column, context.choices.dates, context.remarks)
    if may_be_swapped(column, dates):
        context.doubt(
            "dates",
            f"{column.name!r} has dates in two forms, as when a spreadsheet has swapped the day "
            "and the month wherever it could. Check those with a day up to 12, and write all as "
            "2024-01-31.",
        )
    return dates


def _times(column: Column, context: Context) -> pd.DataFrame:
    """For each row, a number or a date, and its rank if it is sorted as text."""
    known = np.flatnonzero([not is_missing(x) for x in column.texts])
    time = column.part(known)
    if all(map(_COMPACT_DATE.fullmatch, time.texts)):
        time = replace(time, texts=[_COMPACT_DATE.sub(r"\1-\2-\3", x) for x in time.texts])
    _check_not_coded(time)
    sample = time.texts[:: 1 + len(known) // SAMPLED_ROWS]
    are_dates = 2 * sum(map(is_date, sample)) > len(sample)
    times = _dates(time, context) if are_dates else context.numbers(time)
    order = pd.factorize(np.array(time.texts, dtype=object), sort=True)[0]
    return pd.DataFrame({"time": times, "text_order": order}, known).reindex(
        range(len(column.rows))
    )


def _timed(
    track: Track, counts: np.ndarray, times: pd.DataFrame | None, remarks: Remarks
) -> pd.DataFrame:
    table = pd.DataFrame({"count": counts, "row": track.rows, "line": np.array(track.counts.rows)})
    if times is None:
        return table.assign(time=table["line"].astype(float), text_order=0)
    is_timed = times["time"].notna()
    for cell in map(track.counts.cell, np.flatnonzero(~is_timed & ~np.isnan(counts))[:1]):
        raise ValueError(f"{cell} has no time. Fill that in, or remove the row.")
    if not is_timed.all():
        empty = rows_in_words(table["line"][~is_timed])
        remarks.add(f"{track.name!r} has neither a time nor a count in {empty}.")
    return table.assign(**times)[is_timed]


def read_counts(
    tracks: list[Track], limits: Mapping[str, float], context: Context
) -> tuple[pd.DataFrame, datetime.datetime | None]:
    """A row for each count, and the first date if there are dates. Without times, `time` is the
    line of the file. `limits` has the detection limit of each role."""
    values = [_values(track, limits[track.role], context) for track in tracks]
    names = [x.counts.title + (f" of {x.name}" if x.name != x.counts.name else "") for x in tracks]
    _check_all_dotted(tracks, context)
    values = undo_logs(names, values, context)
    parts, times_of = [], functools.cache(lambda column: column and _times(column, context))
    for number, (track, own) in enumerate(zip(tracks, values, strict=True)):
        _check(track, own)
        labels = {"track": number, "role": track.role, "run": track.run}
        parts.append(_timed(track, own, times_of(track.time), context.remarks).assign(**labels))
    if len(kinds := {part["time"].dtype.kind for part in parts if len(part)}) > 1:
        raise ValueError("one species has dates and another has plain times. Use the same for all.")
    counts = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
    if not counts["count"].notna().any():
        raise ValueError("the species have no counts. Fill them in.")
    if kinds != {"M"}:
        return counts, None
    origin = counts["time"].min()
    context.remarks.add(f"Dates became days since {str(origin).removesuffix(' 00:00:00')}.")
    return counts.assign(time=(counts["time"] - origin) / pd.Timedelta(days=1)), origin


def even_times(counts: pd.DataFrame, grid: Grid, interval: float) -> pd.Series:
    """A row whose cells are all empty is a visit that was missed, and keeps its place."""
    missed = [x.number for x in grid.rows if len(x.cells) > 1 and all(map(is_missing, x.cells))]
    own = counts.assign(missed=np.searchsorted(missed, counts["line"])).groupby(["series", "track"])
    before = own["missed"].transform(lambda x: x - x.iloc[0])
    return (own.cumcount() + before) * float(interval)
