"""What the paper claims about the shapes of the losses, and about the estimated parameters."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Resampler, percentile_interval
from predprey.replication.claims import NEGATIVE, Claim, about, measured
from predprey.replication.identification.published import (
    HIGH,
    LOSSES_AT,
    LOW,
    PUBLISHED,
    RATIO,
    WORK,
)
from predprey.studies.identification.estimation import Precision
from predprey.studies.simulated.results import subset

NEAR_ONE = (0.8, 1.25)


def slice_claims(dips: pd.DataFrame, rng: np.random.Generator) -> Iterator[Claim]:
    """The claims on the losses' shapes in Fig. 4. It needs no fit, and shows all four losses
    although its noise is the high one."""
    dips, losses = subset(dips, model=RATIO), LOSSES_AT[LOW]
    if not set(losses) <= set(dips["loss"]):
        return
    dips = dips[dips["loss"].isin(losses)]
    topic, place = "Loss shape", "Fig. 4; Parameter Estimation"
    resampler = Resampler(np.zeros(dips["replicate"].nunique()), rng)
    medians = np.array(
        [
            resampler.quantile(rows["minimum"], rows["replicate"], 0.5)
            for _, rows in dips.groupby(["loss", "parameter"])
        ]
    )
    furthest = percentile_interval(np.maximum(medians, 1 / medians).max(axis=0))
    claim = "Every loss is lowest near the true parameters"
    measure = "factor between the median minimum and the truth, for the worst loss and parameter"
    yield measured(topic, claim, measure, "near 1", (1.0, NEAR_ONE[1]), furthest).citing(
        WORK, place, "all quite unbiased"
    )

    width = dips.pivot(index=["replicate", "parameter"], columns="loss", values="width").dropna()
    is_narrowest = width["observation"] < width.drop(columns="observation").min(axis=1)
    are_widest = width[["cb1", "cb2"]].min(axis=1) > width[["observation", "process"]].max(axis=1)
    for claim, holds, quote in (
        (
            "observation gives the narrowest loss",
            is_narrowest,
            "always gave the narrowest function",
        ),
        ("cb1 and cb2 give the flattest losses", are_widest, "the flattest error functions"),
    ):
        share = resampler.rate(holds, width.index.get_level_values("replicate"))
        measure = "share of slices at the example of Fig. 4, by their width"
        yield measured(topic, claim, measure, "always", (0.9, 1.0), share, "%").citing(
            WORK, place, quote
        )


def precision_claims(statistics: Precision) -> Iterator[Claim]:
    names = PUBLISHED["table_1_columns"][:-1]
    rows = [(model, loss) for model, by_loss in PUBLISHED["table_1"].items() for loss in by_loss]
    keys = [[(model, HIGH, loss, name, "empirical") for name in names] for model, loss in rows]
    if not all(key in statistics for row in keys for key in row):
        return
    cvs = np.array([[statistics[key] for key in row] for row in keys]).mean(axis=0)
    topic, place = "Parameters", "Table 1; Parameter Estimation"
    lead = percentile_interval(cvs[:2].max(axis=0) - cvs[2:].min(axis=0))
    claim, measure = "r and K are estimated best", "their larger CV less the others' smallest"
    yield measured(topic, claim, measure, "under 0", NEGATIVE, lead, "%").citing(
        WORK, place, "K and r were the most reliable"
    )
    smallest, largest = (percentile_interval(x) for x in (cvs[2:].min(axis=0), cvs.max(axis=0)))
    measure = "median CV, averaged over the rows of Table 1"
    claim = "a, h, e and mu all vary widely between replicates"
    above = about(0.4)[0], math.inf  # not a strict limit: Table 1 itself holds 30% for h
    yield measured(topic, claim, f"smallest {measure}", "above 40%", above, smallest, "%").citing(
        WORK, place, "median CVs above 40%"
    )
    claim = "No parameter varies by more than 90%"
    yield measured(
        topic, claim, f"largest {measure}", "up to 90%", (0.0, 0.9), largest, "%"
    ).citing(WORK, place, "10–90%")
