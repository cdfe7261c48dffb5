"""What each design of an experiment can be expected to show."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field

from predprey.inference.monte_carlo import Resampler, percentile_interval
from predprey.studies.design.intervals import KEY, judged
from predprey.studies.design.sweep import Sweep
from predprey.studies.engine.stage import Work
from predprey.studies.engine.tables import gather_csv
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
SURE = "confident_right"
_OF_INTERVALS = (SURE, "confident_wrong", "covered", "needs_mechanism")


def goal_of(table: pd.DataFrame) -> str:
    """The column that must meet the target."""
    return SURE if SURE in table else "right"


def _for_exponent(
    results: Results, intervals: pd.DataFrame, places: Mapping[str, float]
) -> pd.DataFrame:
    """The choices, each with its interval. The right winner is the rival nearest the truth."""
    choices = results.choices.merge(results.sets[["cluster", "parameter_set"]]).merge(
        intervals, on=KEY
    )
    distances = pd.DataFrame({name: (choices["truth"] - x).abs() for name, x in places.items()})
    return choices.assign(right=choices["winner"].eq(distances.idxmin(axis=1)).fillna(False))


def _of_intervals(resampler: Resampler, rows: pd.DataFrame) -> Row:
    found = percentile_interval(resampler.quantile(rows["width"], rows["cluster"], 0.5)).named(
        "width"
    )
    for name in _OF_INTERVALS:
        found |= resampler.rate(rows[name], rows["cluster"]).named(name)
    return found


def _chances(resampler: Resampler, choices: pd.DataFrame, designs: list[Design]) -> Iterator[Row]:
    """A series that a failed fit leaves undecided has not named the right model."""
    goal = goal_of(choices)
    for labels, own in panels(choices, ["true_model", "loss"], pooled=True):
        baseline = subset(own, design=designs[0].design)
        usual = resampler.mean(baseline[goal], baseline["cluster"])
        for design in designs:
            rows = subset(own, design=design.design)
            gain = resampler.mean(rows[goal], rows["cluster"]) - usual
            yield labels | {
                **design._asdict(),
                "counts": design.rows,
                "series": len(rows),
                "undecided": rows["winner"].isna().sum(),
                **resampler.rate(rows["right"], rows["cluster"]).named("right"),
                **percentile_interval(gain).named("gain"),
                **(_of_intervals(resampler, rows) if goal == SURE else {}),
            }


def _maps(overall: pd.DataFrame, sweep: Sweep, losses: list[str], target: float) -> Iterator[Row]:
    levels, pairs, cells = sweep.levels, sweep.pairs, overall.set_index(["loss", "design"])
    alone = [[factor] for factor in levels if not any(factor in pair for pair in pairs)]
    goal = goal_of(overall)
    shown = [name + end for name in dict.fromkeys(["right", goal]) for end in ("", "_low", "_high")]
    for loss, factors in itertools.product(losses, pairs + alone):
        for values in itertools.product(*(levels[factor] for factor in factors)):
            cell = cells.loc[loss, sweep.vary(**dict(zip(factors, values, strict=True))).design]
            yield {
                "loss": loss,
                **dict(zip(["x_factor", "y_factor"], [*factors, "nothing"], strict=False)),
                **dict(zip("xy", [*values, 0], strict=False)),
                **cell[shown],
                "meets_target": cell[f"{goal}_low"] >= target,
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


def over_all_truths(chances: pd.DataFrame) -> pd.DataFrame:
    is_pooled = chances["true_model"] == ALL
    return chances[is_pooled] if is_pooled.any() else chances


def by_size(overall: pd.DataFrame) -> pd.DataFrame:
    """The designs at the noise of the first, which is the baseline, from the smallest up. Noise is
    seldom the experimenter's to choose."""
    usual = subset(overall, **overall.iloc[0][["observation_cv", "process_noise"]])
    order = ["counts", "cultures", "duration_factor", f"{goal_of(overall)}_low"]
    return usual.sort_values(order, ascending=[True, True, True, False], kind="stable")


def smallest_design(overall: pd.DataFrame, target: float) -> pd.DataFrame:
    """One row: the design with the fewest counts that meets the target, or else the best there is.
    In a plan for m, that is the largest which is not clearly worse than the best, since chance
    would choose among those."""
    goal, designs = goal_of(overall), by_size(overall)
    designs = designs.assign(meets_target=designs[f"{goal}_low"] >= target)
    if designs["meets_target"].any():
        return designs[designs["meets_target"]].head(1)
    if goal == SURE:
        return designs[designs[f"{goal}_high"] >= designs[f"{goal}_low"].max()].tail(1)
    return designs.sort_index().nlargest(1, f"{goal}_low")


class PlanExperiment(Summary):
    sweep: Sweep
    losses: list[str]
    target: float
    places: Mapping[str, float] = Field({})  # of the rivals, in a plan for m

    def run(self, work: Work) -> None:
        results, sweep, tables = Results(self, work), self.sweep, {}
        choices = results.choices.assign(right=results.choices["wrong"] == 0)
        if self.places:
            found = gather_csv(path for path in work.inputs if path.stem == "intervals")[
                "intervals"
            ]
            found = found.merge(results.sets[["true_model", "parameter_set"]])
            tables["intervals"] = judged(found, [*self.places.values()])
            choices = _for_exponent(results, tables["intervals"], self.places)
        chances = pd.DataFrame(_chances(results.resampler, choices, sweep.designs))
        overall = over_all_truths(chances)
        tables |= {
            "designs": chances,
            "smallest_design": smallest_design(overall, self.target),
            "design_maps": pd.DataFrame(_maps(overall, sweep, self.losses, self.target)),
            "design_precision": pd.DataFrame(_precision(results, sweep)),
        }
        work.write_tables(tables)
