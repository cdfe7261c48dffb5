"""The page on a user's series: the verdict, the fit, the response and the parameters, and then the
evidence."""

import json
from collections.abc import Mapping

import pandas as pd

from predprey.analysis.outcomes import Doubt
from predprey.analysis.units import UNNAMED_TIME
from predprey.report.data import jost1998, methods, parameter_tables, published, tables, words
from predprey.report.data.experiment_words import left_out_losses
from predprey.report.data.mechanism_words import better_mechanism, needs_mechanism, not_tried, tried
from predprey.report.data.summary import Tables, by_series, summarise
from predprey.report.page import Block, Heading, Page, Picture, Section, Table
from predprey.report.references import as_markdown, references
from predprey.report.study_page import StudyPage
from predprey.studies.data.settings import Settings
from predprey.studies.engine.batches import folder_name

_SHOWN = (
    *("verdicts", "fits", "criteria", "parameters", "estimates", "calibration", "special_cases"),
    *("checks", "mechanisms", "resemblance", "far_out", "run_differences", "holdout"),
    *("experiment", "response", "phase_plane", "profile", "beside_trials", "without_far_out"),
)
_APPENDIX = "Other models, other losses and the criteria of Jost (1998)"
_FOR_UNITS = (
    "The file does not name its units. To have them here and on the axes, run again with, for "
    "example: --units time=days prey=cells/ml predator=/ml"
)
MOST_UNFOLDED = 3  # series


class _OneSeries:
    def __init__(self, own: Tables, study: StudyPage[Settings]) -> None:
        self.own, self.study, self.titles = own, study, study.titles
        self.verdict = words.verdicts_in(own["verdicts"])[0]

    def picture(self, name: str) -> Picture:
        return self.study.picture(name, prefix=f"{folder_name(self.verdict.series)}_")

    def drawn(self, *names: str) -> list[Block]:
        """Those of the figures that have something to show."""
        return [self.picture(name) for name in names if len(self.own[name])]

    def of_featured(self, name: str) -> pd.DataFrame:
        return self.own[name][self.own[name]["model"] == self.verdict.featured]

    def featured_first(self, name: str) -> pd.DataFrame:
        table, featured = self.own[name], self.verdict.featured
        return table.sort_values("model", key=lambda names: names != featured, kind="stable")

    def fit(self) -> list[Block]:
        has_forecast = self.study.config.forecast is not None
        return [self.picture("fits"), *([self.picture("forecast")] if has_forecast else [])]

    def response(self) -> list[Block]:
        pictures, doubt = self.drawn("response", "phase_plane"), ""
        if self.verdict.misfit or self.of_featured("estimates")["quote"].eq("nothing").any():
            doubt = "The model does not describe your data"
        elif needs_mechanism(self.own["mechanisms"]):
            doubt = "The model lacks something that your data show"
        elif self.verdict.doubt is Doubt.NO_INTERACTION:
            doubt = "Your data show no clear interaction"
        elif better := better_mechanism(self.own["mechanisms"]):
            doubt = f"The fit is better with {better}"
        warning = f"{doubt}, so these figures and estimates need not say what the predators do."
        return [warning, *pictures] if doubt and pictures else pictures

    def parameters(self) -> list[Block]:
        if not len(estimates := self.of_featured("estimates")):
            return []
        blocks: list[Block] = [parameter_tables.estimates(estimates, self.titles)]
        if estimates["unit"].eq(f"1/{UNNAMED_TIME}").any():
            blocks.append(_FOR_UNITS)
        if not estimates["quote"].eq("nothing").any():
            is_full = self.study.config.effort_level > 1
            blocks.append(parameter_tables.convergence(self.of_featured("parameters"), is_full))
        if (parameters := self.own["parameters"])["prior_low"].notna().any():
            blocks += [self.picture("priors"), parameter_tables.priors(parameters, self.titles)]
        return blocks

    def contest(self) -> list[Block]:
        own, verdict = self.own, self.verdict
        deciding = own["fits"][own["fits"]["loss"] == verdict.loss]
        blocks: list[Block] = [tables.models(deciding, self.titles), *self.drawn("profile")]
        if len(own["special_cases"]):
            blocks.append(tables.special_cases(own["special_cases"], self.titles))
        if len(own["run_differences"]):
            blocks.append(tables.run_differences(own["run_differences"], self.titles))
        return blocks + (self.calibration(is_deciding=True) if self.is_calibration_apt else [])

    @property
    def is_calibration_apt(self) -> bool:
        """Its simulations assume that a listed model is true."""
        return self.verdict.featured == self.verdict.winner and not self.verdict.misfit

    def calibration(self, is_deciding: bool) -> list[Block]:
        rows = self.own["calibration"]
        if not len(rows := rows[(rows["loss"] == self.verdict.loss) == is_deciding]):
            return []
        return [*[self.picture("calibration")] * is_deciding, tables.calibration(rows, self.titles)]

    def mechanisms(self) -> list[Block]:
        table, parameter = self.own["mechanisms"], self.verdict.interference_parameter
        blocks: list[Block] = []
        if len(rows := tried(table)) > 1:
            if self.verdict.misfit:
                blocks.append("No model fits with any of these, so do not quote their intervals.")
            if parameter:
                blocks.append(self.picture("mechanisms"))
            blocks.append(tables.mechanisms(rows, parameter, self.titles))
        return [*blocks, *not_tried(table)]

    def checks(self) -> list[Block]:
        own, titles = self.own, self.titles
        if own["checks"].empty:
            return []
        blocks: list[Block] = [self.picture("diagnostics")]
        if len(own["holdout"]):
            blocks.append(tables.holdout(self.featured_first("holdout"), titles))
        else:
            blocks.append("Without its last fifth, the series is too short to test a forecast.")
        blocks += [
            tables.resemblance(self.featured_first("resemblance"), titles),
            tables.checks(self.featured_first("checks"), titles),
        ]
        if own["checks"]["particle_objective"].notna().any():
            blocks.append(tables.likelihoods(own["checks"], titles))
        return blocks

    def sections(self) -> list[Section]:
        has_rivals = self.study.config.has_rivals
        parts = {
            "The fit": self.fit(),
            "The response": self.response(),
            "Parameters": self.parameters(),
            "Which model?" if has_rivals else "The model": self.contest(),
            "What may the models lack?": self.mechanisms(),
            "Checks of fit": self.checks(),
        }
        return [Section(title, blocks) for title, blocks in parts.items() if blocks]

    def appendix(self) -> list[Block]:
        own, verdict, titles = self.own, self.verdict, self.titles
        others = own["estimates"][own["estimates"]["model"] != verdict.featured]
        blocks: list[Block] = []
        if len(others) and self.study.config.has_rivals:
            blocks.append(self.picture("other_fits"))
        blocks += [parameter_tables.estimates(x, titles) for _, x in others.groupby("model")]
        if not self.is_calibration_apt and (calibration := self.calibration(is_deciding=True)):
            assumed = (
                "These simulations assume that a listed model is true as it is written, which "
                "your data speak against."
            )
            blocks += [assumed, *calibration]
        if len(fits := own["fits"][own["fits"]["loss"] != verdict.loss]):
            blocks += [tables.other_losses(fits, titles), *self.calibration(is_deciding=False)]
        blocks.append(self.picture("residuals"))
        if len(own["criteria"]):
            blocks.append(jost1998.consensus_sentence(verdict, titles))
            blocks.append(jost1998.criteria(own["criteria"], titles))
        return blocks


