"""What every step of one reading goes by, and where it leaves its remarks."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from predprey.reading.choices import (
    AS_IT_LOOKS,
    DECIMAL_MARKS,
    Answer,
    Change,
    Choices,
    ReaderDoubt,
    TableChoices,
)
from predprey.reading.column import Column
from predprey.reading.values import Cell, StoredNumber, is_missing, plain_numbers, readings
from predprey.series.remarks import Remark, Remarks


def may_group_by_dots(column: Column) -> bool:
    """As in 850, 1.234, 990."""
    labels = column.labels
    return (
        all(re.fullmatch(r"\d{1,3}|[1-9]\d{0,2}\.\d{3}", x) for x in labels)
        and not any("." in x and isinstance(x, StoredNumber) for x in labels)
        and 0 < sum("." in x for x in labels) < len(labels)
    )


def confirmation(topic: str) -> Remark:
    return Remark(f"You confirmed that the file is as it looks, where we asked about {topic}.")


Chosen = TypeVar("Chosen", bound=TableChoices, covariant=True)


@dataclass(frozen=True)
class TableContext(Generic[Chosen]):
    choices: Chosen
    separator: str
    columns: list[Column]  # all of the file's
    remarks: Remarks
    species: Sequence[str] = ()  # the models', if they are known

    def doubt(
        self, topic: str, problem: str, *answers: Answer, as_it_looks: Change | None = None
    ) -> None:
        """Stops to ask, unless the user has said that on this topic the file is as it looks. Where
        a flag of its own says that, `as_it_looks` gives it."""
        if self.choices.is_settled(topic):
            self.remarks.append(confirmation(topic))
            return
        change = as_it_looks or {"as_is": [*(self.choices.as_is or ()), topic]}
        raise ReaderDoubt(problem, [*answers, Answer(change, AS_IT_LOOKS)])

    def keeping(self, *conditions: str) -> Change:
        """The change that adds conditions to `--where`."""
        return {"where": [*(self.choices.where or ()), *conditions]}

    def renaming(self, labels: Mapping[str, str]) -> Change:
        """The change that adds to `--rename`. `labels` has the right label for each wrong one."""
        return {"rename": {**(self.choices.rename or {}), **labels}}

    @cached_property
    def _file_marks(self) -> set[str]:
        """The decimal marks that the file's numbers are written with."""
        values = [column for column in self.columns if column.holds_values]
        if marks := set[str]().union(*(column.marks for column in values)):
            return marks
        # 1.234 is a fraction, except in the files of countries that write decimal commas.
        has_commas = self.separator == ";" or any("," in "".join(x.labels) for x in values)
        may_be_grouped = self.separator != "," and any(map(may_group_by_dots, self.columns))
        return set() if has_commas or may_be_grouped else {"."}

    def _number(self, cell: Cell, marks: set[str]) -> float:
        found = readings(cell.text)
        if not marks and len({*found.values()}) > 1:
            marks = self._file_marks
        values = {value for mark, value in found.items() if mark in marks or not marks}
        if not values or math.isinf(max(values, key=abs)):
            how = f" with the decimal mark {min(marks)!r}" if found and not values else ""
            raise ValueError(
                f"{cell} is not a number{how}. Write a plain number, in the unit of the others. Or "
                "leave it empty, if it is missing."
            )
        if len(values) > 1:
            flags = {found[mark]: {"decimal": name} for name, mark in DECIMAL_MARKS.items()}
            raise ReaderDoubt(
                f"{cell} could be {min(values):g} or {max(values):g}, by its decimal mark.",
                [
                    Answer(flags[max(values)], "that mark stands between thousands"),
                    Answer(flags[min(values)], AS_IT_LOOKS),
                ],
            )
        return values.pop()

    def numbers(self, column: Column) -> np.ndarray:
        """NaN where one is missing. The column's own decimal mark goes before the user's, and that
        before the file's."""
        marks, told = column.marks, self.choices.decimal
        if told and len(marks) != 1:
            marks = {DECIMAL_MARKS[told]}
        numbers = plain_numbers(column.texts, min(marks) if len(marks) == 1 else "")
        for i in np.flatnonzero(np.isnan(numbers)).tolist():
            if not is_missing(column.texts[i]):
                numbers[i] = self._number(column.cell(i), marks)
        return numbers


Context = TableContext[Choices]  # of a file of counts
AnyContext = TableContext[TableChoices]
