"""The whole verdict on a series in plain sentences: its three parts, and then the details."""

from collections.abc import Iterator

from predprey.analysis.options import Options
from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Standing
from predprey.analysis.result.verdicts import SeriesVerdict
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.report.analysed.answer import Answer
from predprey.report.analysed.data_words import by_run_sentences, without_far_out
from predprey.report.analysed.estimate_words import cautions, conflicts
from predprey.report.analysed.phrases import PROVISIONAL
from predprey.report.data.bound_words import bounds_sentences
from predprey.report.data.check_words import UNCHECKED
from predprey.report.data.experiment_words import beside_trials, far_out_counts, uncounted_species
from predprey.report.data.mechanism_words import (
    unused_ranges,
    what_is_allowed_for,
    what_is_given,
    what_is_shown,
)
from predprey.report.data.standing_words import answer_of_standing
from predprey.report.style import Titles

# Under these, the fits say too little for m or a mechanism to be worth a sentence.
WITHOUT_FINDING = (Standing.NO_INTERACTION, Standing.SMALL_COUNTS, Standing.FAILS_CHECKS)


def _provisional(verdict: SeriesVerdict, options: Options) -> Iterator[str]:
    if not verdict.provisional or verdict.misfit:
        return
    if options.simulations >= FEWEST_SIMULATIONS:
        yield "This verdict is provisional: most simulations failed, so its test is approximate."
    else:
        yield PROVISIONAL


def answer(result: SeriesResult, options: Options, titles: Titles) -> Answer:
    """What the data show, how sure that is, and what to do next."""
    verdict, (shows, how_sure, advice) = result.verdict, answer_of_standing(result, titles)
    how_sure += what_is_given(result)
    if verdict.is_sound and verdict.standing not in WITHOUT_FINDING:
        shows += what_is_shown(result)
        how_sure += what_is_allowed_for(result, titles)
    shows += [*by_run_sentences(result), *beside_trials(result)]
    how_sure += [*bounds_sentences(result, titles), *uncounted_species(result)]
    how_sure += [*unused_ranges(result), *conflicts(result.featured_parameters)]
    if verdict.is_sound and verdict.unchecked:
        how_sure.append(UNCHECKED)
    how_sure += _provisional(verdict, options)
    far_out = [*far_out_counts(result), *without_far_out(result, titles)]
    hangs_on_them = any(row.changes_verdict for row in result.without_far_out)
    return Answer(shows, how_sure, [*far_out, *advice] if hangs_on_them else [*advice, *far_out])


def details(result: SeriesResult, options: Options) -> str:
    """What to know before quoting the estimates. It stands beside them, and not in the answer."""
    verdict, is_full = result.verdict, options.effort_level > 1
    if not verdict.quotable or verdict.standing is Standing.NO_INTERACTION:
        return ""
    return " ".join(cautions(result.featured_parameters, result.featured_estimates, is_full))


def verdict_text(result: SeriesResult, options: Options, titles: Titles) -> str:
    """The three parts and the details as one paragraph."""
    parts = answer(result, options, titles).paragraphs().values()
    return " ".join(filter(None, [*parts, details(result, options)]))
