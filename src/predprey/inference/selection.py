"""Choosing between models fitted to the same series by the same loss."""

from typing import TypeVar

import numpy as np
import pandas as pd

from predprey.fitting.losses.registry import LOSSES

Values = TypeVar("Values", float, pd.Series)


def corrected_deviance(deviance: Values, unknowns: Values, values: Values) -> Values:
    """AICc, from -2 log(likelihood)."""
    spare = np.maximum(values - unknowns - 1, 0.5)
    return deviance + 2 * unknowns + 2 * unknowns * (unknowns + 1) / spare


def aicc(fits: pd.DataFrame) -> pd.Series:
    """Up to a constant for each series and loss. Among models with equally many unknowns it ranks
    as the filter's `objective` does, and otherwise as the column that the loss's law names."""
    n = fits["residuals"]
    is_filter = fits["loss"].isin([name for name, x in LOSSES.items() if x.process.is_filter])
    by_ssq = fits["loss"].isin([name for name, x in LOSSES.items() if x.law.ranks_by == "ssq"])
    power = fits["loss"].map({name: loss.law.power for name, loss in LOSSES.items()}).astype(float)
    misfit = fits["ssq"].where(by_ssq, fits["objective"]).clip(lower=1e-300)
    deviance = (n * (2 / power) * np.log(misfit / n)).mask(is_filter, 2 * fits["objective"])
    k = fits["unknowns"] + ~is_filter  # the errors' scale, which only the filter counts already
    return corrected_deviance(deviance, k, n)


def select_models(fits: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """One row per value of `keys`, which must settle the series and the loss.

    `winner` is missing if any model's fit failed: a failure is no win for the rest. `ratio` is the
    true model's sum of squares over its best rival's, or in general exp(AICc difference / n).
    """
    score = aicc(fits) / fits["residuals"]
    score = score.where(fits["status"] == "ok")
    is_true = fits["model"].astype(str) == fits["true_model"].astype(str)
    scored = fits[[*keys, "model"]].assign(
        score=score.fillna(-np.inf), own=score.where(is_true), rival=score.where(~is_true)
    )
    groups = scored.groupby(keys, sort=False, observed=True)
    best = groups[["score", "own", "rival"]].min()
    is_decided = best["score"] > -np.inf
    winner = scored["model"].loc[groups["score"].idxmin()].set_axis(best.index)
    ratio = np.exp(best["own"] - best["rival"]).where(is_decided)
    wrong = (ratio >= 1).astype(float).where(ratio.notna())
    columns = {"winner": winner.where(is_decided), "ratio": ratio, "wrong": wrong}
    return pd.DataFrame(columns).reset_index()
