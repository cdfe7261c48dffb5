"""What becomes of a verdict when the truth has a mechanism that the models lack."""

import math

import pandas as pd

from predprey.models.mechanism import NONE
from predprey.report.page import Page, Section, Table, interval_of, listed, number
from predprey.report.study_page import StudyPage
from predprey.studies.omitted.settings import Settings
from predprey.studies.omitted.summary import ANY
from predprey.studies.omitted.trials import PLAIN, ROBUST

_HEADS = {
    "wrong_winner": "Wrong best fit",
    "wrong_claim": "Wrong claim",
    "truth_ruled_out": "Truth ruled out",
    "rival_ruled_out": "Rival ruled out",
    "missed": "m missed",
    "no_fit": "“No model fits”",
}
_METHOD = (
    "Each set is drawn as for the prey-dependent model and rebuilt at each m with the same "
    "equilibrium, damping and period. Then the mechanism is added. A culture that falls a "
    "thousandfold is drawn again. Both verdicts are those of predprey compare --quick. A claim is "
    "a winner with no doubt against it, which is all that a full run could call confident. At an m "
    "between the two models, every claim is wrong. A model is “ruled out”, and m is “missed”, only "
    "where the verdict does not say that no model fits."
)


def answer(by_truth: pd.DataFrame, losses: list[str]) -> list[str]:
    rows = {(x.truth, x.method): x for x in by_truth.itertuples()}

    def both(truth: str, name: str) -> list[str]:
        return [interval_of(rows[truth, method], name, "%") for method in (PLAIN, ROBUST)]

    price = (
        "Where the truth has none, the plain verdict rules out the rival in {} of series, and the "
        "verdict with mechanisms in {}."
    )
    sentences = [price.format(*both(NONE, "rival_ruled_out"))]
    if (ANY, PLAIN) not in rows:
        return sentences
    wrong = (f"{interval_of(rows[ANY, x], 'wrong_winner', '%')} under {x}" for x in losses)
    missed = (
        "The plain verdict's interval misses the true m in {}. Allowing for mechanisms brings that "
        "to {}."
    )
    first = (
        "Where the truth has a mechanism that the models lack, the wrong model fits best in "
        f"{listed(wrong)}."
    )
    return [f"{first} {missed.format(*both(ANY, 'missed'))}", *sentences]


def _table(caption: str, table: pd.DataFrame, key: str) -> Table:
    def cell(share: float) -> str:
        return "" if math.isnan(share) else f"{share:.0%}"

    return Table(
        f"{caption} The tables in the folder have the 95% intervals.",
        [key.capitalize(), "Method", "Series", *_HEADS.values(), "Median width"],
        [
            [
                getattr(x, key),
                x.method,
                x.series,
                *(cell(getattr(x, name)) for name in _HEADS),
                number(x.width).replace("n/a", ""),
            ]
            for x in table.itertuples()
        ],
    )


def build(study: StudyPage[Settings]) -> Page:
    by_truth = study.table("by_truth")
    strengths = _table("All mechanisms together.", study.table("by_strength"), "strength")
    price = _table("The truth has no mechanism.", study.table("price"), "samples")
    sections = [
        Section(
            "By mechanism",
            [study.picture("by_truth"), _table("Shares of the series.", by_truth, "truth")],
        ),
        Section("By strength", [strengths]),
        Section("The price of caution", [price]),
        Section("Method", [study.equations(), _METHOD]),
    ]
    return Page(answer(by_truth, study.config.losses), sections)
