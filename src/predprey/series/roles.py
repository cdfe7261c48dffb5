"""Which column holds the time, each species, and the name of the run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from predprey.series.table import Column, plain_name
from predprey.series.values import CLOCK, Cell, is_date

_TIME = {"time", "times", "t", "date", "datetime", "timestamp", "zeit", "temps", "datum", "fecha"}
_TIME_UNITS = {"day", "week", "month", "year", "hour", "yr", "doy", "tag", "jahr", "jour", "année"}
_RUN = {"series", "run", "replicate", "rep", "experiment", "treatment", "site", "culture", "group"}
_SPECIES = {"species", "taxon", "organism", "variable", "role", "type", "population", "name"}
_VALUE = {"value", "count", "abundance", "individual", "density", "biomass", "n", "number"}
_SHORTEST_RUN = 3
_ROLES = {"prey": {"prey", "preys"}, "predator": {"predator", "predators", "pred"}}


@dataclass(frozen=True)
class Choices:
    """What the user may settle. A column is given by its name or its number."""

    time: str | None = None
    prey: str | None = None
    predator: str | None = None
    species: Sequence[str] | None = None  # in the models' order, for other than two
    group: str | None = None
    value: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    dates: str | None = None


class Track(NamedTuple):
    """The counts of one species, and the rows of the table that they stand in."""

    role: str
    name: str
    rows: list[int]
    time: Column
    counts: Column
    run: str = ""


def _has(column: Column, words: set[str]) -> bool:
    return any(word in words or word.removesuffix("s") in words for word in column.words)


def _listing(columns: Sequence[Column]) -> str:
    return ", ".join(repr(column.name) for column in columns[:12]) + " …" * (len(columns) > 12)


def _matching(wanted: str, columns: Sequence[Column]) -> list[Column]:
    wanted = " ".join(str(wanted).split())
    for found in (
        [x for x in columns if x.name == wanted],
        [x for x in columns if wanted.casefold() in (x.name.casefold(), plain_name(x.name))],
        [x for x in columns if wanted == str(x.index + 1)],
        [x for x in columns if wanted.casefold() in x.name.casefold() and not wanted.isdigit()],
    ):
        if found:
            return found
    return []


def pick(wanted: str, columns: Sequence[Column], flag: str) -> Column:
    found = _matching(wanted, columns)
    if len(found) != 1:
        raise ValueError(
            f"--{flag} {wanted!r} matches {len(found) or 'none'} of {_listing(found or columns)}. "
            "Give one's whole name, or its number."
        )
    return found[0]


def _time_columns(columns: list[Column], choices: Choices) -> list[Column]:
    """One, or one for each species."""
    if choices.time:
        same = _matching(choices.time, columns)
        is_repeated = len(same) > 1 and len({column.name for column in same}) == 1
        return same if is_repeated else [pick(choices.time, columns, "time")]
    values = [column for column in columns if column.holds_values and len(column.labels) > 1]
    if not values:
        raise ValueError("no column of numbers varies. Check that this is the right file.")
    named = [x for x in values if _has(x, _TIME | _TIME_UNITS) or is_date(x.labels[0])]
    # In "prey per day" or "T5", the word names no time.
    named = [
        x for x in named if ("per" not in x.words and x.words[:1] != ["t"]) or x.words == ["t"]
    ]
    shared = set.intersection(*(set(x.words) for x in named)) if named else set()
    if len(named) == 1 or shared & (_TIME | _TIME_UNITS):
        return named
    for plainest in (
        [x for x in named if x.words == ["time"]],
        [x for x in named if len(x.words) < 3],
    ):
        if len(plainest) == 1:
            return plainest
    if named:
        raise ValueError(f"any of {_listing(named)} could be the time. Name one with --time.")
    return [next((column for column in values if not _has(column, _RUN)), values[0])]


def _with_clock(time: Column, columns: list[Column]) -> Column:
    clocks = [x for x in columns if x.labels and all(map(CLOCK.fullmatch, x.labels))]
    if len(clocks) != 1 or not time.labels or not is_date(time.labels[0]):
        return time
    cells = [
        Cell(f"{day.text} {clock.text}".strip(), day.row, day.column)
        for day, clock in zip(time.cells, clocks[0].cells, strict=True)
    ]
    return Column(time.index, time.name, cells)


def _assign(
    options: list[Column], spare: list[Column], choices: Choices, remarks: list[str]
) -> dict[str, Column]:
    """Each role's column. One that neither a flag nor its name settles is the next `spare`."""
    if choices.species:
        chosen = [pick(name, options, "species") for name in choices.species]
        names = list(_ROLES) if len(chosen) == 2 else [column.name for column in chosen]
        roles = dict(zip(names, chosen, strict=True))
    else:
        flags = {"prey": choices.prey, "predator": choices.predator}
        roles = {role: pick(name, options, role) for role, name in flags.items() if name}
        for role in [role for role in _ROLES if role not in roles]:
            free = [x for x in options if x not in roles.values()]
            named = [x for x in free if plain_name(x.name) in _ROLES[role]]
            if len(named := named or [x for x in free if _has(x, _ROLES[role])]) == 1:
                roles[role] = named[0]
        vacant = [role for role in _ROLES if role not in roles]
        spare = [column for column in spare if column not in roles.values()]
        if vacant and (len(spare) > len(vacant) or not (spare or roles)):
            raise ValueError(
                f"it is not clear which of {_listing(spare or options)} is the "
                f"{' and which the '.join(vacant)}. Say so with --{' and --'.join(vacant)}."
            )
        if vacant and spare:
            remarks.append("The species got their roles by order. --prey and --predator set them.")
        roles |= dict(zip(vacant, spare, strict=False))
        roles = {role: roles[role] for role in _ROLES if role in roles}
    if len(set(roles.values())) < max(len(roles), len(choices.species or ())):
        raise ValueError("one column is named for two species. Give each its own.")
    return roles


