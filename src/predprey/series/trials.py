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
    """Each list has an entry for each trial. All have prey, and one without predators is a control.
    `eaten` are all prey that vanished, and it is negative where they multiplied."""

    offered: list[float]
    predators: list[float]
    duration: list[float]
    eaten: list[float]
    runs: list[str]  # the treatments
    is_replaced: bool = False
    label: str = "all"
    # The file's titles for the duration, the prey and the predators.
    names: list[str] = field(default_factory=lambda: ["time", "prey", "predator"])
    rows: list[int] = field(default_factory=list)  # of the file, where there is one

    @property
    def is_control(self) -> np.ndarray:
        return np.equal(self.predators, 0)

    @property
    def labels(self) -> list[str]:
        """Of the treatments. Controls with a label of their own are none, and serve all."""
        return [*dict.fromkeys(compress(self.runs, self.predators))]

    @property
    def predator_levels(self) -> int:
        return len({*self.predators} - {0})

    @property
    def varies_predators(self) -> bool:
        return self.predator_levels > 1

    @property
    def lost_in_controls(self) -> float:
        """In all, and negative if the prey multiplied."""
        return float(sum(compress(self.eaten, self.is_control)))

    @property
    def show_growth(self) -> bool:
        return min(self.eaten, default=0) < 0

    @property
    def controls_are_by_run(self) -> bool:
        """Whether each treatment has controls, and each control a treatment."""
        return {*compress(self.runs, self.is_control)} == {*self.labels}

    def conditions(self) -> tuple[Conditions, np.ndarray]:
        """With the number of each trial's own. Controls that serve all count to the first run."""
        numbers = {label: i for i, label in enumerate(self.labels)}
        runs = [numbers.get(run, 0) for run in self.runs]
        rows = np.transpose([self.offered, self.predators, self.duration, runs])
        distinct, places = np.unique(rows.astype(float), axis=0, return_inverse=True)
        offered, predators, duration, run = distinct.T
        return Conditions(offered, predators, duration, run.astype(int)), places.ravel()

    def only(self, is_kept: np.ndarray) -> "Trials":
        columns = ("offered", "predators", "duration", "eaten", "runs", "rows")
        kept: dict[str, Any] = {x: [*compress(getattr(self, x), is_kept)] for x in columns}
        return replace(self, **kept)

    def of_run(self, label: str) -> "Trials":
        """With the controls that serve all, unless it has its own."""
        is_own = np.array([run == label for run in self.runs])
        if (is_own & self.is_control).any():
            return self.only(is_own)
        return self.only(is_own | ~np.isin(self.runs, self.labels))
