"""What the paper reports of its own parameter sets and series."""

from collections.abc import Iterator

import pandas as pd

from predprey.inference.monte_carlo import binomial_interval, percentile_interval
from predprey.replication.claims import Claim, about, measured
from predprey.replication.identification.published import PUBLISHED, WORK
from predprey.replication.identification.selection_claims import highest
from predprey.studies.simulated.results import Results, subset


def design_claims(results: Results, series: pd.DataFrame) -> Iterator[Claim]:
    resampler, readings = results.resampler, ("auto_horizon", "mean_horizon")
    yield measured(
        "Design",
        "The autocorrelation rule always gives a horizon of 2",
        "share of series, by the kinder of the rule's two readings",
        "400 of 400",
        binomial_interval(1.0, 400)[1:],
        highest(resampler.rate(series[name] == 2, series["cluster"]) for name in readings),
        "%",
    ).citing(WORK, "Error Functions", "s always took the value 2")
    for model, median in PUBLISHED["median_eigenvalue"].items():
        sets, published = subset(results.sets, true_model=model), f"−{-median}"
        ours = percentile_interval(resampler.quantile(sets["eigenvalue"], sets["cluster"], 0.5))
        claim = f"The {model} sets are as stable as the paper's"
        yield measured("Design", claim, "median true Re λ", published, about(median), ours).citing(
            WORK, "Table 1", published
        )
