"""What the name of a column, or a label in one, says."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from predprey.reading import vocabulary

_LETTER = r"[^\W\d_]"
_RUN_WORD = "|".join(sorted(vocabulary.RUN | vocabulary.VESSEL))
RUN_LABEL = rf"(?:{_RUN_WORD})[ _.-]*(?:\d+|{_LETTER})|{_LETTER}?\d+|{_LETTER}"  # Jar 1, r2 or B
REMOVAL = re.compile(
    r"remov|dilut|harvest|transfer|taken out|cull|thinn|renew|replac|exchang", re.I
)
ADDITION = re.compile(
    r"add(ed|ition(?!al))|immigra(tion|nts|ted)|introduc|stock(ed|ing)|inocul|releas|put in"
    r"|top(ped)?[ _-]?up",
    re.I,
)
MISSPELT = 0.8  # the share of their letters in which two spellings of one label agree


def split_words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?<!\bp)(?=[A-Z])", " ", name)  # preyCount has two, and pH one
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def without_unit(name: str) -> str:
    return re.sub(r"[(\[].*", "", name).strip()


def names_of_column(role: str, title: str) -> list[str]:
    """Those by which a flag or a model file may mean it."""
    return [role, title, without_unit(title)]


def plain_name(name: str) -> str:
    return without_unit(name).casefold()


def any_among(words: Iterable[str], known: set[str]) -> bool:
    return any(word in known or word.removesuffix("s") in known for word in words)


def are_spelt_alike(first: str, second: str) -> bool:
    """Whether one may be a slip for the other. Labels such as "Tank 1" and "Tank B" differ on
    purpose, and so do "fed" and "unfed"."""
    words = [split_words(label.casefold()) for label in (first, second)]
    marks = [[x for x in own if x.isdigit() or len(x) == 1 or x in ("ii", "iii")] for own in words]
    short, long = sorted(("".join(own) for own in words), key=len)
    if short == long:
        return True
    if (
        marks[0] != marks[1]
        or len(short) < 4
        or (long.endswith(short) and len(long) > len(short) + 1)
    ):
        return False
    if {short, long} <= vocabulary.ROLE:
        return any({short, long} <= own for own in vocabulary.ROLES.values())
    slips = sum(a != b for a, b in zip(short, long, strict=False))
    is_one_slip = len(short) == len(long) and (slips == 1 or sorted(short) == sorted(long))
    return is_one_slip or difflib.SequenceMatcher(None, short, long).ratio() >= MISSPELT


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
        """In "prey per day" the word names no time, and nor does the T of "phage T4" or of
        "T. urticae" or of "T4 (pfu/ml)"."""
        if self.names_density and re.fullmatch(r"T\d+", without_unit(self.name)):
            return False
        words = split_words(
            re.sub(
                r"(?<=\w )T\d+|^T\d+(?= [a-z]{4})|^T(\. ?|[ _])(?=[a-z]{5})",
                " ",
                without_unit(self.name),
            )
        )
        return any_among(words, vocabulary.TIME) and "per" not in words

    @property
    def names_volume(self) -> bool:
        """Such as "volume (ml)" or "ml counted", but not "cells per ml" or "cell volume"."""
        words = split_words(self.name)
        if "/" in self.name or any_among(words, {"per", "cell", "body", "bio"}):
            return False
        has_unit = any_among(words, vocabulary.VOLUME_UNIT)
        is_sample = has_unit and any_among(words, vocabulary.VOLUME_VERB)
        is_effort = any_among(words, vocabulary.GEAR) and any_among(words, {"day", "night", "hour"})
        telling = {*words} - vocabulary.FILLER - vocabulary.VOLUME_VERB - {"n"}
        if is_effort or (telling and telling <= vocabulary.PLACES):
            return True
        is_measured = re.search(r"(?i)^[mµμu]l\b|[(\[][mµμu]l[)\]]$", self.name)
        return (
            any_among(words, vocabulary.VOLUME | vocabulary.SEARCHED)
            or is_sample
            or bool(is_measured)
        )

    @property
    def names_exponent(self) -> bool:
        """Of ten, beside the first digits of a count."""
        return bool(re.search(r"(?i)(?<!\d)10 ?\^ ?-?[a-z]?\)?$", self.name)) or self.has_only(
            {"exponent", "power"}
        )

    @property
    def names_condition(self) -> bool:
        """Of the environment, such as "water (°C)" or "roomtemp"."""
        is_temperature = "°" in self.name or any(word.endswith("temp") for word in self.words)
        return is_temperature or self.has(vocabulary.ENVIRONMENT)

    @property
    def names_percentage(self) -> bool:
        return "%" in self.name or any_among(
            split_words(self.name), {"percent", "percentage", "pct"}
        )

    @property
    def names_density(self) -> bool:
        """Such as "cells/ml", "hares per km2" or "titre"."""
        return "/" in self.name or any_among(split_words(self.name), vocabulary.DENSITY)

    @property
    def trophic_level(self) -> int | None:
        words = split_words(self.name)
        levels = [i for i, x in enumerate(vocabulary.TROPHIC_LEVELS) if any_among(words, x)]
        return levels[0] if len(levels) == 1 else None
