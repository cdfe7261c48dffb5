"""The candidates for a species' counts, each with the evidence for and against it."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations

import numpy as np

from predprey.reading.choices import LOG_BASES
from predprey.reading.decide import Candidate
from predprey.reading.evidence import (
    SHORTEST_RUN,
    combined,
    comes_in_groups,
    could_label,
    distinct,
    is_yes_or_no,
    repeat_count,
)
from predprey.reading.logs import is_log_of
from predprey.reading.names import any_among, has, has_only, names_run, names_time
from predprey.reading.table import Column, plain_name, split_words
from predprey.reading.vocabulary import (
    COUNT,
    ENVIRONMENT,
    LOG,
    ROLE,
    ROLES,
    ROW_NUMBER,
    SPREAD,
    TRAIT,
)

UNNAMED, IN_A_PHRASE, WITH_A_UNIT, PLAIN = range(4)
MOST_COMPARED = 30  # columns that are each tried as the logarithm of each other
FEWEST_EVEN_STEPS = 5  # that counts would not take by chance
SHARED = 0.9  # of the times, at which a covariate is the same for both species


def _against_name(column: Column) -> str:
    if any_among(split_words(column.name), SPREAD) or re.search(r"±|\+/-", column.name):
        return "" if has(column, COUNT) and not has(column, SPREAD) else "is named as a spread"
    if has(column, ROLE):
        return "is named as a ratio" * all(has(column, words) for words in ROLES.values())
    if names_run(column) or has_only(column, ROW_NUMBER) or has(column, {"id"}):
        return "is named as a label"
    if names_time(column) and set(column.words) != {"t"}:
        return "is named as a time"
    return "is named as a condition" * (has(column, ENVIRONMENT) and not has(column, COUNT))


def _labels_runs(column: Column, time: Column | None) -> bool:
    """Whether it keeps to a few values, either in long stretches or one for each run."""
    if not comes_in_groups(column):
        return False
    if np.count_nonzero(np.diff(column.codes)) < len(column.cells) / SHORTEST_RUN:
        return True
    if time is None or len(time.labels) > len(time.cells) / 2:
        return False
    single = combined([], len(time.cells))
    return bool(repeat_count(time.codes, column.codes) < repeat_count(time.codes, single)) and (
        len(set(np.bincount(column.codes))) == 1
    )


def _candidate(column: Column, time: Column | None) -> Candidate:
    """With what the column says by itself. A label of a long table has only its name."""
    is_plain = plain_name(column.name) in ROLE
    if column.labels and (not column.holds_values or column.holds_dates):
        cell = column.first_entry
        return Candidate(column, 0, f"has {cell.text[:60]!r} in row {cell.row}, no count")
    if against := _against_name(column):
        return Candidate(column, 0, against, is_out_by_name=True)
    if not column.labels:
        return Candidate(column, 0, "is empty" * bool(column.cells and not has(column, ROLE)))
    if len(values := distinct(column)) == 1:
        rows = f"{column.cells[0].row} to {column.cells[-1].row}"
        return Candidate(column, 0, f"is {values[0]:g} in all of rows {rows}")
    if is_yes_or_no(column):
        return Candidate(column, 0, "holds only 0 and 1, like a yes or no")
    if not is_plain and _labels_runs(column, time):
        return Candidate(column, 0, "keeps to a few values, like a treatment")
    steps = np.diff(column.numbers)
    if not has(column, ROLE) and len(steps) >= FEWEST_EVEN_STEPS and (steps == 1).all():
        return Candidate(column, 0, "only numbers the rows")
    return Candidate(column)


def _twins(candidates: Sequence[Candidate]) -> list[tuple[Column, Column]]:
    """Pairs of a logarithm and the counts behind it."""
    sound = [x.column for x in candidates if not x.against and x.column.labels][:MOST_COMPARED]
    logs = (x for x in sound if plain_name(x.name) not in ROLE)
    return [(log, raw) for log in logs for raw in sound if is_log_of(log, raw)]


def _copies(candidates: Sequence[Candidate]) -> Iterator[tuple[Column, Column]]:
    """Pairs of an excerpt and the whole column."""
    sound = [x.column for x in candidates if not x.against and x.column.labels][:MOST_COMPARED]
    for part, whole in permutations(sound, 2):
        known = ~np.isnan(part.numbers)
        is_excerpt = FEWEST_EVEN_STEPS <= len(part.labels) < len(whole.labels)
        if is_excerpt and np.array_equal(part.numbers[known], whole.numbers[known]):
            yield part, whole


def _traits(candidates: Sequence[Candidate]) -> list[tuple[Column, Column]]:
    """Pairs such as hare_length and hare."""
    sound = [x.column for x in candidates if not x.against and x.column.words][:MOST_COMPARED]
    traits = (x for x in sound if has(x, TRAIT))
    return [(x, owner) for x in traits for owner in sound if set(owner.words) < set(x.words)]


class CountEvidence:
    """On the columns that are left once the time is found."""

    def __init__(self, columns: Sequence[Column], time: Column | None, logged: str | None) -> None:
        self.candidates = {column: _candidate(column, time) for column in columns}
        for column, owner in _traits([*self.candidates.values()]):
            self.candidates[column] = Candidate(
                column, 0, f"is named as a trait of {owner.name!r}", is_out_by_name=True
            )
        for copy, first in _copies([*self.candidates.values()]):
            self.candidates[copy] = Candidate(copy, 0, f"repeats a part of {first.name!r}")
        self.twin: dict[Column, Column] = {}  # whose name speaks for a column too
        for log, raw in _twins([*self.candidates.values()]):
            kept, out = (log, raw) if logged in LOG_BASES else (raw, log)
            against = f"is the logarithm of {raw.name!r}" if out is log else "is not logged"
            self.candidates[out], self.twin[kept] = Candidate(out, 0, against), out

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
        has_counted_rivals = sum(has(x.column, COUNT) for x in rivals) >= 2
        phrases, named = [_beside_role(x) for x in self.candidates if has(x, ROLE)], []
        for column, own in self.candidates.items():
            support = self._support(column, role)
            is_quantity = has(column, TRAIT) or phrases.count(_beside_role(column)) > 1
            is_doubted = has_counted_rivals or (len(rivals) >= 2 and is_quantity)
            if len(rivals) >= 2 and own.is_out_by_name:
                support = UNNAMED
            if (
                support == IN_A_PHRASE
                and is_doubted
                and not own.against
                and column not in self.twin
            ):
                own = own._replace(against="may be another quantity than the counts")
            named += [own._replace(support=support)] * bool(support)
        return named + self.unnamed()

    def for_values(self, species: Column, time: Column | None) -> list[Candidate]:
        """In a long table, whose column `species` says whose row it is."""
        found = []
        for column, own in self.candidates.items():
            if column.holds_values:
                against = own.against or _against_long(column, species, time)
                is_named = has_only(column, COUNT | LOG) and not (
                    could_label(column) and column.words == ["n"]
                )
                found.append(Candidate(column, int(is_named and not against), against))
        return found


def _beside_role(column: Column) -> list[str]:
    return [word for word in column.words if word not in ROLE]


def _role_support(column: Column, role: str) -> int:
    if plain_name(column.name) in ROLES[role]:
        return PLAIN
    if (
        has_only(column, ROLES[role] | COUNT)
        and has(column, ROLES[role])
        and not has(column, TRAIT)
    ):
        return WITH_A_UNIT
    is_joined = any(re.fullmatch(f"(log|ln)({'|'.join(ROLES[role])})", x) for x in column.words)
    words = split_words(column.name) if has_only(column, LOG) else column.words
    return IN_A_PHRASE if is_joined or any_among(words, ROLES[role]) else UNNAMED


def _against_long(column: Column, species: Column, time: Column | None) -> str:
    rows = len(column.cells)
    if combined([species.codes, column.codes], rows).max() == species.codes.max():
        return "never changes within a species"
    if time is not None:
        visits = combined([time.codes, column.codes], rows)
        kinds = np.bincount(visits[np.unique(combined([visits, species.codes], rows), True)[1]])
        if np.mean(kinds[visits] > 1) > SHARED:
            return "is the same for the species at each time"
    return ""
