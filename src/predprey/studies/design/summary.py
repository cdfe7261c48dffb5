"""What each design of an experiment can be expected to show."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field

from predprey.analysis.ranking import CLEARLY_WORSE
from predprey.inference.calibration import judge_lead, leads
from predprey.inference.monte_carlo import Resampler, percentile_interval
from predprey.inference.selection import aicc_of_fits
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
_OF_INTERVALS = "covered", "needs_mechanism"
_EXPERIMENT = ["cluster", "true_model", "design", "replicate", "loss"]


def _with_confidence(results: Results) -> pd.DataFrame:
    """The choices of a plan without an m. A win is confident by the rule of `compare`, and the
    experiments of one design stand in for the simulations by which `compare` judges a lead."""
    fits = results.fits.assign(aicc=aicc_of_fits(results.fits))
    fits = fits.astype({"model": str, "true_model": str})
    judged_rows = []
    for model in results.fitted_names:
        for _, simulated in leads(fits, _EXPERIMENT, model).groupby(["design", "loss"]):
            won = simulated[simulated["winner"] == model]
            is_confident = [_is_confident(simulated, model, lead) for lead in won["lead"]]
            judged_rows.append(won[_EXPERIMENT].assign(is_confident=is_confident))
    choices = results.choices.merge(pd.concat(judged_rows), how="left")
    is_confident, is_right = choices["is_confident"].eq(True), choices["wrong"] == 0
    return choices.assign(
        right=is_right,
        confident_right=is_confident & is_right,
        confident_wrong=is_confident & ~is_right,
    )


def _is_confident(simulated: pd.DataFrame, winner: str, lead: float) -> bool:
    truths = {*simulated["true_model"]}
    if winner in truths and len(truths) > 1:
        return judge_lead(simulated, winner, lead).is_confident
    return lead > CLEARLY_WORSE  # there are no rival's experiments to set the lead against


def _for_exponent(
    results: Results, intervals: pd.DataFrame, places: Mapping[str, float]
) -> pd.DataFrame:
    """The choices, each with its interval. The right winner is the rival nearest the truth."""
    choices = results.choices.merge(results.sets[["cluster", "parameter_set"]]).merge(
        intervals, on=KEY
    )
    distances = pd.DataFrame({name: (choices["truth"] - x).abs() for name, x in places.items()})
    return choices.assign(right=choices["winner"].eq(distances.idxmin(axis=1)).fillna(False))


def _rates(resampler: Resampler, rows: pd.DataFrame, names: Iterable[str]) -> Row:
    rates: Row = {}
    for name in names:
        rates |= resampler.rate(rows[name], rows["cluster"]).named(name)
    return rates


def _of_intervals(resampler: Resampler, rows: pd.DataFrame) -> Row:
    width = percentile_interval(resampler.quantile(rows["width"], rows["cluster"], 0.5))
    return width.named("width") | _rates(resampler, rows, _OF_INTERVALS)


def _chances(resampler: Resampler, choices: pd.DataFrame, designs: list[Design]) -> Iterator[Row]:
    """A series that a failed fit leaves undecided has not named the right model."""
    for labels, own in panels(choices, ["true_model", "loss"], pooled=True):
        baseline = subset(own, design=designs[0].design)
        usual = resampler.mean(baseline[SURE], baseline["cluster"])
        for design in designs:
            rows = subset(own, design=design.design)
            gain = resampler.mean(rows[SURE], rows["cluster"]) - usual
            yield labels | {
                **design._asdict(),
                "counts": design.rows,
                "series": len(rows),
                "undecided": rows["winner"].isna().sum(),
                **_rates(resampler, rows, ("right", SURE, "confident_wrong")),
                **percentile_interval(gain).named("gain"),
                **(_of_intervals(resampler, rows) if "width" in rows else {}),
            }


def _maps(overall: pd.DataFrame, sweep: Sweep, losses: list[str], target: float) -> Iterator[Row]:
    levels, pairs, cells = sweep.levels, sweep.pairs, overall.set_index(["loss", "design"])
    alone = [[factor] for factor in levels if not any(factor in pair for pair in pairs)]
    shown = [name + end for name in ("right", SURE) for end in ("", "_low", "_high")]
    for loss, factors in itertools.product(losses, pairs + alone):
        for values in itertools.product(*(levels[factor] for factor in factors)):
            cell = cells.loc[loss, sweep.vary(**dict(zip(factors, values, strict=True))).design]
            yield {
                "loss": loss,
                **dict(zip(["x_factor", "y_factor"], [*factors, "nothing"], strict=False)),
                **dict(zip("xy", [*values, 0], strict=False)),
                **cell[shown],
                "meets_target": cell[f"{SURE}_low"] >= target,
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
    order = ["counts", "cultures", "duration_factor", f"{SURE}_low"]
    return usual.sort_values(order, ascending=[True, True, True, False], kind="stable")


def smallest_design(overall: pd.DataFrame, target: float) -> pd.DataFrame:
    """One row: the design with the fewest counts that meets the target. If none does, it is the
    largest that is not clearly worse than the best, since chance would choose among those."""
    designs = by_size(overall)
    designs = designs.assign(meets_target=designs[f"{SURE}_low"] >= target)
    if designs["meets_target"].any():
        return designs[designs["meets_target"]].head(1)
    return designs[designs[f"{SURE}_high"] >= designs[f"{SURE}_low"].max()].tail(1)


class PlanExperiment(Summary):
    sweep: Sweep
    losses: list[str]
    target: float
    places: Mapping[str, float] = Field({})  # of the rivals, in a plan for m

    def run(self, work: Work) -> None:
        results, sweep, tables = Results(self, work), self.sweep, {}
        if self.places:
            found = gather_csv(path for path in work.inputs if path.stem == "intervals")[
                "intervals"
            ]
            found = found.merge(results.sets[["true_model", "parameter_set"]])
            tables["intervals"] = judged(found, [*self.places.values()])
            choices = _for_exponent(results, tables["intervals"], self.places)
        else:
            choices = _with_confidence(results)
        chances = pd.DataFrame(_chances(results.resampler, choices, sweep.designs))
        overall = over_all_truths(chances)
        tables |= {
            "designs": chances,
            "smallest_design": smallest_design(overall, self.target),
            "design_maps": pd.DataFrame(_maps(overall, sweep, self.losses, self.target)),
            "design_precision": pd.DataFrame(_precision(results, sweep)),
        }
        work.write_tables(tables)
