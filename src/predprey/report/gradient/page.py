"""The page on the functional response."""

import math
from typing import Any

import pandas as pd

from predprey.inference.gradient.simulated_test import MARGIN
from predprey.report.page import Block, Page, Section, Table, listed, number
from predprey.report.scorecard import score_sentence, scorecard_section
from predprey.report.study_page import StudyPage
from predprey.studies.gradient.settings import Settings

_METHOD = (
    "Slopes come from cubic smoothing splines through the log counts. Each model is matched to "
    "them by weighted least squares, with weights for counting errors that grow as the root of "
    "the count. The predator's growth follows both abundances one delay τ earlier. Every model and "
    "delay is scored at the same times. The splines increase, pass through the origin and have 20 "
    "knots. Their penalty α is chosen with e, τ and m held fixed. Jost & Ellner (2000) describe "
    "the method."
)
_PUBLISHED = (
    " Published values are in brackets. Their WSSR is on another scale, near ours divided by the "
    "number of times, so compare ratios within a series."
)
_TEST = (
    "For the test, each simpler form is fitted, solved with its delays, and given counting errors "
    "and process noise like those of the series. Each such series is smoothed and fitted as the "
    "real one was. p is the share in which a free m gains as much, with a margin for the error of "
    "the fit. The test fits r and K from the series itself, so its m may differ from Table 2's."
)
_VERDICTS = {
    (True, False): "what a predator eats depends on the number of predators, and ratio dependence "
    "is not rejected",
    (True, True): "what a predator eats depends on the number of predators, but not simply through "
    "the ratio of prey to predators",
    (False, True): "no predator dependence is shown, and ratio dependence is rejected",
    (False, False): "the counts rule out neither prey dependence nor ratio dependence",
}
_ROUGHER = " That interval is rougher than the tests, so trust them where they disagree."
MOST_IN_ANSWER = 6  # series

_BY_FILTER = (
    "“predprey compare” asks the same question of the counts themselves, allowing for a lag, for "
    "crowding among predators and for other mechanisms: see docs/mechanisms.md."
)


def _exponent(row: Any) -> str:
    if math.isnan(row.m_low):
        return ""
    return f"{row.m_tested:.2f} ({row.m_low:.2f} to {row.m_high:.2f})"


def _cell(row: Any, name: str) -> str:
    value, spread, theirs = (
        getattr(row, x, math.nan) for x in (name, f"{name}_sd", f"published_{name}")
    )
    if math.isnan(value):
        return ""
    text = number(value) + (f" ± {float(f'{spread:.2g}'):g}" if spread > 0 else "")
    return text + ("" if math.isnan(theirs) else f" ({number(theirs)})")


def _is_at_odds(row: Any) -> bool:
    """Whether the interval of m holds a value that its test rejects."""
    holds_one = row.m_low <= 1 <= row.m_high
    return bool((row.is_significant and row.m_low == 0) or (row.is_ratio_rejected and holds_one))


def _answer(findings: pd.DataFrame, study: StudyPage[Settings]) -> list[str]:
    rows = list(findings.itertuples())
    verdicts = (
        f"In {x.series}, {_VERDICTS[x.is_significant, x.is_ratio_rejected]} (p = "
        f"{number(x.p_simulated)} against prey dependence, and {number(x.p_ratio)} against ratio "
        f"dependence). m is {_exponent(x)}.{_ROUGHER * _is_at_odds(x)}"
        for x in rows
    )
    return [
        f"The response depends on the predator in {findings['is_significant'].sum()} of "
        f"{len(rows)} series, by a test on simulated series at the 5% level. The exponent m "
        "measures that: 0 is prey dependence, and 1 is ratio dependence.",
        *(verdicts if len(rows) <= MOST_IN_ANSWER else ()),
        "The closest parametric fit is "
        + listed(f"{study.titles[x.best_model]} in {x.series}" for x in rows)
        + ". Similar formulas cannot be told apart in this way.",
    ]


