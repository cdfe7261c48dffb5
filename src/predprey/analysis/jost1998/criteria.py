"""The selection criteria of Jost (1998, chapter 8), and their consensus."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammaincc, stdtr

from predprey.fitting.errors.law import Law
from predprey.fitting.losses.registry import find_loss
from predprey.inference import ALPHA

PRUDENT_CV, STRICT_CV = 0.5, 0.1
LEAST_LIKELIHOOD = 0.001
CLEAR_RATIO = 0.95
SIGNIFICANT = ("significant", "strong")
AMBIGUOUS = "ambiguous"
NAMES = {"X2": "X²", "XL": "XL", "EX2": "E(X²)", "IEPE": "IEPE"}
Row = dict[str, Any]


def error_function(misfit: float, cv: float, power: float = 2) -> float:
    """X² from a sum of squares, or at a power of 1, XL from a sum of absolute residuals."""
    return misfit / math.log1p(cv**2) ** (power / 2)


def likelihood(error: float, freedom: int) -> float:
    """The chance of a chi-square this large."""
    return float(gammaincc(freedom / 2, error / 2))


def _judge(best: Any, misfit: float, differs: bool, power: float = 2) -> Row:
    prudent, strict = (
        likelihood(error_function(misfit, cv, power), best.residuals - best.unknowns)
        for cv in (PRUDENT_CV, STRICT_CV)
    )
    if not prudent > LEAST_LIKELIHOOD:
        significance = "low likelihood"
    elif not differs:
        significance = "small difference"
    else:
        significance = SIGNIFICANT[strict > LEAST_LIKELIHOOD]
    return {"winner": best.model, "likelihood": prudent, "significance": significance}


def _by_misfit(fits: pd.DataFrame, law: Law) -> Row:
    """The 5% rule. AICc charges for extra parameters, and else leaves the ratio as it is."""
    best, second = fits.nsmallest(2, "aicc").itertuples()
    ratio = math.exp((best.aicc - second.aicc) / best.residuals / (2 / law.power))
    misfits = [getattr(fit, law.ranks_by) for fit in (best, second)]
    return {
        "criterion": law.criterion,
        **_judge(best, misfits[0], ratio <= CLEAR_RATIO, law.power),
        **_pair(*(error_function(misfit, PRUDENT_CV, law.power) for misfit in misfits)),
        "dynamics": best.dynamics,
    }


def _pair(value: float, rival: float) -> Row:
    return {"value": value, "rival_value": rival}


def welch_test(first: np.ndarray, second: np.ndarray) -> float:
    """The two-sided p-value. scipy.stats takes longer to import than a quick comparison to run."""
    spreads = np.array([x.var(ddof=1) / len(x) for x in (first, second)]).clip(min=1e-150)
    freedom = spreads.sum() ** 2 / (spreads**2 / [len(first) - 1, len(second) - 1]).sum()
    return float(2 * stdtr(freedom, -abs(first.mean() - second.mean()) / spreads.sum() ** 0.5))


def _by_bootstrap(fits: pd.DataFrame, resamples: pd.DataFrame) -> Iterator[Row]:
    kept = resamples[np.isfinite(resamples["real_ssq"])]
    by_model = [kept[kept["model"] == model] for model in fits["model"]]
    if min(map(len, by_model)) < 2:
        return
    rows = list(fits.itertuples())
    samples = {
        "EX2": [x["ssq"].to_numpy() for x in by_model],
        "IEPE": [
            (fit.ssq + x["real_ssq"] - x["ssq"]).to_numpy() / fit.predicted_times
            for fit, x in zip(rows, by_model, strict=True)
        ],
    }
    for criterion, values in samples.items():
        means = [error_function(x.mean(), PRUDENT_CV) for x in values]
        best, second = np.argsort(means)[:2]
        p_value = welch_test(values[best], values[second])
        judged = _judge(rows[best], by_model[best]["ssq"].mean(), p_value < ALPHA)
        yield {
            "criterion": criterion,
            **judged,
            **_pair(means[best], means[second]),
            "p_value": p_value,
        }


def is_judged(loss_name: str) -> bool:
    """Whether the thesis has a criterion for this loss."""
    loss = find_loss(loss_name)
    return bool(loss.process.fit_type and loss.law.criterion)


def apply_criteria(fits: pd.DataFrame, resamples: pd.DataFrame) -> pd.DataFrame:
    """A row for each criterion of each of the thesis's losses under which every fit succeeded."""
    rows = []
    for name, of_loss in fits.groupby("loss", sort=False):
        loss = find_loss(name)
        is_contest = len(of_loss) > 1 and (of_loss["status"] == "ok").all()
        if is_judged(name) and is_contest:
            found = [
                _by_misfit(of_loss, loss.law),
                *_by_bootstrap(of_loss, resamples[resamples["loss"] == name]),
            ]
            rows += [{"fit_type": loss.process.fit_type} | row for row in found]
    columns = ["fit_type", "criterion", "winner", "value", "rival_value", "likelihood", "p_value"]
    return pd.DataFrame(rows, columns=[*columns, "significance", "dynamics"])


def consensus(criteria: pd.DataFrame) -> str:
    """The model that every significant criterion names."""
    winners = set(criteria.loc[criteria["significance"].isin(SIGNIFICANT), "winner"])
    return winners.pop() if len(winners) == 1 else AMBIGUOUS
