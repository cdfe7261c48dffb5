"""Values that lie far out, and whether a verdict hangs on them, in plain sentences."""

import json
from collections.abc import Iterator, Mapping

import pandas as pd

from predprey.report.data.estimate_words import estimate_in_words
from predprey.report.data.mechanism_words import rough
from predprey.report.page import listed, number
from predprey.report.style import Titles

MOST_NAMED = 3  # counts in one sentence
Tables = Mapping[str, pd.DataFrame]


def far_out_counts(far_out: pd.DataFrame) -> list[str]:
    worst = far_out.sort_values("error", key=abs, ascending=False).head(MOST_NAMED)
    counts = [
        f"{x.species} at time "
        f"{x.time:g}{f' in {x.run}' if x.run else ''} "
        f"({number(x.counted)}, where about {rough(x.expected)} was expected)"
        for x in worst.itertuples()
    ]
    return [f"Check the count{'s' * (len(counts) > 1)} of {listed(counts)}."] if counts else []


def without_far_out(own: Tables, titles: Titles, kind: str = "model") -> Iterator[str]:
    """What the analysis finds without the values that lie far out."""
    it = "them" if len(own["far_out"]) > 1 else "it"
    for row in own["without_far_out"].itertuples():
        if not row.changes_verdict:
            yield f"Without {it}, the verdict is much the same."
            continue
        rejected = [titles[name] for name in json.loads(str(row.rejected))]
        findings = []
        if row.winner and titles[row.winner] not in rejected:
            findings.append(f"the {titles[row.winner]} {kind} fits best")
        if rejected:
            verb = "s are" if len(rejected) > 1 else " is"
            findings.append(f"the {listed(rejected)} {kind}{verb} ruled out")
        else:
            findings.append(f"no {kind} is ruled out")
        if pd.notna(row.estimate):
            findings.append(estimate_in_words(row.parameter, row.estimate, row.low, row.high))
        found = f"no {kind} describes the data" if row.misfit else "; ".join(findings)
        yield f"This verdict hangs on {it}. Without {it}, {found}."


def far_out_overview(tables: Tables) -> list[str]:
    """For a file of several series or sets of trials."""
    without = tables["without_far_out"]
    if not (names := without.loc[without["changes_verdict"].eq(True), "series"].tolist()):
        return []
    return [
        f"The verdict on {listed(f'“{name}”' for name in names)} hangs on a value that lies far "
        "out: the report names it."
    ]
