"""The page on the functional response."""

import math
from typing import Any

import pandas as pd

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
_CAUTION = (
    "Do not rely on p alone. The bootstrap takes the slopes' errors as independent and the "
    "abundances as exact, and so often finds a small m significant in simulated prey-dependent "
    "series. The manual's page on responses gives the measured rate."
)


def _cell(row: Any, name: str) -> str:
    value, spread, theirs = (
        getattr(row, x, math.nan) for x in (name, f"{name}_sd", f"published_{name}")
    )
    if math.isnan(value):
        return ""
    text = number(value) + (f" ± {float(f'{spread:.2g}'):g}" if spread > 0 else "")
    return text + ("" if math.isnan(theirs) else f" ({number(theirs)})")


def _answer(findings: pd.DataFrame, study: StudyPage[Settings]) -> list[str]:
    rows = list(findings.itertuples())
    estimates = (f"m = {x.m:.2f} and τ = {number(x.tau)} in {x.series}" for x in rows)
    return [
        f"A response that depends on the predator fits significantly better than any that depends "
        f"on the prey alone in {findings['is_significant'].sum()} of {len(rows)} series "
        f"(p = {listed(number(x.p_value) for x in rows)}). With the shape left free, the "
        f"interference exponent and the predator's delay are {'; '.join(estimates)}.",
        _CAUTION,
        "The closest parametric fit is "
        + listed(f"{study.titles[x.best_model]} in {x.series}" for x in rows)
        + ". Similar formulas cannot be told apart in this way.",
    ]


def _parametric(table: pd.DataFrame, study: StudyPage[Settings], note: str) -> Table:
    def cell(row: Any) -> str:
        delay = f"τ {_cell(row, 'tau')}{', at the limit' * row.tau_at_limit}"
        parts = [_cell(row, "wssr"), delay, f"m {_cell(row, 'm')}" * (row.m == row.m)]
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
        f"resamples. p tests g(N/P^m) against that form. The larger α is used.{note}",
        ["Series", "Form", "α, k-fold", "α, GCV", "WSSR", "e", "τ", "mu", "m", "p"],
        [
            [row.series, row.form, number(row.alpha_k_fold), number(row.alpha_gcv)]
            + [_cell(row, name) for name in ("wssr", "e", "tau", "mu", "m", "p_value")]
            for row in table.itertuples()
        ],
    )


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
        "linear conversion.",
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
    note = _PUBLISHED * ("published_wssr" in parametric)
    growth: list[Block] = [study.picture("fig2_prey_growth")] if checks["r"].count() else []
    remarks = study.remarks
    sections = [
        Section("Counts and slopes", [study.picture("fig1_series"), study.picture("slope_trial")]),
        Section("Assumptions", [*growth, study.picture("fig3_conversion"), _checks(checks)]),
        Section("Parametric responses", [_parametric(parametric, study, note)]),
        Section(
            "Responses of any shape",
            [study.picture("fig4_responses"), _splines(splines, note)],
        ),
        Section("Other smoothers", [_smoothers(study.table("smoothers"), study)]),
        *scorecard_section(study.table("scorecard")),
        *[study.reading()] * bool(remarks),
        Section("Method", [_METHOD, study.equations()]),
    ]
    warnings = [*filter(None, checks["remark"]), *(x for x in remarks if x.startswith("Warning"))]
    if parametric["tau_at_limit"].any():
        warnings.append(
            "Some delays ended at the longest one tried. Raise longest_delay to see more."
        )
    answer = [
        *_answer(study.table("findings"), study),
        *score_sentence(study.table("scorecard")),
        *warnings,
    ]
    return Page(answer, sections)
