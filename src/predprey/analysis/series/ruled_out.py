"""Which models are ruled out: by their test, unless a check of the fit speaks against that."""

import math
from collections.abc import Iterator, Mapping, Sequence

from predprey.analysis.question import Link
from predprey.analysis.result.rows import SpecialCaseRow
from predprey.analysis.result.series_rows import CheckRow
from predprey.analysis.series.checks import shows_interaction
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.series.small_counts import Confirmation
from predprey.analysis.series.structures import Structures
from predprey.analysis.series.wider import WiderTests


def rule_out(
    structures: Structures, checks: Sequence[CheckRow], confirmation: Confirmation
) -> dict[Link, bool]:
    """For each wide and narrow model, whether the narrow one is rejected under every structure that
    the data allow. Counts that show no interaction cannot tell its form, and rule nothing out."""
    return {
        link: all(structure.rejects(link) for structure in structures.allowed)
        and shows_interaction(checks)
        and link not in confirmation.overturned
        for link in structures.plain.tests.tests
    }


def clearly_worse(
    structures: Structures, checks: Sequence[CheckRow], confirmation: Confirmation
) -> dict[Link, bool]:
    """For each wide and narrow model, whether the narrow one is ruled out, or would be without a
    mechanism to rescue it."""
    plainly = rule_out(Structures(structures.plain), checks, confirmation)
    ruled_out = rule_out(structures, checks, confirmation)
    return {link: is_out or plainly[link] for link, is_out in ruled_out.items()}


def special_cases(
    question: SeriesQuestion, wider_tests: WiderTests, ruled_out: Mapping[Link, bool]
) -> Iterator[SpecialCaseRow]:
    """A row for each model inside a wider one, with its test."""
    bridge = question.bridge
    for (wide, narrow), test in wider_tests.tests.items():
        places = bridge.places if bridge and bridge.model.name == wide else {}
        values = question.links[wide, narrow]
        yield SpecialCaseRow(
            model=narrow,
            wider_model=wide,
            where=", ".join(f"{name} = {value:g}" for name, value in values.items()),
            place=places.get(narrow, math.nan),
            p_value=test.p_value,
            rejected=ruled_out[wide, narrow],
            gain=test.gain,
            simulations=len(test.simulated),
        )
