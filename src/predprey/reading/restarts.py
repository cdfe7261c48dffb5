"""Where the time comes round again: as a repeated count, or as the start of another run."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from predprey.reading.evidence import SHORTEST_RUN, combined, repeat_count

OVERLAP = 2  # times of each stretch within the other's span; one alone may be a slip of the pen


def _within(times: np.ndarray, others: np.ndarray) -> int:
    return int(((others[0] <= times) & (times <= others[-1])).sum())


def _restarts(times: np.ndarray) -> np.ndarray:
    """The places at which another run begins. Shuffled rows, a late entry and a slip begin none."""
    steps = np.diff(times)
    if (steps < 0).sum() > 2 * (steps > 0).sum():  # the latest row comes first
        times, steps = -times, -steps
    falls = np.flatnonzero(steps < 0) + 1
    stretches = [np.unique(x) for x in np.split(times, falls)]
    if all(len(x) > 1 and x[0] == stretches[0][0] for x in stretches):
        return falls
    if 2 * sum(len(x) < SHORTEST_RUN for x in stretches) >= len(stretches):
        return falls[:0]
    is_new = [min(_within(x, y), _within(y, x)) >= OVERLAP for x, y in pairwise(stretches)]
    # Once some runs overlap, one that lies wholly before the last is another run too.
    is_earlier = [len(y) >= SHORTEST_RUN and y[-1] < x[0] for x, y in pairwise(stretches)]
    return falls[np.logical_or(is_new, is_earlier)] if any(is_new) else falls[:0]


@dataclass(frozen=True)
class Visits:
    """Each count's time, in the order of the file. `runs` is a number for each of them."""

    times: np.ndarray
    tracks: np.ndarray  # a number for each species, or for each pair of columns that is a run
    texts: np.ndarray  # the times as written

    @classmethod
    def of(cls, counts: pd.DataFrame) -> "Visits":
        return cls(*(counts[name].to_numpy() for name in ("time", "track", "written")))

    def split(self, runs: np.ndarray) -> np.ndarray:
        return combined([self.tracks, runs], len(runs))

    def repeats(self, runs: np.ndarray) -> int:
        return repeat_count(self.times, self.split(runs))

    def _with_restarts(self, runs: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        """The counts of each run whose time starts again, and the places among them."""
        own = self.split(runs)
        order = np.argsort(own, kind="stable")
        ends = np.cumsum(np.bincount(own))
        is_fall = (np.diff(self.times[order]) < 0) & (np.diff(own[order]) == 0)
        found = []
        for run in np.unique(own[order][1:][is_fall]):
            rows = order[ends[run - 1] if run else 0 : ends[run]]
            texts = self.texts[rows]
            is_sorted_as_text = (texts[:-1] <= texts[1:]).all()  # 1, 10, 11, 2
            if not is_sorted_as_text and len(places := _restarts(self.times[rows])):
                found.append((rows, places))
        return found

    def restarts(self, runs: np.ndarray) -> np.ndarray:
        """Whether each count begins another run within its own."""
        marks = np.zeros(len(runs), dtype=bool)
        for rows, places in self._with_restarts(runs):
            marks[rows[places]] = True
        return marks

    def clashes(self, runs: np.ndarray) -> int:
        """The counts that repeat a time of their run, or come after its time has started again."""
        clash = pd.DataFrame({"run": self.split(runs), "time": self.times}).duplicated()
        marks = clash.to_numpy().copy()
        for rows, places in self._with_restarts(runs):
            marks[rows[places[0] :]] = True
        return int(marks.sum())
