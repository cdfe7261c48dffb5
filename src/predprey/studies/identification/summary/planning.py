"""What each design of an experiment can be expected to show."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import percentile_interval
from predprey.studies.identification.designs import list_designs, mapped_pairs, sweep_levels, vary
from predprey.studies.identification.summary.results import (
    ALL,
    Results,
    estimation_errors,
    panels,
    subset,
)
from predprey.studies.job import Settings

Row = dict[str, Any]


def _chances(results: Results) -> Iterator[Row]:
    """A series that a failed fit leaves undecided has not named the right model."""
    resampler, designs = results.resampler, list_designs(results.settings)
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


def _maps(overall: pd.DataFrame, settings: Settings) -> Iterator[Row]:
    levels, cells = sweep_levels(settings), overall.set_index(["loss", "design"])
    pairs = mapped_pairs(settings)
    alone = [[factor] for factor in levels if not any(factor in pair for pair in pairs)]
    for loss, factors in itertools.product(settings["losses"], pairs + alone):
        for values in itertools.product(*(levels[factor] for factor in factors)):
            cell = cells.loc[loss, vary(settings, **dict(zip(factors, values, strict=True))).design]
            yield {
                "loss": loss,
                **dict(zip(["x_factor", "y_factor"], [*factors, "nothing"], strict=False)),
                **dict(zip("xy", [*values, 0], strict=False)),
                **cell[["right", "right_low", "right_high"]],
                "meets_target": cell["right_low"] >= settings["target"],
            }


def _precision(results: Results) -> Iterator[Row]:
    errors, settings = estimation_errors(results), results.settings
    for factor, values in sweep_levels(settings).items():
        for value in values:
            own = subset(errors, design=vary(settings, **{factor: value}).design)
            for labels, rows in panels(own, ["loss", "true_model", "parameter"]):
                median = np.exp(results.resampler.quantile(rows["error"], rows["cluster"], 0.5))
                place = {"factor": factor, "value": value}
                yield labels | place | percentile_interval(median).named("error")


def smallest_design(overall: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """One row: the design with the fewest counts that meets the target, or else the best there is.
    Noise is seldom the experimenter's to choose, so only the baseline's is considered."""
    usual = subset(overall, **{x: settings[x] for x in ("observation_cv", "process_noise")})
    usual = usual.assign(meets_target=usual["right_low"] >= settings["target"])
    if not usual["meets_target"].any():
        return usual.nlargest(1, "right_low")
    order = ["counts", "cultures", "duration_factor", "right_low"]
    good = usual[usual["meets_target"]]
    return good.sort_values(order, ascending=[True, True, True, False], kind="stable").head(1)


def plan_experiment(results: Results) -> dict[str, pd.DataFrame]:
    chances = pd.DataFrame(_chances(results))
    is_pooled = chances["true_model"] == ALL
    overall = chances[is_pooled] if is_pooled.any() else chances
    return {
        "designs": chances,
        "smallest_design": smallest_design(overall, results.settings),
        "design_maps": pd.DataFrame(_maps(overall, results.settings)),
        "design_precision": pd.DataFrame(_precision(results)),
    }
