"""One entry of the config, checked: a model, its values, and the parameters that vary."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import progress

Tables = dict[str, pd.DataFrame]


@dataclass(frozen=True)
class Axis:
    parameter: str
    low: float
    high: float

    def points(self, count: int) -> np.ndarray:
        return np.array([float(f"{x:.12g}") for x in np.linspace(self.low, self.high, count)])


@dataclass(frozen=True)
class DynamicsCase:
    model: Equations
    title: str
    named: dict[str, float]  # the parameters and initial abundances
    axes: dict[str, Axis]  # x, and then y, where the entry has them
    duration: float | None = None
    window: list[float] | None = None
    control: float | None = None
    levels: list[float] | None = None  # of x
    rival: Equations | None = None
    noise: float | None = None
    replicates: int | None = None

    @property
    def values(self) -> np.ndarray:
        return np.array([self.named[name] for name in self.model.parameters], dtype=float)

    @property
    def start(self) -> np.ndarray:
        return np.array([self.named[name] for name in self.model.initial_names], dtype=float)

    def axis(self, axis: str, points: int) -> np.ndarray:
        return self.axes[axis].points(points)

    def rows(self, **varied: np.ndarray) -> np.ndarray:
        """A row of parameters for each entry of the arrays given for `x` and `y`."""
        rows = np.tile(self.values, (len(varied["x"]), 1))
        for axis, values in varied.items():
            rows[:, self.model.parameters.index(self.axes[axis].parameter)] = values
        return rows

    def labels(self, number: int) -> dict[str, Any]:
        names = {f"{name}_name": axis.parameter for name, axis in self.axes.items()}
        return {"case": number, "title": self.title, "model": self.model.name} | names

    @property
    def identity(self) -> str:
        """Without the ranges, so that a cell's draws do not depend on the map around it."""
        return json.dumps([self.model.name, *(axis.parameter for axis in self.axes.values())])


def grid(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.tile(x, len(y)), np.repeat(y, len(x))


def labelled(table: pd.DataFrame, labels: dict[str, object]) -> pd.DataFrame:
    return table.assign(**labels)[[*labels, *(name for name in table if name not in labels)]]


def tabulate(
    topic: str,
    cases: Sequence[DynamicsCase],
    function: Callable[[DynamicsCase], Tables],
    names: Sequence[str],
) -> Tables:
    """The named tables of all cases together, each row labelled with its case."""
    found = [function(case) for case in progress(cases, len(cases), topic)]
    return {
        name: pd.concat([labelled(found[i][name], case.labels(i)) for i, case in enumerate(cases)])
        for name in names
    }
