"""What each design of feeding trials makes of each truth."""

import numpy as np
import pandas as pd

from predprey.analysis.rehearsal import tally
from predprey.inference.monte_carlo import (
    NO_INTERVAL,
    Resampler,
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
        true_m, medians = rows["true_m"].iloc[0], resampled_medians(rows, self.seed)
        is_contest = rows["depletion"].iloc[0] != IGNORED
        of_contest = {
            name: tally(rows[name]) if is_contest else NO_INTERVAL
            for name in ("wrong_winner", "truth_ruled_out")
        }
        return {
            "experiments": len(rows),
            **of_contest["wrong_winner"].named("wrong_winner"),
            **of_contest["truth_ruled_out"].named("truth_ruled_out"),
            **tally(rows["covered"]).named("covered"),
            **tally(rows["low"] > 0).named("interferes"),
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
