"""The candidates for a species' counts, each with the evidence for and against it."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations

import numpy as np

from predprey.reading.choices import LOG_BASES
from predprey.reading.column import SAMPLED_ROWS, Column
from predprey.reading.decide import Candidate
from predprey.reading.logs import is_log_of
from predprey.reading.names import ADDITION, REMOVAL, any_among, plain_name, split_words
from predprey.reading.runs import combined, repeat_count
from predprey.reading.values import PLUS_MINUS, is_number
from predprey.reading.vocabulary import (
    COUNT,
    LOG,
    MEASURE,
    ROLE,
    ROLES,
    ROW_NUMBER,
    SPREAD,
    TRAIT,
)

UNNAMED, IN_A_PHRASE, WITH_A_UNIT, PLAIN = range(4)
MOST_COMPARED = 30  # columns that are each tried as the logarithm of each other
FEW_ENTRIES = 2  # different ones, in a column that is mostly empty
FEWEST_EVEN_STEPS = 5  # that counts would not take by chance
SHARED = 0.9  # of the times, at which a covariate is the same for both species


def _against_name(column: Column) -> str:
    if any_among(split_words(column.name), SPREAD) or PLUS_MINUS.search(column.name):
        return "" if column.has(COUNT) and not column.has(SPREAD) else "is named as a spread"
    if column.has(ROLE):
        return "is named as a ratio" if all(column.has(words) for words in ROLES.values()) else ""
    if column.names_run or column.has_only(ROW_NUMBER) or column.has({"id"}):
        return "is named as a label"
    if column.names_time and set(column.words) != {"t"}:
        return "is named as a time"
    return "is named as a condition" if column.names_condition and not column.has(COUNT) else ""


def _labels_runs(column: Column, time: Column | None) -> bool:
    """Whether it keeps to a few values, either in long stretches or one for each run."""
    if not column.comes_in_groups:
        return False
    if column.comes_in_stretches:
        return True
    if time is None or len(time.labels) > len(time.rows) / 2:
        return False
    return column.is_balanced and repeat_count(time.codes, column.codes) < repeat_count(time.codes)


def _has_numbers_with_text(column: Column) -> bool:
    """Such as 10.2k among 850. Reading it then names the cell, where passing it over would not."""
    labels = column.labels[:SAMPLED_ROWS]
    return (
        column.is_varied
        and any(map(is_number, labels))
        and all(re.match(r"[~<>]?\d", x) for x in labels)
    )


def _candidate(column: Column, time: Column | None) -> Candidate:
    """With what the column says by itself. A label of a long table has only its name."""
    is_plain = plain_name(column.name) in ROLE
    if column.labels and (
        not (column.holds_values or _has_numbers_with_text(column)) or column.holds_dates
    ):
        cell = column.first_entry
        return Candidate(column, 0, f"has {cell.text[:60]!r} in row {cell.row}, no count")
    if against := _against_name(column):
        return Candidate(column, 0, against, is_out_by_name=True)
    if not column.labels:
        return Candidate(column, 0, "is empty" if column.rows and not column.has(ROLE) else "")
    if len(values := column.distinct) == 1 and column.holds_values:
        rows = f"{column.rows[0]} to {column.rows[-1]}"
        return Candidate(column, 0, f"is {values[0]:g} in all of rows {rows}")
    if values.tolist() == [0, 1]:
        return Candidate(column, 0, "holds only 0 and 1, like a yes or no")
    if not is_plain and _labels_runs(column, time):
        return Candidate(column, 0, "keeps to a few values, like a treatment")
    if not column.has(ROLE) and (column.has(MEASURE) or column.names_percentage):
        return Candidate(column, 0, "is named as another measure than a count")
    is_mostly_empty = np.isnan(column.numbers).mean() > 1 / 2
    if not is_plain and len(column.labels) <= FEW_ENTRIES and is_mostly_empty:
        return Candidate(column, 0, "has only a few entries")
    if column.names_exponent:
        return Candidate(column, 0, "is named as a power of ten", is_out_by_name=True)
    if not column.has(ROLE) and column.names_volume and len(values) <= len(column.rows) / 2:
        return Candidate(column, 0, "is named as what was sampled", is_out_by_name=True)
    if (
        not is_plain
        and column.is_sparse
        and (ADDITION.search(column.name) or REMOVAL.search(column.name))
    ):
        return Candidate(column, 0, "is named as what was put in or taken out", is_out_by_name=True)
    steps = np.diff(column.numbers)
    if not column.has(ROLE) and len(steps) >= FEWEST_EVEN_STEPS and (steps == 1).all():
        return Candidate(column, 0, "only numbers the rows")
    return Candidate(column)


def _is_excerpt(part: Column, whole: Column) -> bool:
    if not FEWEST_EVEN_STEPS <= len(part.labels) < len(whole.labels):
        return False
    known = ~np.isnan(part.numbers)
    return np.array_equal(part.numbers[known], whole.numbers[known])


class CountEvidence:
    """On the columns that are left once the time is found."""

    def __init__(
        self, columns: Sequence[Column], time: Column | None = None, logged: str | None = None
    ) -> None:
        self.time = time
        self.candidates = {column: _candidate(column, time) for column in columns}
        self.twin: dict[Column, Column] = {}  # whose name speaks for a column too
        for column, owner in self._pairs():
            if column.has(TRAIT) and set() < set(owner.words) < set(column.words):
                against = f"is named as a trait of {owner.name!r}"  # as hare_length of hare
                self.candidates[column] = Candidate(column, 0, against, is_out_by_name=True)
        for part, whole in self._pairs():
            if _is_excerpt(part, whole):
                self.candidates[part] = Candidate(part, 0, f"repeats a part of {whole.name!r}")
        for total in self.sound if len(self.sound) == 3 else ():
            first, second = (x.numbers for x in self.sound if x is not total)
            if total.has({"total", "sum"}) and np.allclose(first + second, total.numbers):
                self.candidates[total] = Candidate(total, 0, "is the sum of the other two")
                break
        for log, raw in self._pairs():
            if plain_name(log.name) not in ROLE and is_log_of(log, raw):
                kept, out = (log, raw) if logged in LOG_BASES else (raw, log)
                against = f"is the logarithm of {raw.name!r}" if out is log else "is not logged"
                self.candidates[out], self.twin[kept] = Candidate(out, 0, against), out

    @property
    def sound(self) -> list[Column]:
        return [x.column for x in self.candidates.values() if not x.against]

    def _pairs(self) -> Iterator[tuple[Column, Column]]:
        return permutations(self.sound[:MOST_COMPARED], 2)

    def unnamed(self) -> list[Candidate]:
        """Those that no name ties to a role."""
        return [x for x in self.candidates.values() if x.column not in self._named]

    @cached_property
    def _named(self) -> set[Column]:
        return {x for x in self.candidates if any(self._support(x, role) for role in ROLES)}

    def _support(self, column: Column, role: str) -> int:
        return max(_role_support(x, role) for x in (column, self.twin.get(column, column)))

    def for_role(self, role: str) -> list[Candidate]:
        """A phrase such as prey_eaten is doubted if two other columns could be the species. So is
        one that both roles have, as prey_smooth and predator_smooth do."""
        rivals = [x for x in self.unnamed() if not x.against]
        has_counted_rivals = sum(x.column.has(COUNT) for x in rivals) >= 2
        phrases, named = [_beside_role(x) for x in self.candidates if x.has(ROLE)], []
        for column, own in self.candidates.items():
            support = self._support(column, role)
            is_quantity = column.has(TRAIT) or phrases.count(_beside_role(column)) > 1
            is_doubted = has_counted_rivals or (len(rivals) >= 2 and is_quantity)
            if len(rivals) >= 2 and own.is_out_by_name:
                support = UNNAMED
            if support == IN_A_PHRASE and is_doubted and not (own.against or column in self.twin):
                own = own._replace(against="may be another quantity than the counts")
            named += [own._replace(support=support)] if support else []
        return named + self.unnamed()

    def for_values(self, species: Column) -> list[Candidate]:
        """In a long table, whose column `species` says whose row it is."""
        found = []
        for column, own in self.candidates.items():
            if column.holds_values:
                against = own.against or _against_long(column, species, self.time)
                is_size = column.words == ["n"] and column.could_label()
                is_named = column.has_only(COUNT | LOG) and not is_size
                found.append(Candidate(column, int(is_named and not against), against))
        return found


def _beside_role(column: Column) -> list[str]:
    return [word for word in column.words if word not in ROLE]


def _role_support(column: Column, role: str) -> int:
    if plain_name(column.name) in ROLES[role]:
        return PLAIN
    if column.has_only(ROLES[role] | COUNT) and column.has(ROLES[role]) and not column.has(TRAIT):
        return WITH_A_UNIT
    is_joined = any(re.fullmatch(f"(log|ln)({'|'.join(ROLES[role])})", x) for x in column.words)
    words = split_words(column.name) if column.has_only(LOG) else column.words
    return IN_A_PHRASE if is_joined or any_among(words, ROLES[role]) else UNNAMED


def _against_long(column: Column, species: Column, time: Column | None) -> str:
    if combined([species.codes, column.codes]).max() == species.codes.max():
        return "never changes within a species"
    if time is not None:
        visits = combined([time.codes, column.codes])
        kinds = np.bincount(visits[np.unique(combined([visits, species.codes]), True)[1]])
        if np.mean(kinds[visits] > 1) > SHARED:
            return "is the same for the species at each time"
    return ""
