"""How often the wrong model is named, and by what margin."""

import pandas as pd

from predprey.inference.monte_carlo import percentile_interval
from predprey.studies.simulated.results import PANEL, Results, panels

CONFIDENCE = 0.95


def misidentification(results: Results) -> pd.DataFrame:
    rows = []
    for labels, choices in panels(results.choices, PANEL, pooled=True):
        ratio, cluster = choices["ratio"], choices["cluster"]
        rate = results.resampler.rate(choices["wrong"], cluster)
        beta = percentile_interval(results.resampler.quantile(ratio, cluster, CONFIDENCE))
        rows.append(
            labels
            | {"series": ratio.count(), "undecided": int(choices["winner"].isna().sum())}
            | {"wrong": int(choices["wrong"].sum())}
            | rate.named("rate")
            | beta.named("beta")
            | {"median_ratio": ratio.median()}
        )
    return pd.DataFrame(rows)


def confusion(results: Results) -> pd.DataFrame:
    rows = []
    for labels, choices in panels(results.choices, PANEL):
        decided = choices[choices["winner"].notna()]
        for name in results.fitted_names:
            share = results.resampler.rate(decided["winner"] == name, decided["cluster"])
            rows.append(labels | {"winner": name} | share.named("share"))
    return pd.DataFrame(rows)
