"""From the rows of a file to its runs."""

import pandas as pd

from predprey.fitting.errors.names import AUTO, COUNTS
from predprey.models.model import Model
from predprey.reading.beside_counts import REMOVAL, handling_in
from predprey.reading.reader import Reading
from predprey.reading.zeros import absences, zeros_remarks
from predprey.series.detection import Limit
from predprey.series.experiment import ADDED
from predprey.series.remarks import Kind, Remark
from predprey.series.series import Series, one_run, zeros_are_counts
from predprey.studies.data.settings import Settings

LONGEST_FORECAST = 10_000  # sampling intervals; its time and memory grow with their number


def _run_of(
    rows: pd.DataFrame,
    roles: list[str],
    settings: Settings,
    limit: Limit,
    are_counts: bool,
    is_start_known: bool,
) -> Series:
    """A row without a count is kept if it has a removal, an addition or an input, and follows a
    count. Where the start is known, it holds at the first row, and the run begins there."""
    changes = rows.filter([REMOVAL, *(ADDED + name for name in settings.added)]).sum(axis=1)
    is_start = (rows["time"] == rows["time"].min()) & is_start_known
    rows = rows[rows[[*roles, *settings.inputs]].notna().any(axis=1) | (changes > 0) | is_start]
    run = one_run(
        *(rows["time"].to_numpy(float), rows[roles].to_numpy(float)),
        *(limit, settings.leading_zeros),
        handling_in(rows, roles, [*settings.inputs]),
    )
    first = int(
        (pd.notna(run.counts) | (run.as_recorded == 0) & are_counts).any(axis=(1, 2)).argmax()
    )
    return run.part(slice(first, None)) if first and not is_start_known else run


def _uncounted_remarks(runs: dict[str, Series], names: list[str]) -> list[Remark]:
    remarks = []
    for i, name in enumerate(names):
        if labels := [label for label, run in runs.items() if run.is_uncounted[0, i]]:
            where = f" in {', '.join(labels)}" if len(runs) > 1 else ""
            remarks.append(
                Remark(
                    f"{name!r} has no counts{where}, so it is taken as there but uncounted. "
                    "If it was absent, write zeros for it, or fit a model without it.",
                    Kind.WARNING,
                )
            )
    return remarks


def runs_of(
    reading: Reading,
    table: pd.DataFrame,
    settings: Settings,
    models: list[Model],
    remarks: list[Remark],
) -> dict[str, Series]:
    roles, runs = reading.roles, {}
    limit = reading.limit(settings.detection_limit, models[0].column_names)
    starts = {name for model in models for name in model.initial_names}
    is_start_known = not starts.isdisjoint([*settings.bounds, *settings.priors])
    is_absent, said = absences(reading, table, limit, settings.leading_zeros)
    values = table[roles].mask(is_absent)
    are_counts = settings.errors == COUNTS or (
        settings.errors == AUTO and not limit and zeros_are_counts(values.to_numpy())
    )
    remarks += [*said, *zeros_remarks(values, limit, are_counts)]
    for label, rows in table.groupby("series", sort=False):
        counts = values.loc[rows.index]
        if not (limit or are_counts):
            if zeros_are_counts(counts.to_numpy()):  # by this run alone, but not by the whole file
                rows = rows.assign(**rows[roles].mask(counts == 0))
            counts = counts.mask(counts == 0)
        counted = counts.groupby(rows["time"]).count()
        if counted.gt(0).sum().max() < 2:
            remarks.append(
                Remark(
                    f"{label or 'the series'} has under two counts of any species.", Kind.LEFT_OUT
                )
            )
        elif empty := [name for name in settings.inputs if rows[name].isna().all()]:
            lack = f"{label or 'the series'} has no value of the input {empty[0]!r}."
            if not settings.season:
                raise ValueError(f"{lack} Fill them in. If the runs share it, copy it to each.")
            remarks.append(Remark(f"{lack}", Kind.LEFT_OUT))
        else:
            runs[label] = _run_of(rows, roles, settings, limit, are_counts, is_start_known)
    remarks += _uncounted_remarks(runs, [reading.names[role] for role in roles])
    return runs


def check_forecast(until: float, series: Series) -> None:
    runs, interval = series.runs, series.interval
    last = max(run.times[run.last_counted_row] for run in runs)
    if until <= last:
        example = last + (last - runs[0].times[0]) / 2
        raise ValueError(
            f"The forecast is to end at time {until:g}, but the counts go on to {last:g}. Give the "
            f"time at which it should end, such as {example:g}."
        )
    furthest = min(run.times[run.last_counted_row] + LONGEST_FORECAST * interval for run in runs)
    if until > furthest:
        raise ValueError(
            f"The forecast is to end at time {until:.10g}, but it can reach {furthest:.6g} at "
            f"most. Give it in the file's unit of time, in which the last count is at {last:g}. "
            "Dates count in days from the first."
        )
