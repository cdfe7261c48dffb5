"""The tables of estimates and of priors, in the report on a user's series."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from predprey.fitting.errors.noises import NOISES
from predprey.inference import ALPHA
from predprey.inference.convergence import LEAST_ESS, MOST_R_HAT
from predprey.models.by_run import shared_name
from predprey.report.data.estimate_words import unconverged
from predprey.report.page import Table, number
from predprey.report.style import Titles
from predprey.studies.data.estimates import DERIVED, FITTED, FIXED, WITH_MECHANISMS

ATYPICAL = "†"
NOTABLE_SHARE = 0.025  # of the posterior, for what holds only there to be worth a note


def limits_in_words(low: float, high: float) -> str:
    if math.isnan(low) and math.isnan(high):
        return "not determined by these data"
    if math.isnan(low) or math.isnan(high):
        return f"at most {number(high)}" if math.isnan(low) else f"at least {number(low)}"
    return "\N{NO-BREAK SPACE}".join([number(low), "to", number(high)])


def kind_of_interval(level: float, method: str) -> str:
    return f"{100 * level:.4g}%, {'by test' if method == 'test' else 'posterior'}"


def _is_only_a_limit(row: Any) -> bool:
    """Such as 1 / h, where h may be 0."""
    return row.quote == "limit" and (row.kind == DERIVED or shared_name(row.parameter) in NOISES)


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
    if row.quote in ("median", "limit") and not _is_only_a_limit(row):
        yield f"{ATYPICAL} median {number(row.median)}"
    if row.share < 1 - NOTABLE_SHARE:
        yield f"there is none in {1 - row.share:.0%} of the posterior"
    if row.unstable > NOTABLE_SHARE:
        yield f"unstable in {row.unstable:.0%} of the posterior"


def _cells(row: Any, usual: str) -> list[str]:
    estimate, limits = number(row.estimate), ""
    if row.kind != FIXED and row.quote != "nothing":
        limits = limits_in_words(row.low, row.high)
        estimate += ATYPICAL * (row.quote in ("median", "limit"))
        if (math.isnan(row.low) and math.isnan(row.high)) or _is_only_a_limit(row):
            estimate = ""
    return [row.parameter, estimate, limits, row.unit, row.meaning, "; ".join(_notes(row, usual))]


def _caption(table: pd.DataFrame, title: str, usual: str) -> str:
    sentences = [f"The estimates of the {title} model, which assume that it is right."]
    if table["quote"].eq("nothing").any():
        return (
            f"{sentences[0]} It fails its checks of fit, so they have no intervals: do not quote "
            "them."
        )
    sentences.append(f"Unless a note says otherwise, an interval is {usual}.")
    if (table["low"].isna() != table["high"].isna()).any():
        sentences.append("Where it has one limit, the other is not determined by these data.")
    if any(ATYPICAL in _cells(row, "")[1] for row in table.itertuples()):
        sentences.append(
            f"{ATYPICAL} marks a best fit outside the bulk of the posterior: quote the median, or "
            "the one limit."
        )
    return " ".join(sentences)


def estimates(table: pd.DataFrame, titles: Titles) -> Table:
    """Of one model, as it could stand in a manuscript."""
    levels = table.loc[table["kind"].eq(FITTED) & table["method"].eq("posterior"), "level"]
    level = levels.max() if len(levels) else table["level"].max()
    usual, title = kind_of_interval(level, "posterior"), titles[table["model"].iloc[0]]
    return Table(
        _caption(table, title, f"the central {100 * level:.4g}% of the posterior"),
        ["Parameter", "Estimate", "Interval", "Unit", "Meaning", "Note"],
        [_cells(row, usual) for row in table.itertuples()],
    )


def convergence(parameters: pd.DataFrame, is_full: bool) -> str:
    """Of one model's chains."""
    found = (
        f"R-hat is at most {parameters['r_hat'].max():.3f}, and the effective sample size at least "
        f"{parameters['ess'].min():,.0f}."
    )
    if unconverged(parameters).empty:
        return f"The sampler converged: {found}"
    cause = "even in its longest run" if is_full else "in this short run (try without --quick)"
    return (
        f"The sampler did not converge {cause}, so the limits are rough. {found} They should be "
        f"under {MOST_R_HAT} and over {LEAST_ESS}."
    )


def priors(table: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Your priors. The intervals, the medians and the tests against a wider model use them. The "
        "best fit, AICc and the ranking do not. The data contradict a prior if the best fit is "
        "clearly better than any within its range.",
        ["Model", "Parameter", "95% of the prior", "Interval", "The data alone", "Conflict"],
        [
            [
                *(titles[row.model], row.parameter, limits_in_words(row.prior_low, row.prior_high)),
                *(limits_in_words(row.low, row.high), number(row.estimate)),
                "the data contradict it" if row.prior_p_value <= ALPHA else "none",
            ]
            for row in table.dropna(subset="prior_low").itertuples()
        ],
    )
