"""What the user is told about their files and options."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    NOTE = "note"
    WARNING = "warning"
    LEFT_OUT = "left out"  # a whole series
    ABSENCE = "absence"  # zeros are taken to mean that a species had not been added
    ZEROS = "zeros"  # what becomes of other zeros
    METHODS = "methods"  # the runs may be ways of counting one population
    COPIES = "copies"  # rows that were pasted twice are left out
    UNUSED = "unused"  # an option that changes nothing


OPENINGS = {
    Kind.WARNING: "Warning: ",
    Kind.METHODS: "Warning: ",
    Kind.COPIES: "Warning: ",
    Kind.LEFT_OUT: "Left out: ",
    Kind.UNUSED: "Not used: ",
}


@dataclass(frozen=True)
class Remark:
    text: str
    kind: Kind = Kind.NOTE

    @property
    def is_warning(self) -> bool:
        return self.kind in (Kind.WARNING, Kind.METHODS, Kind.COPIES, Kind.LEFT_OUT)

    def __str__(self) -> str:
        return OPENINGS.get(self.kind, "") + self.text


class Remarks(list[Remark]):
    def add(self, text: str, kind: Kind = Kind.NOTE) -> None:
        self.append(Remark(text, kind))

    def warn(self, text: str) -> None:
        self.add(text, Kind.WARNING)
