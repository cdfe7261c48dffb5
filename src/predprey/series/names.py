"""What the names of columns mean, and finding a column by what the user calls it."""

import re
from collections.abc import Sequence

from predprey.series.table import Column, plain_name

TIME = {"time", "t", "date", "datetime", "timestamp", "zeit", "temps", "datum", "fecha"}
TIME |= {"minute", "hour", "hr", "day", "week", "month", "year", "yr", "doy"}
TIME |= {"tag", "jahr", "jour", "année"}
RUN = {"series", "run", "replicate", "rep", "experiment", "treatment", "site", "culture", "group"}
SPECIES = {"species", "taxon", "organism", "variable", "role", "type", "population", "name"}
COUNT = {"value", "count", "abundance", "individual", "density", "biomass", "n", "number"}
ROW_NUMBER = {"id", "index", "row"}
ROLES = {"prey": {"prey", "preys"}, "predator": {"predator", "predators", "pred"}}
_TIME_UNITS = {
    "seconds": {"second", "sec", "s"},
    "minutes": {"minute", "min"},
    "hours": {"hour", "hr", "h"},
    "days": {"day", "d", "doy", "tag", "tage", "jour"},
    "weeks": {"week", "wk"},
    "months": {"month"},
    "years": {"year", "yr", "y", "jahr", "année"},
}


def has(column: Column, words: set[str]) -> bool:
    return any(word in words or word.removesuffix("s") in words for word in column.words)


def listing(columns: Sequence[Column]) -> str:
    return ", ".join(repr(column.name) for column in columns[:12]) + " …" * (len(columns) > 12)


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


def time_unit(title: str) -> str:
    """In the plural, such as "days" for `time (d)`. Empty if the title names none."""
    for word in re.findall(r"[^\W\d_]+", title.casefold()):
        for unit, words in _TIME_UNITS.items():
            if word in words or word.removesuffix("s") in words:
                return unit
    return ""
