"""Stage 4: the batches joined into the study's tables, in an order that ignores batching."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from predprey.fitting.errors.registry import find_law
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet, write_parquet
from predprey.studies.simulated.columns import TIMINGS, fit_columns, series_columns, set_columns


class GatherBatches(Stage):
    true_models: list[Equations]
    fitted_models: list[Equations]
    errors: str
    process_errors: str
    sets: dict[str, int]  # by true model; a batch of an earlier, larger study may hold more

    def _parts(self, files: list[Path]) -> Iterator[pd.DataFrame]:
        for _, batch in itertools.groupby(files, lambda path: path.parent):
            # The files of a batch list the same series in the same order.
            part = pd.concat(map(read_parquet, batch)).sort_index(kind="stable")
            yield part[part["parameter_set"] < part["true_model"].astype(str).map(self.sets)]

    def run(self, work: Work) -> None:
        sets, series, fits, timings = work.outputs
        true = self.true_models
        for path, columns in (sets, set_columns(true)), (series, series_columns(true)):
            write_parquet(
                path, columns, self._parts([x for x in work.inputs if x.name == path.name])
            )
        files = [path for path in work.inputs if path.name not in (sets.name, series.name)]
        estimates = fit_columns(self.fitted_models, find_law(self.errors, self.process_errors))
        for path, columns in (fits, estimates), (timings, TIMINGS):
            write_parquet(path, columns, (part.filter(columns) for part in self._parts(files)))
