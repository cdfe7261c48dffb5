"""Which models are ruled out: by their test, unless a check of the fit speaks against that."""

from collections.abc import Iterator, Mapping, Sequence

from predprey.analysis.question import Link
from predprey.analysis.result.rows import SpecialCaseRow
from predprey.analysis.result.series_rows import CheckRow
from predprey.analysis.series.checks import shows_interaction
from predprey.analysis.series.small_counts import Confirmation
from predprey.analysis.series.weighed_tests import WeighedTests
from predprey.analysis.series.wider import place_on_bridge


def rule_out(
    tests: WeighedTests, checks: Sequence[CheckRow], confirmation: Confirmation
) -> dict[Link, bool]:
    """For each wide and narrow model, whether the narrow one is rejected. Counts that show no
    interaction cannot tell its form, and rule nothing out."""
    return {
        link: link in tests.rejections
        and shows_interaction(checks)
        and link not in confirmation.overturned
        for link in tests.structures.plain.tests.tests
    }


def special_cases(tests: WeighedTests, ruled_out: Mapping[Link, bool]) -> Iterator[SpecialCaseRow]:
    """A row for each model inside a wider one, with its test. The gain and the simulations are
    those of the plain models."""
    plain = tests.structures.plain
    question, bridge = plain.contest.question, plain.contest.question.bridge
    for (wide, narrow), test in plain.tests.tests.items():
        values = question.links[wide, narrow]
        yield SpecialCaseRow(
            model=narrow,
            wider_model=wide,
            where=", ".join(f"{name} = {value:g}" for name, value in values.items()),
            place=place_on_bridge(bridge, (wide, narrow)),
            p_value=tests.p_value((wide, narrow)),
            rejected=ruled_out[wide, narrow],
            gain=test.gain,
            simulations=len(test.simulated),
        )
