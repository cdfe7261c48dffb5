"""The verdict on a series, in plain sentences."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from predprey.report.page import listed, number
from predprey.report.style import Titles

NOTABLE_AICC = 0.5  # a smaller change in the lead is not worth a sentence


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


def _is_swayed(verdict: Any) -> bool:
    """Whether the verdict differs from that without the user's bounds."""
    return bool(verdict.unbounded_winner) and (
        verdict.unbounded_winner != verdict.winner
        or abs(verdict.unbounded_lead - verdict.lead) > NOTABLE_AICC
    )


def _held_fits(verdict: Any, fits: pd.DataFrame, titles: Titles) -> str:
    """The deciding fits in full, or else the models whose other fits rest on a bound."""
    held = fits[fits["on_given_bound"] != ""]
    places = [
        f"the {titles[row['model']]} model at "
        + listed(f"{name} = {number(row[name])}" for name in row["on_given_bound"].split())
        for row in held[held["loss"] == verdict.loss].to_dict("records")
    ]
    if places:
        return f"Caution: your bounds hold {', and '.join(places)}."
    if held.empty:
        return ""
    names = listed(dict.fromkeys(" ".join(held["on_given_bound"]).split()))
    return f"Your bounds on {names} hold some fits, though not the {verdict.loss} fits that decide."


def _without_bounds(verdict: Any, titles: Titles) -> str:
    lead = f"by {verdict.unbounded_lead:.1f} in AICc"
    if verdict.unbounded_winner == verdict.winner:
        change = f"the same model wins, but {lead}, not {verdict.lead:.1f}"
    else:
        change = f"the {titles[verdict.unbounded_winner]} model wins instead, {lead}"
    return f"Without your bounds {change}. Keep them only if you are sure of them and their units."


def _bounds(verdict: Any, fits: pd.DataFrame, titles: Titles) -> Iterator[str]:
    if held := _held_fits(verdict, fits, titles):
        yield held
    if _is_swayed(verdict):
        yield _without_bounds(verdict, titles)
    elif held and verdict.unbounded_winner:
        yield "Without them the winner and its lead are much the same."


def verdict_sentences(verdict: Any, fits: pd.DataFrame, titles: Titles) -> list[str]:
    if not verdict.winner:
        first, last = (
            "There is no verdict, because a fit failed.",
            "The table of fits gives the reason.",
        )
    elif verdict.misfit:
        first, last = f"No model describes these data: {verdict.misfit}.", _support(verdict, titles)
    else:
        first, last = _support(verdict, titles), _certainty(verdict)
    return [first, *_bounds(verdict, fits, titles), last]


def consensus_sentence(verdict: Any, titles: Titles) -> str:
    if not verdict.consensus or not verdict.winner:
        return ""
    if verdict.consensus not in titles:
        return "By the criteria of Jost (1998), the verdict is ambiguous."
    but = ", which disagrees with the best fit" * (verdict.consensus != verdict.winner)
    but += ", for what little that is worth here" * bool(verdict.misfit)
    return f"By the criteria of Jost (1998), the verdict is {titles[verdict.consensus]}{but}."


def _bounded_series(verdicts: pd.DataFrame, fits: pd.DataFrame) -> Iterator[str]:
    if held := fits["series"][fits["on_given_bound"] != ""].nunique():
        yield f"Caution: your bounds hold a fit in {held} of these series."
    swayed = [x for x in verdicts.itertuples() if _is_swayed(x)]
    for what, is_same in ("winner", False), ("winner's lead", True):
        if names := [
            f"“{x.series}”" for x in swayed if (x.unbounded_winner == x.winner) == is_same
        ]:
            yield f"Your bounds change the {what} in {listed(names)}."


def overview_sentences(verdicts: pd.DataFrame, fits: pd.DataFrame, titles: Titles) -> list[str]:
    sure, misfits = verdicts[verdicts["confident"]], int((verdicts["misfit"] != "").sum())
    counts = [f"{(sure['winner'] == x).sum()} support the {titles[x]} model" for x in titles]
    first = f"No model describes {misfits} of these series. " * (misfits > 0)
    if not verdicts["simulations"].any():
        wins = [f"{titles[x]} in {(verdicts['winner'] == x).sum()}" for x in titles]
        return [
            f"{first}Of {len(verdicts)} series, the best fit is {listed(wins)}.",
            *_bounded_series(verdicts, fits),
            "How often such verdicts are wrong was not measured, since nothing was simulated.",
        ]
    return [
        f"{first}Of {len(verdicts)} series, {listed(counts)}, each with 95% confidence.",
        *_bounded_series(verdicts, fits),
        f"In {len(verdicts) - len(sure) - misfits}, the data do not settle it.",
    ]
