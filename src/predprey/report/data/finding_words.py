"""What m says of the predators, in words that come before any model's name."""

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Finding
from predprey.report.analysed.phrases import exponent_in_words, named
from predprey.report.page import listed
from predprey.report.style import Titles

_INTERFERE = "Each predator eats less when there are more predators"
_FINDINGS = {
    Finding.OPEN: "Your data do not show whether each predator eats less when there are more "
    "predators",
    Finding.LITTLE: "Your data do not show that the predators hinder each other's feeding, but set "
    "a limit to it",
    Finding.SOME: f"{_INTERFERE}, and the effect lies between the two usual models",
    Finding.MUCH: _INTERFERE,
    Finding.MORE: "Each predator eats far less when there are more predators",
}
_CLEARLY_LITTLE = "What each predator eats depends on the prey, and little on the other predators"


def is_about_interference(result: SeriesResult) -> bool:
    """Whether m tells the story: it measures interference, and the winner is among its cases."""
    verdict = result.verdict
    cases = {case.model for case in result.cases_inside(verdict.interference_model)}
    return bool(verdict.finding) and verdict.winner in {verdict.interference_model, *cases}


def finding_sentence(result: SeriesResult, titles: Titles) -> str:
    """What the predators do, and which models that rules out."""
    verdict = result.verdict
    words = _FINDINGS[verdict.finding]
    halfway = (verdict.prey_dependent_at + verdict.ratio_dependent_at) / 2
    joint = {Finding.OPEN: ", but they", Finding.LITTLE: ": they"}.get(
        verdict.finding, ": your data"
    )
    if verdict.finding is Finding.LITTLE and (verdict.confident or verdict.tested_high < halfway):
        words, joint = _CLEARLY_LITTLE, ": your data"
    if not result.rejected:
        return f"{words}."
    return f"{words}{joint} rule out {named(result.rejected, titles)}."


def exponent_sentence(result: SeriesResult, titles: Titles) -> str:
    """m with its interval and its landmarks. It is empty if m is not about the winner."""
    verdict, interference = result.verdict, result.verdict.interference
    wider = verdict.interference_model
    cases = result.cases_inside(wider)
    if not interference or verdict.winner not in {wider, *(case.model for case in cases)}:
        return ""
    if verdict.finding:
        return (
            f"The interference {exponent_in_words(interference)}. At "
            f"{verdict.prey_dependent_at:g} the predators ignore each other (prey dependence), and "
            f"at {verdict.ratio_dependent_at:g} only the prey per predator matter (ratio "
            "dependence)."
        )
    sentence = f"In {named([wider], titles)}, {exponent_in_words(interference)}"
    if cases:
        sentence += f", where {listed(f'{case.where} is {titles[case.model]}' for case in cases)}"
    return f"{sentence}."
