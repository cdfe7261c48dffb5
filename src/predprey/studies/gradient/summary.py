"""The tables of all series together, with the bootstrap's tests."""

import numpy as np
import pandas as pd

from predprey.inference.response_test import p_value
from predprey.studies.claims import scorecard
from predprey.studies.gradient.published import ALPHA, beside, claims
from predprey.studies.gradient.responses import GENERAL
from predprey.studies.stage import Stage, Work
from predprey.studies.tables import gather_csv


def with_bootstrap(splines: pd.DataFrame, resamples: pd.DataFrame) -> pd.DataFrame:
    """The splines with their estimates' standard deviations, and the test of each simpler form."""
    general = splines[splines["form"] == GENERAL].set_index("series")["wssr"]
    groups, rows = resamples.groupby(["series", "form"]), []
    for row in splines.drop(columns="start_e").to_dict("records"):
        own = groups.get_group((row["series"], row["form"]))
        gain = row["wssr"] - general[row["series"]]
        test = np.nan if row["form"] == GENERAL else p_value(gain, own["gain"].to_numpy())
        spreads = own[["wssr", "e", "tau", "mu", "m"]].std().add_suffix("_sd").to_dict()
        rows.append(row | spreads | {"resamples": len(own), "p_value": test})
    return pd.DataFrame(rows)


def _findings(nonparametric: pd.DataFrame, parametric: pd.DataFrame) -> pd.DataFrame:
    """For each series: the test against prey dependence, and the best estimates."""
    forms = nonparametric.set_index(["form", "series"]).sort_index()
    test, general = forms.loc["g(N)", "p_value"], forms.loc[GENERAL, ["m", "tau"]]
    best = parametric.loc[parametric.groupby("series", sort=False)["wssr"].idxmin()]
    table = best.set_index("series")["model"].to_frame("best_model").join(general)
    return table.assign(p_value=test, is_significant=test <= ALPHA).reset_index()


def _smoother_ratios(smoothers: pd.DataFrame) -> pd.DataFrame:
    """Each spline's WSSR over that of the prey-dependent one."""
    wssr = smoothers.pivot_table("wssr", ["series", "smoothing"], "model")
    ratios = {"ratio_dependent": wssr["g(N/P)"], "general": wssr[GENERAL]}
    return pd.DataFrame(ratios).div(wssr["g(N)"], axis=0).reset_index()


class SummariseResponses(Stage):
    resamples: int  # a batch of an earlier, larger study may hold more
    is_veilleux: bool

    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        tables["resamples"] = tables["resamples"].query(f"resample < {self.resamples}")
        tables["nonparametric"] = with_bootstrap(tables["splines"], tables["resamples"])
        tables["findings"] = _findings(tables["nonparametric"], tables["parametric"])
        tables["smoother_ratios"] = _smoother_ratios(tables["smoothers"])
        tables["scorecard"] = scorecard(claims(tables) if self.is_veilleux else ())
        if self.is_veilleux:
            tables["parametric"] = beside(tables["parametric"], "table_1", "model")
            tables["nonparametric"] = beside(tables["nonparametric"], "table_2", "form")
        work.write_tables(tables)
