"""A user's own series, and those of their prey alone."""

from predprey.reading.choices import Choices
from predprey.reading.excerpt import Excerpt, excerpt
from predprey.reading.reader import Reading, read_file
from predprey.reading.suggested_flags import Refusal
from predprey.reading.vocabulary import ROLES
from predprey.reading.zeros import near_zeros, with_half_limit, zeros_remarks
from predprey.series.remarks import Remark
from predprey.studies.gradient.settings import Settings
from predprey.studies.gradient.veilleux import Counts


def _runs(reading: Reading, limit: float, remarks: list[Remark]) -> Counts:
    values, table = reading.table[reading.roles], with_half_limit(reading, limit)
    remarks += [*reading.remarks, *near_zeros(reading)]
    if not limit:
        remarks += zeros_remarks(values, 0)
    elif zeros := (values == 0).to_numpy().sum():
        remarks.append(Remark(f"{zeros} zeros became {limit / 2:g}, half the detection limit."))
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
        plain = Choices(decimal=choices.decimal, dates=choices.dates, logged=choices.logged)
        try:
            readings.append(read_file(settings.prey_alone, plain, ["prey"]))
        except Refusal as refusal:  # the config's keys are for the other file
            cure = "prey_alone must hold times and prey only, under plain names."
            raise ValueError(f"{refusal.problem} {cure}") from None
        alone = _runs(readings[1], settings.detection_limit, remarks)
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
