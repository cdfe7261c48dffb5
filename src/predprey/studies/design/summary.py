"""What each design of an experiment can be expected to show."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import percentile_interval
from predprey.studies.design.sweep import Sweep
from predprey.studies.engine.stage import Work
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.results import (
    ALL,
    Results,
    Summary,
    estimation_errors,
    panels,
    subset,
)

Row = dict[str, Any]


def _chances(results: Results, designs: list[Design]) -> Iterator[Row]:
    """A series that a failed fit leaves undecided has not named the right model."""
    resampler = results.resampler
    choices = results.choices.assign(right=results.choices["wrong"] == 0)
    for labels, own in panels(choices, ["true_model", "loss"], pooled=True):
        baseline = subset(own, design=designs[0].design)
        usual = resampler.mean(baseline["right"], baseline["cluster"])
        for design in designs:
            rows = subset(own, design=design.design)
            right = rows["right"], rows["cluster"]
            yield labels | {
                **design._asdict(),
                "counts": design.rows,
                "series": len(rows),
                "undecided": rows["winner"].isna().sum(),
                **resampler.rate(*right).named("right"),
                **percentile_interval(resampler.mean(*right) - usual).named("gain"),
            }


def _maps(overall: pd.DataFrame, sweep: Sweep, losses: list[str], target: float) -> Iterator[Row]:
    levels, pairs, cells = sweep.levels, sweep.pairs, overall.set_index(["loss", "design"])
    alone = [[factor] for factor in levels if not any(factor in pair for pair in pairs)]
    for loss, factors in itertools.product(losses, pairs + alone):
        for values in itertools.product(*(levels[factor] for factor in factors)):
            cell = cells.loc[loss, sweep.vary(**dict(zip(factors, values, strict=True))).design]
            yield {
                "loss": loss,
                **dict(zip(["x_factor", "y_factor"], [*factors, "nothing"], strict=False)),
                **dict(zip("xy", [*values, 0], strict=False)),
                **cell[["right", "right_low", "right_high"]],
                "meets_target": cell["right_low"] >= target,
            }


def _precision(results: Results, sweep: Sweep) -> Iterator[Row]:
    errors = estimation_errors(results)
    for factor, values in sweep.levels.items():
        for value in values:
            own = subset(errors, design=sweep.vary(**{factor: value}).design)
            for labels, rows in panels(own, ["loss", "true_model", "parameter"]):
                median = np.exp(results.resampler.quantile(rows["error"], rows["cluster"], 0.5))
                place = {"factor": factor, "value": value}
                yield labels | place | percentile_interval(median).named("error")


def smallest_design(overall: pd.DataFrame, baseline: Design, target: float) -> pd.DataFrame:
    """One row: the design with the fewest counts that meets the target, or else the best there is.
    Noise is seldom the experimenter's to choose, so only the baseline's is considered."""
    usual = subset(
        overall, observation_cv=baseline.observation_cv, process_noise=baseline.process_noise
    )
    usual = usual.assign(meets_target=usual["right_low"] >= target)
    if not usual["meets_target"].any():
        return usual.nlargest(1, "right_low")
    order = ["counts", "cultures", "duration_factor", "right_low"]
    good = usual[usual["meets_target"]]
    return good.sort_values(order, ascending=[True, True, True, False], kind="stable").head(1)


class PlanExperiment(Summary):
    sweep: Sweep
    losses: list[str]
    target: float

    def run(self, work: Work) -> None:
        results, sweep = Results(self, work), self.sweep
        chances = pd.DataFrame(_chances(results, sweep.designs))
        is_pooled = chances["true_model"] == ALL
        overall = chances[is_pooled] if is_pooled.any() else chances
        tables = {
            "designs": chances,
            "smallest_design": smallest_design(overall, sweep.baseline, self.target),
            "design_maps": pd.DataFrame(_maps(overall, sweep, self.losses, self.target)),
            "design_precision": pd.DataFrame(_precision(results, sweep)),
        }
        work.write_tables(tables)
