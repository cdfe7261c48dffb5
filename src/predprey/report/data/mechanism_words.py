"""What a verdict hangs on among the mechanisms, in plain sentences."""

import math
from collections.abc import Iterator

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.series_rows import MechanismRow
from predprey.inference import ALPHA
from predprey.models.mechanism import NONE
from predprey.report.analysed.phrases import limits_in_words, named, p_in_words, rough
from predprey.report.page import listed, number
from predprey.report.style import Titles


def _range_of_m(row: MechanismRow) -> str:
    if math.isnan(row.low) and math.isnan(row.high):
        return "anything"
    return limits_in_words(row.low, row.high, lambda limit: number(round(limit, 2)))


def _strengths(low: float, high: float) -> str:
    """A lower limit of 0 is no mechanism at all, and so says nothing."""
    low = low or math.nan
    if math.isnan(low) and math.isnan(high):
        return "more than 0"
    return rough(low) if rough(low) == rough(high) else limits_in_words(low, high, rough)


def with_strength(row: MechanismRow) -> str:
    """The mechanism in the words of its file, such as "a lag of 2 to 3 days"."""
    unit = f" {row.time_unit}" if row.time_unit else ""
    strengths = _strengths(row.strength_low, row.strength_high)
    return row.phrase.replace("{range}", strengths).replace("{time_unit}", unit)


def reported_mechanism(result: SeriesResult) -> str:
    """How the featured model was fitted: "without a mechanism", or with the one that it has."""
    row = result.featured_mechanism
    return "without a mechanism" if row.mechanism == NONE else f"with {row.title}"


def contradicted_ranges(result: SeriesResult) -> Iterator[str]:
    """Two mechanisms may share a parameter, and one of them may suit the user's range."""
    for given in dict.fromkeys(row.given for row in result.mechanisms if row.given):
        rows = [row for row in result.mechanisms if row.given == given]
        if all(row.given_p_value <= ALPHA for row in rows):
            ranges = rows[0].given_ranges.items()
            asked = listed(f"{name}, {_strengths(*ends)}" for name, ends in ranges)
            yield (
                f"Warning: the data contradict your range of {asked} "
                f"({p_in_words(max(row.given_p_value for row in rows))}), so this verdict does not "
                "use it. Check its unit, and whether it was measured under the same conditions."
            )


def _finding(result: SeriesResult, row: MechanismRow, titles: Titles) -> str:
    """What changes with the mechanism that decides."""
    verdict, plain = result.verdict, result.without_mechanism
    if not plain.allowed:
        finding = f"the fit is far better, by {plain.aicc - row.aicc:.0f} in AICc"
        if row.rescues:
            return f"{finding}, and {named([row.rescues], titles)} is not ruled out"
        return finding
    if row.rescues:
        return f"{named([row.rescues], titles)} stands, though without that it is ruled out"
    if row.winner != verdict.winner:
        return f"{named([row.winner], titles)} fits best"
    if verdict.interference:
        name = verdict.interference.parameter
        return f"{name} may be {_range_of_m(row)}, against {_range_of_m(plain)} without"
    return f"its lead is {row.lead:.1f} in AICc"


def _advice(result: SeriesResult, row: MechanismRow) -> str:
    if row.is_given:
        return f"Your range of {row.parameter} still allows that: narrow it, or count more."
    what = f"Seek other evidence on {row.title}" if result.verdict.is_field else row.advice
    return f"{what}, and give it as a prior: --priors {row.parameter}=LOW:HIGH."


def on_mechanisms(result: SeriesResult, titles: Titles) -> Iterator[str]:
    """The mechanism that changes the answer and what to do about it, or that none does."""
    row, tried = result.deciding_mechanism, result.tried_mechanisms
    if row and row.is_measured:
        yield "For the other parameters' estimates with that mechanism, put it in a model file."
    elif row:
        yield f"With {with_strength(row)}, {_finding(result, row, titles)}."
        yield _advice(result, row)
    elif len(tried) == 1:
        yield f"This allows for {tried[0].title}."
    elif tried:
        yield f"This allows for any of {len(tried)} mechanisms that the models may lack."
