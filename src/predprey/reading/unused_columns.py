"""Columns that no flag names, though the counts may be wrong without them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from predprey.reading.choices import Answer, Change
from predprey.reading.column import SAMPLED_ROWS, Column, listing, reference
from predprey.reading.context import Context
from predprey.reading.dilutions import dilution_factors, holds_dilutions
from predprey.reading.layout import SheetLayout
from predprey.reading.names import ADDITION, REMOVAL, Named, any_among, split_words
from predprey.reading.runs import combined
from predprey.reading.vocabulary import (
    CORRECTED,
    COUNT,
    DEAD,
    FILLER,
    NOTE,
    OBSERVER,
    ROLE,
    ROLES,
    SPREAD,
    TRAIT,
)
from predprey.reading.volumes import Source, Volumes, source_for
from predprey.series.volumes import are_densities

_DILUTION = re.compile(r"dilut|verdünn|\bdil\b|^df$", re.I)
_RATIO = re.compile(r"(?<![\d:/])1 ?(:|in) ?([2-9]|[125]0+|25)\b(?! ?[ap]m)")  # such as 1:10
_VOLUME = re.compile(r"\d ?[mµμu]?l\b", re.I)
HARMLESS_RATIO = 1.15  # of the largest volume to the least, which is lost in the counting error
MOST_BY_EYE = 10_000  # a usual count above it was not counted one by one
# Of the counts' squared second differences, the share that is left after dividing by a column.
ROUGHER, SMOOTHER, MUCH_SMOOTHER = 1.5, 0.8, 0.6
FEWEST_CHANGES = 4  # of a column that only its values show to be a volume
MOST_SHARES = 3  # different ones, in a column that only its values show to be a removal
MOST_TRIED = 30  # such columns
FEWEST_IN_A_ROW = 4  # numbers or rows that follow each other, which is then no chance


def _bends(values: np.ndarray, runs: np.ndarray) -> np.ndarray:
    """Second differences within each run. A population's own rise or fall leaves little in them."""
    order = np.argsort(runs, kind="stable")
    return np.diff(values[order], 2)[runs[order][2:] == runs[order][:-2]]


@dataclass(frozen=True, eq=False)
class _Species:
    """Its counts that are above 0, in the order of time."""

    role: str
    name: str
    title: str
    counts: np.ndarray
    rows: np.ndarray
    runs: np.ndarray

    @property
    def words(self) -> set[str]:
        return ({*Named(self.name).words} - COUNT - FILLER) | ROLES.get(self.role, set())

    def varies(self, volumes: np.ndarray) -> bool:
        """`volumes`, here and below, has one for each row of the file."""
        own = volumes[self.rows]
        own = own[own > 0]
        return bool(len(own) and own.max() > HARMLESS_RATIO * own.min())

    def roughness_left(self, volumes: np.ndarray, fewest_changes: int = 1) -> float:
        """Near 0 if the counts rise and fall with the volume. Over 1 if they have nothing to do
        with it. 1 where it changes too seldom to tell."""
        is_known = volumes[self.rows] > 0
        changes = _bends(np.log(volumes[self.rows][is_known]), self.runs[is_known])
        is_change = abs(changes) > 1e-9
        bends = _bends(np.log(self.counts[is_known]), self.runs[is_known])[is_change]
        if len(bends) < fewest_changes or not bends.any():
            return 1.0
        return float(((bends - changes[is_change]) ** 2).sum() / (bends**2).sum())

    def holds(self, volumes: np.ndarray) -> bool:
        """Whether its values are whole counts that were divided by these."""
        return are_densities(self.counts, volumes[self.rows])

    def may_need(self, volumes: np.ndarray) -> bool:
        if not self.varies(volumes) or self.holds(volumes):
            return False
        is_density = Named(self.title).names_density or np.median(self.counts) > MOST_BY_EYE
        if is_density or (self.counts % 1 > 0).any():
            is_between_runs = self.roughness_left(volumes) == 1 and not is_density
            return is_between_runs or self.roughness_left(volumes) < SMOOTHER
        return True


