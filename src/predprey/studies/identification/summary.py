"""Every table of the summary, by the name of its file."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Interval, percentile_interval
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.claims import WITH_INTERVALS, about, judge, scorecard
from predprey.studies.engine.stage import Work
from predprey.studies.engine.tables import read_csv
from predprey.studies.identification import estimation, rates
from predprey.studies.identification.design_claims import design_claims
from predprey.studies.identification.estimation_claims import precision_claims, slice_claims
from predprey.studies.identification.horizons import with_mean_horizons
from predprey.studies.identification.published import HIGH, PREY, PUBLISHED, RATIO
from predprey.studies.identification.selection_claims import (
    selection_claims,
    three_parameter_claims,
)
from predprey.studies.identification.stability_claims import stability_claims
from predprey.studies.simulated.results import (
    PANEL,
    Results,
    Summary,
    distributions,
    panels,
    subset,
)
from predprey.studies.simulated.sampler import damping_of

FEWEST_SETS = 5  # per true model: resampling fewer gives intervals that mean nothing


def _is_contest_of(names: Iterable[str], results: Results) -> bool:
    return set(names) == set(results.fitted_names) == {model.name for model in results.true_models}


def has_enough_sets(results: Results) -> bool:
    return len(results.sets) >= FEWEST_SETS * len(results.true_models)


def _precision(results: Results, statistics: dict[tuple[Any, ...], np.ndarray]) -> pd.DataFrame:
    """Each number is also judged against the other model's block of Table 1, since Table 7.1 of
    Jost (1998) seems to have the two blocks the other way round."""
    rows, other_model = [], {PREY: RATIO, RATIO: PREY}
    for (model, noise, loss, name, mean), statistic in statistics.items():
        ours = percentile_interval(statistic)
        row = [model, noise, loss, name, mean, *ours]
        for block in model, other_model.get(model):
            values = PUBLISHED["table_1"].get(block, {}).get(loss, {}).get(mean, [])
            published = dict(zip(PUBLISHED["table_1_columns"], values, strict=False)).get(name)
            if published and noise == HIGH and not math.isnan(ours.estimate):
                row += [published, judge(ours, about(published), has_enough_sets(results))]
            else:
                row += [None, None]
        rows.append(row)
    labels, swapped = [*PANEL, "parameter", "mean"], ["published_swapped", "verdict_swapped"]
    table = pd.DataFrame(
        rows, columns=[*labels, *Interval._fields, "published", "verdict", *swapped]
    )
    return table[[*labels, "published", *Interval._fields, "verdict", *swapped]]


def typical_shape(sets: pd.DataFrame) -> dict[str, float]:
    damping = pd.Series(damping_of(sets["eigenvalue"], sets["frequency"]))
    return {"median_eigenvalue": sets["eigenvalue"].median(), "median_damping": damping.median()}


def _series_facts(results: Results, series: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        labels
        | {"series": len(rows), "redraws": rows["redraws"].sum()}
        | {f"horizon_{lag}": (rows["auto_horizon"] == lag).sum() for lag in (1, 2, 3)}
        | {"horizon_above_3": (rows["auto_horizon"] > 3).sum()}
        | typical_shape(subset(results.sets, true_model=labels["true_model"]))
        | {"mean_horizon_2": (rows["mean_horizon"] == 2).sum()}
        for labels, rows in panels(series, ["true_model", "noise"])
    )


def _fit_facts(results: Results) -> pd.DataFrame:
    return pd.DataFrame(
        labels
        | {"fits": len(rows), "failed": (rows["status"] != "ok").sum()}
        | {"on_a_bound": (rows["on_bound"] != "").sum()}
        | {"aliased": rows["aliased"].sum()}
        | {"found_once": (rows["starts_agreed"] == 1).sum()}
        | {"first_reason": next(iter(rows.loc[rows["status"] != "ok", "reason"]), "")}
        for labels, rows in panels(results.fits, ["true_model", "model", "loss"])
    )


def summarise(results: Results, work: Work, seed: int) -> dict[str, pd.DataFrame]:
    series = with_mean_horizons(results.series, work.input("series.parquet"), results.true_models)
    precision = estimation.precision_statistics(results)
    claims = []
    if _is_contest_of(PUBLISHED["table_1"], results):
        claims += [*design_claims(results, series), *selection_claims(results)]
        claims += slice_claims(read_csv(work.input("loss_dips.csv")), generator_for(seed, "dips"))
        claims += [*stability_claims(results), *precision_claims(precision)]
    if _is_contest_of(PUBLISHED["three_parameter"], results):
        claims += three_parameter_claims(results)
    return {
        "misidentification": rates.misidentification(results),
        "confusion": rates.confusion(results),
        "fig3_identification": distributions(results.choices, "ratio"),
        "stability": estimation.stability(results),
        "fig5_stability": distributions(results.correct_fits, "eigenvalue_ratio"),
        "fig6_parameters": estimation.parameter_distributions(results),
        "table1_precision": _precision(results, precision),
        "scorecard": scorecard(claims, WITH_INTERVALS, has_enough_sets(results)),
        "series_facts": _series_facts(results, series),
        "fit_facts": _fit_facts(results),
    }


class SummariseFits(Summary):
    def run(self, work: Work) -> None:
        work.write_tables(summarise(Results(self, work), work, self.seed))
