"""The tables of all series together, with the simulated and the published test."""

import numpy as np
import pandas as pd

from predprey.fitting.gradient.spline import GENERAL
from predprey.inference import ALPHA
from predprey.inference.gradient.bootstrap import p_value
from predprey.inference.gradient.simulated_test import exponent_limits, p_simulated
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv

FEW_FAILED = 0.01  # of the simulations; so few hardly move a p
_TREATMENTS = {
    "none": "",
    "adjusted": "As fitted, it dies out or does not swing like the counts. So it was simulated "
    "with changed parameters, or more process noise.",
    "pulled": "It dies out or does not swing like the counts, even when changed. So its "
    "simulations were drawn towards the counts, which weakens the test and the limits of m.",
}
_FAILED = " {:.0%} of its simulations were unlike the counts, and count against rejecting it."


def with_bootstrap(splines: pd.DataFrame, resamples: pd.DataFrame) -> pd.DataFrame:
    """The splines with their estimates' standard deviations, and the test of each simpler form."""
    general = splines[splines["form"] == GENERAL].set_index("series")["wssr"]
    groups, rows = resamples.groupby(["series", "form"]), []
    for row in splines.drop(columns="start_e").to_dict("records"):
        drawn = groups.get_group((row["series"], row["form"]))
        gain = row["wssr"] - general[row["series"]]
        test = np.nan if row["form"] == GENERAL else p_value(gain, drawn["gain"].to_numpy())
        spreads = drawn[["wssr", "e", "tau", "mu", "m"]].std().add_suffix("_sd").to_dict()
        rows.append(row | spreads | {"resamples": len(drawn), "p_value": test})
    return pd.DataFrame(rows)


def further_tests(fits: pd.DataFrame, resamples: pd.DataFrame) -> pd.DataFrame:
    keys = ["series", "setup", "form"]
    gains = resamples.groupby(keys)["gain"]
    drawn = [
        gains.get_group(key).to_numpy() for key in fits[keys].itertuples(index=False, name=None)
    ]
    observed = fits["wssr"] - fits["general_wssr"]
    return fits.assign(resamples=[*map(len, drawn)], p_value=[*map(p_value, observed, drawn)])


def simulated_tests(observed: pd.DataFrame, resamples: pd.DataFrame) -> pd.DataFrame:
    """For each form of one series: its test, or for the general one the limits of m."""
    rows, not_rejected = [], list[float]()
    for fit in observed.itertuples():
        drawn = resamples[resamples["form"] == fit.form]
        row = {"form": fit.form, "p_simulated": np.nan, "m_tested": fit.m_tested}
        if fit.form == GENERAL:  # which comes last
            limits = exponent_limits(
                fit.m_tested, drawn["simulated_m"].to_numpy(float), not_rejected
            )
        else:
            row["p_simulated"] = p_simulated(fit.gain, drawn["simulated_gain"].to_numpy(float))
            if row["p_simulated"] > ALPHA:
                not_rejected.append(fit.m_tested)
            limits = np.nan, np.nan
        failed = drawn["simulated_m"].isna().mean()
        remark = _TREATMENTS[fit.treatment]
        if failed > FEW_FAILED:
            remark += _FAILED.format(failed)
        rows.append(row | {"m_low": limits[0], "m_high": limits[1], "remark": remark.strip()})
    return pd.DataFrame(rows)


def _with_simulations(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    resamples = tables["resamples"].groupby("series")
    tests = pd.concat(
        simulated_tests(forms, resamples.get_group(label)).assign(series=label)
        for label, forms in tables["simulated_models"].groupby("series")
    )
    return with_bootstrap(tables["splines"], tables["resamples"]).merge(
        tests, on=["series", "form"]
    )


def _findings(nonparametric: pd.DataFrame, parametric: pd.DataFrame) -> pd.DataFrame:
    """For each series: the tests of prey and of ratio dependence, and the best estimates."""
    forms = nonparametric.set_index(["form", "series"]).sort_index()
    tests = forms.loc["g(N)", ["p_value", "p_simulated"]]
    general = forms.loc[GENERAL, ["m", "tau", "m_tested", "m_low", "m_high"]]
    best = parametric.loc[parametric.groupby("series", sort=False)["wssr"].idxmin()]
    table = best.set_index("series")["model"].to_frame("best_model").join(general)
    ratio = forms.loc["g(N/P)", "p_simulated"]
    verdicts = {"p_ratio": ratio, "is_significant": tests["p_simulated"] <= ALPHA}
    return table.join(tests).assign(**verdicts, is_ratio_rejected=ratio <= ALPHA).reset_index()


def _smoother_ratios(smoothers: pd.DataFrame) -> pd.DataFrame:
    """Each spline's WSSR over that of the prey-dependent one."""
    wssr = smoothers.pivot_table("wssr", ["series", "smoothing"], "model")
    ratios = {"ratio_dependent": wssr["g(N/P)"], "general": wssr[GENERAL]}
    return pd.DataFrame(ratios).div(wssr["g(N)"], axis=0).reset_index()


class SummariseResponses(Stage):
    resamples: int  # a batch of an earlier, larger study may hold more

    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        for name in "resamples", "further_resamples":
            tables[name] = tables[name].query(f"resample < {self.resamples}")
        tables["further_tests"] = further_tests(tables["further_fits"], tables["further_resamples"])
        tables["nonparametric"] = _with_simulations(tables)
        tables["findings"] = _findings(tables["nonparametric"], tables["parametric"])
        tables["smoother_ratios"] = _smoother_ratios(tables["smoothers"])
        work.write_tables(tables)
