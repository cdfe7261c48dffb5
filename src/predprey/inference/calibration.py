"""How often a verdict like this one is wrong, by simulating each fitted model and refitting all."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.inference import ALPHA, simulated_p

LEAST_LEAD = 2.0  # in AICc: a closer call is never claimed, however the simulations fall


def leads(fits: pd.DataFrame, keys: list[str], model: str) -> pd.DataFrame:
    """For each contest: its winner, and how far `model` is ahead of its best rival in AICc.
    A failed fit leaves both missing."""
    wide = fits.pivot(index=keys, columns="model", values="aicc")
    decided = wide.dropna()
    lead = decided.drop(columns=model).min(axis=1) - decided[model]
    winner = pd.Series(decided.columns[decided.to_numpy().argmin(axis=1)], decided.index)
    return pd.DataFrame({"winner": winner, "lead": lead}).reindex(wide.index).reset_index()


class Confidence(NamedTuple):
    """The defaults stand for one that could not be measured."""

    # The largest chance, over the rivals, that their data give the winner this lead.
    p_value: float = math.nan
    wrong_share: float = math.nan  # of the simulated verdicts for the winner that are as clear
    is_confident: bool = False
    is_unlike_all: bool = False  # the observed lead lies outside every model's simulations


def judge_lead(simulated: pd.DataFrame, winner: str, lead: float) -> Confidence:
    """Both chances count the observation itself, so neither is ever zero. Few of the winner's
    own simulations reach a very large lead, so `wrong_share` caps it at their median: 30 counts as
    12 if the median is 12."""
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
