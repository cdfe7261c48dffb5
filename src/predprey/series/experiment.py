"""An experiment: when its cultures are counted, what is done to them, and what is measured.

A real series has one and the planner draws one up, so both are simulated and fitted alike.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

LEADING_ZEROS = ("auto", "absent", "counted")
ADDED, SAMPLED = "added_", "sampled_"  # before a species' name, for such a column of a table
# A species that was there all along seldom leaps from two zeros to three times the least count. If
# it does, little is lost by taking it as absent, whereas the opposite error distorts its rates.
FEWEST_ZEROS, LEAST_ARRIVAL = 2, 3


class Handling(NamedTuple):
    """What was done and measured, with a value for each row as it was written down."""

    removal: np.ndarray | None = None
    inputs: Mapping[str, np.ndarray] = {}
    added: Mapping[str, np.ndarray] = {}
    sampled: np.ndarray | None = None  # by row and column

    @property
    def is_empty(self) -> bool:
        return self.removal is None and self.sampled is None and not (self.inputs or self.added)

    def part(self, rows: np.ndarray) -> "Handling":
        removal, sampled = (None if x is None else x[rows] for x in (self.removal, self.sampled))
        return Handling(removal, _part(self.inputs, rows), _part(self.added, rows), sampled)


def _part(named: Mapping[str, np.ndarray], rows: slice | np.ndarray) -> dict[str, np.ndarray]:
    return {name: values[rows] for name, values in named.items()}


@dataclass(frozen=True)
class Experiment:
    """A row for each time of each run, one run after another. Its "species" are the columns of
    counts, until `kernels.schedule.by_species` has put a model's own in their place."""

    times: np.ndarray
    absent: np.ndarray  # by row and species: it has not been added yet
    removal: np.ndarray  # the share of every species that is taken out just after the count
    inputs: Mapping[str, np.ndarray]  # without gaps
    starts: tuple[int, ...] = (0,)  # the first row of each run
    # What is put in after the count and any removal, by the name of a species or its column.
    added: Mapping[str, np.ndarray] = field(default_factory=dict)
    sampled: np.ndarray | None = None  # the volume behind each count, by row, species and repeat
    # For an input that changes in a step, its value just before each row. `inputs` has it after.
    before_step: Mapping[str, np.ndarray] = field(default_factory=dict)

    @classmethod
    def undisturbed(cls, times: ArrayLike, species: int) -> "Experiment":
        """One run that has all species from its start, and is only counted."""
        times = np.array(times, dtype=float)
        return cls(times, np.zeros((len(times), species), dtype=bool), np.zeros(len(times)), {})

    @cached_property
    def is_undisturbed(self) -> bool:
        return not (self.inputs or self.added or self.absent.any() or self.removal.any())

    @property
    def has_transfers(self) -> bool:
        """Whether animals are taken out or put in. The equations alone then do not say where the
        culture settles, or how it cycles."""
        return bool(self.removal.any() or any(amounts.any() for amounts in self.added.values()))

    @property
    def volumes(self) -> np.ndarray:
        """`sampled`, or 1 throughout."""
        return np.ones((*self.absent.shape, 1)) if self.sampled is None else self.sampled

    def input_before(self, name: str) -> np.ndarray:
        return self.before_step.get(name, self.inputs[name])

    def input_slopes(self, name: str) -> np.ndarray:
        """Of one run, from each row to the next. After the last, an input keeps its value."""
        rises = self.input_before(name)[1:] - self.inputs[name][:-1]
        return np.append(rises / np.diff(self.times), 0.0)

    def input_at(self, name: str, times: np.ndarray) -> np.ndarray:
        """Of one run."""
        rows = (np.searchsorted(self.times, times, "right") - 1).clip(min=0)
        elapsed = (times - self.times[rows]).clip(min=0)
        return self.inputs[name][rows] + elapsed * self.input_slopes(name)[rows]

    @property
    def edges(self) -> tuple[int, ...]:
        return (*self.starts, len(self.times))

    def part(self, rows: slice) -> "Experiment":
        """Some rows of one run."""
        return Experiment(
            *(self.times[rows], self.absent[rows], self.removal[rows], _part(self.inputs, rows)),
            added=_part(self.added, rows),
            sampled=None if self.sampled is None else self.sampled[rows],
            before_step=_part(self.before_step, rows),
        )

    @cached_property
    def runs(self) -> list["Experiment"]:
        return [self.part(slice(a, b)) for a, b in pairwise(self.edges)]

    @cached_property
    def interval(self) -> float:
        """The mean time between two rows of a run."""
        duration = sum(self.times[b - 1] - self.times[a] for a, b in pairwise(self.edges))
        return float(duration / (len(self.times) - len(self.starts)))

    @cached_property
    def first_rows(self) -> np.ndarray:
        """Where each species is added, by run and species; past the run's end if it never is."""
        starts = np.array(self.starts)
        return starts[:, None] + np.add.reduceat(self.absent, starts, dtype=int)

    @cached_property
    def is_first(self) -> np.ndarray:
        """By row and species: whether this is where it is added."""
        first = self.first_rows.repeat(np.diff(self.edges), axis=0)
        return first == np.arange(len(self.times))[:, None]

    @cached_property
    def is_present(self) -> np.ndarray:
        """At any time, by run and species."""
        return self.first_rows < np.array(self.edges[1:])[:, None]


