"""Which of the paper's models wins as m rises, and how well m itself is estimated."""

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import percentile_interval
from predprey.inference.selection import select_models
from predprey.studies.engine.stage import Work
from predprey.studies.simulated.results import Results, Summary, panels, subset
from predprey.studies.simulated.settings import PAPER_MODELS

PREY, RATIO = PAPER_MODELS
_KEYS = ["loss", "noise", "true_m"]


def _with_true_m(table: pd.DataFrame, results: Results) -> pd.DataFrame:
    return table.assign(true_m=table["cluster"].map(results.sets["m"])).sort_values(_KEYS)


def winners(results: Results) -> pd.DataFrame:
    """`ratio_wins` is of the paper's two models, and `wider_wins` of all three, by AICc."""
    pair = results.fits[results.fits["model"].isin([PREY, RATIO])]
    keys = ["cluster", "noise", "replicate", "loss"]
    choices = select_models(pair, keys).merge(results.choices, on=keys, suffixes=("_of_two", ""))
    rows = []
    for labels, own in panels(_with_true_m(choices, results), _KEYS):
        own = own[own["winner"].notna()]
        ratio = results.resampler.rate(own["winner_of_two"] == RATIO, own["cluster"])
        wider = results.resampler.rate(own["winner"] == own["true_model"], own["cluster"])
        rows.append(
            labels | {"series": len(own)} | ratio.named("ratio_wins") | wider.named("wider_wins")
        )
    return pd.DataFrame(rows)


def exponent_estimates(results: Results) -> pd.DataFrame:
    """`error` is the median distance from the true m."""
    rows = []
    for labels, own in panels(_with_true_m(results.correct_fits, results), _KEYS):
        own = subset(own, status="ok")
        median, error = (
            percentile_interval(results.resampler.quantile(values, own["cluster"], 0.5))
            for values in (own["m"], np.abs(own["m"] - own["true_m"]))
        )
        spread = {"m_5": own["m"].quantile(0.05), "m_95": own["m"].quantile(0.95)}
        rows.append(labels | {"fits": len(own)} | median.named("m") | spread | error.named("error"))
    return pd.DataFrame(rows)


class SummariseInterference(Summary):
    def run(self, work: Work) -> None:
        results = Results(self, work)
        work.write_tables({"winners": winners(results), "exponent": exponent_estimates(results)})
