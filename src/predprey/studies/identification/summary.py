"""Every table of the summary, by the name of its file."""

import pandas as pd

from predprey.studies.engine.stage import Work
from predprey.studies.identification import estimation, rates
from predprey.studies.identification.horizons import with_mean_horizons
from predprey.studies.simulated.results import Results, Summary, distributions, panels, subset
from predprey.studies.simulated.sampler import damping_of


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


class SummariseFits(Summary):
    def run(self, work: Work) -> None:
        results = Results(self, work)
        series = with_mean_horizons(results.series, work.input("series.parquet"), self.true_models)
        tables = {
            "misidentification": rates.misidentification(results),
            "confusion": rates.confusion(results),
            "fig3_identification": distributions(results.choices, "ratio"),
            "stability": estimation.stability(results),
            "fig5_stability": distributions(results.correct_fits, "eigenvalue_ratio"),
            "fig6_parameters": estimation.parameter_distributions(results),
            "series_facts": _series_facts(results, series),
            "fit_facts": _fit_facts(results),
        }
        work.write_tables(tables)
