"""`predprey.read_series`: a file of counts as a table."""

import os
from collections.abc import Mapping, Sequence

import pandas as pd

from predprey.api.notices import HOW_READ, LIMIT, ORIGIN, packed, warn_of
from predprey.reading.choices import Choices
from predprey.reading.reader import as_shown, read_file
from predprey.reading.suggested_flags import Refusal
from predprey.reading.zeros import remarks_on
from predprey.series.detection import GivenLimit, by_names


def _listed(given: str | Sequence[str] | None) -> Sequence[str] | None:
    return [given] if given and isinstance(given, str | int) else given


def _by_species(given: str | float | Mapping[str, str] | None) -> Mapping[str, str] | None:
    return {"": str(given)} if isinstance(given, str | int | float) else given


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
    dilution: str | Mapping[str, str] | None = None,
    detection_limit: GivenLimit = None,
    where: str | Sequence[str] | None = None,
    rename: Mapping[str, str] | None = None,
    sum_over: str | Sequence[str] | None = None,
    as_is: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    """The table that `predprey read` prints. Its `attrs["remarks"]` say what was taken.

    Where the command would ask a question, this raises a ValueError with the possible answers.
    Remarks that matter are warnings too. They, and the detection limit, go with the table into
    `fit` and `compare`.
    """
    choices = Choices(
        time=time,
        row_interval=row_interval,
        prey=prey,
        predator=predator,
        species=species,
        group=_listed(group),
        repeats=repeats,
        value=value,
        logged=None if logged is None else str(logged),
        sheet=sheet,
        decimal=decimal,
        dates=dates,
        removal=removal,
        inputs=inputs,
        sampled=_by_species(sampled),
        dilution=_by_species(dilution),
        added=added,
        detection_limit=detection_limit,
        where=_listed(where),
        rename=rename,
        sum_over=_listed(sum_over),
        as_is=_listed(as_is),
    )
    try:
        reading = read_file(path, choices)
    except Refusal as refusal:
        raise ValueError(refusal.with_spelling("Python", "{}={!r}")) from None
    table, limit = as_shown(reading.table), reading.limit(detection_limit)
    remarks = remarks_on(reading, limit)
    table.attrs["remarks"], table.attrs[HOW_READ] = [*map(str, remarks)], packed(reading.remarks)
    table.attrs["names"] = reading.names | reading.titles
    if reading.origin:
        table.attrs[ORIGIN] = reading.origin.isoformat()
    if limit:
        table.attrs[LIMIT] = by_names(limit, reading.roles)
    warn_of(remarks, depth=1)
    return table
