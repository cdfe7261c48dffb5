"""The page on a user's series: the verdict, the fit, the response and the parameters, and then the
evidence."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Caveat
from predprey.analysis.result.rows import Quote
from predprey.analysis.result.series_rows import CheckRow, HoldoutRow, ResemblanceRow
from predprey.analysis.units import UNNAMED_TIME
from predprey.report.analysed import parameter_tables
from predprey.report.analysed.page import page_of, picture_of
from predprey.report.analysed.summary import summarise
from predprey.report.analysed.tables import calibration
from predprey.report.data import jost1998, methods, published, tables, words
from predprey.report.data.finding_words import exponent_sentence
from predprey.report.data.overview import left_out_losses, left_out_mechanisms
from predprey.report.page import Block, Heading, Page, Picture, Section, Table
from predprey.report.study_page import StudyPage
from predprey.studies.data.settings import Settings
from predprey.studies.engine.batches import folder_name

_APPENDIX = "Other models, other losses and the criteria of Jost (1998)"
_FOR_UNITS = (
    "The file does not name its units. To have them here and on the axes, run again with, for "
    "example: --units time=days prey=cells/ml predator=/ml"
)
_WEIGHTED = "which allow for each mechanism by its weight"
_CAVEATS = {
    Caveat.MISFIT: "The model does not describe your data",
    Caveat.NO_INTERACTION: "Your data show no clear interaction",
}
OfModel = TypeVar("OfModel", CheckRow, HoldoutRow, ResemblanceRow)


class _OneSeries:
    def __init__(self, result: SeriesResult, study: StudyPage[Settings]) -> None:
        self.result, self.verdict = result, result.verdict
        self.study, self.titles = study, study.titles

    def picture(self, name: str) -> Picture:
        return picture_of(self.result, name, self.study)

    def drawn(self, *names: str) -> list[Block]:
        """Those of the figures whose table has something to show."""
        return [self.picture(name) for name in names if self.result.tables[name]]

    def featured_first(self, rows: Iterable[OfModel]) -> list[OfModel]:
        return sorted(rows, key=lambda row: row.model != self.verdict.featured)

    def fit(self) -> list[Block]:
        return [self.picture("fits"), *self.drawn("forecast")]

    @property
    def shows_m(self) -> bool:
        """Whether the verdict gives m, and so has its picture."""
        is_given = self.verdict.is_sound and self.verdict.standing not in words.WITHOUT_FINDING
        return is_given and bool(exponent_sentence(self.result, self.titles))

    def estimates(self, model: str) -> Table:
        rows = [row for row in self.result.estimates if row.model == model]
        if not self.result.tried_mechanisms:
            return parameter_tables.estimates(rows, self.titles)
        if model == self.verdict.featured:
            return parameter_tables.estimates(rows, self.titles, _WEIGHTED)
        advice = (
            "They allow for no mechanism. For this model's estimates with intervals, run: "
            f"predprey fit FILE --model {model}"
        )
        return parameter_tables.estimates(rows, self.titles, why_unquoted=advice)

    def response(self) -> list[Block]:
        pictures = self.drawn("response", "phase_plane")
        if not (pictures and self.verdict.caveat):
            return pictures
        so = "so these figures and estimates need not say what the predators do"
        return [f"{_CAVEATS[self.verdict.caveat]}, {so}.", *pictures]

    def parameters(self) -> list[Block]:
        result = self.result
        if not (estimates := result.featured_estimates):
            return []
        cautions = words.details(result, self.study.config)
        blocks: list[Block] = [*filter(None, [cautions]), self.estimates(self.verdict.featured)]
        if any(row.unit == f"1/{UNNAMED_TIME}" for row in estimates):
            blocks.append(_FOR_UNITS)
        if all(row.quote is not Quote.NOTHING for row in estimates):
            is_full = self.study.config.effort_level > 1
            blocks.append(parameter_tables.convergence(result.featured_parameters, is_full))
        if any(not math.isnan(row.prior_low) for row in result.parameters):
            blocks += [
                self.picture("priors"),
                parameter_tables.priors(result.parameters, self.titles),
            ]
        return blocks

    def contest(self) -> list[Block]:
        result = self.result
        deciding = [fit for fit in result.fits if fit.loss == self.verdict.loss]
        blocks: list[Block] = [tables.models(deciding, self.titles), *self.drawn("profile")]
        if result.special_cases:
            blocks.append(tables.special_cases(result.special_cases, self.titles))
        if result.run_differences:
            blocks.append(tables.run_differences(result.run_differences, self.titles))
        return blocks + (self.calibration() if self.is_calibration_apt else [])

    @property
    def is_calibration_apt(self) -> bool:
        """Its simulations assume that a listed model is true."""
        verdict = self.verdict
        is_wrong = verdict.winner in self.result.rejected or verdict.better_with_mechanism
        return not (is_wrong or verdict.misfit)

    def calibration(self) -> list[Block]:
        """By the loss that decides."""
        rows = [row for row in self.result.calibration if row.loss == self.verdict.loss]
        return [self.picture("calibration"), calibration(rows, self.titles)] if rows else []

    def mechanisms(self) -> list[Block]:
        blocks: list[Block] = []
        if self.result.tried_mechanisms:
            if self.verdict.misfit:
                blocks.append("No model fits with any of these, so do not quote their intervals.")
            if self.verdict.interference:
                blocks.append(self.picture("mechanisms"))
            blocks.append(tables.mechanisms(self.result, self.titles))
        return [*blocks, *left_out_mechanisms([self.result])]

    def checks(self) -> list[Block]:
        result, titles = self.result, self.titles
        if not result.checks:
            return []
        blocks: list[Block] = [self.picture("diagnostics")]
        if result.holdout:
            blocks.append(tables.holdout(self.featured_first(result.holdout), titles))
        else:
            blocks.append("Without its last fifth, the series is too short to test a forecast.")
        blocks += [
            tables.resemblance(self.featured_first(result.resemblance), titles),
            tables.checks(self.featured_first(result.checks), titles),
        ]
        if any(not math.isnan(check.particle_objective) for check in result.checks):
            blocks.append(tables.likelihoods(result.checks, titles))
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
        result, verdict, titles = self.result, self.verdict, self.titles
        others = sorted({row.model for row in result.estimates} - {verdict.featured})
        blocks: list[Block] = []
        if others and self.study.config.has_rivals:
            blocks.append(self.picture("other_fits"))
        for model in others:
            blocks.append(self.estimates(model))
        if not self.is_calibration_apt and (inapt := self.calibration()):
            assumed = (
                "These simulations assume that a listed model is true as it is written, which "
                "your data speak against."
            )
            blocks += [assumed, *inapt]
        if fits := [fit for fit in result.fits if fit.loss != verdict.loss]:
            blocks.append(tables.other_losses(fits, titles))
        if shares := [row for row in result.calibration if row.loss != verdict.loss]:
            blocks.append(calibration(shares, titles))
        blocks.append(self.picture("residuals"))
        if result.criteria:
            blocks.append(jost1998.consensus_sentence(verdict, titles))
            blocks.append(jost1998.criteria(result.criteria, titles))
        return blocks


def build(study: StudyPage[Settings]) -> Page:
    results = study.results(SeriesResult)
    every = [_OneSeries(result, study) for result in results]
    page = page_of(
        study,
        summarise(results, study.config, study.titles, study.remarks),
        [one.sections() for one in every],
        tables.overview(results, study.titles),
        methods.paragraph(results, study),
        {one.result.label: one.picture("interference") for one in every if one.shows_m},
    )
    appendix: list[Block] = [*left_out_losses(results)]
    for one in every:
        if len(every) > 1:
            appendix.append(Heading(one.result.label, f"{folder_name(one.result.label)}-appendix"))
        appendix += one.appendix()
    return replace(
        page,
        answer=[*published.opening_sentences(study), *page.answer],
        sections=[
            *published.published_sections(study),
            *published.season_sections(study),
            *page.sections,
            Section(_APPENDIX, appendix, is_folded=True),
        ],
    )
