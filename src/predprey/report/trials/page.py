"""The page on feeding trials: the verdict, the fit and the parameters, and then the evidence."""

import math
from collections.abc import Sequence

from predprey.analysis.result import TrialResult
from predprey.analysis.trials.judgement import LEAST_GAP
from predprey.inference import ALPHA
from predprey.report.analysed import parameter_tables, tables
from predprey.report.analysed.page import page_of, picture_of
from predprey.report.analysed.phrases import exponent_in_words
from predprey.report.analysed.summary import summarise
from predprey.report.page import Block, Page, Picture, Section, Table, number
from predprey.report.study_page import StudyPage
from predprey.report.style import Titles
from predprey.report.trials import methods
from predprey.studies.trials.settings import Settings


def _responses(result: TrialResult, titles: Titles) -> Table:
    tests = {test.model: test for test in result.special_cases}

    def p_and_outcome(name: str) -> tuple[str, str]:
        if not (test := tests.get(name)) or not test.gain:
            return "", ""
        against = f", against {titles[test.wider_model]}" if test.wider_model else ""
        p_value = "" if math.isnan(test.p_value) else number(test.p_value) + against
        if test.rejected:
            return p_value, "ruled out"
        if not test.wider_model and test.p_value <= ALPHA:
            return p_value, f"not ruled out: it trails by under {LEAST_GAP:g}"
        return p_value, "not ruled out"

    return Table(
        "The responses. A weight is one's share of the support among these, and no chance that it "
        "is true. p is the chance of trailing this far if it were true.",
        [
            *("Response", "Log-likelihood", "Unknowns", "ΔAICc", "Akaike weight"),
            *("p", "Result", "Remarks"),
        ],
        [
            [
                *(titles[fit.model], tables.one_decimal(-fit.objective), fit.unknowns),
                *(tables.one_decimal(gap), number(round(fit.aicc_weight, 3))),
                *(*p_and_outcome(fit.model), tables.fit_remark(fit)),
            ]
            for fit, gap in tables.ranked(result.fits)
        ],
    )


def _differences(result: TrialResult, titles: Titles) -> Table:
    return Table(
        "A value for each treatment against one for all, by the gain in the log-likelihood.",
        ["Response", "Parameter", "p", "From", "Result"],
        [
            [
                *(titles[test.model], test.parameter, *tables.p_and_source(test)),
                "differs" if test.differs else "no clear difference",
            ]
            for test in result.run_differences
        ],
    )


def _sections(result: TrialResult, study: StudyPage[Settings]) -> list[Section]:
    verdict, titles = result.verdict, study.titles

    def picture(name: str) -> Picture:
        return picture_of(result, name, study)

    estimates: list[Block] = [
        parameter_tables.estimates([row for row in result.estimates if row.model == name], titles)
        for name in dict.fromkeys(filter(None, [verdict.featured, verdict.interference_model]))
    ]
    if sampled := result.featured_parameters:
        estimates.append(parameter_tables.convergence(sampled, study.config.simulations > 0))
    if any(not math.isnan(row.prior_low) for row in result.parameters):
        estimates += [picture("priors"), parameter_tables.priors(result.parameters, titles)]
    contest: list[Block] = [_responses(result, titles)]
    if result.profile:
        contest.append(picture("profile"))
    if result.run_differences:
        contest.append(_differences(result, titles))
    sections = [
        Section("The fit", [picture("fits"), picture("response")]),
        Section("Parameters", estimates),
        Section("Which response?", contest),
        Section("Checks of fit", [picture("residuals")]),
    ]
    if result.calibration:
        shares = tables.calibration([*result.calibration], titles)
        sections.append(Section("How often is the winner wrong?", [picture("calibration"), shares]))
    return sections


def _overview(results: Sequence[TrialResult], titles: Titles) -> Table:
    def cells(result: TrialResult) -> list[object]:
        verdict = result.verdict
        return [
            *(result.label, verdict.trials, titles[verdict.winner], number(verdict.lead)),
            exponent_in_words(verdict.interference) if verdict.interference else "not measured",
            f"{verdict.dispersion:.1f}",
        ]

    return Table(
        "Each set of trials. The dispersion is the variance over the binomial or Poisson one.",
        ["Set", "Trials", "Best response", "Lead in AICc", "Interference", "Dispersion"],
        [*map(cells, results)],
    )


def build(study: StudyPage[Settings]) -> Page:
    results = study.results(TrialResult)
    return page_of(
        study,
        summarise(results, study.config, study.titles, study.remarks),
        [_sections(result, study) for result in results],
        _overview(results, study.titles),
        methods.paragraph(results, study),
    )
