"""A study's scorecard on its page. Both parts are empty for a study that checks no claim."""

import pandas as pd

from predprey.report.page import Section, Table

RULE = (
    "A claim is reproduced if our whole 95% interval lies in the range where it holds, not "
    "reproduced if none of it does, and else inconclusive. What is not simulated has no interval."
)


def scorecard_table(claims: pd.DataFrame, caption: str) -> Table:
    return Table(
        caption,
        ["Claim", "The source says", "Holds if", "Ours (95% interval)", "Verdict"],
        [
            [
                row.claim,
                f"“{row.quote}”\n{row.work}, {row.place}",
                row.holds_if,
                row.ours,
                row.verdict,
            ]
            for row in claims.itertuples()
        ],
    )


def scorecard_section(claims: pd.DataFrame, source: str = "the sources") -> list[Section]:
    table = scorecard_table(claims, f"The claims of {source}. {RULE}")
    return [Section("Scorecard", [table])] if len(claims) else []


def score_sentence(claims: pd.DataFrame, source: str = "the sources") -> list[str]:
    verdicts = claims["verdict"].tolist()
    held, failed = verdicts.count("reproduced"), verdicts.count("not reproduced")
    rest = f" and {failed} not reproduced"
    if unsure := verdicts.count("inconclusive"):
        rest = f", {failed} not reproduced, and {unsure} inconclusive at this size"
    counted = "1 claim" if len(claims) == 1 else f"{len(claims)} claims"
    sentence = f"The scorecard judges {counted} by {source}: {held} reproduced{rest}."
    return [sentence] if verdicts else []