def sections_of_each(
    parts: Mapping[str, tuple[str, list[Section]]], overview: Table
) -> list[Section]:
    """From each series' verdict and sections. Among several, those become one section each."""
    if len(parts) == 1:
        return next(iter(parts.values()))[1]
    sections = [Section("Overview", [overview])]
    for label, (verdict, own) in parts.items():
        blocks: list[Block] = [verdict]
        for index, part in enumerate(own):
            blocks += [Heading(part.title, f"{folder_name(label)}-{index}"), *part.blocks]
        sections.append(Section(label, blocks, is_folded=len(parts) > MOST_UNFOLDED))
    return sections


def _evidence(whole: Tables, study: StudyPage[Settings]) -> tuple[list[Section], list[Block]]:
    """The sections of every series, and the appendix of all."""
    every = {label: _OneSeries(own, study) for label, own in by_series(whole).items()}
    parts, appendix = {}, list[Block]()
    for label, one in every.items():
        parts[label] = words.verdict_text(one.own, study.config, study.titles), one.sections()
        if len(every) > 1:
            appendix.append(Heading(label, f"{folder_name(label)}-appendix"))
        appendix += one.appendix()
    return sections_of_each(parts, tables.overview(whole["verdicts"], study.titles)), appendix


def build(study: StudyPage[Settings]) -> Page:
    whole = {name: study.table(name) for name in _SHOWN}
    result = summarise(whole, study.config, study.titles, study.remarks)
    evidence, appendix = _evidence(whole, study)
    paragraph = methods.paragraph(whole, study)
    sections = [
        *published.published_sections(study),
        *published.season_sections(study),
        *evidence,
        Section("Methods", [paragraph, *references(paragraph), study.equations()]),
        study.reading(said=result["summary"]),
        Section(_APPENDIX, [*left_out_losses(whole["fits"]), *appendix], is_folded=True),
    ]
    attachments = {
        "result.json": json.dumps(result, indent=1, ensure_ascii=False),
        "methods.md": as_markdown(paragraph),
    }
    return Page([*published.opening_sentences(study), *result["summary"]], sections, attachments)
