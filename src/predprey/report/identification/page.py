"""The answer first, then the evidence and the method."""

import pandas as pd

from predprey.replication.identification.published import WORK
from predprey.report.identification import tables
from predprey.report.page import Block, Page, Section, interval, listed, number
from predprey.report.scorecard import score_sentence, scorecard_section
from predprey.report.simulation_method import at_each_noise_level, simulation_method
from predprey.report.study_page import StudyPage
from predprey.studies.identification.settings import Settings

_ALIASES = {
    "allow": "This study allows such aliases.",
    "exclude": "Nothing slower was found for them. Widen any bounds, or take more samples.",
}


def _answer(
    rates: pd.DataFrame, claims: pd.DataFrame, fit_facts: pd.DataFrame, config: Settings
) -> list[str]:
    overall = rates[rates["true_model"] == rates["true_model"].iloc[-1]].dropna(subset="rate")
    if overall.empty:
        return [
            "No series had both its true model and a rival fitted, so this study gives no rate of "
            "wrong winners. The tables below show which model fits best."
        ]
    noisiest = overall[overall["noise"] == overall["noise"].max()].sort_values(
        "rate", kind="stable"
    )
    best, *rest = noisiest.itertuples()
    paragraphs = [
        f"On series of {config.samples} samples with noise {best.noise:g}, the best-fitting "
        f"model is the wrong one in {number(best.rate, '%')} of cases when fitted by the "
        f"{best.loss} loss (95% interval {number(best.rate_low, '%')} to "
        f"{number(best.rate_high, '%')}, from {best.series:,} series)."
    ]
    if rest:
        others = (f"{interval(x.rate, x.rate_low, x.rate_high, '%')} by {x.loss}" for x in rest)
        paragraphs[0] += f" It is wrong in {listed(others)}."
    if undecided := rates.loc[rates["true_model"] == best.true_model, "undecided"].sum():
        paragraphs.append(f"{undecided:,} comparisons are undecided because a fit failed.")
    if aliased := int(fit_facts["aliased"].sum()):
        paragraphs.append(
            f"Warning: {aliased:,} fits cycle between the samples. {_ALIASES[config.aliases]}"
        )
    paragraphs += score_sentence(claims, WORK)
    if len(claims) and config.departures:
        paragraphs[-1] += (
            f" This study departs from the paper's in {listed(config.departures)}, so its verdicts "
            "say whether the claims carry over, and not whether they were right."
        )
    return paragraphs


def build(study: StudyPage[Settings]) -> Page:
    table, picture, titles = study.table, study.picture, study.titles
    rates, claims = table("misidentification"), table("scorecard")
    identification: list[Block] = [
        picture("fig3_identification"),
        tables.misidentification(rates, titles),
    ]
    identification.append(tables.confusion(table("confusion"), titles))
    estimates: list[Block] = [
        picture("fig4_loss_slices"),
        *tables.collapses(table("loss_dips")),
        picture("fig5_stability"),
        tables.stability(table("stability"), titles),
        picture("fig6_parameters"),
        *tables.precision(table("table1_precision"), titles),
        *tables.swapped_blocks(table("table1_precision")),
    ]
    checks = [
        tables.series_facts(table("series_facts"), titles),
        tables.fit_facts(table("fit_facts"), titles),
    ]
    method = simulation_method(study, at_each_noise_level(study.config.samples))
    sections = [
        Section("The problem", [picture("fig1_cross_fits"), picture("fig2_two_kinds_of_fit")]),
        Section("Naming the model", identification),
        Section("Estimates", estimates),
        *scorecard_section(claims, WORK),
        Section("Method", [*method, *checks]),
    ]
    answer = _answer(rates, claims, table("fit_facts"), study.config)
    return Page(answer, sections)
