"""What splitting the counts by some columns would do to their times."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from predprey.reading.column import MOST_LABEL_COLUMNS, SHORTEST_RUN, Column
from predprey.reading.runs import combined, repeat_count, restarts, steps_within

MOST_COMBINED = 3  # columns that no name marks as runs
MOST_TRIED = 50  # of those, text first, for whether they split the rows at all
BY_TEXT, BY_NUMBERS = 0.5, 0.9  # shares of the clashes to resolve; numbers are less often labels

Group = list[Column]


class Grouping:
    """The ways in which the columns that are left could split the counts."""

    def __init__(self, counts: pd.DataFrame, left: list[Column]) -> None:
        self.counts, self.times, self.rows = (
            counts,
            counts["time"].to_numpy(),
            counts["row"].to_numpy(),
        )
        self._species, self._text_order = (
            counts["track"].to_numpy(),
            counts["text_order"].to_numpy(),
        )
        self._known: dict[Column, np.ndarray] = {}
        longest = int(np.bincount(self._species).max())
        named = [x for x in left if x.names_run and x.codes.max() < longest / 2]
        others = [x for x in left if x not in named and x.texts[0] and x.could_label(longest)]
        tried = {*named, *sorted(others, key=lambda x: x.holds_values)[:MOST_TRIED]}
        self.usable = [x for x in left if x in tried and self.count([x]) > self.count([])]

    def _sources(self, column: Column) -> np.ndarray:
        """For each row, the first one with its label. An empty cell has the label above it. "Tank
        A" and "tank a" are one run, unless they share their times."""
        if column not in self._known:
            places, filled = column.entries[0], column.filled_from
            spellings = [column.filled_codes, places[filled]][: 1 + (column.codes is not places)]
            codes = min(
                spellings, key=lambda x: repeat_count(self.times, self._species, x[self.rows])
            )
            self._known[column] = pd.Series(filled).groupby(codes).transform("first").to_numpy()
        return self._known[column]

    def labels(self, column: Column) -> np.ndarray:
        """For each row."""
        return np.array(column.texts, dtype=object)[self._sources(column)]

    def runs(self, group: Sequence[Column]) -> np.ndarray:
        """A number for each count."""
        return combined([self._sources(x)[self.rows] for x in group], len(self.rows))

    def tracks(self, group: Sequence[Column]) -> np.ndarray:
        """A number for each count, which differs between the species of a run too."""
        return combined([self._species, *(self._sources(x)[self.rows] for x in group)])

    def count(self, group: Sequence[Column]) -> int:
        return int(self.tracks(group).max()) + 1

    def restarts(self, group: Sequence[Column]) -> np.ndarray:
        return restarts(self.times, self._text_order, self.tracks(group))

    def clashes(self, group: Sequence[Column]) -> int:
        """The counts that repeat a time of their run, or come after its time has started again."""
        tracks, marks = self.tracks(group), self.restarts(group)
        is_early = ~pd.Series(marks).groupby(tracks).cummax().to_numpy() if marks.any() else ~marks
        return int((~is_early).sum()) + repeat_count(self.times[is_early], tracks[is_early])

    def leaves_whole_runs(self, group: Sequence[Column], shortest: int = SHORTEST_RUN) -> bool:
        return bool(np.median(np.bincount(self.tracks(group))) >= shortest)

    def falls_with(self, column: Column) -> bool:
        """Whether the time falls back wherever the label changes."""
        steps, changes = (steps_within(x, self._species) for x in (self.times, self.runs([column])))
        return bool(changes.any() and (steps[changes != 0] < 0).all())

    def roughness(self, group: Sequence[Column]) -> float:
        """How far the log counts jump between neighbouring times. Interleaved runs zigzag."""
        counts, order = self.counts["count"], np.argsort(self.times, kind="stable")
        logs = np.log(counts.where(counts > 0).to_numpy())
        steps = steps_within(logs[order], self.tracks(group)[order])
        return float(np.nansum(steps**2) / max(1, np.isfinite(steps).sum()))

    def explains(self, base: Group, further: Group) -> bool:
        """Whether most of the rows that it splits off clashed with the others. By chance, any
        column explains a repeated time or two."""
        both, before = [*base, *further], self.clashes(base)
        parents, runs = self.tracks(base), self.tracks(both)
        largest = pd.Series(np.bincount(runs)[runs]).groupby(parents).max().sum()
        resolved = before - self.clashes(both)
        needed = before * (BY_NUMBERS if any(x.holds_values for x in further) else BY_TEXT)
        is_enough = resolved >= max(needed, (len(runs) - largest) / 2)
        return is_enough and self.leaves_whole_runs(both, 2)

    def best_additions(self, base: Group, options: Group) -> list[Group]:
        """The fewest further columns that leave the fewest clashes, one for each way to split."""
        options = [x for x in options if x not in base][:MOST_LABEL_COLUMNS]
        scores: dict[tuple[Column, ...], tuple[int, int]] = {}
        for size in range(1, MOST_COMBINED + 1) if options and self.clashes(base) else ():
            for further in combinations(options, size):
                scores[further] = self.clashes([*base, *further]), self.count([*base, *further])
            if any(clashes == 0 for clashes, _ in scores.values()):
                break
        ranked = (x for x in sorted(scores, key=scores.__getitem__) if self.explains(base, [*x]))
        if (first := next(ranked, None)) is None:
            return []
        tied = (x for x in scores if scores[x] == scores[first] and len(x) == len(first))
        splits = {self.runs([*base, *x]).tobytes(): [*x] for x in reversed([*tied])}
        return [*splits.values()][::-1]
