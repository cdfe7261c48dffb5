"""A user's own series, and those of their prey alone."""

import math

from predprey.reading.choices import Choices
from predprey.reading.excerpt import Excerpt, excerpt
from predprey.reading.reader import Reading, read_file
from predprey.reading.suggested_flags import Refusal
from predprey.reading.vocabulary import ROLES
from predprey.reading.zeros import zeros_remarks
from predprey.series.detection import GivenLimit, by_column
from predprey.series.remarks import Remark
from predprey.studies.gradient.settings import Settings
from predprey.studies.gradient.veilleux import Counts


def _runs(reading: Reading, given_limit: GivenLimit, remarks: list[Remark]) -> Counts:
    """A zero becomes half its species' detection limit, and without one it is missing."""
    table = reading.table.copy()
    remarks += reading.remarks
    limits = by_column(reading.limit(given_limit), len(reading.roles))
    for role, limit in zip(reading.roles, limits, strict=True):
        if limit and (zeros := (table[role] == 0).sum()):
            remarks.append(
                Remark(
                    f"{zeros} zeros of the {role} became {limit / 2:g}, half the detection limit."
                )
            )
            table[role] = table[role].replace(0, limit / 2)
    remarks += zeros_remarks(table[reading.roles], 0)
    table[reading.roles] = table[reading.roles].replace(0, math.nan)
    if table.duplicated(["series", "time"]).any():
        remarks.append(Remark("The curves go through the mean of the counts at each time."))
    return {
        label: rows.groupby("time", as_index=False)[reading.roles].mean()
        for label, rows in table.groupby("series", sort=False)
    }


def read_own(settings: Settings) -> tuple[Counts, dict[str, str], list[Remark], list[Excerpt]]:
    """The tables by name, each series' table of the prey alone (or ""), remarks, and the counts as
    read."""
    if len(settings.prey) > 1:
        raise ValueError("This kind of study takes one column for prey. Keep one.")
    remarks: list[Remark] = []
    choices = settings.choices(next(iter(settings.prey), None))
    readings = [read_file(settings.data, choices, [*ROLES])]
    runs = _runs(readings[0], settings.detection_limit, remarks)
    if any("predator" not in table for table in runs.values()):
        raise ValueError(f"{settings.data} has no predator. Name its column under `predator`.")
    alone: Counts = {}
    if settings.prey_alone:
        plain = Choices(
            decimal=choices.decimal, dates=choices.dates, logged=choices.logged, as_is=choices.as_is
        )
        try:
            readings.append(read_file(settings.prey_alone, plain, ["prey"]))
        except Refusal as refusal:  # the config's keys are for the other file
            cure = "prey_alone must hold times and prey only, under plain names."
            raise ValueError(f"{refusal.problem} {cure}") from None
        prey_limit = by_column(readings[0].limit(settings.detection_limit), len(readings[0].roles))[
            0
        ]
        alone = _runs(readings[1], float(prey_limit), remarks)
        if any(table.shape[1] > 2 or table["prey"].count() < 6 for table in alone.values()):
            raise ValueError("prey_alone must hold times and prey only, with six or more counts.")
    tables, partners = {}, {}
    for label, table in runs.items():
        name, own = label or "all", next(iter(alone)) if len(alone) == 1 else label
        tables[name], partners[name] = table, f"{own} prey alone".strip() * (own in alone)
        if own in alone:
            tables[partners[name]] = alone[own]
        else:
            remarks.append(
                Remark(f"Series {name} has no prey alone, so r and K are fitted with the rest.")
            )
    return tables, partners, remarks, [*map(excerpt, readings)]
