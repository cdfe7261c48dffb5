"""The sentences that hold for a whole file: the overview of several series, and the warnings."""

from collections import Counter
from collections.abc import Iterator, Sequence

from predprey.analysis.options import Options
from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Standing
from predprey.fitting.errors.names import AUTO, DEFAULT
from predprey.fitting.errors.registry import LAWS
from predprey.report.analysed.data_words import far_out_overview
from predprey.report.analysed.phrases import WITHOUT_QUICK, named, quoted
from predprey.report.data.bound_words import bounded_series
from predprey.report.data.mechanism_words import unused_ranges
from predprey.report.page import listed
from predprey.report.style import Titles

Results = Sequence[SeriesResult]
_UNSETTLED, _HANG, _NO_MODEL = (
    "do not settle it",
    "hang on what the models leave out",
    "fit no model",
)
# Each completes "the data ... in 3", in this order. The winner's title takes the place of {}.
_IN_SHORT = {
    Standing.CONFIDENT: "support {} with 95% confidence",
    Standing.BEST_FIT: "are fitted best by {}",
    Standing.RULED_OUT: "need a wider model",
    Standing.SPECIAL_CASE: "show no need for the wider model",
    Standing.NOT_SETTLED: _UNSETTLED,
    Standing.FAVOURED: _UNSETTLED,
    Standing.BETWEEN: _UNSETTLED,
    Standing.SIMPLER_CASE_STANDS: _UNSETTLED,
    Standing.SMALL_COUNTS: _UNSETTLED,
    Standing.NO_INTERACTION: _UNSETTLED,
    Standing.HANGS_ON_MECHANISM: _HANG,
    Standing.FAILS_CHECKS: "are unlike the best model's simulations",
    Standing.ONE_MODEL: "pass the checks of fit",
    Standing.RUNS_DIFFER: "differ between the runs that are fitted together",
    Standing.MISFIT: _NO_MODEL,
    Standing.NO_FIT: _NO_MODEL,
}
_ALIASES = {
    "allow": "Caution: some fits cycle between the samples, and the table of fits marks them. "
    "Unless your populations can change that fast, run again without allowing aliases.",
    "exclude": "Warning: for some models and losses, the only fit to the data cycles between the "
    "samples. The tables of fits mark them. Do not trust their estimates, or a verdict that rests "
    "on them. Widen any bounds, try other models, or sample more often.",
}


def of_several(results: Results, titles: Titles) -> str:
    """How many series have each standing, and which of them need a closer look."""
    verdicts = sorted((x.verdict for x in results), key=lambda x: [*_IN_SHORT].index(x.standing))
    counts = Counter(
        _IN_SHORT[x.standing].format(named([x.winner], titles) if x.winner else "")
        for x in verdicts
    )
    parts = (f"{words} in {count}" for words, count in counts.items())
    sentences = [f"Of {len(results)} series, the data {listed(parts)}.", *bounded_series(results)]
    if not any(x.simulations for x in verdicts) and any(x.provisional for x in verdicts):
        sentences.append(
            "These verdicts are provisional. How often they are wrong was not measured: "
            f"{WITHOUT_QUICK}"
        )
    sentences += far_out_overview(results)
    if labels := [result.label for result in results if any(unused_ranges(result))]:
        sentences.append(
            f"Your range for a mechanism is not used for {quoted(labels)}: the report says why."
        )
    return " ".join(sentences)


def on_the_fits(results: Results, options: Options) -> Iterator[str]:
    """A law of error that is not the usual one, and fits that cycle between the samples."""
    law, *others = {result.verdict.errors for result in results}
    if law != DEFAULT and not others:
        how = "chosen from the data" if options.errors == AUTO else "as you asked"
        yield f"The counting errors are taken as {LAWS[law].meaning} (--errors {law}, {how})."
    if any(fit.aliased for result in results for fit in result.fits):
        yield _ALIASES[options.aliases]


def left_out_losses(results: Results) -> Iterator[str]:
    reasons = dict[str, str]()
    for fit in (fit for result in results for fit in result.fits if not fit.residuals):
        reasons.setdefault(fit.loss, fit.reason)
    for loss, reason in reasons.items():
        yield f"The {loss} loss was left out. {reason}"


def left_out_mechanisms(results: Results) -> Iterator[str]:
    rows = [row for result in results for row in result.mechanisms if row.reason]
    for reason in dict.fromkeys(row.reason for row in rows):
        titles = dict.fromkeys(row.title for row in rows if row.reason == reason)
        yield f"Not tried: {listed(titles)}, since {reason}."
