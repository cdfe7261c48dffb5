"""The tables of estimates and of priors."""

import math
from collections.abc import Iterable, Iterator, Sequence

from predprey.analysis.result.rows import EstimateRow, Origin, ParameterRow, Quote
from predprey.inference import ALPHA
from predprey.inference.intervals import POSTERIOR, WITH_PROFILE
from predprey.report.analysed.estimate_words import (
    Parameters,
    convergence_in_words,
    kind_of_interval,
    unconverged,
)
from predprey.report.analysed.phrases import NOT_DETERMINED, limits_in_words
from predprey.report.page import Table, number
from predprey.report.style import Titles

ATYPICAL = "†"
NOTABLE_SHARE = 0.025  # of the posterior, for what holds only there to be worth a note
_ORIGINS = {
    Origin.FIXED: "fixed",
    Origin.DERIVED: "derived",
}


def _limits(low: float, high: float) -> str:
    """For a cell, in which two limits stay on one line."""
    words = limits_in_words(low, high)
    if words == NOT_DETERMINED:
        return f"{words} by these data"
    return words.replace(" to ", "\N{NO-BREAK SPACE}to\N{NO-BREAK SPACE}")


def _has_interval(row: EstimateRow) -> bool:
    return row.kind is not Origin.FIXED and row.quote is not Quote.NOTHING


def _notes(row: EstimateRow, usual: str) -> Iterator[str]:
    if row.kind in _ORIGINS:
        yield _ORIGINS[row.kind]
    if not _has_interval(row) or (math.isnan(row.low) and math.isnan(row.high)):
        return
    if (kind := kind_of_interval(row.level, row.method)) != usual:
        yield kind
    if not math.isnan(row.prior_low):
        yield f"prior {_limits(row.prior_low, row.prior_high)}"
    if row.quote is Quote.MEDIAN:
        yield f"{ATYPICAL} median {number(row.median)}"
    if row.share < 1 - NOTABLE_SHARE:
        yield f"there is none in {1 - row.share:.0%} of the posterior"
    if row.unstable > NOTABLE_SHARE:
        yield f"unstable in {row.unstable:.0%} of the posterior"


def _cells(row: EstimateRow, usual: str) -> list[str]:
    estimate = number(row.estimate) + (ATYPICAL if row.quote is Quote.MEDIAN else "")
    return [
        row.parameter,
        "" if math.isnan(row.estimate) else estimate,
        _limits(row.low, row.high) if _has_interval(row) else "",
        row.unit,
        row.meaning,
        "; ".join(_notes(row, usual)),
    ]


def _what_an_interval_holds(level: float, method: str) -> str:
    central = f"the central {100 * level:.4g}% of the posterior"
    if method != WITH_PROFILE:
        return central
    return f"{central}, and every value that the likelihood does not reject at that level"


def _caption(rows: Sequence[EstimateRow], opening: str, usual: str, why_unquoted: str) -> str:
    quotes, sentences = {row.quote for row in rows}, [opening]
    if Quote.NOTHING in quotes:
        return f"{opening} {why_unquoted}"
    sentences.append(f"Unless a note says otherwise, an interval holds {usual}.")
    if Quote.LIMIT in quotes:
        sentences.append("A value that the data do not fix has no estimate: quote its limits.")
    if any(math.isnan(row.low) != math.isnan(row.high) for row in rows):
        sentences.append("Where it has one limit, the other is not determined by these data.")
    if Quote.MEDIAN in quotes:
        sentences.append(
            f"{ATYPICAL} marks a best fit outside the bulk of the posterior: quote the median."
        )
    return " ".join(sentences)


def estimates(
    rows: Sequence[EstimateRow],
    titles: Titles,
    basis: str = "which assume that it is right",
    why_unquoted: str = "It fails its checks of fit, so they have no intervals: do not quote them.",
) -> Table:
    """The estimates of one model, as they could stand in a manuscript."""
    opening = f"The estimates of the {titles[rows[0].model]} model, {basis}."
    methods = [row.method for row in rows]
    method = max(POSTERIOR, WITH_PROFILE, key=methods.count)
    level = max((row.level for row in rows if not math.isnan(row.level)), default=math.nan)
    return Table(
        _caption(rows, opening, _what_an_interval_holds(level, method), why_unquoted),
        ["Parameter", "Estimate", "Interval", "Unit", "Meaning", "Note"],
        [_cells(row, kind_of_interval(level, method)) for row in rows],
    )


def convergence(parameters: Parameters, is_full: bool) -> str:
    """Of one model's chains."""
    if not unconverged(parameters):
        return f"The sampler converged: {convergence_in_words(parameters)}."
    cause = "even in its longest run" if is_full else "in this short run (try without --quick)"
    return (
        f"The sampler did not converge {cause}, so the limits are rough: "
        f"{convergence_in_words(parameters)}."
    )


def priors(parameters: Iterable[ParameterRow], titles: Titles) -> Table:
    return Table(
        "Your priors. The intervals, the medians and the tests against a wider model use them. The "
        "best fit, AICc and the ranking do not. The data contradict a prior if the best fit is "
        "clearly better than any within its range. The tests leave out one that they contradict "
        "even under the wider model.",
        ["Model", "Parameter", "95% of the prior", "Interval", "The data alone", "Conflict"],
        [
            [
                *(titles[row.model], row.parameter, _limits(row.prior_low, row.prior_high)),
                _limits(row.low, row.high),
                "" if row.quote is Quote.LIMIT else number(row.estimate),
                "the data contradict it" if row.prior_p_value <= ALPHA else "none",
            ]
            for row in parameters
            if not math.isnan(row.prior_low)
        ],
    )
