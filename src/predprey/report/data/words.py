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


def _bounds(verdict: Any, fits: pd.DataFrame, titles: Titles) -> Iterator[str]:
    held = []
    for model, rows in fits[fits["on_given_bound"] != ""].groupby("model", sort=False):
        ends = dict.fromkeys(
            f"{name} = {number(row[name])}"
            for row in rows.to_dict("records")
            for name in row["on_given_bound"].split()
        )
        held.append(f"the {titles[model]} model at {listed(ends)} (under {listed(rows['loss'])})")
    if held:
        yield f"Caution: your bounds hold {', and '.join(held)}."
    if _is_swayed(verdict):
        yield (
            f"{'Without the bounds that you gave' if held else 'Caution: without your bounds'}, "
            f"the {titles[verdict.unbounded_winner]} model leads by {verdict.unbounded_lead:.1f} "
            f"in AICc. With them, the {titles[verdict.winner]} model leads by {verdict.lead:.1f}."
        )
    elif held and verdict.unbounded_winner:
        yield "Without the bounds that you gave, the winner and its lead are much the same."


def verdict_sentences(verdict: Any, fits: pd.DataFrame, titles: Titles) -> list[str]:
    if not verdict.winner:
        return ["There is no verdict, because a fit failed.", "The table of fits gives the reason."]
    first, last = _support(verdict, titles), _certainty(verdict)
    if verdict.misfit:
        first, last = f"No model describes these data: {verdict.misfit}.", first
    return [first, *_bounds(verdict, fits, titles), last]


def consensus_sentence(verdict: Any, titles: Titles) -> str:
    if not verdict.consensus:
        return ""
    if verdict.consensus not in titles:
        return "By the criteria of Jost (1998), the verdict is ambiguous."
    but = ", which disagrees with the best fit" * (verdict.consensus != verdict.winner)
    return f"By the criteria of Jost (1998), the verdict is {titles[verdict.consensus]}{but}."


def _bounded_series(verdicts: pd.DataFrame, fits: pd.DataFrame) -> list[str]:
    swayed = {x.series for x in verdicts.itertuples() if _is_swayed(x)}
    held = swayed | set(fits["series"][fits["on_given_bound"] != ""])
    changes = f", and change the winner or its lead in {len(swayed)}" * bool(swayed)
    sentence = f"Caution: your bounds hold a fit in {len(held)} of these series{changes}."
    return [sentence] * bool(held)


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
