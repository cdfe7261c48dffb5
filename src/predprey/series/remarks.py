"""What the user is told about their files and options."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    NOTE = "note"
    WARNING = "warning"
    LEFT_OUT = "left out"  # a whole series
    ABSENCE = "absence"  # zeros are taken to mean that a species had not been added
    ZEROS = "zeros"  # what becomes of other zeros
    COPIES = "copies"  # rows that were pasted twice are left out
    SAME_RUNS = "same runs"  # two runs have the same counts
    UNUSED = "unused"  # an option that changes nothing


OPENINGS = {
    Kind.WARNING: "Warning: ",
    Kind.COPIES: "Warning: ",
    Kind.SAME_RUNS: "Warning: ",
    Kind.LEFT_OUT: "Left out: ",
    Kind.UNUSED: "Not used: ",
}


@dataclass(frozen=True)
class Remark:
    text: str
    kind: Kind = Kind.NOTE

    @property
    def is_warning(self) -> bool:
        return self.kind in (Kind.WARNING, Kind.COPIES, Kind.SAME_RUNS, Kind.LEFT_OUT)

    def __str__(self) -> str:
        return OPENINGS.get(self.kind, "") + self.text


class Remarks(list[Remark]):
    def add(self, text: str, kind: Kind = Kind.NOTE) -> None:
        self.append(Remark(text, kind))

    def warn(self, text: str) -> None:
        self.add(text, Kind.WARNING)


def refuse_same_runs(remarks: Iterable[Remark]) -> None:
    """Before runs are fitted together, where a copy would count as evidence."""
    for remark in remarks:
        if remark.kind is Kind.SAME_RUNS:
            raise ValueError(remark.text)
