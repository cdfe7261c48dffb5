"""Choosing between models fitted to the same series by the same loss."""

import numpy as np
import pandas as pd


def aicc(ssq: pd.Series, residuals: pd.Series, unknowns: pd.Series) -> pd.Series:
    """For least squares, with the error variance as one more unknown. Among models with equally
    many unknowns it ranks as `ssq` does."""
    k = unknowns + 1
    correction = 2 * k * (k + 1) / (residuals - k - 1).clip(lower=0.5)
    return residuals * np.log(ssq.clip(lower=1e-300) / residuals) + 2 * k + correction


def select_models(fits: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """One row per value of `keys`, which must settle the series and the loss.

    `winner` is missing if any model's fit failed: a failure is no win for the rest. `ratio` is the
    true model's sum of squares over its best rival's, adjusted by AICc where their sizes differ.
    """
    score = aicc(fits["ssq"], fits["residuals"], fits["unknowns"]) / fits["residuals"]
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
