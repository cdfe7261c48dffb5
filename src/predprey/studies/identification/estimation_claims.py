"""What the paper claims about the estimates."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import binomial_interval, percentile_interval
from predprey.studies.engine.claims import NEGATIVE, Claim
from predprey.studies.identification.published import PUBLISHED
from predprey.studies.identification.selection_claims import (
    HIGH,
    LOW,
    PREY,
    RATIO,
)
from predprey.studies.simulated.results import ALL, Results, subset

LOSSES = ("observation", "process", "cb1", "cb2")
RELIABLE = (0.8, 1.25)


def slice_claims(heights: pd.DataFrame) -> Iterator[Claim]:
    rows = subset(heights, model=RATIO)
    if set(LOSSES) <= set(rows["loss"]):
        height = rows.pivot(index="replicate", columns="loss", values="height")
        for claim, holds in {
            "observation gives the narrowest loss": height.idxmax(axis=1) == "observation",
            "cb1 and cb2 give the flattest losses": height[["cb1", "cb2"]].max(axis=1)
            < height["process"],
        }.items():
            share = binomial_interval(float(holds.mean()), len(holds))
            measure = "share of series at the example of Fig. 4"
            yield Claim("Loss shape", claim, measure, "always", (0.9, 1.0), share, "%")


def stability_claims(results: Results) -> Iterator[Claim]:
    def quantile(share: float, **wanted: Any) -> np.ndarray:
        rows = subset(results.correct_fits, **wanted)
        return results.resampler.quantile(rows["eigenvalue_ratio"], rows["cluster"], share)

    topic, measure = "Stability", "median |Re λ estimated / true|"
    for loss in LOSSES:
        median = percentile_interval(quantile(0.5, loss=loss, noise=LOW))
        claim = f"{loss} estimates stability reliably at noise {LOW}"
        yield Claim(topic, claim, measure, "near 1", RELIABLE, median)
    medians = {loss: quantile(0.5, loss=loss, noise=ALL) for loss in LOSSES}
    for loss in "process", "cb1":
        median = percentile_interval(medians[loss])
        yield Claim(
            topic, f"{loss} overestimates stability", measure, "above 1", (1.0, math.inf), median
        )
    bias = {loss: np.abs(np.log(median)) for loss, median in medians.items()}
    for rank, loss, rest in (
        ("least", "observation", LOSSES[1:]),
        ("second least", "cb2", LOSSES[1:3]),
    ):
        lead = percentile_interval(bias[loss] - np.min([bias[other] for other in rest], axis=0))
        claim = f"{loss} is the {rank} biased for stability"
        yield Claim(topic, claim, "|log median| less the next best's", "under 0", NEGATIVE, lead)

    def spread(**wanted: Any) -> np.ndarray:
        return np.log(quantile(0.75, **wanted) / quantile(0.25, **wanted))

    measure = "interquartile range of the log ratio"
    spreads = np.array([spread(loss=loss) for loss in LOSSES])
    with np.errstate(divide="ignore", invalid="ignore"):
        range_of_losses = percentile_interval(spreads.max(axis=0) / spreads.min(axis=0))
        between_models = percentile_interval(spread(true_model=RATIO) / spread(true_model=PREY))
    claim = "All losses scatter alike in stability"
    yield Claim(
        topic, claim, f"{measure}, widest over narrowest", "near 1", (1.0, 1.5), range_of_losses
    )
    claim = f"Stability scatters less with {RATIO} data"
    yield Claim(
        topic,
        claim,
        f"{measure}, over that with {PREY} data",
        "under 1",
        (0.0, 1.0),
        between_models,
    )


def precision_claims(statistics: dict[tuple[Any, ...], np.ndarray]) -> Iterator[Claim]:
    names = PUBLISHED["table_1_columns"][:-1]
    rows = [(model, loss) for model, by_loss in PUBLISHED["table_1"].items() for loss in by_loss]
    keys = [[(model, HIGH, loss, name, "empirical") for name in names] for model, loss in rows]
    if not all(key in statistics for row in keys for key in row):
        return
    cvs = np.array([[statistics[key] for key in row] for row in keys]).mean(axis=0)
    topic, measure = "Parameters", "median CV, averaged over the rows of Table 1"
    lead = percentile_interval(cvs[:2].max(axis=0) - cvs[2:].min(axis=0))
    claim = "r and K are estimated best"
    yield Claim(
        topic, claim, "their larger CV less the others' smallest", "under 0", NEGATIVE, lead, "%"
    )
    smallest, largest = (percentile_interval(x) for x in (cvs[2:].min(axis=0), cvs.max(axis=0)))
    claim = "a, h, e and mu all vary widely between replicates"
    yield Claim(topic, claim, f"smallest {measure}", "above 40%", (0.4, math.inf), smallest, "%")
    claim = "No parameter varies by more than 90%"
    yield Claim(topic, claim, f"largest {measure}", "up to 90%", (0.0, 0.9), largest, "%")
