"""Where the counts stand: in a column for each species, or in the rows of a long table."""

import re
import string
from itertools import islice
from typing import NamedTuple

import numpy as np

from predprey.reading.choices import Change, Choices, Unclear
from predprey.reading.column import Column, listing, matching, pick, reference
from predprey.reading.context import Context
from predprey.reading.count_columns import CountEvidence
from predprey.reading.decide import by_promise, decide, objections
from predprey.reading.dilutions import holds_dilutions
from predprey.reading.joined_columns import with_clock
from predprey.reading.labels import check_spellings, check_unused_labels
from predprey.reading.names import RUN_LABEL, without_unit
from predprey.reading.roles import Roles, assign_roles, proposals
from predprey.reading.runs import combined
from predprey.reading.side_by_side import name_runs, runs_side_by_side
from predprey.reading.time_columns import own_time, time_columns
from predprey.reading.vocabulary import COUNT, ROLE, ROLES, SPECIES, SPECIES_OR_RUN

MOST_UNNAMED_SPECIES = 3
MOST_TIMES_ONCE = 0.9  # of the rows. In a long table, most times have a row for each species.
MOST_AS_RUNS = 4  # proposals for a table that is more likely long than wide


class Track(NamedTuple):
    """The times and counts of one species, and the rows of the table that they stand in."""

    role: str
    name: str
    rows: np.ndarray
    time: Column | None  # none, if the rows are evenly spaced
    counts: Column
    run: str = ""


class SheetLayout(NamedTuple):
    tracks: list[Track]
    left: list[Column]  # that have no role yet
    species: Column | None  # that names them, in a long table
    roles: Roles


def _labels_of(column: Column) -> list[Column]:
    """A stand-in for each of its labels, in the first spelling."""
    spellings = {label.casefold(): label for label in reversed(column.labels)}
    return [Column(x) for x in column.labels if spellings[x.casefold()] == x]


def _could_name_species(column: Column, evidence: CountEvidence, choices: Choices) -> bool:
    """Whether the counts look like one column for all species: nothing else differs between its
    labels, or one column is called no more than "count", or they make no pair either."""
    time = evidence.time
    is_row_a_visit = time and time.codes.max() >= MOST_TIMES_ONCE * len(time.rows)
    if holds_dilutions(column) or (
        is_row_a_visit and len(evidence.sound) > 1 and not choices.value
    ):
        return False
    own = [x.column for x in evidence.for_values(column) if not x.against]
    bare = [x for x in own if x.has_only(COUNT) and len(x.name) > 1]
    is_unpaired = len(own) not in (0, 2) and len(column.labels) <= MOST_UNNAMED_SPECIES
    return not column.names_run and bool(choices.value or is_unpaired or len(bare) == 1)


def _is_treatment(column: Column, columns: list[Column]) -> bool:
    """Species share their jars, while each jar has one treatment."""
    if column.has(SPECIES - SPECIES_OR_RUN):
        return False
    jars = (x for x in columns if x is not column and x.names_run and x.could_label())
    nested = (combined([x.codes, column.codes]).max() == x.codes.max() for x in jars)
    return any(nested) or any(x.words == ["control"] for x in _labels_of(column))


def _species_column(evidence: CountEvidence, context: Context) -> Column | None:
    """In a long table, the column that names the species."""
    columns, choices, species = [*evidence.candidates], context.choices, context.species
    texts = [x for x in columns if not x.holds_values and 1 < len(x.labels) <= len(x.rows) / 2]
    texts.sort(key=lambda x: not x.has(SPECIES))
    if wanted := choices.named_species:
        values = [x for x in columns if x.holds_values or not x.labels]
        if not choices.value and all(matching(name, values) for name in wanted):
            return None
        return next((x for x in texts if any(matching(y, _labels_of(x)) for y in wanted)), None)
    texts = [x for x in texts if _names_roles(x) or not _is_treatment(x, columns)]
    by_labels = (x for x in texts if _names_roles(x))
    if named := next(by_labels, None) or next((x for x in texts if x.has(SPECIES)), None):
        # A column such as prey_supplied, which both species share, makes no table wide.
        differing = (x.column for x in evidence.for_values(named) if not x.against)
        is_wide = not choices.value and any(x.has(ROLES["prey"]) for x in differing)
        return None if is_wide else named
    if any(x.has(ROLE) for x in evidence.sound):
        return None
    possible = [x for x in texts if _could_name_species(x, evidence, choices)]
    if possible and len(species) != 1:
        changes = [y for x in map(_labels_of, possible) for y in proposals(x, x, {}, len(species))]
        as_runs = islice(proposals(evidence.sound, columns, {}, len(species)), MOST_AS_RUNS)
        raise Unclear(
            f"{listing(possible)} could name the species, or else the runs.",
            [*changes, *({**x, "value": None} for x in as_runs)],
        )
    return None


def _names_roles(column: Column) -> bool:
    """Treatments such as "prey alone" and "prey and predator" name none."""
    roles = [[x.has(words) for words in ROLES.values()] for x in _labels_of(column)]
    levels = {x.trophic_level for x in _labels_of(column)} - {None}
    is_by_role = [True, False] in roles and [True, True] not in roles
    return is_by_role or (len(levels) > 1 and not column.names_run)


