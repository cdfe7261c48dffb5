"""Where the counts stand: in a column for each species, or in the rows of a long table."""

import re
from collections.abc import Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from predprey.reading.choices import Change, Choices, Unclear
from predprey.reading.count_columns import CountEvidence
from predprey.reading.decide import Candidate, by_promise, decide, objections
from predprey.reading.evidence import combined, could_label
from predprey.reading.names import (
    has,
    has_only,
    listing,
    matching,
    names_run,
    pick,
    reference,
    trophic_level,
)
from predprey.reading.roles import Roles, assign_roles, proposals
from predprey.reading.table import Column, rows_in_words
from predprey.reading.time_columns import own_time, time_columns, with_clock
from predprey.reading.vocabulary import COUNT, ROLE, ROLES, SPECIES, SPECIES_OR_RUN
from predprey.series.remarks import Remark

_LETTERED = re.compile(r"(.*?[^\W\d_])[ _.-]*(\d+|(?<=[ _.-])[^\W\d_])")
MOST_UNNAMED_SPECIES = 3
MOST_AS_RUNS = 4  # proposals for a table that is more likely long than wide


class Track(NamedTuple):
    """The counts of one species, and the rows of the table that they stand in."""

    role: str
    name: str
    rows: list[int]
    time: Column | None  # none, if the rows are evenly spaced
    counts: Column
    run: str = ""


class Layout(NamedTuple):
    tracks: list[Track]
    left: list[Column]  # that have no role yet
    species: Column | None  # that names them, in a long table
    roles: Roles


def _labels_of(column: Column) -> list[Column]:
    """A stand-in for each of its labels, in the first spelling."""
    spellings = {label.casefold(): label for label in reversed(column.labels)}
    return [Column(-2, x, []) for x in column.labels if spellings[x.casefold()] == x]


def _could_name_species(
    column: Column, time: Column | None, evidence: CountEvidence, choices: Choices
) -> bool:
    """Whether the counts look like one column for all species: nothing else differs between its
    labels, or one column is called no more than "count", or they make no pair either."""
    own = [x.column for x in evidence.for_values(column, time) if not x.against]
    bare = [x for x in own if has_only(x, COUNT) and len(x.name) > 1]
    is_unpaired = len(own) not in (0, 2) and len(column.labels) <= MOST_UNNAMED_SPECIES
    return not names_run(column) and bool(choices.value or is_unpaired or len(bare) == 1)


def _is_treatment(column: Column, columns: list[Column]) -> bool:
    """Species share their jars, while each jar has one treatment."""
    if has(column, SPECIES - SPECIES_OR_RUN):
        return False
    jars = (x for x in columns if x is not column and names_run(x) and could_label(x))
    nested = (combined([x.codes, column.codes], len(x.cells)).max() == x.codes.max() for x in jars)
    return any(nested) or any(x.words == ["control"] for x in _labels_of(column))


def _species_column(
    columns: list[Column],
    time: Column | None,
    evidence: CountEvidence,
    choices: Choices,
    species: Sequence[str],
) -> Column | None:
    """In a long table, the column that names the species."""
    wanted = choices.named_species
    texts = [x for x in columns if not x.holds_values and 1 < len(x.labels) <= len(x.cells) / 2]
    texts.sort(key=lambda x: not has(x, SPECIES))
    if wanted:
        values = [x for x in columns if x.holds_values or not x.labels]
        if not choices.value and all(matching(name, values) for name in wanted):
            return None
        return next((x for x in texts if any(matching(y, _labels_of(x)) for y in wanted)), None)
    sound = [x.column for x in evidence.candidates.values() if not x.against]
    texts = [x for x in texts if _names_roles(x) or not _is_treatment(x, columns)]
    by_labels = (x for x in texts if _names_roles(x))
    if named := next(by_labels, None) or next((x for x in texts if has(x, SPECIES)), None):
        # A column such as prey_supplied, which both species share, makes no table wide.
        differing = (x.column for x in evidence.for_values(named, time) if not x.against)
        is_wide = not choices.value and any(has(x, ROLES["prey"]) for x in differing)
        return None if is_wide else named
    if any(has(x, ROLE) for x in sound):
        return None
    possible = [x for x in texts if _could_name_species(x, time, evidence, choices)]
    if possible and len(species) != 1:
        changes = [y for x in map(_labels_of, possible) for y in proposals(x, x, {}, len(species))]
        as_runs = islice(proposals(sound, columns, {}, len(species)), MOST_AS_RUNS)
        raise Unclear(
            f"{listing(possible)} could name the species, or else the runs.",
            [*changes, *({**x, "value": None} for x in as_runs)],
        )
    return None


def _names_roles(column: Column) -> bool:
    """Treatments such as "prey alone" and "prey and predator" name none."""
    roles = [[has(x, words) for words in ROLES.values()] for x in _labels_of(column)]
    levels = {*map(trophic_level, _labels_of(column))} - {None}
    is_by_role = [True, False] in roles and [True, True] not in roles
    return is_by_role or (len(levels) > 1 and not names_run(column))


def _value_column(
    columns: list[Column],
    candidates: list[Candidate],
    choices: Choices,
    species: int,
    may_be_wide: bool,
) -> Column:
    if choices.value:
        return pick(choices.value, columns, "value")
    if best := decide(candidates):
        return best[0]
    ranked = by_promise(candidates)
    changes: list[Change] = [{"value": reference(x, columns)} for x in ranked]
    if may_be_wide and not (choices.prey or choices.predator or choices.species):
        changes += islice(proposals(ranked, columns, {}, species), 2 * (len(ranked) > 1))
    problem = f"it is not clear which of {listing(ranked or columns)} holds the counts."
    raise Unclear(problem + objections(candidates), changes)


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
    # prey, predator, prey_eaten, predator_eaten are no two runs.
    is_numbered = all(x and (x.split()[-1].isdigit() or len(x.split()[-1]) == 1) for x in runs)
    return runs if is_paired and is_numbered else {}