def join_experiments(runs: Sequence[Experiment]) -> Experiment:
    sampled = None
    if any(run.sampled is not None for run in runs):
        repeats = max(run.volumes.shape[2] for run in runs)
        gaps = (((0, 0), (0, 0), (0, repeats - run.volumes.shape[2])) for run in runs)
        sampled = np.vstack([np.pad(x.volumes, y, "edge") for x, y in zip(runs, gaps, strict=True)])
    stepped = dict.fromkeys(name for run in runs for name in run.before_step)
    return Experiment(
        np.concatenate([run.times for run in runs]),
        np.vstack([run.absent for run in runs]),
        np.concatenate([run.removal for run in runs]),
        {name: np.concatenate([run.inputs[name] for run in runs]) for name in runs[0].inputs},
        tuple(np.cumsum([0, *(len(run.times) for run in runs[:-1])]).tolist()),
        {name: np.concatenate([run.added[name] for run in runs]) for name in runs[0].added},
        sampled,
        {name: np.concatenate([run.input_before(name) for run in runs]) for name in stepped},
    )


def before_arrival(
    times: np.ndarray, values: np.ndarray, least: np.ndarray, rule: str
) -> np.ndarray:
    """Which values, by row and species, were written down before their species was added.
    `least` has the smallest value of each that could be counted, or 0 if that is unknown."""
    absent = np.zeros(values.shape, dtype=bool)
    for own, marks, smallest in zip(values.T, absent.T, least, strict=True):
        arrival = times[own > 0].min(initial=np.inf)
        zeros = len(np.unique(times[(own == 0) & (times < arrival)]))
        is_leap = (own[(times == arrival) & (own > 0)] >= LEAST_ARRIVAL * smallest).all()
        is_absent = {"auto": zeros >= FEWEST_ZEROS and is_leap, "absent": zeros > 0}.get(rule)
        marks[times < arrival] = bool(is_absent)
    return absent


def _check_removal(shares: np.ndarray, times: np.ndarray) -> None:
    if (is_wrong := (shares < 0) | (shares >= 1)).any():
        row = is_wrong.argmax()
        raise ValueError(
            f"removal is {shares[row]:g} at time {times[row]:g}, but the share that is taken out "
            "must be at least 0 and under 1. Write 0.3 for 30%, and 0.9 for a tenfold dilution."
        )


def before_and_after(values: np.ndarray) -> tuple[float, float]:
    """Of an input's values at one time, in order. One change among them is a step. More are
    repeated measurements, and stand for their mean."""
    if np.count_nonzero(np.diff(values)) <= 1:
        return values[0], values[-1]
    return values.mean(), values.mean()


def _input_by_time(
    values: np.ndarray, row: np.ndarray, times: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Just before and just after each of the distinct `times`. `row` has each value's place among
    them. An input is linear across its gaps, and keeps its first and last value beyond them."""
    is_known = np.isfinite(values)
    known, firsts = np.unique(row[is_known], return_index=True)
    ends = np.array([before_and_after(own) for own in np.split(values[is_known], firsts[1:])])
    before = np.interp(times, times[known].repeat(2), ends.ravel())
    after = before.copy()
    before[known], after[known] = ends.T
    return before, after


def experiment_of_rows(times: np.ndarray, absent: np.ndarray, handling: Handling) -> Experiment:
    """Of one run, with a row for each distinct time."""
    distinct, first, row = np.unique(times, return_index=True, return_inverse=True)

    def once(values: np.ndarray, what: str) -> np.ndarray:
        """Repeated counts may each state the one removal or addition."""
        largest = np.zeros(len(distinct))
        np.fmax.at(largest, row, values)
        for i in np.flatnonzero((values > 0) & (values != largest[row]))[:1]:
            raise ValueError(
                f"{what} is both {values[i]:g} and {largest[row[i]]:g} at time {times[i]:g}. Give "
                "one value for each time."
            )
        return largest

    removal = np.zeros(len(times)) if handling.removal is None else handling.removal
    _check_removal(removal, times)
    for name, amounts in handling.added.items():
        if (is_wrong := (amounts < 0) | np.isinf(amounts)).any():
            raise ValueError(
                f"added is {amounts[is_wrong][0]:g} for {name} at time {times[is_wrong][0]:g}, but "
                "it must be finite, and 0 or more. Give what is taken out as removal."
            )
    added = {name: once(amounts, f"added for {name}") for name, amounts in handling.added.items()}
    inputs, before_step = {}, {}
    for name, values in handling.inputs.items():
        if np.isinf(values).any() or not np.isfinite(values).any():
            raise ValueError(f"The input {name!r} needs finite values in every run. Fill them in.")
        before, inputs[name] = _input_by_time(values, row, distinct)
        if (before != inputs[name]).any():
            before_step[name] = before
    return Experiment(
        *(distinct.astype(float), absent[first], once(removal, "removal"), inputs),
        added=added,
        before_step=before_step,
    )
