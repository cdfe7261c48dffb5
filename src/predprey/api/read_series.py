"""`predprey.read_series`: a file of counts as a table."""

import os
from collections.abc import Mapping, Sequence

import pandas as pd

from predprey.reading.choices import Choices
from predprey.reading.reader import as_shown, read_file
from predprey.reading.suggested_flags import Refusal
from predprey.reading.zeros import remarks_on


def read_series(
    path: str | os.PathLike[str],
    *,
    time: str | None = None,
    row_interval: float | None = None,
    prey: str | None = None,
    predator: str | None = None,
    species: Sequence[str] | None = None,
    group: str | Sequence[str] | None = None,
    repeats: str | None = None,
    value: str | None = None,
    logged: str | int | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    removal: str | None = None,
    inputs: Mapping[str, str] | None = None,
    sampled: str | float | Mapping[str, str] | None = None,
    added: Mapping[str, str] | None = None,
    detection_limit: float | None = None,
) -> pd.DataFrame:
    """The table that `predprey read` prints. Its `attrs["remarks"]` say what was taken."""
    choices = Choices(
        time=time,
        row_interval=row_interval,
        prey=prey,
        predator=predator,
        species=species,
        group=[group] if group and isinstance(group, str | int) else group,
        repeats=repeats,
        value=value,
        logged=None if logged is None else str(logged),
        sheet=sheet,
        decimal=decimal,
        dates=dates,
        removal=removal,
        inputs=inputs,
        sampled={"": str(sampled)} if isinstance(sampled, str | int | float) else sampled,
        added=added,
        detection_limit=detection_limit,
    )
    try:
        reading = read_file(path, choices)
    except Refusal as refusal:
        raise ValueError(refusal.with_spelling("Python", "{}={!r}")) from None
    table = as_shown(reading.table)
    table.attrs["remarks"] = remarks_on(reading, detection_limit or 0)
    table.attrs["names"] = reading.names | reading.titles
    return table
