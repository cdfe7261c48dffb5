"""What the user may settle about the reading of a file, and the error that asks for it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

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


@dataclass(frozen=True)
class Choices:
    """A column is given by its name or its number."""

    time: str | None = None
    row_interval: float | None = None  # for a file without times
    prey: str | None = None
    predator: str | None = None
    species: Sequence[str] | None = None  # in the models' order, for other than two
    group: Sequence[str] | None = None
    repeats: str | None = None
    value: str | None = None
    logged: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    dates: str | None = None
    removal: str | None = None
    inputs: Mapping[str, str] | None = None  # the column, by the input's name
    sampled: Mapping[str, str] | None = None  # a column or a number, by species; "" is for all
    added: Mapping[str, str] | None = None  # the column, by species
    detection_limit: float | None = None

    @property
    def named_species(self) -> list[str]:
        return [name for name in (self.prey, self.predator, *(self.species or ())) if name]

    def __post_init__(self) -> None:
        for name, valid in _VALID.items():
            if (value := getattr(self, name)) not in (None, *valid):
                raise ValueError(f"{name} must be {' or '.join(valid)}, not {value!r}.")
        for name in "row_interval", "detection_limit":
            size = getattr(self, name)
            if size is not None and not (isinstance(size, int | float) and 0 < size < math.inf):
                raise ValueError(f"{name} must be a number above 0, not {size!r}.")
        if self.row_interval and self.time:
            raise ValueError("--row-interval is for a file without times. Drop it, or --time.")


class Unclear(ValueError):
    """A file that can be read in several ways. Each of the `changes` might settle it, the likeliest
    first. The message names no flag, since none has been tried yet."""

    def __init__(self, message: str, changes: Iterable[Change] = ()) -> None:
        super().__init__(message)
        self.changes = changes


def flag_of(key: str) -> str:
    return "--input" if key == "inputs" else "--" + key.replace("_", "-")
