"""The criteria of Jost (1998) in a report, and our verdicts beside published ones."""

from typing import Any

import pandas as pd

from predprey.report.data.tables import DYNAMICS
from predprey.report.page import Table, number
from predprey.report.style import Titles

_CRITERIA = {"X2": "X²", "XL": "XL", "EX2": "E(X²)", "IEPE": "IEPE"}
_MARKS = {"significant": " †", "strong": " ‡", "small difference": " •", "low likelihood": ""}


def consensus_sentence(verdict: Any, titles: Titles) -> str:
    if not verdict.consensus or not verdict.winner:
        return ""
    named = f"the {titles[verdict.consensus]} model" if verdict.consensus in titles else "no model"
    return (
        f"The criteria of Jost (1998) agree on {named}. They allow one kind of noise at a time "
        "and state no confidence, so they are for comparison with older work, and no verdict."
    )


def criteria(table: pd.DataFrame, titles: Titles) -> Table:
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
            [row.fit_type, _CRITERIA[row.criterion], titles[row.winner]]
            + [number(x) for x in (row.value, row.rival_value, row.likelihood, row.p_value)]
            + [row.significance]
            for row in table.sort_values("fit_type", kind="stable").itertuples()
        ],
    )


def published_counts(verdicts: pd.DataFrame, titles: Titles) -> Table:
    names = [*titles, "ambiguous"]
    groups = verdicts.groupby([verdicts["series"].str.rpartition(" ")[0], "fit_type"])
    return Table(
        "How many series each verdict got: ours, with the published count in brackets.",
        ["Prey", "Fit", *(titles.get(x, x) for x in names), "Same verdict"],
        [
            [
                *key,
                *(f"{(rows['ours'] == x).sum()} ({(rows['published'] == x).sum()})" for x in names),
                f"{(rows['ours'] == rows['published']).sum()} of {len(rows)}",
            ]
            for key, rows in groups
        ],
    )


def published_criteria(table: pd.DataFrame, titles: Titles) -> Table:
    def mark(winner: str, significance: str, dynamics: str) -> str:
        return f"{winner[:1]}{_MARKS.get(significance, '')} {dynamics}".strip()

    cells = {
        (x.series, x.fit_type, x.criterion): f"{mark(x.winner, x.significance, x.dynamics)}\n"
        f"({mark(x.published_winner, x.published_significance, x.published_dynamics)})"
        for x in table.itertuples()
    }
    columns = sorted({key[1:] for key in cells}, key=lambda x: (x[0], list(_CRITERIA).index(x[1])))
    key = ", ".join(f"{name[0]}: {title}" for name, title in titles.items())
    classes = ", ".join(f"{name}: {words}" for name, words in DYNAMICS.items())
    return Table(
        f"Each criterion's winner, with the published one in brackets ({key}). †: significant, "
        f"‡: strong, •: small difference, no mark: low likelihood. Dynamics: {classes}.",
        ["Series", *(f"{fit} {_CRITERIA[name]}" for fit, name in columns)],
        [
            [x, *(cells.get((x, *column), "") for column in columns)]
            for x in table["series"].unique()
        ],
    )
