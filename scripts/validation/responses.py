"""Gradient matching on simulated series: false alarms, and the recovery of tau and m."""

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import binomial_interval
from predprey.inference.response_test import p_value
from predprey.models.model_file import load_model
from predprey.studies.gradient import responses
from predprey.studies.gradient.resamples import ResampleResponses
from predprey.studies.gradient.settings import Settings
from validation.delay import COUNT_ERRORS, PREY_DELAY, delayed_series

# Both cycle about as Veilleux's series do. Each run's parameters vary by a tenth around these.
PREY_DEPENDENT = {"r": 2.0, "K": 450, "a": 0.05, "h": 0.1, "m": 0, "e": 0.35, "mu": 1.0, "tau": 0}
INTERFERING = {"r": 2.0, "K": 450, "a": 0.8, "h": 0.15, "m": 0.7, "e": 0.5, "mu": 1.1, "tau": 0.5}
START, RESAMPLES = (40.0, 15.0), 39
SETTINGS = Settings(prey_delay=PREY_DELAY, count_errors=list(COUNT_ERRORS))
MODELS = ("holling2", "ratio_dependent", "hassell_varley2")


def trial(number: int) -> dict[str, float]:
    rng, models = np.random.default_rng(number), [load_model(name) for name in MODELS]
    stage = ResampleResponses.of(SETTINGS, label=str(number), ends=(0, RESAMPLES - 1))
    found = {}
    for name, centre in ("null", PREY_DEPENDENT), ("interfering", INTERFERING):
        truth = {key: x * rng.uniform(0.9, 1.1) for key, x in centre.items()}
        target = stage.target(delayed_series(truth, START, rng), None)
        parametric = responses.parametric_table(target, models, stage.seed, without_delay=False)
        splines = responses.spline_table(target, parametric)
        general = splines.iloc[-1]
        if name == "null":
            drawn = stage.refit(target, splines, ["g(N)"])
            gains = np.array([row["gain"] for row in drawn])
            found["p"] = p_value(splines["wssr"].iloc[0] - general["wssr"], gains)
            found["null, spline m"] = general["m"]
        else:
            for form, fit in ("parametric", parametric.iloc[-1]), ("spline", general):
                found |= {f"{form} error in {x}": fit[x] - truth[x] for x in ("tau", "m")}
    return found


def summary(trials: pd.DataFrame) -> str:
    alarms = binomial_interval((trials["p"] <= 0.05).mean(), len(trials))
    quantiles = trials.drop(columns="p").quantile([0, 0.025, 0.5, 0.975, 1]).T.round(3)
    return "False alarms at 5%: {:.1%} ({:.1%} to {:.1%})\n".format(*alarms) + quantiles.to_string()
