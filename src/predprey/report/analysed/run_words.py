"""Whether runs or treatments differ, in plain sentences."""

from collections.abc import Iterator

from predprey.analysis.result import Result
from predprey.report.analysed.phrases import p_in_words
from predprey.report.page import listed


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
