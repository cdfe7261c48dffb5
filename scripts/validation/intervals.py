"""Whether the default intervals of `predprey.fit` cover, on series from a separate simulator."""

import logging
from typing import Any

import numpy as np
import pandas as pd

import predprey
from predprey.inference.sampling.convergence import Convergence
from predprey.report.page import interval
from validation.experiments import MODELS, AlwaysCrashes, Drawn, draw, draw_damped

FIRST_SERIES = 50_000  # none of these was seen while the intervals were designed
PARAMETERS = ["r", "K", "a", "h", "e", "mu"]
NOISES = ["process_noise", "observation_cv"]
SHORT, LASTING = "12 noisy samples", "40 samples of lasting cycles"
GROUPS = SHORT, LASTING, "40 samples of a damped `ratio_dependent`"


def _series(group: str, number: int) -> Drawn:
    try:
        if group == SHORT:
            return draw("Short and noisy", number)
        if group == LASTING:
            return draw_damped(MODELS[number % 2], "weak", 40, 4, number)
        return draw_damped("ratio_dependent", "strong", 40, 2, number)
    except AlwaysCrashes:
        return _series(group, number + FIRST_SERIES)


def _covers(limits: pd.DataFrame, truth: pd.Series) -> pd.Series:
    """An open limit cannot miss."""
    return ~((truth < limits["low"]) | (truth > limits["high"]))


def trial(number: int) -> dict[str, Any]:
    logging.getLogger("predprey").setLevel(logging.ERROR)
    number, place = divmod(number, len(GROUPS))
    drawn = _series(GROUPS[place], FIRST_SERIES + number)
    fit = predprey.fit(drawn.times, drawn.counts, drawn.model, mechanisms="none")
    truth = pd.Series(drawn.truth)[PARAMETERS + NOISES]
    limits, quantiles = fit.intervals().loc[truth.index], fit.draws().quantile([0.025, 0.975])
    central = quantiles[PARAMETERS].set_axis(["low", "high"]).T
    measures = fit.intervals(level=0.95)[[*Convergence._fields]].to_numpy()
    covers = _covers(limits, truth)
    return {
        "group": GROUPS[place],
        **covers,
        "posterior alone": _covers(central, truth[PARAMETERS]).mean(),
        "open limits": np.isnan(limits.loc[PARAMETERS, ["low", "high"]]).mean(axis=None),
        "converged": all(Convergence(*row).is_reached for row in measures),
    }


def rates(trials: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for group, own in trials.groupby("group", sort=False):
        shares = own[PARAMETERS].mean(axis=1)  # one series' intervals err together
        mean, reach, each = shares.mean(), 1.96 * shares.sem(), own[PARAMETERS].mean()
        rows.append(
            {
                "Series": group,
                "Parameters covered": interval(mean, mean - reach, min(mean + reach, 1), "%"),
                "The least often": f"`{each.idxmin()}`, {each.min():.0%}",
                "By the posterior alone": f"{own['posterior alone'].mean():.0%}",
                "Noises covered": f"{own[NOISES].mean(axis=None):.0%}",
                "Limits that are open": f"{own['open limits'].mean():.0%}",
                "The sampler converged": f"{own['converged'].mean():.0%}",
            }
        )
    return pd.DataFrame(rows)


def summary(trials: pd.DataFrame) -> str:
    return rates(trials).to_string(index=False)
