"""What the mechanisms add to a verdict, in plain sentences."""

import math
from collections.abc import Iterator

from predprey.analysis.ranking import CLEARLY_WORSE
from predprey.analysis.result import SeriesResult
from predprey.analysis.result.series_rows import MechanismRow
from predprey.analysis.units import NO_UNIT, UNNAMED_TIME
from predprey.inference import ALPHA
from predprey.report.analysed.phrases import limits_in_words, named, p_in_words, rough
from predprey.report.page import listed
from predprey.report.style import Titles


def _strengths(low: float, high: float) -> str:
    """A lower limit of 0 is no mechanism at all, and so says nothing."""
    low = low or math.nan
    if math.isnan(low) and math.isnan(high):
        return "more than 0"
    return rough(low) if rough(low) == rough(high) else limits_in_words(low, high, rough)


def with_strength(row: MechanismRow) -> str:
    """The mechanism in the words of its file, such as "a delay of 2 to 3 days"."""
    unit = f" {row.time_unit or 'units of time'}"
    strengths = _strengths(row.strength_low, row.strength_high)
    return row.phrase.replace("{range}", strengths).replace("{time_unit}", unit)


def unused_ranges(result: SeriesResult) -> Iterator[str]:
    """A warning for each range of the user's that the data contradict, or that was not tried."""
    for row in (row for row in result.mechanisms if row.given):
        asked = listed(f"{name}, {_strengths(*ends)}" for name, ends in row.given_ranges.items())
        if row.reason:
            yield f"Warning: your range of {asked}, is not used, since {row.reason}."
        elif row.given_p_value <= ALPHA:
            yield (
                f"Warning: the data contradict your range of {asked} "
                f"({p_in_words(row.given_p_value)}), so this verdict does not use it. Check its "
                "unit, and whether it was measured under the same conditions."
            )


def what_is_shown(result: SeriesResult) -> Iterator[str]:
    """What holds either way, and the mechanisms that improve the fit, with all that tie."""
    for row in (row for row in result.mechanisms if row.either_way):
        yield (
            f"Your data do show that {row.either_way}, either by interference or by {row.title}: "
            "they cannot tell which."
        )
    best = [row for row in result.best_mechanisms if not row.is_measured]
    if all(row.either_way for row in best):
        return
    is_far = result.without_mechanism.aicc - best[0].aicc > CLEARLY_WORSE
    opening = f"The counts are fitted {'far' if is_far else 'somewhat'} better with"
    if len(best) == 1:
        yield f"{opening} {with_strength(best[0])}."
    else:
        yield f"{opening} any one of these, which tie: {'; '.join(row.title for row in best)}."


def what_is_given(result: SeriesResult) -> Iterator[str]:
    """The mechanisms that the user has measured, which get all the weight."""
    if measured := [row for row in result.tried_mechanisms if row.is_measured]:
        yield f"This takes as given {', or '.join(map(with_strength, measured))}."


def what_is_allowed_for(result: SeriesResult, titles: Titles) -> Iterator[str]:
    """The mechanisms that the answer allows for, and any on which a rival hangs."""
    tried = result.tried_mechanisms
    if not tried or any(row.is_measured for row in tried):
        return
    if len(tried) == 1:
        yield f"This allows for {tried[0].title}."
    else:
        yield f"This allows for {len(tried)} mechanisms that the equations may lack."
    for best in result.best_mechanisms[:1]:
        if spared := [name for name in result.rejected if name in best.standing_models]:
            models = named(spared, titles)
            yield f"With {best.title} taken as certain, {models} would not be ruled out."
    for row in (row for row in tried if row.decides and not row.either_way):
        if row.rescues:
            which = row.title if len(tried) == 1 else f"one of them, above all with {row.title}"
            yield f"The {titles[row.rescues]} model is only possible with {which}."
        else:
            model = named([row.winner], titles)
            yield f"With {row.title}, {model} leads by {row.lead:.1f} in AICc."


def what_to_measure(result: SeriesResult) -> Iterator[str]:
    """Advice on the mechanism that the answer hangs on most, if it hangs on any."""
    rows = [row for row in result.tried_mechanisms if row.either_way]
    rows += [row for row in result.tried_mechanisms if row.decides]
    rows += [row for row in result.best_mechanisms if not row.is_measured]
    for row in rows[:1]:
        if row.is_given and not row.given_p_value <= ALPHA:
            yield f"Your range of {row.parameter} leaves this open: narrow it, or count more."
            continue
        what = f"Seek other evidence on {row.title}" if result.verdict.is_field else row.advice
        unit = f", in {row.unit}" if row.unit not in ("", NO_UNIT, UNNAMED_TIME) else ""
        yield f"{what}, and run again with the result{unit}: --priors {row.parameter}=LOW:HIGH."
