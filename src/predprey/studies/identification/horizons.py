"""A second reading of the paper's rule for the horizon.

It asks that "the autocorrelation" be under 0.5, and a series has one for each species.
`horizon: auto` waits for all of them. This reading waits for their mean.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from predprey.models.model import Model
from predprey.series.series import AUTOCORRELATION_LIMIT
from predprey.studies.engine.tables import read_parquet
from predprey.studies.simulated.columns import SET_KEY, species_columns


def horizons_by_mean(counts: np.ndarray) -> np.ndarray:
    """For counts by series, sample and species: each series' smallest lag at which the species'
    mean autocorrelation is under the limit, or else half its length."""
    centred = counts - counts.mean(axis=1, keepdims=True)
    variation = np.maximum((centred**2).sum(axis=1), np.finfo(float).tiny)
    longest = max(1, counts.shape[1] // 2)
    horizons = np.full(len(counts), longest)
    for lag in range(longest - 1, 0, -1):
        correlations = (centred[:, lag:] * centred[:, :-lag]).sum(axis=1) / variation
        horizons[correlations.mean(axis=1) < AUTOCORRELATION_LIMIT] = lag
    return horizons


def with_mean_horizons(series: pd.DataFrame, path: Path, models: list[Model]) -> pd.DataFrame:
    """Adds `mean_horizon` to a table with a row for each series in the file."""
    keys, parts = [*SET_KEY, "design", "replicate"], []
    for model in models:
        species = list(species_columns(model))
        rows = read_parquet(path, [*keys, "time", *species])
        rows = rows[rows["true_model"] == model.name]
        firsts = rows.loc[rows["time"] == 0, keys]
        counts = rows[species].to_numpy().reshape(len(firsts), -1, len(species))
        parts.append(firsts.assign(mean_horizon=horizons_by_mean(counts)))
    return series.merge(pd.concat(parts), on=keys, validate="one_to_one")
