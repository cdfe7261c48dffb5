"""What the user may settle about the reading of a file, and the error that asks for it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from predprey.models.yaml_file import suggest
from predprey.series.detection import GivenLimit

DECIMAL_MARKS = {"point": ".", "comma": ","}
DATE_ORDERS = ("day-first", "month-first")
LOG_BASES = {"e": math.e, "10": 10.0, "2": 2.0}
_VALID = {
    "decimal": tuple(DECIMAL_MARKS),
    "dates": DATE_ORDERS,
    "logged": (*LOG_BASES, "none"),
    "repeats": ("runs", "counts"),
}

Change = Mapping[str, object]  # new values for some of the choices


# What the reader asks about, by the words that `--as-is` takes.
TOPICS = (
    *("volumes", "dilutions", "removals", "additions", "corrections", "units", "thousands"),
    *("logarithms", "lows", "drivers", "dates", "roles", "labels", "stages", "methods", "means"),
    *("swaps", "totals", "notes"),
    *("copies", "controls", "treatments", "offered", "left", "durations", "two-prey"),
)
EVERY_TOPIC = "all"


@dataclass(frozen=True, kw_only=True)
class TableChoices:
    """Those that hold for any file, of counts or of feeding trials."""

    sheet: str | None = None
    where: Sequence[str] | None = None  # conditions, such as site=pond
    rename: Mapping[str, str] | None = None  # the right label, by the wrong one
    group: Sequence[str] | None = None
    decimal: str | None = None
    as_is: Sequence[str] | None = None  # topics on which the file is as it looks

    def __post_init__(self) -> None:
        for name, valid in _VALID.items():
            if (value := getattr(self, name, None)) not in (None, *valid):
                raise ValueError(f"{name} must be {' or '.join(valid)}, not {value!r}.")
        for name in "rename", "inputs", "added", "sampled", "dilution":
            if not isinstance(value := getattr(self, name, None), Mapping | None):
                raise ValueError(f"{name} must be a dict, not {value!r}.")
        for topic in self.as_is or ():
            if topic not in (*TOPICS, EVERY_TOPIC):
                advice = suggest(topic, [*TOPICS, EVERY_TOPIC])
                raise ValueError(
                    f"--as-is takes what the reader asked about, not {topic!r}. {advice}"
                )

    def is_settled(self, topic: str) -> bool:
        return bool({topic, EVERY_TOPIC} & {*(self.as_is or ())})


@dataclass(frozen=True, kw_only=True)
class Choices(TableChoices):
    """For a file of counts. A column is given by its name or its number."""

    time: str | None = None
    row_interval: float | None = None  # for a file without times
    prey: str | None = None
    predator: str | None = None
    species: Sequence[str] | None = None  # in the models' order, for other than two
    repeats: str | None = None
    value: str | None = None
    sum_over: Sequence[str] | None = None  # columns such as the stage, in a long table
    logged: str | None = None
    dates: str | None = None
    removal: str | None = None
    inputs: Mapping[str, str] | None = None  # the column, by the input's name
    sampled: Mapping[str, str] | None = None  # a column or a number, by species; "" is for all
    dilution: Mapping[str, str] | None = None  # a column, likewise
    added: Mapping[str, str] | None = None  # the column, by species
    detection_limit: GivenLimit = None

    @property
    def named_species(self) -> list[str]:
        return [name for name in (self.prey, self.predator, *(self.species or ())) if name]

    def __post_init__(self) -> None:
        super().__post_init__()
        size = self.row_interval
        if size is not None and not (isinstance(size, int | float) and 0 < size < math.inf):
            raise ValueError(f"row_interval must be a number above 0, not {size!r}.")
        if self.row_interval and self.time:
            raise ValueError("--row-interval is for a file without times. Drop it, or --time.")


class Unclear(ValueError):
    """A file that can be read in several ways. Each of the `changes` might settle it, the likeliest
    first. The message names no flag, since none has been tried yet."""

    def __init__(self, message: str, changes: Iterable[Change] = ()) -> None:
        super().__init__(message)
        self.changes = changes


class Answer(NamedTuple):
    change: Change
    meaning: str  # completes "if ..."


AS_IT_LOOKS = "it is as it looks"


class ReaderDoubt(Unclear):
    """A file that gives a table, whose numbers are wrong unless the file is as it looks. Only the
    user knows. The last of the `answers` says that it is."""

    def __init__(self, message: str, answers: Sequence[Answer]) -> None:
        super().__init__(message, [answer.change for answer in answers])
        self.answers = answers


def flag_of(key: str) -> str:
    return "--input" if key == "inputs" else "--" + key.replace("_", "-")
