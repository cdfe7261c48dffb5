"""The verdict on a series, in plain sentences."""

import math
from typing import Any

import pandas as pd

from predprey.report.page import listed, number
from predprey.report.style import Titles


def _support(verdict: Any, titles: Titles) -> str:
    best = f"the {titles[verdict.winner]} model"
    rival = f"the {titles[verdict.runner_up]} model"
    if verdict.misfit:
        return f"That {best} fits least badly is no evidence that it is right."
    if verdict.confident:
        return f"Your data support {best} over {rival}, with 95% confidence."
    if not verdict.simulations:
        return f"The best fit is {best}, ahead of {rival} by {verdict.lead:.1f} in AICc."
    return f"Your data do not settle it: {best} fits best, but {rival} is not ruled out."


def _certainty(verdict: Any) -> str:
    if not verdict.simulations:
        return "How often such a verdict is wrong was not measured, since nothing was simulated."
    if math.isnan(verdict.p_value):
        return "How often such a verdict is wrong is unknown, since most simulations failed."
    return (
        f"In simulations of data like yours, a verdict for it this clear was wrong in about "
        f"{number(verdict.wrong_share, '%')} of cases, and a rival's data gave it such a lead in "
        f"{number(verdict.p_value, '%')}."
    )


def verdict_sentences(verdict: Any, titles: Titles) -> list[str]:
    if not verdict.winner:
        return ["There is no verdict, because a fit failed.", "The table of fits gives the reason."]
    if verdict.misfit:
        return [f"No model describes these data: {verdict.misfit}.", _support(verdict, titles)]
    return [_support(verdict, titles), _certainty(verdict)]


def consensus_sentence(verdict: Any, titles: Titles) -> str:
    if not verdict.consensus:
        return ""
    if verdict.consensus not in titles:
        return "By the criteria of Jost (1998), the verdict is ambiguous."
    but = ", which disagrees with the best fit" * (verdict.consensus != verdict.winner)
    return f"By the criteria of Jost (1998), the verdict is {titles[verdict.consensus]}{but}."


def overview_sentences(verdicts: pd.DataFrame, titles: Titles) -> list[str]:
    sure, misfits = verdicts[verdicts["confident"]], int((verdicts["misfit"] != "").sum())
    counts = [f"{(sure['winner'] == x).sum()} support the {titles[x]} model" for x in titles]
    first = f"No model describes {misfits} of these series. " * (misfits > 0)
    if not verdicts["simulations"].any():
        wins = [f"{titles[x]} in {(verdicts['winner'] == x).sum()}" for x in titles]
        return [
            f"{first}Of {len(verdicts)} series, the best fit is {listed(wins)}.",
            "How often such verdicts are wrong was not measured, since nothing was simulated.",
        ]
    return [
        f"{first}Of {len(verdicts)} series, {listed(counts)}, each with 95% confidence.",
        f"In {len(verdicts) - len(sure) - misfits}, the data do not settle it.",
    ]
