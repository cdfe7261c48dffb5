"""What a verdict says of the data themselves: values that lie far out, and runs that differ."""

from collections.abc import Iterator, Sequence

from predprey.analysis.result import Result
from predprey.analysis.result.rows import WithoutFarOutRow
from predprey.report.analysed.phrases import exponent_in_words, named, p_in_words, quoted
from predprey.report.page import listed
from predprey.report.style import Titles


def _findings(without: WithoutFarOutRow, titles: Titles, noun: str) -> Iterator[str]:
    rejected = without.rejected_models
    if without.misfit:
        yield f"no {noun} describes the data"
        return
    if without.winner and without.winner not in rejected:
        yield f"{named([without.winner], titles, noun)} fits best"
    if rejected:
        yield f"{named(rejected, titles, noun)} {'are' if len(rejected) > 1 else 'is'} ruled out"
    else:
        yield f"no {noun} is ruled out"
    if without.interference:
        yield exponent_in_words(without.interference)


def without_far_out(result: Result, titles: Titles, noun: str = "model") -> Iterator[str]:
    """What the analysis finds without the values that lie far out."""
    it = "them" if len(result.far_out) > 1 else "it"
    for without in result.without_far_out:
        if without.changes_verdict:
            findings = "; ".join(_findings(without, titles, noun))
            yield f"This verdict hangs on {it}. Without {it}, {findings}."
        else:
            yield f"Without {it}, the verdict is much the same."


def far_out_overview(results: Sequence[Result]) -> Iterator[str]:
    """For a file of several series or sets of trials."""
    labels = [x.label for x in results if any(row.changes_verdict for row in x.without_far_out)]
    if labels:
        yield (
            f"The verdict on {quoted(labels)} hangs on a value that lies far out: the report "
            "names it."
        )


def by_run_sentences(result: Result, groups: str = "runs") -> Iterator[str]:
    """On the parameters that the user let differ."""
    for differs, words in (True, "support a"), (False, "show no clear"):
        names = [
            f"{test.parameter} ({p_in_words(test.p_value)})"
            for test in result.run_differences
            if test.is_by_run and test.differs == differs
        ]
        if names:
            yield f"The data {words} difference between the {groups} in {listed(names)}."