def _species_column(columns: list[Column], choices: Choices) -> tuple[Column, list[Column]] | None:
    """In a long table: the column that names the species, and a stand-in for each of its labels."""
    wanted = [name for name in (choices.prey, choices.predator, *(choices.species or ())) if name]
    if any(_has(x, _ROLES["prey"]) and x.holds_values for x in columns):
        return None
    texts = [x for x in columns if not x.holds_values and 1 < len(x.labels) <= len(x.cells) / 2]
    for column in sorted(texts, key=lambda column: not _has(column, _SPECIES)):
        spellings = {label.casefold(): label for label in reversed(column.labels)}
        names = [label for label in column.labels if label in spellings.values()]
        labels = [Column(-2, name, []) for name in names]
        if wanted:
            is_wide = all(_matching(name, columns) for name in wanted)
            is_long = not is_wide and any(_matching(name, labels) for name in wanted)
        else:
            is_long = any(_has(label, _ROLES["prey"]) for label in labels) or _has(column, _SPECIES)
        if is_long:
            return column, labels
    return None


def _count_column(spare: list[Column], columns: list[Column], choices: Choices) -> Column:
    if choices.value:
        return pick(choices.value, columns, "value")
    named = [column for column in spare if _has(column, _VALUE)] or spare
    if len(named) != 1:
        raise ValueError(f"which of {_listing(named or columns)} holds the counts? Give --value.")
    return named[0]


def _paired_runs(columns: list[Column]) -> dict[str, dict[str, Column]]:
    """Runs side by side, as in prey_1, predator_1, prey_2, predator_2."""
    runs: dict[str, dict[str, Column]] = {}
    for role, words in _ROLES.items():
        for column in (x for x in columns if _has(x, words)):
            label = " ".join(word for word in column.words if word not in words)
            if label in runs and role in runs[label]:
                return {}
            runs.setdefault(label, {})[role] = column
    is_paired = len(runs) > 1 and all(len(run) == 2 for run in runs.values())
    # prey, predator, prey_sd, predator_sd are no two runs.
    is_numbered = all(x and (x.split()[-1].isdigit() or len(x.split()[-1]) == 1) for x in runs)
    return runs if is_paired and is_numbered else {}


def _own_time(times: list[Column], counts: Column) -> Column:
    named = [x for x in times if set(counts.words) and set(counts.words) <= set(x.words)]
    return (named or [x for x in times if x.index < counts.index] or times[:1])[-1]


def find_tracks(
    columns: list[Column], choices: Choices, remarks: list[str]
) -> tuple[list[Track], list[Column]]:
    """The species' counts, and the columns that are left over."""
    group = [pick(choices.group, columns, "group")] if choices.group else []
    times = _time_columns([column for column in columns if column not in group], choices)
    rest = [column for column in columns if column not in times + group]
    numeric = [x for x in rest if x.holds_values and not _has(x, _RUN) and not is_date(x.labels[0])]
    varying = [column for column in numeric if len(column.labels) > 1]
    times, rows = [_with_clock(time, columns) for time in times], range(len(columns[0].cells))
    if long := _species_column(rest, choices):
        species, labels = long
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
        tracks = [
            Track(role, column.name, list(rows), _own_time(times, column), column, run)
            for run, roles in runs.items()
            for role, column in roles.items()
        ]
    return tracks, [x for x in rest if not any(x is track.counts for track in tracks)]


def find_groups(tracks: list[Track], left: list[Column]) -> list[Column]:
    """The columns that tell runs apart, where the user has named none."""

    def repeats(group: list[Column]) -> int:
        keys = [
            (number, track.time.cells[i].text, *(column.cells[i].text for column in group))
            for number, track in enumerate(tracks)
            for i in track.rows
            if track.time.cells[i].text
        ]
        return len(keys) - len(set(keys))

    usable = [x for x in left if 1 < len(x.labels) <= len(tracks[0].rows) / _SHORTEST_RUN]
    named = [column for column in usable if _has(column, _RUN)]
    if not repeats([]):
        return named[:1]
    texts = [column for column in usable if not column.holds_values]
    options = [[x] for x in usable if x in named + texts] + [named, [*{*named, *texts}]]
    best = min(filter(None, options), key=repeats, default=[])
    return sorted(best, key=lambda x: x.index) if 2 * repeats(best) <= repeats([]) or named else []
