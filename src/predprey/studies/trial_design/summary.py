"""What each design of feeding trials makes of each truth."""

import itertools
import math
from collections.abc import Iterator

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
from predprey.studies.dynamics.sources import JENSEN
from predprey.studies.engine.claims import POSITIVE, Claim, scorecard, simulated
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv
from predprey.studies.trial_design.experiments import IGNORED
from predprey.studies.trial_design.settings import TrialDesign

KEYS = ["truth", "true_model", "true_m", "design", "trials", "depletion"]


class SummariseExperiments(Stage):
    seed: int
    experiments: int
    designs: list[TrialDesign]

    def _medians(self, rows: pd.DataFrame, column: str) -> np.ndarray:
        """In the study, and then in each resample of these experiments."""
        rng = generator_for(self.seed, "resampling", rows["truth"].iloc[0], rows["design"].iloc[0])
        return Resampler(np.zeros(len(rows)), rng).quantile(rows[column], np.arange(len(rows)), 0.5)

    def _outcome(self, rows: pd.DataFrame) -> dict[str, float]:
        true_m, high = rows["true_m"].iloc[0], rows["high"].fillna(math.inf)

        def share(events: pd.Series, is_known: bool = True) -> Interval:
            return binomial_interval(float(events.mean()), len(events)) if is_known else NO_INTERVAL

        is_contest, has_m = rows["depletion"].iloc[0] != IGNORED, not math.isnan(true_m)
        return {
            "experiments": len(rows),
            **share(rows["winner"] != rows["true_model"], is_contest).named("wrong_winner"),
            **share(rows["truth_ruled_out"], is_contest).named("truth_ruled_out"),
            **share((rows["low"] <= true_m) & (true_m <= high), has_m).named("covered"),
            **share(rows["low"] > 0).named("interferes"),
            **percentile_interval(self._medians(rows, "estimate")).named("m"),
            **percentile_interval(self._medians(rows, "estimate") - true_m).named("bias"),
            "decline": rows["decline"].median(),
        }

    def _claims(self, table: pd.DataFrame) -> Iterator[Claim]:
        """Of the first designs that differ in their duration, but not in their prey and
        predators."""
        own = table[(table["true_m"] == 0) & (table["depletion"] == IGNORED)]
        first = self.designs[0]
        alike = [
            x for x in self.designs if (x.offered, x.predators) == (first.offered, first.predators)
        ]
        short, long = (f(alike, key=lambda x: x.duration) for f in (min, max))
        for _, rows in itertools.islice(own.groupby("truth"), int(short.duration < long.duration)):
            medians = [
                self._medians(rows[rows["design"] == x.name], "estimate") for x in (long, short)
            ]
            yield simulated(
                JENSEN,
                "Depletion alone makes the predators' number matter most in the longest trials",
                f"Without interference, the apparent m of {long.name} exceeds that of {short.name}",
                POSITIVE,
                percentile_interval(medians[0] - medians[1]),
                ".2f",
            ).citing(
                JENSEN,
                "Ch. 6, Table 1; Ch. 6, Discussion",
                "the effects of predator number should be strongest in the longest treatment",
            )

    def run(self, work: Work) -> None:
        table = gather_csv(work.inputs)["experiments"]
        table = table[table["experiment"] < self.experiments]
        groups = table.groupby(KEYS, sort=False, dropna=False)
        outcomes = [
            dict(zip(KEYS, labels, strict=True)) | self._outcome(rows) for labels, rows in groups
        ]
        work.write_tables(
            {
                "experiments": table,
                "outcomes": pd.DataFrame(outcomes),
                "scorecard": scorecard(self._claims(table)),
            }
        )
