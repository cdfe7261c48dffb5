"""Stage 4: the batches joined into the study's tables, in an order that ignores batching."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from predprey.models.model_file import load_model
from predprey.studies.identification.columns import (
    TIMINGS,
    fit_columns,
    series_columns,
    set_columns,
)
from predprey.studies.job import Settings
from predprey.studies.tables import read_parquet, write_parquet


def _parts(settings: Settings, files: list[str]) -> Iterator[pd.DataFrame]:
    for batch in settings["batches"]:
        folder = Path(settings["folder"], "batches", batch)
        # The files of a batch list the same series in the same order.
        part = pd.concat(read_parquet(folder / name) for name in files).sort_index(kind="stable")
        yield part[part["parameter_set"] < settings["parameter_sets"]]


def gather(settings: Settings, sets: Path, series: Path, fits: Path, timings: Path) -> None:
    true = [load_model(source) for source in settings["true_models"]]
    fitted = [load_model(source) for source in settings["fitted_models"]]
    files = [
        f"{model}.{loss}.parquet" for model in settings["fitted"] for loss in settings["losses"]
    ]
    write_parquet(sets, set_columns(true), _parts(settings, ["parameter_sets.parquet"]))
    write_parquet(series, series_columns(true), _parts(settings, ["series.parquet"]))
    for path, columns in (fits, fit_columns(fitted)), (timings, TIMINGS):
        write_parquet(path, columns, (x.filter(columns) for x in _parts(settings, files)))
