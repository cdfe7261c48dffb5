"""The whole verdict on a series in plain sentences: its standing, and then what else to know."""

from collections.abc import Iterator

from predprey.analysis.options import Options
from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Standing
from predprey.analysis.result.verdicts import Exponent, SeriesVerdict
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.report.analysed.data_words import by_run_sentences, without_far_out
from predprey.report.analysed.estimate_words import cautions, conflicts
from predprey.report.analysed.phrases import PROVISIONAL, exponent_in_words, named
from predprey.report.data.bound_words import bounds_sentences
from predprey.report.data.check_words import UNCHECKED
from predprey.report.data.experiment_words import beside_trials, far_out_counts, uncounted_species
from predprey.report.data.mechanism_words import (
    contradicted_ranges,
    on_mechanisms,
    reported_mechanism,
)
from predprey.report.data.standing_words import opening_sentences
from predprey.report.style import Titles

# Under these, the data cannot tell one mechanism from another.
_WITHOUT_MECHANISMS = (Standing.NO_INTERACTION, Standing.SMALL_COUNTS)
# Under these, the winner's estimates are not offered, so they need no caution.
_WITHOUT_ESTIMATES = (Standing.NO_INTERACTION, Standing.HANGS_ON_MECHANISM)


def _which_fit_is_shown(result: SeriesResult, titles: Titles) -> str:
    """Where a wider model is featured, though a mechanism lets a rival stand."""
    verdict, row = result.verdict, result.featured_mechanism
    sentence = (
        f"The figures and estimates are those of {named([verdict.featured], titles)} "
        f"{reported_mechanism(result)}"
    )
    if not verdict.interference:
        return f"{sentence}."
    exponent = Exponent(verdict.interference.parameter, row.estimate, row.low, row.high)
    return f"{sentence}, where {exponent_in_words(exponent)}."


def _provisional(verdict: SeriesVerdict, options: Options) -> Iterator[str]:
    if not verdict.provisional or verdict.misfit:
        return
    if options.simulations >= FEWEST_SIMULATIONS:
        yield "This verdict is provisional: most simulations failed, so its test is approximate."
    else:
        yield PROVISIONAL


def _further_sentences(result: SeriesResult, options: Options, titles: Titles) -> Iterator[str]:
    verdict, parameters = result.verdict, result.featured_parameters
    if verdict.is_sound and verdict.standing not in _WITHOUT_MECHANISMS:
        yield from on_mechanisms(result, titles)
    is_replaced = verdict.featured != verdict.winner and verdict.standing is not Standing.RULED_OUT
    if verdict.quotable and is_replaced:
        yield _which_fit_is_shown(result, titles)
    yield from by_run_sentences(result)
    yield from uncounted_species(result)
    yield from contradicted_ranges(result)
    yield from far_out_counts(result)
    yield from without_far_out(result, titles)
    yield from beside_trials(result)
    yield from conflicts(parameters)
    if verdict.quotable and (is_replaced or verdict.standing not in _WITHOUT_ESTIMATES):
        yield from cautions(parameters, result.featured_estimates, is_full=options.effort_level > 1)
    if verdict.is_sound and verdict.unchecked:
        yield UNCHECKED
    yield from _provisional(verdict, options)


def verdict_text(result: SeriesResult, options: Options, titles: Titles) -> str:
    """The verdict as one paragraph. A bound of the user's can decide it, so that comes second."""
    first, *others = opening_sentences(result, titles)
    further = _further_sentences(result, options, titles)
    return " ".join([first, *bounds_sentences(result, titles), *others, *further])
