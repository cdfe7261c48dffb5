"""What the user may settle about the reading of a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Choices:
    """A column is given by its name or its number."""

    time: str | None = None
    prey: str | None = None
    predator: str | None = None
    species: Sequence[str] | None = None  # in the models' order, for other than two
    group: str | None = None
    value: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    dates: str | None = None
    removal: str | None = None
    inputs: Mapping[str, str] | None = None  # the column, by the input's name
