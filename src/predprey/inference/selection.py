"""Choosing between models fitted to the same series by the same loss."""

import numpy as np
import pandas as pd

from predprey.fitting.losses.registry import find_loss
from predprey.inference.aicc import aicc


def aicc_of_fits(fits: pd.DataFrame) -> pd.Series:
    """Return the AICc of each row of a study's fits. It is NaN where the fit failed."""
    columns = fits[["objective", "ssq", "residuals", "unknowns"]].to_numpy(float)
    scores = np.full(len(fits), np.nan)
    for name, rows in fits.groupby("loss", observed=True).indices.items():
        scores[rows] = aicc(find_loss(str(name)), *columns[rows].T)
    return pd.Series(scores, fits.index).where(fits["status"] == "ok")


def select_models(fits: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Return the winner by AICc of each contest in a simulation study, and whether it is wrong.

    `fits` has a row for each fit. The result has one for each value of the `keys`, which must
    settle the series and the loss.

    `ratio` is exp(difference in AICc / n), of the true model less its best rival, for n residuals.
    For least squares with equally many unknowns, that is the ratio of their sums of squares.
    `wrong` is 1 where the ratio is 1 or more, and otherwise 0. These two and `winner` are missing
    if any model's fit failed: a failure is no win for the rest.
    """
    score = aicc_of_fits(fits) / fits["residuals"]
    is_true = fits["model"].astype(str) == fits["true_model"].astype(str)
    scored = fits[[*keys, "model"]].assign(
        score=score.fillna(-np.inf), truth=score.where(is_true), rival=score.where(~is_true)
    )
    groups = scored.groupby(keys, sort=False, observed=True)
    best = groups[["score", "truth", "rival"]].min()
    is_decided = best["score"] > -np.inf
    winner = scored["model"].loc[groups["score"].idxmin()].set_axis(best.index)
    ratio = np.exp(best["truth"] - best["rival"]).where(is_decided)
    wrong = (ratio >= 1).astype(float).where(ratio.notna())
    columns = {"winner": winner.where(is_decided), "ratio": ratio, "wrong": wrong}
    return pd.DataFrame(columns).reset_index()
