"""From single counts to a table with a row for each visit to each run."""

import numpy as np
import pandas as pd

from predprey.reading.context import Context
from predprey.reading.table import rows_in_words
from predprey.series.remarks import Remarks

SAME_VISIT = 0.25  # of the usual interval: two species' times that differ by less are one


def _check_stray_times(counts: pd.DataFrame, context: Context) -> None:
    """A row inside a sorted run, with a time far outside it, as when a year is mistyped."""
    times, keys = counts["time"].astype(float), [counts["series"], counts["role"]]
    runs = times.groupby(keys)
    before, after = runs.shift(1), runs.shift(-1)
    first, last = runs.transform("first"), runs.transform("last")
    span = last - first
    is_far = (times < first - span / 2) | (times > last + span / 2)
    is_sorted = (runs.diff() < 0).groupby(keys).transform("sum") == 1
    is_misplaced = (before <= after) & ~times.between(before, after)
    for line in counts.loc[is_far & is_sorted & is_misplaced & (span > 0), "line"][:1]:
        context.doubt(
            "dates",
            f"the time in row {line} lies far from those of the rows around it. If it was "
            "mistyped, correct it.",
        )


def _check_order(counts: pd.DataFrame, context: Context) -> None:
    is_early = counts["time"] < counts.groupby(["series", "role"])["time"].cummax()
    for line in counts.loc[is_early, "line"][:1]:
        _check_stray_times(counts, context)
        context.remarks.add(
            f"Rows were sorted by time: row {line} is the first out of order. Check it, if "
            "the file was meant to be in order."
        )


def _join_visits(counts: pd.DataFrame, remarks: Remarks) -> None:
    """Where each species has its own time column, rows whose times nearly agree are one visit."""
    visits = counts.groupby(["series", "row"])["time"]
    gaps = visits.transform("max") - visits.transform("min")
    if not gaps.any():
        return
    steps = counts.sort_values("time").groupby(["series", "role"])["time"].diff()
    if gaps.max() < SAME_VISIT * steps.median():
        counts["time"] = visits.transform("mean")
        remarks.add(
            f"The species' times differ by at most {gaps.max():g} in a row. Their mean is used."
        )


def as_visits(counts: pd.DataFrame, roles: list[str], context: Context) -> pd.DataFrame:
    """A count that repeats a time gets a further row. The times in `counts` are kept in step."""
    _check_order(counts, context)
    _join_visits(counts, context.remarks)
    keys = ["series", "time", "role"]
    seen = counts.dropna(subset="count")
    if repeats := (is_repeat := seen.duplicated(keys)).sum():
        context.remarks.add(
            f"{repeats} counts repeat a time, and are taken as further counts of the same "
            f"population: {rows_in_words(seen['line'][is_repeat])}. If they belong to separate "
            "runs, add a column that names the run."
        )
    return by_visit(counts, counts["count"].to_numpy(), roles)


def by_visit(counts: pd.DataFrame, values: np.ndarray, roles: list[str]) -> pd.DataFrame:
    """A value for each count, in the count's place in the table."""
    keys = ["series", "time", "role"]
    repeat = (
        counts.dropna(subset="count").groupby(keys).cumcount().reindex(counts.index, fill_value=0)
    )
    counts = counts.assign(count=values)
    labels = pd.Categorical(counts["series"], counts.sort_values("row")["series"].unique())
    cells = counts.groupby([labels, "time", repeat, "role"], observed=True)["count"].first()
    table = cells.unstack("role").reindex(columns=roles).droplevel(2).rename_axis(keys[:2])
    return table.rename_axis(columns=None).reset_index().astype({"series": str})


def prey_lead(table: pd.DataFrame) -> float:
    """Positive where the prey's changes come first: the area that the phase path encloses, in
    units of what its steps would enclose if each turned either way by chance."""
    means = table.groupby(["series", "time"])[["prey", "predator"]].mean()
    logs = np.log(means.where(means > 0).dropna())
    now = logs - logs.groupby("series").transform("mean")
    later = now.groupby("series").shift(-1)
    areas = (now["prey"] * later["predator"] - now["predator"] * later["prey"]).dropna()
    return float(areas.sum() / np.sqrt((areas**2).sum())) if areas.any() else 0.0
