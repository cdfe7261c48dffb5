"""Each verdict in a few words, and the overview of several series."""

from enum import StrEnum
from typing import Any

import pandas as pd

from predprey.analysis.outcomes import Doubt
from predprey.report.data.bound_words import bounded_series
from predprey.report.data.words import WITHOUT_QUICK, verdicts_in
from predprey.report.page import listed
from predprey.report.style import Titles


class Standing(StrEnum):
    """A verdict in a few words."""

    CONFIDENT = "95% confident"
    NOT_SETTLED = "not settled"
    NOT_MEASURED = "not measured"
    NEEDS_WIDER = "a wider model is needed"
    NEEDS_NO_WIDER = "no need for a wider model"
    NO_INTERACTION = "no clear interaction"
    PASSES = "passes the checks"
    RUNS_DIFFER = "the runs differ"
    NEEDS_MECHANISM = "hangs on a mechanism"
    FAILS = "the best fit fails its checks"
    NO_FIT = "no model fits"


def standing(verdict: Any) -> Standing:
    if verdict.doubt is Doubt.RUNS_DIFFER:
        return Standing.RUNS_DIFFER
    if verdict.misfit or not verdict.winner:
        return Standing.NO_FIT
    if verdict.doubt is Doubt.REJECTED:
        return Standing.NEEDS_WIDER
    if verdict.doubt is Doubt.NO_INTERACTION:
        return Standing.NO_INTERACTION
    if verdict.doubt is Doubt.SMALL_COUNTS:
        return Standing.NOT_SETTLED
    if verdict.doubt is Doubt.FAILS_CHECKS:
        return Standing.FAILS
    if verdict.doubt is Doubt.MECHANISM:
        return Standing.NEEDS_MECHANISM
    if not verdict.runner_up:
        return Standing.PASSES
    if verdict.doubt is Doubt.SPECIAL_CASE:
        return Standing.NEEDS_NO_WIDER
    if not verdict.simulations and not verdict.doubt:
        return Standing.NOT_MEASURED
    return Standing.CONFIDENT if verdict.confident else Standing.NOT_SETTLED


def overview_sentences(verdicts: pd.DataFrame, fits: pd.DataFrame, titles: Titles) -> list[str]:
    standings = pd.Series(map(standing, verdicts_in(verdicts)), verdicts.index, object)
    is_measured = verdicts["simulations"].any()
    wins = verdicts.loc[
        standings == (Standing.CONFIDENT if is_measured else Standing.NOT_MEASURED), "winner"
    ]
    verb, how = ("support", " with 95% confidence") if is_measured else ("are fitted best by", "")
    parts = [
        f"{verb} the {titles[name]} model{how} in {count}"
        for name, count in wins.value_counts().items()
    ]
    for kinds, words in (
        ([Standing.NEEDS_WIDER], "need a wider model"),
        ([Standing.NEEDS_NO_WIDER], "show no need for the wider model"),
        ([Standing.NOT_SETTLED, Standing.NO_INTERACTION], "do not settle it"),
        ([Standing.NEEDS_MECHANISM], "hang on what the models leave out"),
        ([Standing.FAILS], "are unlike the best model's simulations"),
        ([Standing.PASSES], "pass the checks of fit"),
        ([Standing.RUNS_DIFFER], "differ between the runs that are fitted together"),
        ([Standing.NO_FIT], "fit no model"),
    ):
        if count := standings.isin(kinds).sum():
            parts.append(f"{words} in {count}")
    sentences = [f"Of {len(verdicts)} series, the data {listed(parts)}."]
    sentences += bounded_series(verdicts, fits)
    if not is_measured and (len(wins) or verdicts["provisional"].any()):
        sentences.append(
            "These verdicts are provisional. How often they are wrong was not measured: "
            f"{WITHOUT_QUICK}"
        )
    return sentences
