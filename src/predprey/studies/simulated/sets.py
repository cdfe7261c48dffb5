"""Stage 1: parameter sets."""

import pandas as pd

from predprey.studies.by_value import Equations
from predprey.studies.progress import progress
from predprey.studies.seeds import generator_for
from predprey.studies.simulated.columns import set_columns
from predprey.studies.simulated.sampler import Conditions, draw_parameter_set
from predprey.studies.stage import Stage, Work
from predprey.studies.tables import write_parquet


class DrawParameterSets(Stage):
    IS_WORTH_KEEPING = True

    seed: int
    model: Equations
    ends: tuple[int, int]  # the numbers of the first and the last set
    conditions: Conditions

    def _row(self, number: int) -> dict[str, object]:
        model = self.model
        rng = generator_for(self.seed, "set", model.name, number)
        drawn = draw_parameter_set(model, self.conditions, rng)
        eigenvalue = drawn.eigenvalue if model.is_autonomous else complex("nan+nanj")
        return {
            "true_model": model.name,
            "parameter_set": number,
            "duration": drawn.duration,
            "eigenvalue": eigenvalue.real,
            "frequency": eigenvalue.imag,
            **dict(zip(model.parameters, drawn.values, strict=True)),
            **dict(zip(model.initial_names, drawn.initial, strict=True)),
        }

    def draw(self) -> pd.DataFrame:
        numbers = range(self.ends[0], self.ends[1] + 1)
        return pd.DataFrame(map(self._row, progress(numbers, len(numbers), "parameter sets")))

    def run(self, work: Work) -> None:
        write_parquet(work.outputs[0], set_columns([self.model]), [self.draw()])
