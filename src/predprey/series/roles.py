"""Which column, or which rows of a long table, hold each species."""

from typing import NamedTuple

from predprey.series.choices import Choices
from predprey.series.names import (
    COUNT,
    ROLES,
    ROW_NUMBER,
    RUN,
    SPECIES,
    has,
    listing,
    matching,
    pick,
)
from predprey.series.table import Column, plain_name
from predprey.series.time_columns import own_time, time_columns, with_clock
from predprey.series.values import is_date


class Track(NamedTuple):
    """The counts of one species, and the rows of the table that they stand in."""

    role: str
    name: str
    rows: list[int]
    time: Column
    counts: Column
    run: str = ""


def _assign(
    options: list[Column], spare: list[Column], choices: Choices, remarks: list[str]
) -> dict[str, Column]:
    """Each role's column. One that neither a flag nor its name settles is the next `spare`."""
    if choices.species:
        chosen = [pick(name, options, "species") for name in choices.species]
        names = list(ROLES) if len(chosen) == 2 else [column.name for column in chosen]
        roles = dict(zip(names, chosen, strict=True))
    else:
        flags = {"prey": choices.prey, "predator": choices.predator}
        roles = {role: pick(name, options, role) for role, name in flags.items() if name}
        for role in [role for role in ROLES if role not in roles]:
            free = [x for x in options if x not in roles.values()]
            named = [x for x in free if plain_name(x.name) in ROLES[role]]
            if len(named := named or [x for x in free if has(x, ROLES[role])]) == 1:
                roles[role] = named[0]
        vacant = [role for role in ROLES if role not in roles]
        spare = [column for column in spare if column not in roles.values()]
        if vacant and (len(spare) > len(vacant) or not (spare or roles)):
            raise ValueError(
                f"it is not clear which of {listing(spare or options)} is the "
                f"{' and which the '.join(vacant)}. Say so with --{' and --'.join(vacant)}."
            )
        if vacant and spare:
            remarks.append("The species got their roles by order. --prey and --predator set them.")
        roles |= dict(zip(vacant, spare, strict=False))
        roles = {role: roles[role] for role in ROLES if role in roles}
    if len(set(roles.values())) < max(len(roles), len(choices.species or ())):
        raise ValueError("one column is named for two species. Give each its own.")
    return roles


def _species_column(columns: list[Column], choices: Choices) -> tuple[Column, list[Column]] | None:
    """In a long table: the column that names the species, and a stand-in for each of its labels."""
    wanted = [name for name in (choices.prey, choices.predator, *(choices.species or ())) if name]
    if any(has(x, ROLES["prey"]) and x.holds_values for x in columns):
        return None
    texts = [x for x in columns if not x.holds_values and 1 < len(x.labels) <= len(x.cells) / 2]
    for column in sorted(texts, key=lambda column: not has(column, SPECIES)):
        spellings = {label.casefold(): label for label in reversed(column.labels)}
        names = [label for label in column.labels if label in spellings.values()]
        labels = [Column(-2, name, []) for name in names]
        if wanted:
            is_wide = all(matching(name, columns) for name in wanted)
            is_long = not is_wide and any(matching(name, labels) for name in wanted)
        else:
            is_long = any(has(label, ROLES["prey"]) for label in labels) or has(column, SPECIES)
        if is_long:
            return column, labels
    return None


def _count_column(spare: list[Column], columns: list[Column], choices: Choices) -> Column:
    if choices.value:
        return pick(choices.value, columns, "value")
    named = [column for column in spare if has(column, COUNT)] or spare
    if len(named) != 1:
        raise ValueError(f"which of {listing(named or columns)} holds the counts? Give --value.")
    return named[0]


def _paired_runs(columns: list[Column]) -> dict[str, dict[str, Column]]:
    """Runs side by side, as in prey_1, predator_1, prey_2, predator_2."""
    runs: dict[str, dict[str, Column]] = {}
    for role, words in ROLES.items():
        for column in (x for x in columns if has(x, words)):
            label = " ".join(word for word in column.words if word not in words)
            if label in runs and role in runs[label]:
                return {}
            runs.setdefault(label, {})[role] = column
    is_paired = len(runs) > 1 and all(len(run) == 2 for run in runs.values())
    # prey, predator, prey_sd, predator_sd are no two runs.
    is_numbered = all(x and (x.split()[-1].isdigit() or len(x.split()[-1]) == 1) for x in runs)
    return runs if is_paired and is_numbered else {}


def find_tracks(
    columns: list[Column], choices: Choices, remarks: list[str]
) -> tuple[list[Track], list[Column]]:
    """The species' counts, and the columns that are left over."""
    group = [pick(choices.group, columns, "group")] if choices.group else []
    times = time_columns([column for column in columns if column not in group], choices.time)
    rest = [column for column in columns if column not in times + group]
    numeric = [
        x
        for x in rest
        if x.holds_values and not has(x, RUN | ROW_NUMBER) and not is_date(x.labels[0])
    ]
    varying = [column for column in numeric if len(column.labels) > 1]
    times, rows = [with_clock(time, columns) for time in times], range(len(columns[0].cells))
    if long := _species_column(rest, choices):
        species, labels = long
        if len(times) > 1:
            raise ValueError(f"any of {listing(times)} could be the time. Name one with --time.")
        counts = _count_column(varying, rest, choices)
        names = [cell.text.casefold() for cell in species.cells]
        roles = _assign(labels, labels, choices, remarks)
        tracks = [
            Track(
                role, x.name, [i for i in rows if names[i] == x.name.casefold()], times[0], counts
            )
            for role, x in roles.items()
        ]
        if unused := len(rows) - sum(len(track.rows) for track in tracks):
            remarks.append(f"{unused} rows name another species, or none, and were left out.")
        rest.remove(species)
    else:
        is_told = choices.prey or choices.predator or choices.species
        spare = varying if len(varying) > 1 else numeric
        runs = _paired_runs([] if is_told else rest) or {"": _assign(rest, spare, choices, remarks)}
        counted = [column for roles in runs.values() for column in roles.values()]
        tracks = [
            Track(role, column.name, list(rows), own_time(times, column, counted), column, run)
            for run, roles in runs.items()
            for role, column in roles.items()
        ]
    return tracks, [x for x in rest if not any(x is track.counts for track in tracks)]
