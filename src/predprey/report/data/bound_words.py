"""What the user's own bounds did to a verdict, in plain sentences."""

import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from predprey.report.page import listed, number
from predprey.report.style import Titles

NOTABLE_AICC = 0.5  # a smaller change in the lead is not worth a sentence


def names_in(text: str) -> list[str]:
    """A run's label may hold spaces, as in `K[tank A]`."""
    return re.findall(r"[^\s\[]+(?:\[.*?\])?", text)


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
        + listed(f"{name} = {number(row[name])}" for name in names_in(row["on_given_bound"]))
        for row in held[held["loss"] == verdict.loss].to_dict("records")
    ]
    if places:
        return f"Caution: your bounds hold {', and '.join(places)}."
    if held.empty:
        return ""
    names = listed(dict.fromkeys(names_in(" ".join(held["on_given_bound"]))))
    return f"Your bounds on {names} hold some fits, though not the {verdict.loss} fits that decide."


def _without_bounds(verdict: Any, titles: Titles) -> str:
    lead = f"by {verdict.unbounded_lead:.1f} in AICc"
    if verdict.unbounded_winner == verdict.winner:
        change = f"the same model wins, but {lead}, not {verdict.lead:.1f}"
    else:
        change = f"the {titles[verdict.unbounded_winner]} model wins instead, {lead}"
    return f"Without your bounds {change}. Keep them only if you are sure of them and their units."


def bounds_sentences(verdict: Any, fits: pd.DataFrame, titles: Titles) -> Iterator[str]:
    if held := _held_fits(verdict, fits, titles):
        yield held
    if _is_swayed(verdict):
        yield _without_bounds(verdict, titles)
    elif held and verdict.unbounded_winner:
        yield "Without them the winner and its lead are much the same."


def bounded_series(verdicts: pd.DataFrame, fits: pd.DataFrame) -> Iterator[str]:
    if held := fits["series"][fits["on_given_bound"] != ""].nunique():
        yield f"Caution: your bounds hold a fit in {held} of these series."
    swayed = [x for x in verdicts.itertuples() if _is_swayed(x)]
    for what, is_same in ("winner", False), ("winner's lead", True):
        if names := [
            f"“{x.series}”" for x in swayed if (x.unbounded_winner == x.winner) == is_same
        ]:
            yield f"Your bounds change the {what} in {listed(names)}."
