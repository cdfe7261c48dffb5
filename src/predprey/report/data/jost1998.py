"""The criteria of Jost (1998) in a report."""

from collections.abc import Iterable

from predprey.analysis.jost1998.criteria import NAMES
from predprey.analysis.result.series_rows import CriterionRow
from predprey.analysis.result.verdicts import SeriesVerdict
from predprey.report.page import Table, number
from predprey.report.style import Titles


def consensus_sentence(verdict: SeriesVerdict, titles: Titles) -> str:
    if not verdict.consensus or not verdict.winner:
        return ""
    named = f"the {titles[verdict.consensus]} model" if verdict.consensus in titles else "no model"
    return (
        f"The criteria of Jost (1998) agree on {named}. That is no verdict, and the one above "
        "overrules it: they can only choose among the listed models, allow one kind of noise at a "
        "time, and state no confidence. They are here for comparison with older work."
    )


def criteria(rows: Iterable[CriterionRow], titles: Titles) -> Table:
    return Table(
        "The criteria of Jost (1998), at an assumed CV of 0.5. A result is significant if the "
        "winner's likelihood exceeds 0.001, and it leads by 5% (X², XL) or by a t-test on the "
        "bootstrap (E(X²), IEPE). It is strong if the likelihood holds at a CV of 0.1 too. Extra "
        "parameters are charged for first, so a simpler model can win with the larger value.",
        [
            "Fit",
            "Criterion",
            "Winner",
            "Its value",
            "Next best",
            "Likelihood",
            "t-test p",
            "Result",
        ],
        [
            [row.fit_type, NAMES[row.criterion], titles[row.winner]]
            + [number(x) for x in (row.value, row.rival_value, row.likelihood, row.p_value)]
            + [row.significance]
            for row in sorted(rows, key=lambda row: row.fit_type)
        ],
    )
