"""What the name of a column says, and finding a column by what the user calls it."""

import re
from collections.abc import Iterable, Sequence

from predprey.reading.table import Column, plain_name, split_words
from predprey.reading.vocabulary import (
    FILLER,
    RUN,
    TIME,
    TIME_UNITS,
    TROPHIC_LEVELS,
    VESSEL,
    VOLUME,
    VOLUME_UNIT,
    VOLUME_VERB,
)

MOST_LISTED = 12


def any_among(words: Iterable[str], known: set[str]) -> bool:
    return any(word in known or word.removesuffix("s") in known for word in words)


def has(column: Column, known: set[str]) -> bool:
    return any_among(column.words, known)


def has_only(column: Column, known: set[str]) -> bool:
    """Whether its name has such a word, and besides only fillers, numbers and single letters."""
    others = (word for word in column.words if len(word) > 1 and not word.isdigit())
    return has(column, known) and all(any_among([word], known | FILLER) for word in others)


def names_run(column: Column) -> bool:
    if "per" in column.words:
        return False
    return has_only(column, RUN | VESSEL) or (has(column, RUN) and not column.holds_values)


def names_time(column: Column) -> bool:
    """In "prey per day" the word names no time."""
    return has(column, TIME) and "per" not in column.words


def names_volume(column: Column) -> bool:
    """Such as "volume (ml)" or "ml counted", but not "cells per ml" or "cell volume"."""
    words = split_words(column.name)
    if "/" in column.name or any_among(words, {"per", "cell", "body", "bio"}):
        return False
    is_sample = any_among(words, VOLUME_UNIT) and any_among(words, VOLUME_VERB)
    return any_among(words, VOLUME) or is_sample or words == ["ml"]


def trophic_level(column: Column) -> int | None:
    words = split_words(column.name)
    levels = [i for i, known in enumerate(TROPHIC_LEVELS) if any_among(words, known)]
    return levels[0] if len(levels) == 1 else None


def time_unit(title: str) -> str:
    """In the plural, such as "days" for `time (d)`. Empty if the title names none."""
    words = split_words(re.sub("['’]s", "", title))
    return next(
        (x for word in words for x, own in TIME_UNITS.items() if any_among([word], own)), ""
    )


def listing(columns: Sequence[Column]) -> str:
    names = ", ".join(repr(column.name) for column in columns[:MOST_LISTED])
    return names + " …" * (len(columns) > MOST_LISTED)


def matching(wanted: str, columns: Sequence[Column]) -> list[Column]:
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
    found = matching(wanted, columns)
    if len(found) != 1:
        raise ValueError(
            f"--{flag} {wanted!r} matches {len(found) or 'none'} of {listing(found or columns)}. "
            "Give one's whole name, or its number."
        )
    return found[0]


def reference(column: Column, columns: Sequence[Column]) -> str:
    """What to give a flag, so that it picks this column."""
    is_unique = sum(other.name == column.name for other in columns) <= 1
    return column.name if is_unique else str(column.index + 1)
