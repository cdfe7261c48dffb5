"""What the kind of experiment adds to a verdict, in plain sentences."""

from collections.abc import Iterator

from predprey.analysis.result import SeriesResult
from predprey.analysis.series.run_differences import PLAIN_ALPHA
from predprey.report.analysed.phrases import exponent_in_words, p_in_words, plural, rough
from predprey.report.page import listed, number

MOST_NAMED = 3  # counts in one sentence


def for_differing_runs(result: SeriesResult) -> list[str]:
    """On the shared parameter on which they disagree most."""
    worst = next(test for test in result.run_differences if test.differs and not test.is_by_run)
    name, split = worst.parameter, [x.parameter for x in result.run_differences if x.is_by_run]
    finding = f"the model may not fit the runs together: they seem to disagree on {name}"
    if worst.simulations and worst.p_value <= PLAIN_ALPHA:
        finding = f"the model does not fit the runs together: they plainly disagree on {name}"
    return [
        f"Warning: {finding}.",
        "A fit that shares it gets the other parameters wrong too.",
        f"Run again with --by-run {' '.join([*split, name])}.",
    ]


def uncounted_species(result: SeriesResult) -> Iterator[str]:
    verdict = result.verdict
    if verdict.uncounted:
        lost = listed([f"the abundance of {verdict.uncounted}", *verdict.undetermined.split()])
        yield (
            f"For want of counts, {lost} are not determined: other values would fit exactly as "
            "well, so ignore those estimates. A single count would settle their scale."
        )


def far_out_counts(result: SeriesResult) -> Iterator[str]:
    worst = sorted(result.far_out, key=lambda count: -abs(count.error))[:MOST_NAMED]
    counts = [
        f"{count.species} at time {count.time:g}{f' in {count.run}' if count.run else ''} "
        f"({number(count.counted)}, where about {rough(count.expected)} was expected)"
        for count in worst
    ]
    if counts:
        yield f"Check the {plural('count', len(counts))} of {listed(counts)}."


def beside_trials(result: SeriesResult) -> Iterator[str]:
    """On m in the feeding trials that the user gave, and whether the series agrees."""
    if not result.beside_trials:
        return
    trials, both = result.beside_trials[0], result.beside_trials[-1]
    yield f"In the feeding trials, {exponent_in_words(trials.interference)}."
    if both is trials:
        yield "This series gives no such estimate to set beside it."
    elif both.agree:
        yield f"The trials and the series agree ({p_in_words(both.p_value)})."
        yield f"If they share one value, {exponent_in_words(both.interference)}."
    else:
        yield (
            f"The trials and the series disagree ({p_in_words(both.p_value)}), so there is no "
            "joint interval."
        )
        yield (
            "Predators may behave otherwise in an arena, or the series' models may lack something."
        )
