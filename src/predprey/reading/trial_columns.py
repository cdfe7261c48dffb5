"""Which columns of a table are those of feeding trials, by their names."""

import re
from collections.abc import Sequence

import numpy as np

from predprey.reading.column import SAMPLED_ROWS, Column
from predprey.reading.names import any_among, split_words
from predprey.reading.values import is_number, rises_like_a_time
from predprey.reading.vocabulary import word_set

_OFFERED = word_set(
    "offered initial start starting provided given presented introduced init n0 angeboten"
)
ARENA = word_set("arena dish trial jar tank plate cage beaker")
_PREY = word_set("prey preys host resource food density dens n beute")
# The first that a name has gives its role.
_ROLES = {
    "eaten": word_set(
        "eaten consumed killed kill captured attacked parasitised parasitized ne na ingested "
        "gefressen"
    ),
    "left": word_set("left remaining remain alive surviving survivor survived final end uneaten"),
    "predators": word_set("predator pred consumer parasitoid p räuber"),
    "duration": word_set("duration time exposure t hours hrs hour h minutes min days dauer"),
    "offered": _OFFERED | _PREY,
}
_FILLER = word_set(
    "number num no nr of total count abundance trial experiment feeding per arena in at the anzahl"
)
# Such a column holds no count, whatever else its name says.
_NO_COUNT = word_set(
    "rate percent percentage pct proportion prop share fraction mean average avg capita"
)
_NO_COUNT |= word_set(
    "id size mass length weight age stage sex species type name sd se error handling search log"
)
MOST_DURATIONS = 6  # more, in rising order, are more likely a clock


def _name_words(column: Column) -> list[str]:
    """Nprey and N0 are two words and one."""
    words = split_words(
        re.sub(
            r"(?i)^n(?=prey|pred|cons|eat|kill|off|left|alive|init)",
            "",
            column.name.partition("(")[0],
        )
    )
    return ["n0"] if words == ["n", "0"] else words


def _is_numeric(column: Column) -> bool:
    """Or nearly so, as in "2 h". Reading it then names the cell, where passing it over would
    not."""
    texts = column.labels[:SAMPLED_ROWS]
    return 2 * sum(is_number(x) or x[0].isdigit() for x in texts) > len(texts)


def role_of(column: Column) -> str:
    words = _name_words(column)
    if words in (["trial", "length"], ["trial", "time"]) and _is_numeric(column):
        return "duration"
    if (
        not _is_numeric(column)
        or column.holds_dates
        or any_among(words, _NO_COUNT)
        or "%" in column.name
    ):
        return ""
    is_rate = "per" in words and not any_among(words, ARENA)
    for role, known in _ROLES.items():
        if any_among(words, known) and not (is_rate and role != "offered"):
            others = {*words} - _FILLER - _PREY - _OFFERED - known
            # A longer name may be that of a species, but "time of day" is no duration.
            is_clear = role != "duration" or (not others and not any_among(words, _OFFERED))
            is_fate = role in ("eaten", "left") and any_among(words, _ROLES["predators"])
            return role if is_clear and not is_fate else ""
    return ""


def says_offered(column: Column) -> bool:
    """Unlike a name such as "prey" or "density"."""
    return any_among(_name_words(column), _OFFERED)


def _is_mostly_empty(column: Column) -> bool:
    return 2 * np.isnan(column.numbers).sum() > len(column.rows)


def candidates(columns: Sequence[Column]) -> dict[str, list[Column]]:
    roles = {x: role_of(x) for x in columns}
    if "eaten" in roles.values():  # beside those, a column that is mostly empty holds notes
        roles |= {x: "" for x in columns if roles[x] == "left" and _is_mostly_empty(x)}
    found = {role: [x for x in columns if roles[x] == role] for role in _ROLES}
    plain = [x for x in found["offered"] if says_offered(x)]
    return found | {"offered": plain or found["offered"]}


def other_meaning(role: str, column: Column) -> str:
    """What else a column of this name and these values may well be."""
    values = column.distinct
    if role == "predators" and column.words in (["predator"], ["pred"]):
        is_numbered = len(values) > 1 and values[0] > 0 and (np.diff(values) == 1).all()
        return "the label of each animal" if is_numbered else ""
    if role != "duration":
        return ""
    is_hhmm = len(values) > 1 and (values % 100 < 60).all() and 500 <= values[0] < values[-1] < 2400
    has_colon = any(":" in x for x in column.labels)
    if column.words == ["time"] and (is_hhmm or has_colon):
        return "the time of day"
    is_clock = rises_like_a_time(column.numbers) and len(values) > MOST_DURATIONS
    return "the time at which it was run" if is_clock else ""


def is_share(column: object) -> bool:
    if not isinstance(column, Column):
        return False
    return column.names_percentage or column.has({"proportion", "prop", "share", "fraction"})


def is_per_predator(column: object) -> bool:
    words = column.words if isinstance(column, Column) else []
    return "capita" in words or ("per" in words and any_among(words, _ROLES["predators"]))


def holds_trials(columns: Sequence[Column]) -> bool:
    """A time series may count the prey eaten too, but it has a clock, and offers nothing."""
    found = candidates(columns)
    if not (found["offered"] and (found["eaten"] or found["left"])):
        return False
    is_offered = any(
        any_among(_name_words(x), {"offered", "presented", "provided"}) for x in found["offered"]
    )
    return is_offered or not any(
        x.names_time and len(x.labels) > 3 and (x.holds_dates or rises_like_a_time(x.numbers))
        for x in columns
    )
