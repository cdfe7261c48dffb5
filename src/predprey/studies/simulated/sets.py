"""Stage 1: parameter sets."""

import dataclasses
from collections.abc import Mapping

import pandas as pd
from pydantic import Field

from predprey.models.held_inputs import with_inputs_held
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import progress
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import write_parquet
from predprey.studies.simulated.columns import set_columns
from predprey.studies.simulated.sampler import (
    ParameterSet,
    SetConditions,
    damping_of,
    draw_parameter_set,
)


class DrawParameterSets(Stage):
    IS_WORTH_KEEPING = True

    seed: int
    model: Equations
    ends: tuple[int, int]  # the numbers of the first and the last set
    conditions: SetConditions
    bands: tuple[tuple[float, float], ...] = ()  # of damping, which the sets take in turn
    usual_inputs: Mapping[str, float] = Field({})  # at which a set is judged

    def draw_one(self, number: int) -> ParameterSet:
        conditions = self.conditions.for_set(number)
        if self.bands:
            band = self.bands[number % len(self.bands)]
            conditions = dataclasses.replace(conditions, damping=band)
        rng = generator_for(self.seed, "set", self.model.name, number)
        return draw_parameter_set(with_inputs_held(self.model, self.usual_inputs), conditions, rng)

    def _row(self, number: int) -> dict[str, object]:
        model, drawn = self.model, self.draw_one(number)
        eigenvalue = drawn.eigenvalue if model.is_autonomous else complex("nan+nanj")
        return {
            "true_model": model.name,
            "parameter_set": number,
            "duration": drawn.duration,
            "eigenvalue": eigenvalue.real,
            "frequency": eigenvalue.imag,
            # A model's own parameter of this name takes the column.
            "damping": float(damping_of(eigenvalue.real, eigenvalue.imag)),
            **dict(zip(model.parameters, drawn.values, strict=True)),
            **dict(zip(model.initial_names, drawn.initial, strict=True)),
        }

    def draw(self) -> pd.DataFrame:
        numbers = range(self.ends[0], self.ends[1] + 1)
        return pd.DataFrame(map(self._row, progress(numbers, len(numbers), "parameter sets")))

    def run(self, work: Work) -> None:
        write_parquet(work.outputs[0], set_columns([self.model]), [self.draw()])