def _lettered_runs(columns: list[Column], choices: Choices) -> dict[Column, dict[str, Column]]:
    """Of Algae A, Rotifers A, Algae B…, a stand-in for each species, with its column in each
    run."""
    blocks: dict[str, dict[str, Column]] = {}
    others = []
    for column in (x for x in columns if x.holds_values):
        found = _LETTERED.fullmatch(re.sub(r"\s*[(\[].*", "", column.name))
        if found and not names_run(stem := Column(-2, found[1], [])):
            blocks.setdefault(stem.name, {})[found[2]] = column
        else:
            others.append(column)
    stems = {Column(-2, name, []): own for name, own in blocks.items()}
    labels = {frozenset(own) for own in blocks.values()}
    is_whole = len(blocks) > 1 and len(labels) == 1 and len(next(iter(labels))) > 1
    wanted = choices.named_species
    if wanted:
        is_meant = all(matching(x, [*stems]) and len(matching(x, columns)) > 1 for x in wanted)
    else:
        is_meant = len(others) < 2 and not any(has(x, ROLE) for x in others)
    return stems if is_whole and is_meant else {}


def _check_different(tracks: list[Track]) -> None:
    for first, second in combinations(tracks, 2):
        counts, others = (x.counts.numbers[x.rows] for x in (first, second))
        if first.role != second.role and np.array_equal(counts, others, equal_nan=True):
            raise ValueError(
                f"{first.name!r} and {second.name!r} have the same counts throughout, so one is a "
                "copy. Put each species' own counts there."
            )


def _long(
    columns: list[Column],
    naming: Column,
    time: Column | None,
    evidence: CountEvidence,
    choices: Choices,
    species: Sequence[str],
) -> tuple[list[Track], Roles]:
    may_be_wide = has(naming, SPECIES_OR_RUN) and not _names_roles(naming)
    candidates = evidence.for_values(naming, time)
    counts = _value_column(columns, candidates, choices, len(species), may_be_wide)
    labels, names = _labels_of(naming), np.array([x.text.casefold() for x in naming.cells])
    roles = assign_roles(labels, CountEvidence(labels, None, None), choices, species)
    tracks = [
        Track(role, x.name, np.flatnonzero(names == x.name.casefold()).tolist(), time, counts)
        for role, x in roles.columns.items()
    ]
    return tracks, roles


def _wide(
    columns: list[Column],
    times: list[Column],
    evidence: CountEvidence,
    choices: Choices,
    species: Sequence[str],
) -> tuple[list[Track], Roles]:
    is_told = choices.prey or choices.predator or choices.species or len(species) not in (0, 2)
    named = [x for x in columns if has(x, ROLE) and (x.holds_values or not x.labels)]
    roles = Roles({})
    runs = {} if is_told else _paired_runs(named)
    is_by_name = any(x.name in species for x in columns)
    if not (runs or is_by_name) and (blocks := _lettered_runs(columns, choices)):
        stems = [*blocks]
        roles = assign_roles(stems, CountEvidence(stems, None, None), choices, species)
        for role, stem in roles.columns.items():
            for label, column in blocks[stem].items():
                runs.setdefault(label, {})[role] = column
    if not runs:
        roles = assign_roles(columns, evidence, choices, species)
        runs = {"": roles.columns}
    if len(times) > 1 and times[0].name.isdigit() and not all(x.name.isdigit() for x in columns):
        roles = roles._replace(is_plain=False)  # blocks under titles stand in any order
    counted = [column for own in runs.values() for column in own.values()]
    tracks = [
        Track(
            role,
            roles.columns.get(role, x).name,
            [*range(len(x.cells))],
            own_time(times, x, counted),
            x,
            run,
        )
        for run, own in runs.items()
        for role, x in own.items()
    ]
    return tracks, roles


def find_layout(
    columns: list[Column],
    groups: list[Column],
    choices: Choices,
    species: Sequence[str],
    remarks: list[Remark],
) -> Layout:
    """`groups` are the user's, and not among the columns. `species` are the models', if known."""
    times = [with_clock(x, columns) for x in time_columns(columns, groups, choices, remarks)]
    rest = [x for x in columns if not any(x is time or x in time.parts for time in times)]
    time = next(iter(times), None)
    evidence = CountEvidence(rest, time, choices.logged)
    if naming := _species_column(rest, time, evidence, choices, species):
        if len(times) > 1:
            changes = [{"time": reference(x, columns)} for x in times]
            raise Unclear(f"the time could be in {listing(times)}.", changes)
        tracks, roles = _long(rest, naming, time, evidence, choices, species)
        if unused := set(range(len(naming.cells))).difference(*(x.rows for x in tracks)):
            lines = rows_in_words(naming.cells[i].row for i in unused)
            remarks.append(
                Remark(f"{len(unused)} rows of another species, or none, are unused: {lines}.")
            )
    else:
        tracks, roles = _wide(rest, times, evidence, choices, species)
    _check_different(tracks)
    left = [x for x in rest if x is not naming and all(x is not track.counts for track in tracks)]
    return Layout(tracks, left, naming, roles)
