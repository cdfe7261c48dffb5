"""A study's scorecard on its page. Both parts are empty for a study that checks no claim."""

import math
from typing import Any

import pandas as pd

from predprey.report.page import Section, Table, interval, number

RULE = (
    "A claim is reproduced if our whole 95% interval lies in the range where it holds, not "
    "reproduced if none of it does, and else inconclusive. What is not simulated has no interval."
)
_HEADERS = ("claim", "the_source_says", "measure", "holds_if", "ours", "verdict")


def _range(row: Any) -> str:
    if math.isinf(row.holds_from):
        return f"under {number(row.holds_to, row.unit)}"
    if math.isinf(row.holds_to):
        return f"above {number(row.holds_from, row.unit)}"
    return f"{number(row.holds_from, row.unit)} to {number(row.holds_to, row.unit)}"


def scorecard_table(claims: pd.DataFrame, caption: str) -> Table:
    if "holds_from" in claims:
        rows = list(claims.itertuples())
        ours = [interval(x.estimate, x.low, x.high, x.unit) for x in rows]
        claims = claims.assign(holds_if=[*map(_range, rows)], ours=ours)
    cited = [f"“{x.quote}”\n{x.work}, {x.place}" for x in claims.itertuples()]
    shown = claims.assign(the_source_says=cited).filter(_HEADERS)
    header = [name.replace("_", " ").capitalize() for name in shown]
    header[header.index("Ours")] = "Ours (95% interval)"
    return Table(caption, header, shown.to_numpy().tolist())


def scorecard_section(claims: pd.DataFrame, source: str = "the sources") -> list[Section]:
    table = scorecard_table(claims, f"The claims of {source}. {RULE}")
    return [Section("Scorecard", [table])] if len(claims) else []


def score_sentence(claims: pd.DataFrame, source: str = "the sources") -> list[str]:
    verdicts = claims["verdict"].tolist()
    held, failed = verdicts.count("reproduced"), verdicts.count("not reproduced")
    rest = f" and {failed} not reproduced"
    if unsure := verdicts.count("inconclusive"):
        rest = f", {failed} not reproduced, and {unsure} inconclusive at this size"
    sentence = (
        f"The scorecard judges {len(claims)} claim{'s' * (len(claims) != 1)} by {source}: {held} "
        f"reproduced{rest}."
    )
    return [sentence] if verdicts else []
