"""The tables of estimates and of priors, in the report on a user's series."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from predprey.inference import ALPHA
from predprey.inference.intervals import POSTERIOR, WITH_PROFILE
from predprey.report.data.estimate_words import convergence_in_words, unconverged
from predprey.report.page import Table, number
from predprey.report.style import Titles
from predprey.studies.data.estimates import DERIVED, FIXED, WITH_MECHANISMS

ATYPICAL = "†"
NOTABLE_SHARE = 0.025  # of the posterior, for what holds only there to be worth a note


def limits_in_words(low: float, high: float) -> str:
    if math.isnan(low) and math.isnan(high):
        return "not determined by these data"
    if math.isnan(low) or math.isnan(high):
        return f"at most {number(high)}" if math.isnan(low) else f"at least {number(low)}"
    return "\N{NO-BREAK SPACE}".join([number(low), "to", number(high)])


def kind_of_interval(level: float, method: str) -> str:
    return f"{100 * level:.4g}%, {'by test' if method == 'test' else method}"


def _notes(row: Any, usual: str) -> Iterator[str]:
    if row.kind in (FIXED, DERIVED, WITH_MECHANISMS):
        yield "allowing for mechanisms" if row.kind == WITH_MECHANISMS else row.kind
    if (
        row.kind == FIXED
        or row.quote == "nothing"
        or (math.isnan(row.low) and math.isnan(row.high))
    ):
        return
    if (kind := kind_of_interval(row.level, row.method)) != usual:
        yield kind + " (approximate)" * (row.kind == WITH_MECHANISMS)
    if not math.isnan(row.prior_low):
        yield f"prior {limits_in_words(row.prior_low, row.prior_high)}"
    if row.quote == "median":
        yield f"{ATYPICAL} median {number(row.median)}"
    if row.share < 1 - NOTABLE_SHARE:
        yield f"there is none in {1 - row.share:.0%} of the posterior"
    if row.unstable > NOTABLE_SHARE:
        yield f"unstable in {row.unstable:.0%} of the posterior"


def _cells(row: Any, usual: str) -> list[str]:
    estimate, limits = number(row.estimate), ""
    if row.kind != FIXED and row.quote != "nothing":
        limits = limits_in_words(row.low, row.high)
    if row.quote == "median":
        estimate += ATYPICAL
    if math.isnan(row.estimate):
        estimate = ""
    return [row.parameter, estimate, limits, row.unit, row.meaning, "; ".join(_notes(row, usual))]


def what_an_interval_holds(level: float, method: str) -> str:
    central = f"the central {100 * level:.4g}% of the posterior"
    if method != WITH_PROFILE:
        return central
    return f"{central}, and every value that the likelihood does not reject at that level"


def _caption(table: pd.DataFrame, title: str, usual: str) -> str:
    sentences = [f"The estimates of the {title} model, which assume that it is right."]
    if table["quote"].eq("nothing").any():
        return (
            f"{sentences[0]} It fails its checks of fit, so they have no intervals: do not quote "
            "them."
        )
    sentences.append(f"Unless a note says otherwise, an interval holds {usual}.")
    if table["quote"].eq("limit").any():
        sentences.append("A value that the data do not fix has no estimate: quote its limits.")
    if (table["low"].isna() != table["high"].isna()).any():
        sentences.append("Where it has one limit, the other is not determined by these data.")
    if table["quote"].eq("median").any():
        sentences.append(
            f"{ATYPICAL} marks a best fit outside the bulk of the posterior: quote the median."
        )
    return " ".join(sentences)


def estimates(table: pd.DataFrame, titles: Titles) -> Table:
    """Of one model, as it could stand in a manuscript."""
    methods = table.loc[table["method"].isin([POSTERIOR, WITH_PROFILE]), "method"]
    level, method = table["level"].max(), next(iter(methods.mode()), POSTERIOR)
    title = titles[table["model"].iloc[0]]
    return Table(
        _caption(table, title, what_an_interval_holds(level, method)),
        ["Parameter", "Estimate", "Interval", "Unit", "Meaning", "Note"],
        [_cells(row, kind_of_interval(level, method)) for row in table.itertuples()],
    )


def convergence(parameters: pd.DataFrame, is_full: bool) -> str:
    """Of one model's chains."""
    if unconverged(parameters).empty:
        return f"The sampler converged: {convergence_in_words(parameters)}."
    cause = "even in its longest run" if is_full else "in this short run (try without --quick)"
    return (
        f"The sampler did not converge {cause}, so the limits are rough: "
        f"{convergence_in_words(parameters)}."
    )


def priors(table: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Your priors. The intervals, the medians and the tests against a wider model use them. The "
        "best fit, AICc and the ranking do not. The data contradict a prior if the best fit is "
        "clearly better than any within its range. The tests leave out one that they contradict "
        "even under the wider model.",
        ["Model", "Parameter", "95% of the prior", "Interval", "The data alone", "Conflict"],
        [
            [
                *(titles[row.model], row.parameter, limits_in_words(row.prior_low, row.prior_high)),
                limits_in_words(row.low, row.high),
                "" if row.quote == "limit" else number(row.estimate),
                "the data contradict it" if row.prior_p_value <= ALPHA else "none",
            ]
            for row in table.dropna(subset="prior_low").itertuples()
        ],
    )
