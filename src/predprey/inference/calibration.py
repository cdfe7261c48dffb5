"""How often a verdict like this one is wrong, by simulating each fitted model and refitting all."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.inference import ALPHA, simulated_p

LEAST_LEAD = 2.0  # in AICc: a closer call is never claimed, however the simulations fall


def leads(fits: pd.DataFrame, keys: list[str], model: str) -> pd.DataFrame:
    """Return each contest's `winner`, and the `lead` of `model` over its best rival in AICc.

    `fits` has a row for each contest and model, with the columns `model`, `aicc` and the `keys`
    that identify a contest. The lead is negative where `model` loses. If any fit of a contest
    failed, both results are missing.
    """
    wide = fits.pivot(index=keys, columns="model", values="aicc")
    decided = wide.dropna()
    lead = decided.drop(columns=model).min(axis=1) - decided[model]
    winner = pd.Series(decided.columns[decided.to_numpy().argmin(axis=1)], decided.index)
    return pd.DataFrame({"winner": winner, "lead": lead}).reindex(wide.index).reset_index()


class Confidence(NamedTuple):
    """How far a win by AICc can be trusted. The defaults mean that it could not be measured."""

    # The largest chance, over the rivals, that their data give the winner this lead.
    p_value: float = math.nan
    wrong_share: float = math.nan  # of the simulated verdicts for the winner that are as clear
    is_confident: bool = False
    is_unlike_all: bool = False  # the observed lead lies outside every model's simulations


def judge_lead(simulated: pd.DataFrame, winner: str, lead: float) -> Confidence:
    """Return how far the `winner`'s observed `lead` in AICc can be trusted.

    This is a parametric bootstrap of the whole contest. `simulated` has a row for each simulated
    data set, with the `true_model` that made it and the winner's `lead` on it. Nothing is measured
    if over half of any model's simulations failed.

    `p_value` is the largest Monte Carlo p of the lead under any rival. `wrong_share` is the share
    of leads as clear that come from a rival, with all models taken as equally likely. Both count
    the observation itself, so neither is ever zero. Few of the winner's own simulations reach a
    very large lead, so `wrong_share` caps it at their median: 30 counts as 12 if the median is 12.

    A win is confident if both are at most ALPHA, and the lead is at least LEAST_LEAD.
    """
    by_model = {name: rows["lead"].to_numpy() for name, rows in simulated.groupby("true_model")}
    if any(np.isnan(model_leads).mean() > 0.5 for model_leads in by_model.values()):
        return Confidence()
    by_model = {name: values[~np.isnan(values)] for name, values in by_model.items()}
    winner_leads = by_model.pop(winner)
    rivals = list(by_model.values())

    cut = min(lead, max(float(np.median(winner_leads)), 0.0))
    observed_share = 1 / (1 + min(map(len, rivals)))
    wrong = sum((rival >= cut).mean() for rival in rivals) + observed_share
    wrong_share = wrong / (wrong + (winner_leads >= cut).mean())
    p_value = max(simulated_p(int((rival >= lead).sum()), len(rival)) for rival in rivals)
    is_confident = lead >= LEAST_LEAD and max(p_value, wrong_share) <= ALPHA
    is_unlike = (
        len(winner_leads) >= 99
        and lead < winner_leads.min()
        and all(lead > rival.max() for rival in rivals)
    )
    return Confidence(float(p_value), float(wrong_share), bool(is_confident), bool(is_unlike))
