"""Labels of species or of runs that may be slips for others, so that their counts would be lost."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations, permutations

import numpy as np
import pandas as pd

from predprey.reading.choices import Answer
from predprey.reading.column import MOST_LISTED, Column
from predprey.reading.context import Context
from predprey.reading.names import Named, are_spelt_alike, plain_name
from predprey.reading.runs import combined
from predprey.reading.table import rows_in_words
from predprey.reading.vocabulary import ROLE, ROLES

MOST_COMPARED = 60  # labels, each against each


def _is_other_name(label: str, species: str) -> bool:
    """Such as a slip, "pred" beside "predator", or "aphid nymphs" beside "aphid"."""
    other, own = Named(label), Named(species)
    has_role = any(other.has(words) and own.has(words) for words in ROLES.values())
    is_within = bool(own.words) and {*own.words} < {*other.words}
    is_short = len(label) > 2 and species.casefold().startswith(label.casefold().rstrip("."))
    return are_spelt_alike(label, species) or has_role or is_within or is_short


def check_spellings(naming: Column, context: Context) -> None:
    """Of the species in a long table, before a slip is taken for a third one."""
    if not 2 < len(naming.labels) <= MOST_COMPARED:
        return
    named = {name.casefold() for name in context.choices.named_species}
    counts = Counter(text.casefold() for text in naming.texts)
    spellings = {label.casefold(): label for label in reversed(naming.labels)}
    likeliest = sorted(
        spellings, key=lambda x: (x not in named, plain_name(x) not in ROLE, -counts[x])
    )
    right: dict[str, str] = {}
    for usual, rare in combinations(likeliest, 2):
        is_concerned = rare not in named and (usual in named or not named)
        if is_concerned and not right.keys() & {usual, rare} and are_spelt_alike(rare, usual):
            right[rare] = usual
    if right:
        slips = {spellings[rare]: spellings[usual] for rare, usual in right.items()}
        rows = rows_in_words(cell.row for cell in naming.cells if cell.text.casefold() in right)
        pairs = ", and ".join(f"{rare!r} for {usual!r}" for rare, usual in slips.items())
        renaming = context.renaming(slips)
        context.doubt("labels", f"{rows} may have a slip: {pairs}.", Answer(renaming, "that is so"))


def check_unused_labels(
    naming: Column,
    codes: np.ndarray,
    rows_by_species: Mapping[str, np.ndarray],
    time: Column | None,
    context: Context,
) -> None:
    """In a long table, whose column `naming` gives each row the species with that one of `codes`.
    A label is suspect by its spelling, or if its rows are just those that a species lacks."""
    used = np.concatenate([*rows_by_species.values()])
    places = np.delete(np.arange(len(codes)), used)
    if not len(places):
        return
    jars = [x.filled_codes for x in context.columns if x.names_run and x is not naming]
    visits = combined([time.codes, *jars]) if time else np.arange(len(codes))
    others = pd.Series(places).groupby(codes[places], sort=False).agg(list).tolist()[:MOST_LISTED]
    for rows in others:
        label = naming.texts[rows[0]]
        for species, own in rows_by_species.items():
            is_apart = not np.isin(visits[rows], visits[own]).any()
            fills_gaps = is_apart and np.isin(visits[rows], visits[used]).all()
            if not (fills_gaps or _is_other_name(label, species)):
                continue
            where = rows_in_words(naming.rows[i] for i in rows)
            problem = f"{repr(label) if label else 'no species'} in {where} may be {species!r}."
            answers = []
            if not label:
                problem = f"no species is named in {where}. If it is {species!r}, fill that in."
            elif is_apart or are_spelt_alike(label, species):
                answers.append(Answer(context.renaming({label: species}), f"it is {species!r}"))
            else:
                problem += " If it is a part of it, save their sum for each time."
            context.doubt("labels", f"{problem} As it stands, those counts are not used.", *answers)
    labels = (naming.texts[rows[0]] for rows in others)
    what = ", ".join(repr(label) if label else "no species" for label in labels)
    context.remarks.add(
        f"The counts of {what} are not used: {rows_in_words(naming.part(places).rows)}."
    )


def _are_short_and_long(first: str, second: str) -> bool:
    """Such as "B2" or "2" beside "Bottle 2"."""
    found = [re.fullmatch(r"([^\W\d_]*)[ _.#-]*(\d+)", x.casefold()) for x in (first, second)]
    if not (found[0] and found[1]) or int(found[0][2]) != int(found[1][2]):
        return False
    short, long = sorted((found[0][1], found[1][1]), key=len)
    return long.startswith(short)


def _make_one_run(first: np.ndarray, second: np.ndarray, runs: Iterable[np.ndarray]) -> bool:
    """Whether their times together are just those of some other run."""
    both = {*first, *second}
    return len(both) > len({*second}) and any(
        len(own) >= len(both) and both == {*own} for own in runs
    )


def check_run_labels(column: Column, times: np.ndarray, rows: np.ndarray, context: Context) -> None:
    """A slip in a run's label splits it in two, which share no time. `times` and `rows` are those
    of each count."""
    if column.holds_values or len(column.labels) > MOST_COMPARED:
        return
    labels = np.array(column.texts, dtype=object)[column.filled_from][rows]
    times_of = {label: own for label in column.labels if len(own := times[labels == label])}
    for rare, usual in permutations(times_of, 2):
        own, other = times_of[rare], times_of[usual]
        if rare.casefold() == usual.casefold() or len(own) > len(other):
            continue
        is_shared = np.isin(own, other)
        is_slip = are_spelt_alike(rare, usual) and not is_shared.all()
        is_renamed = not is_shared.any() and (
            _are_short_and_long(rare, usual) or _make_one_run(own, other, times_of.values())
        )
        if is_slip or is_renamed:
            context.doubt(
                "labels",
                f"{rare!r} in {column.name!r} may be a slip for {usual!r}. As it stands, they are "
                "two runs.",
                Answer(context.renaming({rare: usual}), f"it is {usual!r}"),
            )
