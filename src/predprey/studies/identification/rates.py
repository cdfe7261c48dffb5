"""How often the wrong model is named, and by what margin."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Interval, percentile_interval
from predprey.studies.simulated.results import PANEL, Results, panels

CONFIDENCE = 0.95


def highest(rates: Iterable[Interval]) -> Interval:
    """The highest of several rates. It is under a limit only if each of their intervals is."""
    return Interval(*np.max(list(rates), axis=0).tolist())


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


def both_wrong(results: Results, losses: tuple[str, str]) -> pd.DataFrame:
    """One row per series that both losses decide: whether both name a wrong model."""
    keys = ["cluster", "noise", "replicate"]
    first, second = (results.choices[results.choices["loss"] == loss] for loss in losses)
    pairs = first[[*keys, "wrong"]].merge(second[[*keys, "wrong"]], on=keys)
    return pairs[keys].assign(wrong=np.minimum(pairs["wrong_x"], pairs["wrong_y"])).dropna()