def _tests(table: pd.DataFrame, note: str) -> Table:
    return Table(
        f"Each simpler form against g(N/P^m), from {table['resamples'].iloc[0]:,} simulations, "
        f"and m with its 95% interval. Each simulated gain is multiplied by {MARGIN}, and the "
        "interval is widened by its root. That factor comes from no theory: it was tuned on other "
        "simulated series, of which 9% were wrongly rejected without it. "
        "The published test is that of Jost & Ellner (2000). It "
        "rejects a true form far too often, and is here for comparison only."
        + (" Its published values are in brackets." if note else ""),
        ["Series", "Form", "p", "m", "p, published test", "Remark"],
        [
            [
                row.series,
                row.form,
                _cell(row, "p_simulated"),
                _exponent(row),
                _cell(row, "p_value"),
                row.remark,
            ]
            for row in table.itertuples()
        ],
    )


def _treatment_warnings(table: pd.DataFrame) -> list[str]:
    forms = [f"{x.form} in {x.series}" for x in table.itertuples() if x.remark]
    if len(forms) > MOST_IN_ANSWER:
        forms = [f"{len(forms)} of the forms"]
    what = "would not cycle like the counts. The table of tests says what was simulated instead."
    return [f"As fitted, {listed(forms)} {what}"] if forms else []


def _parametric(table: pd.DataFrame, study: StudyPage[Settings], note: str) -> Table:
    def cell(row: Any) -> str:
        delay = f"τ {_cell(row, 'tau')}{', at the limit' * row.tau_at_limit}"
        parts = [_cell(row, "wssr"), delay, f"m {_cell(row, 'm')}" if row.m == row.m else ""]
        return "\n".join([*filter(None, parts), f"without delay {number(row.wssr_without_delay)}"])

    groups = table.groupby(["unknowns", "model"], sort=False)
    return Table(
        f"Table 1. The weighted sum of squared residuals (WSSR) and the delay of each model.{note}",
        ["Model", "Unknowns", *table["series"].unique()],
        [
            [study.titles[model], unknowns, *map(cell, rows.itertuples())]
            for (unknowns, model), rows in sorted(groups, key=lambda group: group[0][0])
        ],
    )


def _splines(table: pd.DataFrame, note: str) -> Table:
    return Table(
        f"Table 2. The splines, with standard deviations from {table['resamples'].iloc[0]:,} "
        f"resamples, which understate the uncertainty. The larger α is used.{note}",
        ["Series", "Form", "α, k-fold", "α, GCV", "WSSR", "e", "τ", "mu", "m"],
        [
            [row.series, row.form, number(row.alpha_k_fold), number(row.alpha_gcv)]
            + [_cell(row, name) for name in ("wssr", "e", "tau", "mu", "m")]
            for row in table.itertuples()
        ],
    )


def _further(table: pd.DataFrame) -> Table:
    numbers = "wssr", "general_wssr", "general_tau", "general_m", "p_value"
    return Table(
        "The published bootstrap in further setups, each against g(N/P^m) with its delay. It finds "
        "a delay far too often in series that have none, so a small p is weak evidence: see "
        "docs/responses.md.",
        ["Series", "Setup", "Simpler form", "Its WSSR", "WSSR of g(N/P^m)", "τ", "m", "p"],
        [
            [row.series, row.setup, row.form, *(_cell(row, name) for name in numbers)]
            for _, own in table.groupby("setup", sort=False)
            for row in own.itertuples()
        ],
    )


def _trajectory(study: StudyPage[Settings]) -> Section:
    fits = study.table("trajectory_fits")
    names = [*fits.columns.drop(["series", "parameters", "misfit"])]
    table = Table(
        "The two trajectories, and their error by eq. 1 of the paper.",
        ["Parameters", "Error", *names],
        [
            [x.parameters, *(_cell(x, name) for name in ["misfit", *names])]
            for x in fits.itertuples()
        ],
    )
    picture = study.picture("trajectory", f"{fits['series'].iloc[0]}_")
    (trial,) = study.table("trajectory_slopes").itertuples()
    accuracy = (
        f"Over {trial.trials} trials on the printed trajectory, the slopes' median r² is "
        f"{trial.prey_slope_r2:.3f} for the prey and {trial.predator_slope_r2:.3f} for the "
        "predator."
    )
    return Section("The paper's trial of the smoother", [picture, accuracy, table])


