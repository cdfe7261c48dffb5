"""One entry of the config: a model, its values, and the parameters that vary."""

import json
from typing import Any

import numpy as np

from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.models.yaml_file import suggest

DEFAULT_SPREAD = 4.0  # without a range, a parameter runs from its value over this to times this


class Case:
    def __init__(self, entry: dict[str, Any]) -> None:
        self.entry = entry
        self.model: Model = load_model(entry["model"])
        model, axes = self.model, [entry[axis] for axis in "xy" if axis in entry]
        given = entry.get("values", {})
        for name in given.keys() - {*model.parameters, *model.initial_names}:
            advice = suggest(name, model.parameters + model.initial_names)
            raise ValueError(f"{model.name} has no free parameter {name!r}. {advice}")
        for name in set(axes) - set(model.parameters):
            raise ValueError(
                f"{model.name} has no free parameter {name!r}. {suggest(name, model.parameters)}"
            )
        if len(set(axes)) < len(axes):
            raise ValueError(f"x and y of {model.name} are both {axes[0]!r}. Name two parameters.")
        ranged = {
            entry[axis]: entry[f"{axis}_range"][1] for axis in "xy" if f"{axis}_range" in entry
        }
        self.named = {**dict.fromkeys(model.initial_names, 1.0), **ranged, **model.example, **given}
        if missing := [name for name in model.parameters if name not in self.named]:
            raise ValueError(f"{model.name} needs {', '.join(missing)}. Give each under `values`.")
        self.values = np.array([self.named[name] for name in model.parameters], dtype=float)
        self.start = np.array([self.named[name] for name in model.initial_names], dtype=float)
        self.title: str = entry.get("title", model.title)
        for name, value in given.items():
            self._check_sign(name, value)
        for axis in (axis for axis in "xy" if axis in entry):
            low, high = self.axis(axis, 2)
            self._check_sign(entry[axis], low)
            if low >= high:
                raise ValueError(
                    f"Give {axis}_range of {model.name} as [low, high], in that order."
                )

    def _check_sign(self, name: str, value: float) -> None:
        if value <= 0 and self.model.is_positive(name):
            raise ValueError(f"{name!r} of {self.model.name} must be above 0, not {value:g}.")

    def axis(self, axis: str, points: int) -> np.ndarray:
        value = self.named[self.entry[axis]]
        low, high = self.entry.get(
            f"{axis}_range", sorted([value / DEFAULT_SPREAD, value * DEFAULT_SPREAD])
        )
        return np.array([float(f"{x:.12g}") for x in np.linspace(low, high, points)])

    def rows(self, **varied: np.ndarray) -> np.ndarray:
        """A row of parameters for each entry of the arrays given for `x` and `y`."""
        rows = np.tile(self.values, (len(varied["x"]), 1))
        for axis, own in varied.items():
            rows[:, self.model.parameters.index(self.entry[axis])] = own
        return rows

    def labels(self, number: int) -> dict[str, Any]:
        names = {f"{axis}_name": self.entry[axis] for axis in "xy" if axis in self.entry}
        return {"case": number, "title": self.title, "model": self.model.name} | names

    @property
    def identity(self) -> str:
        """Without the ranges, so that a cell's draws do not depend on the map around it."""
        return json.dumps([self.model.name, self.entry["x"], self.entry["y"]])


def grid(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.tile(x, len(y)), np.repeat(y, len(x))
