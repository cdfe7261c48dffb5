"""The page on feeding trials: the verdict, the fit and the parameters, and then the evidence."""

import json
from typing import Any

import pandas as pd

from predprey.analysis.trials.verdict import LEAST_GAP
from predprey.report.data import parameter_tables, tables
from predprey.report.data.page import sections_of_each
from predprey.report.data.summary import Tables, by_series
from predprey.report.data.words import interference_in_words
from predprey.report.page import Block, Page, Picture, Section, Table, number
from predprey.report.references import as_markdown, references
from predprey.report.study_page import StudyPage
from predprey.report.style import Titles
from predprey.report.trials import methods
from predprey.report.trials.words import summarise, verdict_text
from predprey.studies.engine.batches import folder_name
from predprey.studies.trials.settings import Settings

_SHOWN = (
    *("verdicts", "fits", "parameters", "estimates", "special_cases"),
    *("run_differences", "calibration", "profile", "far_out", "without_far_out"),
)


def _responses(own: Tables, titles: Titles) -> Table:
    tests = {row.model: row for row in own["special_cases"].itertuples()}

    def standing(name: str) -> list[str]:
        test: Any = tests.get(name)
        if not test or not test.gain:
            return ["", ""]
        against = f", against {titles[test.wider_model]}" if test.wider_model else ""
        chance = "" if pd.isna(test.p_value) else number(test.p_value) + against
        is_close = not test.wider_model and test.p_value <= 0.05
        stands = "not ruled out" + f": it trails by under {LEAST_GAP:g}" * bool(is_close)
        return [chance, "ruled out" if test.rejected else stands]

    return Table(
        "The responses. A weight is one's share of the support among these, and no chance that it "
        "is true. p is the chance of trailing this far if it were true.",
        [
            "Response",
            "Log-likelihood",
            "Unknowns",
            "ΔAICc",
            "Akaike weight",
            "p",
            "Result",
            "Remarks",
        ],
        [
            [
                *(
                    titles[x.model],
                    tables.one_decimal(-x.objective),
                    x.unknowns,
                    tables.one_decimal(x.gap),
                ),
                *(number(round(x.aicc_weight, 3)), *standing(x.model), tables.fit_remark(x)),
            ]
            for x in tables.ranked(own["fits"]).itertuples()
        ],
    )


def _differences(table: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "A value for each treatment against one for all, by the gain in the log-likelihood.",
        ["Response", "Parameter", "p", "From", "Result"],
        [
            [
                titles[x.model],
                x.parameter,
                *tables.p_and_source(x),
                "differs" if x.differs else "no clear difference",
            ]
            for x in table.itertuples()
        ],
    )


def _sections(own: Tables, study: StudyPage[Settings]) -> list[Section]:
    verdict: Any = next(own["verdicts"].itertuples())
    titles, parameters = study.titles, own["parameters"]

    def picture(name: str) -> Picture:
        return study.picture(name, prefix=f"{folder_name(verdict.series)}_")

    estimates: list[Block] = []
    for name in dict.fromkeys(filter(None, [verdict.featured, verdict.interference_model])):
        estimates.append(
            parameter_tables.estimates(own["estimates"][own["estimates"]["model"] == name], titles)
        )
    sampled = parameters[parameters["model"] == verdict.featured]
    if len(sampled):
        estimates.append(parameter_tables.convergence(sampled, study.config.simulations > 0))
    if parameters["prior_low"].notna().any():
        estimates += [picture("priors"), parameter_tables.priors(parameters, titles)]
    contest: list[Block] = [_responses(own, titles)]
    if len(own["profile"]):
        contest.append(picture("profile"))
    if len(own["run_differences"]):
        contest.append(_differences(own["run_differences"], titles))
    sections = [
        Section("The fit", [picture("fits"), picture("response")]),
        Section("Parameters", estimates),
        Section("Which response?", contest),
        Section("Checks of fit", [picture("residuals")]),
    ]
    if len(own["calibration"]):
        sure: list[Block] = [picture("calibration"), tables.calibration(own["calibration"], titles)]
        sections.append(Section("How often is the winner wrong?", sure))
    return sections


def _overview(verdicts: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Each set of trials. The dispersion is the variance over the binomial or Poisson one.",
        ["Set", "Trials", "Best response", "Lead in AICc", "Interference", "Dispersion"],
        [
            [
                *(x.series, x.trials, titles[x.winner], number(x.lead)),
                interference_in_words(x) if x.interference_model else "not measured",
                f"{x.dispersion:.1f}",
            ]
            for x in verdicts.itertuples()
        ],
    )


def build(study: StudyPage[Settings]) -> Page:
    whole = {name: study.table(name) for name in _SHOWN}
    result, every = summarise(whole, study.config, study.titles, study.remarks), by_series(whole)
    parts = {
        label: (verdict_text(own, study.config, study.titles), _sections(own, study))
        for label, own in every.items()
    }
    sections = sections_of_each(parts, _overview(whole["verdicts"], study.titles))
    paragraph = methods.paragraph(whole, study)
    sections += [
        Section("Methods", [paragraph, *references(paragraph), study.equations()]),
        study.reading(said=result["summary"]),
    ]
    text = json.dumps(result, indent=1, ensure_ascii=False)
    return Page(
        result["summary"], sections, {"result.json": text, "methods.md": as_markdown(paragraph)}
    )
