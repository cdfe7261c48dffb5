"""Rows with the mean of the runs, or its error, which would pass for further runs."""

import numpy as np
import pandas as pd

from predprey.reading.column import Column
from predprey.reading.names import Named
from predprey.reading.vocabulary import AVERAGE, SPREAD
from predprey.series.remarks import Remarks

ROUNDING = 0.05  # of a summary's value, as the median over its times


def without_summaries(counts: pd.DataFrame, group: list[Column], remarks: Remarks) -> pd.DataFrame:
    """A treatment may be called average and a site SD, so the counts must bear the names out."""
    for column in group:
        if not (means := [x for x in column.labels if Named(x).has_only(AVERAGE)]):
            continue
        spreads = [x for x in column.labels if Named(x).has_only(SPREAD)]
        rows, values = counts["row"], counts["count"]
        labels = pd.Series(np.array(column.texts, dtype=object)[column.filled_from][rows])
        beside = [x.filled_codes[rows] for x in group if x is not column]
        is_run = ~labels.isin(means + spreads)
        runs = values.where(is_run).groupby([counts["track"], counts["time"], *beside])
        gaps = (abs(runs.transform(how) / values - 1) for how in ("mean", "median", "sum"))
        least = pd.concat(gaps, axis=1).groupby(labels).median().min(axis=1)
        times = counts["time"].groupby(labels).nunique()  # a total of all rows has one
        means = [x for x in means if least.get(x, 1) < ROUNDING or times.get(x) == 1 < times.max()]
        if unused := means + spreads * (bool(means) or not is_run.any()):
            remarks.add(f"Left out, as no runs: {', '.join(map(repr, unused))} in {column.name!r}.")
            counts = counts[~labels.isin(unused)].reset_index(drop=True)
    return counts