def _checks(table: pd.DataFrame) -> Table:
    names = {
        "points": "Times scored",
        "r": "r",
        "K": "K",
        "prey_slope_r2": "Slopes' r², prey",
        "predator_slope_r2": "Slopes' r², predator",
        "conversion_slope": "Conversion slope",
        "conversion_r2": "Conversion r², line",
        "bend_r2": "Conversion r², parabola",
    }
    return Table(
        "The prey's growth where it was counted alone, the trial of the slopes, and the check of "
        "linear conversion at the delay of g(N/P^m).",
        ["Series", *names.values()],
        [[row.series, *(_cell(row, name) for name in names)] for row in table.itertuples()],
    )


def _smoothers(table: pd.DataFrame, study: StudyPage[Settings]) -> Table:
    rows, over_prey = [], study.table("smoother_ratios").set_index(["series", "smoothing"])
    for (series, smoothing), own in table.groupby(["series", "smoothing"], sort=False):
        fits = own.set_index("model")
        best = fits.dropna(subset="dependence").sort_values("wssr").drop_duplicates("dependence")
        general = fits.loc["g(N/P^m)"]
        ranking = "\n".join(f"{study.titles[x.Index]}: {number(x.wssr)}" for x in best.itertuples())
        ratios = map(number, over_prey.loc[series, smoothing])
        rows.append([series, smoothing, ranking, *ratios, number(general.tau), number(general.m)])
    return Table(
        "The same fits to slopes from other smoothers: 0 passes through every count, and gcv is "
        "cross-validated. The WSSR moves with the smoother, so compare ranks and ratios.",
        [
            "Series",
            "Smoothing",
            "Best of each family",
            "g(N/P) over g(N)",
            "g(N/P^m) over g(N)",
            "τ",
            "m",
        ],
        rows,
    )


def build(study: StudyPage[Settings]) -> Page:
    parametric, splines, checks = map(study.table, ["parametric", "nonparametric", "checks"])
    is_scored = "published_wssr" in parametric  # only Veilleux's series are
    note = _PUBLISHED if is_scored else ""
    growth: list[Block] = [study.picture("fig2_prey_growth")] if checks["r"].count() else []
    remarks = study.remarks
    sections = [
        Section("Does the response depend on the predator?", [_tests(splines, note)]),
        Section("Counts and slopes", [study.picture("fig1_series"), study.picture("slope_trial")]),
        *([_trajectory(study)] if is_scored else []),
        Section("Assumptions", [*growth, study.picture("fig3_conversion"), _checks(checks)]),
        Section("Parametric responses", [_parametric(parametric, study, note)]),
        Section(
            "Responses of any shape",
            [study.picture("fig4_responses"), _splines(splines, note)],
        ),
        Section("The delay, and further published tests", [_further(study.table("further_tests"))]),
        Section("Other smoothers", [_smoothers(study.table("smoothers"), study)]),
        *(scorecard_section(study.table("scorecard")) if is_scored else []),
        *([study.reading()] if remarks else []),
        Section("Method", [_METHOD, _TEST, _BY_FILTER, study.equations()]),
    ]
    warnings = [*filter(None, checks["remark"]), *(str(x) for x in remarks if x.is_warning)]
    if parametric["tau_at_limit"].any():
        warnings.append(
            "Some delays ended at the longest one tried. Raise longest_delay to see more."
        )
    answer = [
        *_answer(study.table("findings"), study),
        *_treatment_warnings(splines),
        *(score_sentence(study.table("scorecard")) if is_scored else []),
        *warnings,
    ]
    return Page(answer, sections)
