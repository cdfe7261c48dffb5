"""What the name of a column, or a label in one, says."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from predprey.reading import vocabulary


def split_words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?<!\bp)(?=[A-Z])", " ", name)  # preyCount has two, and pH one
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def without_unit(name: str) -> str:
    return re.sub(r"[(\[].*", "", name).strip()


def plain_name(name: str) -> str:
    return without_unit(name).casefold()


def any_among(words: Iterable[str], known: set[str]) -> bool:
    return any(word in known or word.removesuffix("s") in known for word in words)


def time_unit(title: str) -> str:
    """In the plural, such as "days" for `time (d)`. Empty if the title names none."""
    words, units = split_words(re.sub("['’]s", "", title)), vocabulary.TIME_UNITS
    return next((x for word in words for x in units if any_among([word], units[x])), "")


@dataclass(frozen=True, eq=False)
class Named:
    name: str

    @cached_property
    def words(self) -> list[str]:
        return split_words(without_unit(self.name))

    def has(self, known: set[str]) -> bool:
        return any_among(self.words, known)

    def has_only(self, known: set[str]) -> bool:
        """Whether it has such a word, and besides only fillers, numbers and single letters."""
        others = (word for word in self.words if len(word) > 1 and not word.isdigit())
        return self.has(known) and all(any_among([x], known | vocabulary.FILLER) for x in others)

    @property
    def names_time(self) -> bool:
        """In "prey per day" the word names no time."""
        return self.has(vocabulary.TIME) and "per" not in self.words

    @property
    def names_volume(self) -> bool:
        """Such as "volume (ml)" or "ml counted", but not "cells per ml" or "cell volume"."""
        words = split_words(self.name)
        if "/" in self.name or any_among(words, {"per", "cell", "body", "bio"}):
            return False
        has_unit = any_among(words, vocabulary.VOLUME_UNIT)
        is_sample = has_unit and any_among(words, vocabulary.VOLUME_VERB)
        return any_among(words, vocabulary.VOLUME) or is_sample or words == ["ml"]

    @property
    def trophic_level(self) -> int | None:
        words = split_words(self.name)
        levels = [i for i, x in enumerate(vocabulary.TROPHIC_LEVELS) if any_among(words, x)]
        return levels[0] if len(levels) == 1 else None
