"""Every table of the summary, by the name of its file."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Interval, percentile_interval
from predprey.studies.engine.claims import WITH_INTERVALS, about, judge, scorecard
from predprey.studies.engine.stage import Work
from predprey.studies.engine.tables import read_csv
from predprey.studies.identification import estimation, rates
from predprey.studies.identification.estimation_claims import (
    precision_claims,
    slice_claims,
    stability_claims,
)
from predprey.studies.identification.published import PUBLISHED
from predprey.studies.identification.selection_claims import (
    design_claims,
    selection_claims,
    three_parameter_claims,
)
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
_JUDGED = [*Interval._fields, "verdict"]


def _is_contest_of(names: Iterable[str], results: Results) -> bool:
    return set(names) == set(results.fitted_names) == {model.name for model in results.true_models}


def has_enough_sets(results: Results) -> bool:
    return len(results.sets) >= FEWEST_SETS * len(results.true_models)


def _precision(results: Results, statistics: dict[tuple[Any, ...], np.ndarray]) -> pd.DataFrame:
    rows = []
    for (model, noise, loss, name, mean), statistic in statistics.items():
        values = PUBLISHED["table_1"].get(model, {}).get(loss, {}).get(mean, [])
        published = dict(zip(PUBLISHED["table_1_columns"], values, strict=False)).get(name)
        ours, verdict = percentile_interval(statistic), None
        if published and noise == PUBLISHED["high_noise"] and not math.isnan(ours.estimate):
            verdict = judge(ours, about(published), has_enough_sets(results))
        rows.append(
            [model, noise, loss, name, mean, published if verdict else None, *ours, verdict]
        )
    return pd.DataFrame(rows, columns=[*PANEL, "parameter", "mean", "published", *_JUDGED])


def typical_shape(sets: pd.DataFrame) -> dict[str, float]:
    damping = pd.Series(damping_of(sets["eigenvalue"], sets["frequency"]))
    return {"median_eigenvalue": sets["eigenvalue"].median(), "median_damping": damping.median()}


def _series_facts(results: Results) -> pd.DataFrame:
    return pd.DataFrame(
        labels
        | {"series": len(rows), "redraws": rows["redraws"].sum()}
        | {f"horizon_{lag}": (rows["auto_horizon"] == lag).sum() for lag in (1, 2, 3)}
        | {"horizon_above_3": (rows["auto_horizon"] > 3).sum()}
        | typical_shape(subset(results.sets, true_model=labels["true_model"]))
        for labels, rows in panels(results.series, ["true_model", "noise"])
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


def summarise(results: Results, heights: pd.DataFrame) -> dict[str, pd.DataFrame]:
    precision = estimation.precision_statistics(results)
    claims = []
    if _is_contest_of(PUBLISHED["table_1"], results):
        claims += [*design_claims(results), *selection_claims(results), *slice_claims(heights)]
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
        "series_facts": _series_facts(results),
        "fit_facts": _fit_facts(results),
    }


class SummariseFits(Summary):
    def run(self, work: Work) -> None:
        work.write_tables(summarise(Results(self, work), read_csv(work.input("loss_heights.csv"))))
