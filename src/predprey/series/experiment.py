"""What was done to a culture, and what was measured beside its counts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

LEADING_ZEROS = ("auto", "absent", "counted")
# A species that was there all along seldom leaps from two zeros to three times the least count. If
# it does, little is lost by taking it as absent, whereas the opposite error distorts its rates.
FEWEST_ZEROS, LEAST_ARRIVAL = 2, 3


@dataclass(frozen=True)
class Protocol:
    """By row."""

    absent: np.ndarray  # by species too: it has not been added yet
    removal: np.ndarray  # the share of every species that is taken out just after the count
    inputs: Mapping[str, np.ndarray]  # without gaps

    @classmethod
    def plain(cls, rows: int, species: int) -> "Protocol":
        return cls(np.zeros((rows, species), dtype=bool), np.zeros(rows), {})

    @property
    def is_plain(self) -> bool:
        return not (self.inputs or self.absent.any() or self.removal.any())

    def part(self, rows: slice | np.ndarray) -> "Protocol":
        inputs = {name: own[rows] for name, own in self.inputs.items()}
        return Protocol(self.absent[rows], self.removal[rows], inputs)


def join_protocols(parts: Sequence[Protocol]) -> Protocol:
    return Protocol(
        np.vstack([part.absent for part in parts]),
        np.concatenate([part.removal for part in parts]),
        {name: np.concatenate([x.inputs[name] for x in parts]) for name in parts[0].inputs},
    )


def before_arrival(times: np.ndarray, values: np.ndarray, least: float, rule: str) -> np.ndarray:
    """Which values, by row and species, were written down before their species was added.
    `least` is the smallest value that could be counted, or 0 if that is unknown."""
    absent = np.zeros(values.shape, dtype=bool)
    for own, marks in zip(values.T, absent.T, strict=True):
        arrival = times[own > 0].min(initial=np.inf)
        zeros = len(np.unique(times[(own == 0) & (times < arrival)]))
        is_leap = (own[(times == arrival) & (own > 0)] >= LEAST_ARRIVAL * least).all()
        is_absent = {"auto": zeros >= FEWEST_ZEROS and is_leap, "absent": zeros > 0}.get(rule)
        marks[times < arrival] = bool(is_absent)
    return absent


def check_removal(shares: np.ndarray, times: np.ndarray, name: str = "removal") -> None:
    for row in np.flatnonzero((shares < 0) | (shares >= 1))[:1]:
        raise ValueError(
            f"{name} is {shares[row]:g} at time {times[row]:g}, but the share that is taken out "
            "must be at least 0 and under 1. Write 0.3 for 30%, and 0.9 for a tenfold dilution."
        )


def protocol_of_rows(
    times: np.ndarray, absent: np.ndarray, removal: np.ndarray, inputs: Mapping[str, np.ndarray]
) -> Protocol:
    """Of one run, with a row for each distinct time. An input is linear across its gaps, and keeps
    its first and last value beyond them."""
    distinct, first, row = np.unique(times, return_index=True, return_inverse=True)
    check_removal(removal, times)
    shares, filled = np.zeros(len(distinct)), {}
    np.fmax.at(shares, row, removal)  # repeated counts may each state the one removal
    for name, values in inputs.items():
        if np.isinf(values).any() or not (is_known := np.isfinite(values)).any():
            raise ValueError(f"The input {name!r} needs finite values in every run. Fill them in.")
        totals, counts = (np.bincount(row[is_known], x) for x in (values[is_known], None))
        known = np.flatnonzero(counts)
        filled[name] = np.interp(distinct, distinct[known], totals[known] / counts[known])
    return Protocol(absent[first], shares, filled)
