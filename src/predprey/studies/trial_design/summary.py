"""What each design of feeding trials makes of each truth."""

import math

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import (
    NO_INTERVAL,
    Interval,
    Resampler,
    binomial_interval,
    percentile_interval,
)
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv
from predprey.studies.trial_design.experiments import IGNORED

KEYS = ["truth", "true_model", "true_m", "design", "trials", "depletion"]


def resampled_medians(rows: pd.DataFrame, seed: int) -> np.ndarray:
    """The median estimate of m in the experiments of one truth and design: as found, and then in
    each resample of them."""
    rng = generator_for(seed, "resampling", rows["truth"].iloc[0], rows["design"].iloc[0])
    resampler = Resampler(np.zeros(len(rows)), rng)
    return resampler.quantile(rows["estimate"], np.arange(len(rows)), 0.5)


class SummariseExperiments(Stage):
    seed: int
    experiments: int

    def _outcome(self, rows: pd.DataFrame) -> dict[str, float]:
        true_m, high = rows["true_m"].iloc[0], rows["high"].fillna(math.inf)

        def share(events: pd.Series, is_known: bool = True) -> Interval:
            return binomial_interval(float(events.mean()), len(events)) if is_known else NO_INTERVAL

        medians = resampled_medians(rows, self.seed)
        is_contest, has_m = rows["depletion"].iloc[0] != IGNORED, not math.isnan(true_m)
        return {
            "experiments": len(rows),
            **share(rows["winner"] != rows["true_model"], is_contest).named("wrong_winner"),
            **share(rows["truth_ruled_out"], is_contest).named("truth_ruled_out"),
            **share((rows["low"] <= true_m) & (true_m <= high), has_m).named("covered"),
            **share(rows["low"] > 0).named("interferes"),
            **percentile_interval(medians).named("m"),
            **percentile_interval(medians - true_m).named("bias"),
            "decline": rows["decline"].median(),
        }

    def run(self, work: Work) -> None:
        table = gather_csv(work.inputs)["experiments"]
        table = table[table["experiment"] < self.experiments]
        groups = table.groupby(KEYS, sort=False, dropna=False)
        outcomes = [
            dict(zip(KEYS, labels, strict=True)) | self._outcome(rows) for labels, rows in groups
        ]
        work.write_tables({"experiments": table, "outcomes": pd.DataFrame(outcomes)})
