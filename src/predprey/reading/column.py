"""A column of a file, what its entries say about it, and finding it by what the user calls it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.reading import values
from predprey.reading.names import Named, plain_name
from predprey.reading.values import Cell
from predprey.reading.vocabulary import ROLES, RUN, VESSEL

SHORTEST_RUN = 3
MOST_LABEL_COLUMNS = 8  # that are tried as runs; their combinations multiply
SAMPLED_ROWS = 2000  # or entries, which show what a long column holds
MOST_LISTED = 12
_SEVERAL = (
    " If they are parts of one population, join their names with +. If they are runs, name them "
    "as in 'Algae 1', 'Algae 2'."
)


@dataclass(frozen=True, eq=False)
class Column(Named):
    """With only a name, it stands in for a species that is no column, such as a label in one."""

    texts: Sequence[str] = ()
    rows: Sequence[int] = ()  # of the file
    number: int = 0  # its place in the file, from 1
    unit: str = ""  # from a row under the header
    is_nameless: bool = False  # while others have names
    parts: tuple["Column", ...] = ()  # that were joined into it

    def cell(self, place: int | np.integer) -> Cell:
        return Cell(self.texts[int(place)], self.rows[int(place)], self.name)

    @property
    def cells(self) -> list[Cell]:
        return [*map(self.cell, range(len(self.rows)))]

    def part(self, places: np.ndarray) -> "Column":
        if len(places) == len(self.rows):
            return self
        texts, rows = ([x[i] for i in places.tolist()] for x in (self.texts, self.rows))
        return replace(self, texts=texts, rows=rows)

    @property
    def title(self) -> str:
        """For an axis."""
        return f"{self.name} ({self.unit.strip('()[]')})" if self.unit else self.name

    @cached_property
    def entries(self) -> tuple[np.ndarray, np.ndarray]:
        """Each row's place among the different entries, and those."""
        return pd.factorize(np.array(self.texts, dtype=object))

    @cached_property
    def filled_from(self) -> np.ndarray:
        """For each row, the last one up to it that is not empty."""
        places, entries = self.entries
        return np.maximum.accumulate(np.arange(len(places)) * (entries != "")[places])

    @cached_property
    def labels(self) -> list[str]:
        """Its different entries, in order, without those that mean "missing"."""
        return [x for x in self.entries[1] if x[:1].isdigit() or not values.is_missing(x)]

    @property
    def first_entry(self) -> Cell:
        return self.cell(self.texts.index(self.labels[0]))

    @cached_property
    def holds_values(self) -> bool:
        labels = self.labels[:: 1 + len(self.labels) // SAMPLED_ROWS]
        return 2 * sum(map(values.is_value, labels)) > len(labels)

    @cached_property
    def holds_dates(self) -> bool:
        return self.holds_values and values.is_date(next(filter(values.is_value, self.labels)))

    @cached_property
    def marks(self) -> set[str]:
        return values.decimal_marks(self.labels)

    @cached_property
    def codes(self) -> np.ndarray:
        """A number for each different entry, in any letter case."""
        places, entries = self.entries
        if (joined := "\n".join(entries)).casefold() == joined:
            return places
        return pd.factorize(np.array(joined.casefold().split("\n"), dtype=object))[0][places]

    @cached_property
    def filled_codes(self) -> np.ndarray:
        """An empty cell has the code above it."""
        return self.codes[self.filled_from]

    @cached_property
    def numbers(self) -> np.ndarray:
        """Well enough to judge the column by, with NaN for all else."""
        places, entries = self.entries
        mark = "," if "," in "".join(entries) and self.marks == {","} else "."
        numbers = values.plain_numbers(entries, mark)
        is_other = np.isnan(numbers)
        numbers[is_other] = [values.any_reading(text, mark) for text in entries[is_other]]
        return values.without_codes(np.where(np.isinf(numbers), np.nan, numbers))[places]

    @cached_property
    def distinct(self) -> np.ndarray:
        return np.unique(self.numbers[~np.isnan(self.numbers)])

    @property
    def names_run(self) -> bool:
        is_named = self.has_only(RUN | VESSEL) or (self.has(RUN) and not self.holds_values)
        return is_named and "per" not in self.words

    def could_label(self, rows: int = 0) -> bool:
        """Whether it has few enough different entries to tell runs, or species, apart."""
        return 1 < self.codes.max() + 1 <= (rows or len(self.rows)) / SHORTEST_RUN

    @property
    def comes_in_groups(self) -> bool:
        """Whether each of its few entries fills many rows. Among counts, some value is rare."""
        return self.could_label() and np.bincount(self.codes).min() >= SHORTEST_RUN

    @property
    def comes_in_stretches(self) -> bool:
        return bool(np.count_nonzero(np.diff(self.codes)) < len(self.rows) / SHORTEST_RUN)

    @property
    def comes_in_blocks(self) -> bool:
        """Whether each of its entries fills one stretch of rows, as a treatment does."""
        return (
            bool(np.count_nonzero(np.diff(self.codes)) == self.codes.max()) and self.comes_in_groups
        )

    def is_among(self, labels: Sequence[str]) -> np.ndarray:
        """For each row, whether its cell has exactly one of these texts."""
        return np.isin(np.array(self.texts, dtype=object), labels)

    @property
    def is_varied(self) -> bool:
        """Whether most of its rows have an entry of their own, as counts do."""
        return 2 * len(self.labels) > len(self.rows)

    @property
    def is_sparse(self) -> bool:
        """Whether most of its cells are empty or 0, as in a record of events."""
        return bool(2 * np.count_nonzero(np.nan_to_num(self.numbers)) < len(self.rows))

    @property
    def is_balanced(self) -> bool:
        return len(set(np.bincount(self.codes))) == 1

    @property
    def numbers_rows(self) -> bool:
        return self.numbers[0] in (0, 1) and bool((np.diff(self.numbers) == 1).all())


def listing(columns: Sequence[Column]) -> str:
    names = ", ".join(repr(column.name) for column in columns[:MOST_LISTED])
    return names + (" …" if len(columns) > MOST_LISTED else "")


def matching(wanted: str, columns: Sequence[Column]) -> list[Column]:
    wanted = " ".join(str(wanted).split())
    folded = wanted.casefold()
    return (
        [x for x in columns if x.name == wanted]
        or [x for x in columns if folded in (x.name.casefold(), plain_name(x.name))]
        or [x for x in columns if x.number and wanted == str(x.number)]
        or [x for x in columns if folded in x.name.casefold() and not wanted.isdigit()]
    )


def pick(wanted: str, columns: Sequence[Column], flag: str) -> Column:
    if len(found := matching(wanted, columns)) != 1:
        may_add = flag in ROLES and found and all(x.number for x in found)
        raise ValueError(
            f"--{flag} {wanted!r} matches {len(found) or 'none'} of {listing(found or columns)}. "
            "Give one's whole name, or its number." + _SEVERAL * bool(may_add)
        )
    return found[0]


def reference(column: Column, columns: Sequence[Column]) -> str:
    """What to give a flag, so that it picks this column."""
    is_unique = sum(other.name == column.name for other in columns) <= 1
    return column.name if is_unique else str(column.number)