def _species_of(counts: pd.DataFrame, layout: SheetLayout) -> list[_Species]:
    seen = counts[counts["count"] > 0].sort_values("time", kind="stable")
    tracks = {track.role: track for track in layout.tracks[::-1]}
    return [
        _Species(
            *(role, tracks[role].name, f"{tracks[role].name} {tracks[role].counts.title}"),
            *(own["count"].to_numpy(), own["row"].to_numpy()),
            combined([pd.factorize(own["series"])[0], own["track"].to_numpy()]),
        )
        for role in dict.fromkeys(track.role for track in layout.tracks)
        if len(own := seen[seen["role"] == role])
    ]


def _meant_by(column: Column, species: list[_Species]) -> list[_Species]:
    """The one that its name has, or else all."""
    words = {*split_words(column.name)}
    named = [x for x in species if any(word in x.words or word + "s" in x.words for word in words)]
    return named if len(named) == 1 else species


@dataclass(frozen=True)
class _Scaling:
    """What `--sampled` and `--dilution` have in common."""

    key: str
    topic: str
    what: str
    volumes_in: Callable[[Column], np.ndarray]  # the share of the culture behind each row's count


_SAMPLED = _Scaling(
    "sampled", "volumes", "the volume, area or effort behind each count", lambda x: x.numbers
)
_DILUTED = _Scaling(
    "dilution", "dilutions", "how far each sample was diluted", lambda x: 1 / dilution_factors(x)
)


def _ask_about_scaling(
    scaling: _Scaling,
    columns: list[Column],
    species: list[_Species],
    given: Mapping[str, Source],
    context: Context,
) -> None:
    lacking = [x for x in species if source_for(x.role, x.name, given) is None]
    needs: dict[Column, list[_Species]] = {}
    for column in columns:
        volumes, meant = scaling.volumes_in(column), _meant_by(column, species)
        if needing := [x for x in meant if x in lacking and x.may_need(volumes)]:
            needs[column] = needing
    if not needs:
        return

    def answer(columns_by_role: Mapping[str, Column]) -> Answer:
        names = {role: reference(x, context.columns) for role, x in columns_by_role.items()}
        if len(names) == len(species) and len({*names.values()}) == 1:
            names = {"": next(iter(names.values()))}
        meaning = " and ".join(
            f"{name!r} applies to {f'the {role}' if role else 'all counts'}"
            for role, name in names.items()
        )
        earlier = getattr(context.choices, scaling.key) or {}
        return Answer({scaling.key: earlier | names}, meaning)

    options = [{x.role: column for x in own} for column, own in needs.items()]
    together = {role: column for option in options for role, column in option.items()}
    if len(together) == sum(map(len, options)):  # each species has a column of its own
        options = [together]
    for column, own in needs.items():
        # One column may serve only one species. The other's counts then get rougher by it.
        left = {x.role: x.roughness_left(scaling.volumes_in(column)) for x in own}
        if min(left.values()) < SMOOTHER and max(left.values()) > ROUGHER:
            options.insert(0, {role: column for role in left if left[role] <= ROUGHER})
    problem = f"{listing([*needs])} may be {scaling.what}."
    context.doubt(scaling.topic, problem, *map(answer, options))


def _scales_counts(column: Column, species: list[_Species], scaling: _Scaling) -> bool:
    """Whether every species rises and falls with its recurring values, whatever it is called. For
    powers of ten, one species is enough."""
    is_other = column.has(SPREAD | ROLE) or column.names_condition or column.names_run
    levels = column.distinct
    if (
        is_other
        or len(species) < 2
        or not 1 < len(levels) <= len(column.rows) / 2
        or levels[0] <= 0
    ):
        return False
    volumes = scaling.volumes_in(column)
    are_powers = np.allclose(np.log10(levels), np.log10(levels).round())
    if are_powers:
        return any(x.roughness_left(volumes, 2) < MUCH_SMOOTHER for x in species)
    left = [x.roughness_left(volumes, FEWEST_CHANGES) for x in species]
    return min(left) < MUCH_SMOOTHER and max(left) < 1  # a rare species is rough anyway


