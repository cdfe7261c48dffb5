"""What splitting the counts by some columns would do to their times."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from predprey.reading.evidence import (
    MOST_LABEL_COLUMNS,
    SHORTEST_RUN,
    combined,
    could_label,
    steps_within,
)
from predprey.reading.names import names_run
from predprey.reading.restarts import Visits
from predprey.reading.table import Column

MOST_COMBINED = 3  # columns that no name marks as runs
BY_TEXT, BY_NUMBERS = 0.5, 0.9  # shares of the clashes to resolve; numbers are less often labels

Group = list[Column]


class Grouping:
    """The ways in which the columns that are left could split the counts."""

    def __init__(self, counts: pd.DataFrame, left: list[Column]) -> None:
        self.visits, self.rows = Visits.of(counts), counts["row"].to_numpy()
        self.lines = counts["line"].to_numpy()
        self.logs = np.log(counts["count"].where(counts["count"] > 0).to_numpy())
        self._labels: dict[Column, np.ndarray] = {}
        longest = int(np.bincount(self.visits.tracks).max())
        self.usable = [
            x
            for x in left
            if (could_label(x, longest) or (names_run(x) and x.codes.max() < longest / 2))
            and (x.cells[0].text or names_run(x))
            and self.count([x]) > self.count([])
        ]

    def labels(self, column: Column) -> np.ndarray:
        """For each row. "Tank A" and "tank a" are one run, unless they share their times."""
        if column not in self._labels:
            texts = pd.Series([cell.text or None for cell in column.cells], dtype=object)
            texts = texts.ffill().fillna("")
            folded = texts.groupby(texts.str.casefold()).transform("first")
            codes = (pd.factorize(x)[0][self.rows] for x in (texts, folded))
            as_written, as_folded = map(self.visits.repeats, codes)
            self._labels[column] = (texts if as_written < as_folded else folded).to_numpy()
        return self._labels[column]

    def runs(self, group: Sequence[Column]) -> np.ndarray:
        """A number for each count."""
        codes = [pd.factorize(self.labels(x))[0][self.rows] for x in group]
        return combined(codes, len(self.rows))

    def count(self, group: Sequence[Column]) -> int:
        return int(self.visits.split(self.runs(group)).max()) + 1

    def clashes(self, group: Sequence[Column]) -> int:
        return self.visits.clashes(self.runs(group))

    def leaves_whole_runs(self, group: Sequence[Column], shortest: int = SHORTEST_RUN) -> bool:
        return bool(np.median(np.bincount(self.visits.split(self.runs(group)))) >= shortest)

    def falls_with(self, column: Column) -> bool:
        """Whether the time falls back wherever the label changes."""
        order = np.argsort(self.visits.tracks, kind="stable")
        is_change = (np.diff(self.runs([column])[order]) != 0) & (
            np.diff(self.visits.tracks[order]) == 0
        )
        return bool(is_change.any() and (np.diff(self.visits.times[order])[is_change] < 0).all())

    def roughness(self, group: Sequence[Column]) -> float:
        """How far the log counts jump between neighbouring times. Interleaved runs zigzag."""
        order = np.argsort(self.visits.times, kind="stable")
        steps = steps_within(self.logs[order], self.visits.split(self.runs(group))[order])
        return float(np.nansum(steps**2) / max(1, np.isfinite(steps).sum()))

    def explains(self, base: Group, further: Group) -> bool:
        """Whether most of the rows that it splits off clashed with the others. By chance, any
        column explains a repeated time or two."""
        both, before = [*base, *further], self.clashes(base)
        parents, runs = (self.visits.split(self.runs(x)) for x in (base, both))
        largest = pd.Series(np.bincount(runs)[runs]).groupby(parents).max().sum()
        resolved = before - self.clashes(both)
        needed = before * (BY_NUMBERS if any(x.holds_values for x in further) else BY_TEXT)
        is_enough = resolved >= max(needed, (len(runs) - largest) / 2)
        return is_enough and self.leaves_whole_runs(both, 2)

    def best_additions(self, base: Group, options: Group) -> list[Group]:
        """The fewest further columns that leave the fewest clashes, one for each way to split."""
        options = [x for x in options if x not in base][:MOST_LABEL_COLUMNS]
        scores: dict[tuple[Column, ...], tuple[int, int]] = {}
        for size in range(1, MOST_COMBINED + 1) if self.clashes(base) else ():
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
