"""Feeding trials: so many prey were offered to so many predators for a time, and some were
eaten."""

from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

MOST_TRIALS = 10_000


class Conditions(NamedTuple):
    """The different ones among some trials."""

    offered: np.ndarray
    predators: np.ndarray
    duration: np.ndarray
    run: np.ndarray


@dataclass(frozen=True)
class Trials:
    """Each list has an entry for each trial. All have predators, and prey to eat."""

    offered: list[float]
    predators: list[float]
    duration: list[float]
    eaten: list[float]
    runs: list[str]  # the treatments
    is_replaced: bool = False
    label: str = "all"
    # The file's titles for the duration, the prey and the predators.
    names: list[str] = field(default_factory=lambda: ["time", "prey", "predator"])

    @property
    def labels(self) -> list[str]:
        return [*dict.fromkeys(self.runs)]

    @property
    def varies_predators(self) -> bool:
        return len({*self.predators}) > 1

    def conditions(self) -> tuple[Conditions, np.ndarray]:
        """With the number of each trial's own."""
        numbers = {label: i for i, label in enumerate(self.labels)}
        rows = np.transpose(
            [self.offered, self.predators, self.duration, [numbers[run] for run in self.runs]]
        )
        distinct, places = np.unique(rows.astype(float), axis=0, return_inverse=True)
        offered, predators, duration, run = distinct.T
        return Conditions(offered, predators, duration, run.astype(int)), places.ravel()

    def of_run(self, label: str) -> "Trials":
        is_own = [run == label for run in self.runs]
        columns = ("offered", "predators", "duration", "eaten", "runs")
        own: dict[str, Any] = {x: [*compress(getattr(self, x), is_own)] for x in columns}
        return replace(self, **own)