def _names_dilution(column: Column) -> bool:
    """Of the samples. Shares with a 0 among them are what was taken from the culture."""
    if not (
        _DILUTION.search(column.name) or column.names_exponent or holds_dilutions(column)
    ) or column.has({"rate"}):
        return False
    is_culture = _are_shares(column) and (0 in column.distinct or column.is_sparse)
    return bool(np.isfinite(dilution_factors(column)).any()) and not is_culture


def _are_shares(column: Column) -> bool:
    top = 100 if column.names_percentage else 1
    values = column.distinct
    return column.holds_values and bool(len(values)) and values[0] >= 0 and values[-1] < top


def _records_events(column: Column) -> bool:
    """A column of zeros records none, and one that counts up numbers them."""
    if column.has(NOTE | OBSERVER | {"rate", "since", "date"}) or column.holds_dates:
        return False
    if not column.holds_values:
        return any(x.casefold() not in ("no", "n", "false") for x in column.labels)
    numbers = column.numbers[~np.isnan(column.numbers)]
    is_numbering = len(column.distinct) >= FEWEST_IN_A_ROW and (np.diff(column.distinct) == 1).all()
    return bool(numbers.any()) and not (is_numbering and (np.diff(numbers) >= 0).mean() > SMOOTHER)


def _may_be_removal(column: Column) -> bool:
    if REMOVAL.search(column.name):
        return _records_events(column) and not _names_dilution(column)
    is_other = column.has(SPREAD | TRAIT - {"proportion", "percent", "pct"}) or column.names_run
    has_few_shares = column.is_sparse and 0 < np.count_nonzero(column.distinct) <= MOST_SHARES
    is_other = is_other or column.names_condition or column.comes_in_blocks
    return bool(has_few_shares) and _are_shares(column) and not is_other


def _ask_about_removals(columns: list[Column], context: Context) -> None:
    if context.choices.removal or not (found := [*filter(_may_be_removal, columns)]):
        return
    answers = [
        Answer({"removal": reference(x, context.columns)}, f"{x.name!r} is that share")
        for x in found
        if _are_shares(x)
    ]
    cure = " Write it as a share, such as 0.3 for 30% or 0.9 for tenfold, and give --removal."
    problem = f"{listing(found)} may be what was taken out of the culture after each count."
    context.doubt("removals", problem + ("" if answers else cure), *answers)


def _ask_about_additions(columns: list[Column], species: list[_Species], context: Context) -> None:
    def is_of_one_species(column: Column) -> bool:
        """Such as "lacewings topped up", with a number in a few rows."""
        filled = np.flatnonzero(~np.isnan(column.numbers))
        is_rare = column.holds_values and len(filled) < len(column.rows) / 2
        # An unbroken stretch is a measurement that was taken for a while.
        is_stretch = len(filled) >= FEWEST_IN_A_ROW and (np.diff(filled) == 1).all()
        is_other = is_stretch or column.has(TRAIT | SPREAD | DEAD) or REMOVAL.search(column.name)
        return bool(is_rare and not is_other and len(_meant_by(column, species)) < len(species))

    found = [x for x in columns if ADDITION.search(x.name) or is_of_one_species(x)]
    found = [*filter(_records_events, found)]
    # One value throughout describes the treatment, or how the culture began.
    found = [x for x in found if x.codes.any() and not (x.comes_in_blocks and x.distinct.all())]
    if not found:
        return
    earlier = context.choices.added or {}
    meant = {x: [y.role for y in _meant_by(x, species)] for x in found if x.holds_values}
    names = {x: reference(x, context.columns) for x in meant}
    options = [{role: names[x]} for x, roles in meant.items() for role in roles[::-1]]
    if len(options) == len(meant) > 1:
        options = [{role: name for option in options for role, name in option.items()}]
    context.doubt(
        "additions",
        f"{listing(found)} may be animals that were put in after each count. If it is something "
        "else that they depend on, it can be a model's --input.",
        *(
            Answer({"added": {**earlier, **x}}, f"the {' and the '.join(x)} was put in")
            for x in options
        ),
    )


