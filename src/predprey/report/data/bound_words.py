"""What the user's own bounds did to a verdict, in plain sentences."""

from collections.abc import Iterator, Sequence

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.verdicts import SeriesVerdict
from predprey.report.analysed.phrases import named, quoted
from predprey.report.page import listed, number
from predprey.report.style import Titles


def _held_fits(result: SeriesResult, titles: Titles) -> str:
    """The deciding fits in full, or else the parameters on which other fits rest."""
    loss = result.verdict.loss
    places = [
        f"{named([fit.model], titles)} at "
        + listed(f"{name} = {number(result.estimate_of(index, name))}" for name in fit.held_by_user)
        for index, fit in enumerate(result.fits)
        if fit.held_by_user and fit.loss == loss
    ]
    if places:
        return f"Caution: your bounds hold {', and '.join(places)}."
    if names := dict.fromkeys(name for fit in result.fits for name in fit.held_by_user):
        return (
            f"Your bounds on {listed(names)} hold some fits, though not the {loss} fits that "
            "decide."
        )
    return ""


def _without_bounds(verdict: SeriesVerdict, titles: Titles) -> str:
    lead = f"by {verdict.unbounded_lead:.1f} in AICc"
    if verdict.unbounded_winner == verdict.plain_winner:
        change = f"the same model wins, but {lead}, not {verdict.plain_lead:.1f}"
    else:
        change = f"{named([verdict.unbounded_winner], titles)} wins instead, {lead}"
    return f"Without your bounds {change}. Keep them only if you are sure of them and their units."


def bounds_sentences(result: SeriesResult, titles: Titles) -> Iterator[str]:
    if held := _held_fits(result, titles):
        yield held
    if result.verdict.swayed_by_bounds:
        yield _without_bounds(result.verdict, titles)
    elif held and result.verdict.unbounded_winner:
        yield "Without them the winner and its lead are much the same."


def bounded_series(results: Sequence[SeriesResult]) -> Iterator[str]:
    """For a file of several series."""
    if held := sum(any(fit.held_by_user for fit in result.fits) for result in results):
        yield f"Caution: your bounds hold a fit in {held} of these series."
    swayed = {x.label: x.verdict for x in results if x.verdict.swayed_by_bounds}
    for what, is_same in ("winner", False), ("winner's lead", True):
        labels = [x for x, y in swayed.items() if (y.unbounded_winner == y.plain_winner) == is_same]
        if labels:
            yield f"Your bounds change the {what} in {quoted(labels)}."
