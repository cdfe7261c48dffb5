"""Whether intervals cover at their level, where the truth is drawn from the prior that is given."""

from typing import Any

import numpy as np
import pandas as pd

import predprey
from predprey.fitting.priors import Normal
from predprey.report.page import interval, listed
from validation.experiments import lasting_path, with_errors

LEVEL = 0.95
PRIORS = {
    **{"r": (0.8, 1.8), "K": (600, 1200), "a": (0.005, 0.011), "h": (0.1, 0.25)},
    **{"e": (0.35, 0.7), "mu": (0.5, 1.1)},
    **{"process_noise": (0.03, 0.15), "observation_cv": (0.05, 0.25)},
}
TIMES = np.arange(20.0)


def trial(number: int) -> dict[str, Any]:
    rng = np.random.default_rng([number, 2])
    truth = {x: np.exp(rng.normal(*Normal.between(*np.log(ends)))) for x, ends in PRIORS.items()}
    path = lasting_path(truth | {"m": 0, "N0": 100, "P0": 20}, TIMES, rng)
    counts = with_errors(path, truth["observation_cv"], rng)
    laws: dict[str, Any] = {"errors": "shared", "process_errors": "shared"}  # as the truth's are
    fit = predprey.fit(
        TIMES, counts, "holling2", priors=PRIORS, seed=number, mechanisms="none", **laws
    )
    limits = fit.intervals(level=LEVEL)
    return {x: limits.loc[x, "low"] <= truth[x] <= limits.loc[x, "high"] for x in PRIORS}


def summary(trials: pd.DataFrame) -> str:
    shares = trials.mean(axis=1)  # one series' intervals err together
    mean, reach = shares.mean(), 1.96 * shares.sem()
    each = listed(f"{share:.0%} for `{name}`" for name, share in trials.mean().items())
    overall = interval(mean, mean - reach, mean + reach, "%")
    return f"In {len(trials)} series, {overall} of the intervals cover the truth: {each}."