def _columns_of_runs(columns: list[Column]) -> list[Column]:
    """Such as Jar 1, Jar 2 or r1, r2, if all of them are named alike."""
    names = {x: without_unit(x.name) for x in columns if x.holds_values and not x.is_nameless}
    jars = [x for x, name in names.items() if re.fullmatch(RUN_LABEL, name, re.IGNORECASE)]
    jars = [x for x in jars if x.name != str(x.number)]  # as in a file without a header
    is_alike = len({tuple(x.words[:-1]) for x in jars}) == 1
    letters = "".join(names[x].casefold() for x in jars if len(x.words) == 1 and names[x].isalpha())
    is_in_order = string.ascii_lowercase.startswith(letters)  # unlike N and P
    is_numbered = name_runs([names[x] for x in jars]) or (len(jars) == 1 and jars[0].names_run)
    return jars if is_alike and is_in_order and is_numbered else []


def _value_columns(naming: Column, evidence: CountEvidence, context: Context) -> list[Column]:
    """One, or else one for each run, such as Jar 1, Jar 2."""
    columns, choices = [*evidence.candidates], context.choices
    if choices.value:
        return [pick(choices.value, columns, "value")]
    if best := decide(candidates := evidence.for_values(naming)):
        return best
    ranked = by_promise(candidates)
    jars = _columns_of_runs(columns)
    if len(jars) > 1 or (jars and jars[0].names_run and not ranked):
        return jars
    changes: list[Change] = [{"value": reference(x, columns)} for x in ranked]
    may_be_wide = naming.has(SPECIES_OR_RUN) and not _names_roles(naming) and len(ranked) > 1
    if may_be_wide and not choices.named_species:
        changes += islice(proposals(ranked, columns, {}, len(context.species)), 2)
    problem = f"it is not clear which of {listing(ranked or columns)} holds the counts."
    raise Unclear(problem + objections(candidates), changes)


def _check_different(tracks: list[Track]) -> None:
    first_with: dict[bytes, Track] = {}
    for track in tracks:
        first = first_with.setdefault(track.counts.numbers.tobytes(), track)
        if first.role != track.role:
            raise ValueError(
                f"{first.name!r} and {track.name!r} have the same counts throughout, so one is a "
                "copy. Put each species' own counts there."
            )


def _long(naming: Column, evidence: CountEvidence, context: Context) -> tuple[list[Track], Roles]:
    columns = _value_columns(naming, evidence, context)
    check_spellings(naming, context)
    roles, tracks = assign_roles(CountEvidence(_labels_of(naming)), context), []
    codes = naming.codes
    if 2 * naming.texts.count("") >= len(codes):  # each label is written once, above its rows
        codes = naming.filled_codes
        context.remarks.add(f"Empty cells of {naming.name!r} took the species above them.")
    for role, label in roles.columns.items():
        rows = np.flatnonzero(codes == codes[naming.texts.index(label.name)])
        time = evidence.time and evidence.time.part(rows)
        for counts in columns:
            run = counts.name * (len(columns) > 1)
            tracks.append(Track(role, label.name, rows, time, counts.part(rows), run))
    rows_by_species = {track.name: track.rows for track in tracks}
    check_unused_labels(naming, codes, rows_by_species, evidence.time, context)
    return tracks, roles


def _wide(
    times: list[Column], evidence: CountEvidence, context: Context
) -> tuple[list[Track], Roles]:
    columns = [*evidence.candidates]
    runs: dict[str, dict[str, Column]] = {}
    if blocks := runs_side_by_side(columns, context):
        roles = assign_roles(CountEvidence([*blocks]), context)
        for role, stem in roles.columns.items():
            for label, column in blocks[stem].items():
                runs.setdefault(label, {})[role] = column
    else:
        roles = assign_roles(evidence, context)
        runs = {"": roles.columns}
    if len(times) > 1 and times[0].name.isdigit() and not all(x.name.isdigit() for x in columns):
        roles = roles._replace(is_plain=False)  # blocks under titles stand in any order
    counted = [column for own in runs.values() for column in own.values()]
    rows = np.arange(len(columns[0].rows)) if columns else np.arange(0)
    return [
        Track(role, roles.columns.get(role, x).name, rows, own_time(times, x, counted), x, run)
        for run, own in runs.items()
        for role, x in own.items()
    ], roles


def find_layout(columns: list[Column], groups: list[Column], context: Context) -> SheetLayout:
    """`groups` are the user's, and not among the columns."""
    times = [with_clock(x, columns) for x in time_columns(columns, groups, context)]
    taken = {x for time in times for x in (time, *time.parts)}
    rest = [x for x in columns if x not in taken]
    evidence = CountEvidence(rest, next(iter(times), None), context.choices.logged)
    naming = _species_column(evidence, context)
    if naming and len(times) > 1:
        changes = [{"time": reference(x, columns)} for x in times]
        raise Unclear(f"the time could be in {listing(times)}.", changes)
    tracks, roles = _long(naming, evidence, context) if naming else _wide(times, evidence, context)
    _check_different(tracks)
    counted = {track.counts.number for track in tracks}
    return SheetLayout(
        tracks, [x for x in rest if x is not naming and x.number not in counted], naming, roles
    )
