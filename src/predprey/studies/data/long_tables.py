"""Tables with a row for each time and species, as figures want them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from predprey.series.series import Series


def long_table(
    names: Sequence[str], run: str, times: np.ndarray, **values: np.ndarray
) -> pd.DataFrame:
    """`names` are the time's and then the species'. The values are by time and species."""
    species = names[1:]
    return pd.DataFrame(
        {"run": run, "time": times.repeat(len(species)), "species": np.tile(species, len(times))}
        | {name: x.ravel() for name, x in values.items()}
    )


def counts_table(series: Series, names: Sequence[str], labels: Sequence[str]) -> pd.DataFrame:
    parts = []
    for label, run in zip(labels, series.runs, strict=True):
        for repeat in range(run.counts.shape[2]):
            values, is_low = np.exp(run.count_logs[:, :, repeat]), run.is_low[:, :, repeat]
            rows = long_table(names, label, run.times, abundance=values, under_limit=is_low)
            parts.append(rows.dropna() if repeat else rows)
    return pd.concat(parts).assign(loss="observed", time_name=names[0])
