"""The page on a user's series: the verdict first, then the evidence."""

import json
from typing import Any

import pandas as pd

from predprey.analysis.outcomes import Doubt
from predprey.report.data import jost1998, parameter_tables, published, tables, words
from predprey.report.data.experiment_words import left_out_losses
from predprey.report.data.mechanism_words import not_tried, tried
from predprey.report.data.summary import (
    Tables,
    by_series,
    errors_sentence,
    process_errors_sentence,
    summarise,
)
from predprey.report.page import Block, Page, Picture, Section
from predprey.report.study_page import StudyPage
from predprey.report.style import Titles
from predprey.studies.data.settings import Settings
from predprey.studies.engine.batches import folder_name

_SHOWN = (
    "verdicts",
    "fits",
    "ranking",
    "criteria",
    "parameters",
    "calibration",
    "special_cases",
    "checks",
    "mechanisms",
    "resemblance",
    "far_out",
    "run_differences",
)
_METHOD = (
    "The best fit has the smallest AICc under the {} loss. It is claimed with 95% confidence if it "
    "leads by at least 2, if no rival's simulated data give it that lead more than 5% of the time, "
    "and if at most 5% of the simulated verdicts for it that are as clear are wrong. That takes "
    "the models as equally likely beforehand. Where a wider model contains the rivals, it "
    "must also leave the winner standing, and put the truth nearer to it than to a rival. All of "
    "that must hold with each mechanism that the data allow."
)
_SLOPES = (
    "For long, finely sampled series, a study of kind gradient asks the same question from the "
    "counts' slopes, with a delay and a response of any shape. The two can differ, since each "
    "allows for things that the other does not: see docs/mechanisms.md."
)


def _mechanisms(
    verdict: Any, table: pd.DataFrame, pictures: list[Picture], titles: Titles
) -> Section:
    blocks: list[Block] = []
    if len(rows := tried(table)) > 1:
        if verdict.misfit:
            blocks.append("No model fits with any of these, so do not quote the intervals here.")
        blocks += [*pictures, tables.mechanisms(rows, verdict.interference_parameter, titles)]
    return Section("What may the models lack?", [*blocks, *not_tried(table), _SLOPES])


def _evidence(own: Tables, study: StudyPage[Settings]) -> list[Section]:
    verdict, titles = words.verdicts_in(own["verdicts"])[0], study.titles
    label, errors = verdict.series, errors_sentence(verdict.errors, study.config)
    errors += f" {process_errors_sentence(verdict.process_errors, study.config)}"

    def picture(name: str) -> Picture:
        return study.picture(name, prefix=f"{folder_name(label)}_")

    sections = [
        Section(
            "The data and the fits",
            [picture("fits"), errors, tables.fits(own["fits"], own["ranking"], titles)],
        ),
        Section(
            "Checks of fit",
            [
                picture("residuals"),
                tables.resemblance(own["resemblance"], titles),
                tables.checks(own["checks"], titles),
            ],
        ),
    ]
    if len(own["mechanisms"]) > 1:
        shown = [picture("mechanisms")] if verdict.interference_model else []
        sections.insert(1, _mechanisms(verdict, own["mechanisms"], shown, titles))
    if own["checks"]["particle_objective"].notna().any():
        sections.append(
            Section("Are the likelihoods accurate?", [tables.likelihoods(own["checks"], titles)])
        )
    if study.config.forecast is not None:
        sections.insert(1, Section("Forecast", [picture("forecast")]))
    if len(own["run_differences"]):
        differences = tables.run_differences(own["run_differences"], titles)
        sections.append(Section("Do the runs differ?", [differences]))
    if len(own["special_cases"]):
        sections.append(
            Section(
                "Is a wider model needed?", [tables.special_cases(own["special_cases"], titles)]
            )
        )
    if len(own["calibration"]):
        blocks: list[Block] = [
            picture("calibration"),
            tables.calibration(own["calibration"], titles),
        ]
        if verdict.misfit or verdict.doubt is Doubt.REJECTED:
            blocks.insert(
                0, "These simulations assume that a listed model is true, which your data deny."
            )
        sections.append(Section("How sure?", blocks))
    older = []
    if len(own["criteria"]):
        blocks = [
            jost1998.consensus_sentence(verdict, titles),
            jost1998.criteria(own["criteria"], titles),
        ]
        older.append(Section("Older criteria", blocks))
    estimates: list[Block] = [
        parameter_tables.estimates(own["parameters"], verdict.errors, study.config, titles)
    ]
    if own["parameters"]["prior_low"].notna().any():
        estimates += [picture("priors"), parameter_tables.priors(own["parameters"], titles)]
    return [*sections, Section("Parameters", estimates), *older]


def build(study: StudyPage[Settings]) -> Page:
    whole = {name: study.table(name) for name in _SHOWN}
    verdicts, series = whole["verdicts"], by_series(whole)
    sections = [*published.published_sections(study), *published.season_sections(study)]
    if len(series) == 1:
        sections += _evidence(whole, study)
    else:
        sections += [Section("Overview", [tables.overview(verdicts, study.titles)])]
        for label, own in series.items():
            evidence = [x for section in _evidence(own, study) for x in section.blocks]
            sections.append(
                Section(label, [words.verdict_text(own, study.config, study.titles), *evidence])
            )
    method = [_METHOD.format(verdicts["loss"].iloc[0])] if len(study.config.models) > 1 else []
    sections += [
        study.reading(*left_out_losses(whole["fits"])),
        Section("Method", [*method, study.equations()]),
    ]
    result = summarise(whole, study.config, study.titles, study.remarks)
    text = json.dumps(result, indent=1, ensure_ascii=False)
    answer = [*published.opening_sentences(study), *result["summary"]]
    return Page(answer, sections, {"result.json": text})
