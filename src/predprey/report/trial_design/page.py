"""How often feeding trials name the wrong response, and what they make of m."""

import pandas as pd

from predprey.report.page import Page, Section, Table, interval_of, number
from predprey.report.scorecard import score_sentence, scorecard_section
from predprey.report.study_page import StudyPage
from predprey.studies.trial_design.experiments import IGNORED, SOLVED
from predprey.studies.trial_design.settings import Settings

_METHOD = (
    "In each trial the feeding rate is multiplied by a lognormal factor with a CV of {:g}, the "
    "depletion is solved, and the number eaten is binomial. No form of scatter that the analysis "
    "fits is exactly that. Each experiment is analysed as by predprey trials --quick, and again as "
    "if eaten prey had been replaced. The decline is what each of the most predators eats, over "
    "what each of the fewest does."
)


def _range(values: pd.Series, unit: str = "") -> str:
    low, high = (f"{x:.0%}" if unit else number(round(x, 2)) for x in (values.min(), values.max()))
    return low if low == high else f"{low} to {high}"


def answer(outcomes: pd.DataFrame) -> list[str]:
    solved, ignored = (outcomes[outcomes["depletion"] == x] for x in (SOLVED, IGNORED))
    sentences = [
        "By the design and the truth, another response fits best in "
        f"{_range(solved['wrong_winner'], '%')} of experiments, but the true one is ruled out in "
        f"{_range(solved['truth_ruled_out'], '%')}."
    ]
    if len(known := solved.dropna(subset="true_m")):
        sentences.append(
            f"The median error of m is {_range(known['bias'])}, and its interval holds the truth "
            f"in {known['covered'].mean():.0%} of all experiments."
        )
    if len(false := ignored[ignored["true_m"] == 0]):
        sentences.append(
            "Where predators do not interfere, ignoring depletion gives an m of "
            f"{_range(false['m'])}, and finds interference in {_range(false['interferes'], '%')} "
            "of experiments. Solving it finds some in "
            f"{_range(solved.loc[solved['true_m'] == 0, 'interferes'], '%')}."
        )
    return sentences


def _table(caption: str, rows: pd.DataFrame, shares: dict[str, str]) -> Table:
    return Table(
        f"{caption} Brackets hold the Monte Carlo error.",
        ["Truth", "Design", "Trials", "Decline", "Median m", *shares.values()],
        [
            [x.truth, x.design, x.trials, f"{x.decline:.2f}", interval_of(x, "m")]
            + [interval_of(x, name, "%") for name in shares]
            for x in rows.round({"m": 2, "m_low": 2, "m_high": 2}).itertuples()
        ],
    )


def build(study: StudyPage[Settings]) -> Page:
    outcomes, claims = study.table("outcomes"), study.table("scorecard")
    of_m = {"covered": "The interval holds m", "interferes": "Interference is found"}
    of_form = {"wrong_winner": "Wrong best fit", "truth_ruled_out": "Truth ruled out"}
    solved, ignored = (outcomes[outcomes["depletion"] == x] for x in (SOLVED, IGNORED))
    sections = [
        Section(
            "The designs",
            [study.picture("outcomes"), _table("With depletion solved.", solved, of_form | of_m)],
        ),
        Section(
            "Ignoring depletion", [_table("As if eaten prey had been replaced.", ignored, of_m)]
        ),
        *scorecard_section(claims, "Jensen's dissertation"),
        Section("Method", [_METHOD.format(study.config.rate_cv), study.equations()]),
    ]
    return Page(
        [" ".join(answer(outcomes)), *score_sentence(claims, "Jensen's dissertation")], sections
    )