def _ask_about_notes(
    columns: list[Column], counts: pd.DataFrame, species: list[_Species], context: Context
) -> None:
    """A note on the first count only says how the culture began."""
    animals = set[str]().union(*(x.words for x in species))

    def tells_of_a_change(text: str) -> bool:
        words = split_words(text)
        is_of_animals = any_among(words, animals) or "%" in text or "half" in words
        is_event = REMOVAL.search(text) or ADDITION.search(text)
        is_diluted = _DILUTION.search(text) or _RATIO.search(text)
        is_of_counting = is_diluted or (_VOLUME.search(text) and not is_event)
        return len(words) > 1 and bool(is_of_counting or (is_event and is_of_animals))

    later = np.unique(
        counts["row"][counts["time"] > counts.groupby("series")["time"].transform("min")]
    )
    for column in (x for x in columns if not x.holds_values):
        telling = {*filter(tells_of_a_change, column.labels[:SAMPLED_ROWS])}
        rows = [row for row in later.tolist() if column.texts[row] in telling] if telling else []
        # A label in every row describes a treatment.
        if 0 < len(rows) < len(later) / 2 and not (
            context.choices.removal or context.choices.added
        ):
            context.doubt(
                "notes",
                f"{column.cell(rows[0])} tells of something that the fits would not know. If it "
                "changed the count or the culture, give it a column of numbers, for --sampled, "
                "--dilution, --removal or --added.",
            )


def _ask_about_corrections(
    columns: list[Column], species: list[_Species], layout: SheetLayout, context: Context
) -> None:
    found = [x for x in columns if x.has(CORRECTED) and x.holds_values and len(x.labels) > 1]
    names = {x: reference(x, context.columns) for x in found}
    better: Change
    taken: Change
    if layout.species:
        values = [names[x] for x in found if x.has(COUNT)]
        better = {"value": values[0]} if values else {}
        taken, is_told = {"value": layout.tracks[0].counts.name}, bool(context.choices.value)
    else:
        taken = {x.role: x.name for x in species if x.role in ROLES}
        meant = {x: _meant_by(x, species) for x in found}
        better = {own[0].role: names[x] for x, own in meant.items() if len(own) == 1}
        is_told = bool(context.choices.named_species)
    if better and not is_told and better.keys() <= taken.keys():
        problem = f"{listing(found)} may be the better measure of a species."
        answer = Answer({**taken, **better}, "you want the corrected counts")
        context.doubt("corrections", problem, answer, as_it_looks=taken)


def check_unused(
    columns: list[Column],
    counts: pd.DataFrame,
    layout: SheetLayout,
    given: Volumes,
    context: Context,
) -> None:
    """`columns` have no role. Each kind of doubt is raised once, for all that it concerns."""
    if not columns:
        return
    species = _species_of(counts, layout)
    numeric = [x for x in columns if x.holds_values and not x.holds_dates]
    volumes = [
        x
        for x in numeric
        if x.names_volume and not (ADDITION.search(x.name) or REMOVAL.search(x.name))
    ]
    dilutions = [x for x in columns if _names_dilution(x)]
    for column in [x for x in numeric if x not in volumes + dilutions][:MOST_TRIED]:
        if _scales_counts(column, species, _SAMPLED):
            volumes.append(column)
        elif _scales_counts(column, species, _DILUTED):
            dilutions.append(column)
    _ask_about_scaling(_SAMPLED, volumes, species, given.sampled, context)
    _ask_about_scaling(_DILUTED, dilutions, species, given.dilution, context)
    rest = [x for x in columns if x not in dilutions]
    _ask_about_removals(rest, context)
    _ask_about_additions(rest, species, context)
    _ask_about_notes(rest, counts, species, context)
    _ask_about_corrections(rest, species, layout, context)
    hint = " A measured driver can enter a model's `inputs` through --input."
    may_drive = any(len(x.labels) > 1 for x in numeric)
    context.remarks.add(f"Columns not used: {listing(columns)}.{hint if may_drive else ''}")
