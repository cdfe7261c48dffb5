"""The verdict on feeding trials, in plain sentences."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from predprey.analysis.result import TrialResult
from predprey.analysis.result.outcomes import Standing
from predprey.analysis.trials.question import TrialOptions
from predprey.fitting.trials.scatter import NO_SCATTER
from predprey.inference import ALPHA
from predprey.models.arena import BACKGROUND_GROWTH, BACKGROUND_LOSS
from predprey.models.by_run import shared_name
from predprey.report.analysed.data_words import by_run_sentences, far_out_overview, without_far_out
from predprey.report.analysed.estimate_words import cautions, conflicts
from predprey.report.analysed.phrases import (
    PROVISIONAL,
    WITHOUT_QUICK,
    exponent_in_words,
    named,
    p_in_words,
)
from predprey.report.page import listed, number
from predprey.report.style import Titles

NOTABLE_DISPERSION = 1.5  # at which plain intervals are a fifth too narrow
_LONE = {"offered": "{:g} prey", "predators": "{:g} predators", "duration": "a duration of {:g}"}


def _responses(names: Sequence[str], titles: Titles) -> str:
    return named(names, titles, "response")


def _form(result: TrialResult, titles: Titles) -> Iterator[str]:
    verdict, rejected = result.verdict, result.rejected
    if verdict.standing is Standing.RULED_OUT:
        yield f"Your trials rule out {_responses(rejected, titles)}."
        yield f"Use the estimates of {_responses([verdict.featured], titles)}."
        return
    best = _responses([verdict.winner], titles)
    others = [x.model for x in result.special_cases if not x.rejected and x.model != verdict.winner]
    if verdict.standing is Standing.CONFIDENT:
        yield f"Your trials support {best} over the others, with 95% confidence."
    elif not verdict.runner_up:
        yield f"Only {best} was fitted, so nothing shows that it is the right one."
    elif others:
        verb = "are" if len(others) > 1 else "is"
        yield (
            f"Your trials are fitted best by {best}, but {_responses(others, titles)} {verb} not "
            "ruled out."
        )
    else:
        yield f"Your trials are fitted best by {best}, by {verdict.lead:.1f} in AICc."
    if rejected:
        yield f"They rule out {_responses(rejected, titles)}."


def _interference(result: TrialResult, titles: Titles) -> Iterator[str]:
    verdict = result.verdict
    if verdict.predator_levels == 1:
        yield "Interference cannot be measured, since every trial has the same number of predators."
    elif verdict.interference:
        places = [point.value for point in result.profile if point.is_place]
        scale = ", where 0 is none and 1 is ratio dependence" if places == [0, 1] else ""
        finding = (
            "The predators interfere" if verdict.interferes else "They show no clear interference"
        )
        yield (
            f"{finding}: in {_responses([verdict.interference_model], titles)}, "
            f"{exponent_in_words(verdict.interference)}{scale}."
        )
    if not math.isnan(verdict.estimate_if_sigmoid):
        yield (
            f"With a sigmoid response, which fits better, {verdict.interference_parameter} is "
            f"{verdict.estimate_if_sigmoid:.2f}. The interval allows for both."
        )


def _scatter(result: TrialResult, options: TrialOptions) -> Iterator[str]:
    verdict = result.verdict
    if verdict.dispersion > NOTABLE_DISPERSION:
        plain = "Poisson" if verdict.replaced or verdict.can_multiply else "binomial"
        vary = f"counts vary {verdict.dispersion:.1f} times as much as {plain} ones"
        if verdict.scatter != NO_SCATTER:
            yield f"The {vary}, and the intervals allow for that."
        elif options.scatter == NO_SCATTER:
            yield (
                f"Warning: the {vary}, so these intervals and tests are too sure. Drop --scatter "
                "none."
            )


def _cautions(result: TrialResult, options: TrialOptions) -> Iterator[str]:
    verdict, parameters = result.verdict, result.featured_parameters
    yield from _scatter(result, options)
    if verdict.misses_pattern:
        yield (
            "Warning: the best response misses a pattern in the counts "
            f"({p_in_words(verdict.pattern_p_value)}), so take its estimates as rough. Look at the "
            "residuals, and at whether the trials differ in something else, such as the day "
            "(--group)."
        )
    if verdict.prey_levels == 1:
        yield (
            "Every trial offers the same number of prey, which says little of the response's "
            "shape, and so of the size of any interference. Offer several numbers."
        )
    for fit in result.fits:
        if fit.model == verdict.featured and fit.held_by_user:
            yield f"Caution: your bounds hold {listed(fit.held_by_user)}."
    yield from conflicts(parameters)
    yield from cautions(parameters, result.featured_estimates, is_full=options.simulations > 0)
    if verdict.provisional:
        yield PROVISIONAL


def _far_out(result: TrialResult) -> Iterator[str]:
    for trial in result.far_out:
        eaten = f"{trial.eaten:g} of {trial.offered:g} prey were eaten"
        expected = number(round(trial.expected, 1))
        if trial.eaten < 0:
            eaten = f"{trial.offered:g} prey became {trial.offered - trial.eaten:g}"
            expected = f"{trial.offered - trial.expected:.0f}"
        findings = []
        if trial.lone:
            lone = _LONE[trial.lone].format(getattr(trial, trial.lone))
            findings.append(f"no other trial has {lone}")
        if trial.p_value <= ALPHA:
            findings.append(f"{eaten}, where the other trials lead one to expect {expected}")
        yield f"Check row {trial.row}: {', and '.join(findings)}."


def _background(result: TrialResult) -> Iterator[str]:
    names = {shared_name(row.parameter) for row in result.featured_parameters}
    for name, fate in (BACKGROUND_LOSS, "vanish"), (BACKGROUND_GROWTH, "multiply"):
        if result.verdict.controls and name in names:
            yield f"The prey {fate} in the controls too, which the fit allows for with {name}."


def verdict_text(result: TrialResult, options: TrialOptions, titles: Titles) -> str:
    """The verdict as one paragraph."""
    return " ".join(
        [
            *_form(result, titles),
            *_interference(result, titles),
            *by_run_sentences(result, "treatments"),
            *_background(result),
            *_far_out(result),
            *without_far_out(result, titles, "response"),
            *_cautions(result, options),
        ]
    )


def of_several(results: Sequence[TrialResult], titles: Titles) -> str:
    """How often each response fits best, and which sets need a closer look."""
    verdicts = [result.verdict for result in results]
    counts = Counter(verdict.winner for verdict in verdicts).most_common()
    wins = listed(f"{titles[name]} in {count}" for name, count in counts)
    sentences = [f"Of {len(results)} sets of trials, the best response is {wins}."]
    if unsure := sum(not verdict.confident for verdict in verdicts):
        sentences.append(f"For {unsure} of them that is not sure, and the report says why.")
    sentences.append("Each was analysed alone. --by-run tests whether treatments differ.")
    if measured := [verdict.interferes for verdict in verdicts if verdict.interference]:
        sentences.append(
            f"The predators clearly interfere in {sum(measured)} of the {len(measured)} that can "
            "show it."
        )
    if failing := sum(verdict.misses_pattern for verdict in verdicts):
        sentences.append(f"In {failing}, the best response misses a pattern in the counts.")
    sentences += far_out_overview(results)
    if any(verdict.provisional for verdict in verdicts):
        sentences.append(f"These verdicts are provisional: {WITHOUT_QUICK}")
    return " ".join(sentences)
