"""The tables of the report on a user's series."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.rows import RunDifferenceRow, SpecialCaseRow
from predprey.analysis.result.series_rows import (
    CheckRow,
    HoldoutRow,
    MechanismRow,
    ResemblanceRow,
    SeriesFitRow,
)
from predprey.fitting.losses.registry import find_loss
from predprey.inference import ALPHA
from predprey.inference.predictive import FEATURE_ALPHA
from predprey.models.mechanism import NONE
from predprey.report.analysed.phrases import exponent_in_words, limits_in_words
from predprey.report.analysed.tables import fit_remark, one_decimal, p_and_source, ranked
from predprey.report.data.check_words import FEATURES
from predprey.report.page import Table, number
from predprey.report.style import Titles

DYNAMICS = {
    "ss": "strongly stable",
    "st": "stable",
    "l": "limit cycle",
    "n": "neutral cycles",
    "pe": "predator dies out",
    "e": "both die out",
    "t": "transient",
}


def overview(results: Sequence[SeriesResult], titles: Titles) -> Table:
    def cells(result: SeriesResult) -> list[object]:
        verdict = result.verdict
        interference = None if verdict.misfit else verdict.interference
        return [
            *(result.label, verdict.times, titles.get(verdict.winner, "none")),
            *(number(verdict.lead), exponent_in_words(interference) if interference else ""),
            *(verdict.errors, verdict.standing),
        ]

    return Table(
        "Each series. The lead is in AICc.",
        ["Series", "Times", "Best fit", "Lead", "Wider model", "Errors", "Standing"],
        [*map(cells, results)],
    )


def special_cases(rows: Iterable[SpecialCaseRow], titles: Titles) -> Table:
    def result(row: SpecialCaseRow) -> str:
        if row.rejected:
            return "ruled out"
        if row.p_value <= ALPHA:
            return "not ruled out: see the checks of fit"
        return "not ruled out"

    return Table(
        "Each model against a wider one that contains it, by the gain in the state_space "
        "log-likelihood with both models' noises held alike, so it differs from the table of "
        "models. p is the share of series simulated from the simpler model that gain as much, "
        "counting yours as one, and is averaged over any mechanisms. At 0.05 or less the model is "
        "ruled out, unless a check speaks for it.",
        ["Model", "Wider model", "The same where", "Gain", "p", "From", "Result"],
        [
            [
                *(titles[row.model], titles[row.wider_model], row.where, number(row.gain)),
                *(*p_and_source(row), result(row)),
            ]
            for row in rows
        ],
    )


def likelihoods(rows: Iterable[CheckRow], titles: Titles) -> Table:
    return Table(
        "Each fit's negative log-likelihood, beside that of a particle filter at the same "
        "estimates. The fit's own is an approximation, which can fail among small counts. The "
        "particle filter's is exact but for its standard error.",
        ["Model", "As fitted", "Particle filter", "Standard error"],
        [
            [
                titles[x.model],
                f"{x.objective:.1f}",
                f"{x.particle_objective:.1f}",
                number(x.particle_error),
            ]
            for x in rows
            if not math.isnan(x.particle_objective)
        ],
    )


def _with_mechanism(row: CheckRow | ResemblanceRow, titles: Titles) -> str:
    return titles[row.model] + ("" if row.mechanism == NONE else f", with {row.mechanism}")


def resemblance(rows: Iterable[ResemblanceRow], titles: Titles) -> Table:
    return Table(
        "Your counts beside series simulated from the fit. The period is that of the sine that the "
        "log counts follow best, and the regularity is the share of their variance that it "
        "explains. The phase lag is a share of that period, and a swing is the standard deviation "
        "of the logs. The pattern is Ljung and Box's statistic of the prediction errors, and the "
        "largest "
        f"error is in standard deviations. A feature fails at a p of {FEATURE_ALPHA}, except the "
        "largest error, which only marks a count to check.",
        ["Model", "Feature", "Your counts", "95% of the simulations", "p", "Result"],
        [
            [
                *(_with_mechanism(row, titles), FEATURES[row.feature].removeprefix("the ")),
                *(number(row.observed), f"{number(row.low)} to {number(row.high)}"),
                *(number(row.p_value), "fails" if row.fails else "passes"),
            ]
            for row in rows
        ],
    )


def mechanisms(result: SeriesResult, titles: Titles) -> Table:
    rows = sorted((row for row in result.mechanisms if row.was_tried), key=lambda x: -x.weight)
    interference, least_aicc = result.verdict.interference, min(row.aicc for row in rows)

    def strength(row: MechanismRow) -> str:
        value = limits_in_words(row.strength_low, row.strength_high)
        if not math.isnan(row.strength + row.strength_low + row.strength_high):
            value = f"{number(round(row.strength, 12))} ({value})"
        return f"{value}, against your range" if row.given_p_value <= ALPHA else value

    def cells(row: MechanismRow) -> list[str]:
        is_plain = row.mechanism == NONE
        return [
            "None" if is_plain else f"{row.mechanism}: {row.title}",
            f"{row.weight:.0%}" if row.allowed else "under 1%" if row.weight else "none",
            f"{row.aicc - least_aicc:.1f}",
            "" if is_plain else f"{row.parameter}: {strength(row)}",
            row.unit,
            *([limits_in_words(*np.round([row.low, row.high], 2))] if interference else []),
            *([", ".join(titles[x] for x in row.standing_models) or "none"] if has_rivals else []),
        ]

    has_rivals = bool(result.verdict.runner_up)
    return Table(
        "Each mechanism, added to the model. Its weight is its share in every estimate, band and "
        "forecast. It falls slowly with ΔAICc, since a mechanism can fit well by mimicking "
        "another, and is no chance that the mechanism is there. A strength has its 95% interval. "
        "The last columns hold only if that one mechanism is the right one, so do not quote them.",
        [
            *("Mechanism", "Weight", "ΔAICc", "Its strength", "Unit"),
            *([f"{interference.parameter} with it"] if interference else []),
            *(["Not ruled out with it"] if has_rivals else []),
        ],
        [cells(row) for row in rows],
    )


def checks(rows: Iterable[CheckRow], titles: Titles) -> Table:
    return Table(
        "Checks of each count's prediction from the earlier ones. About 95% should lie in their "
        "band. The lead, in AICc, is over species that ignore each other, and should be 2 or more.",
        ["Model", "Counts within the band", "Lead over no interaction"],
        [
            [
                _with_mechanism(row, titles),
                number(row.within_band, "%"),
                number(row.interaction_lead),
            ]
            for row in rows
        ],
    )


def run_differences(rows: Iterable[RunDifferenceRow], titles: Titles) -> Table:
    return Table(
        "A value for each run against one for all, by the gain in the state_space log-likelihood. "
        "Of the shared parameters, only those that may differ are tested, and need a p of 0.002. "
        "One real difference can make several parameters seem to differ.",
        ["Model", "Parameter", "Fitted", "p", "From", "Result"],
        [
            [
                *(titles[row.model], row.parameter, "by run" if row.is_by_run else "shared"),
                *(*p_and_source(row), "differs" if row.differs else "no clear difference"),
            ]
            for row in rows
        ],
    )


def models(fits: Sequence[SeriesFitRow], titles: Titles) -> Table:
    """Under the loss that decides."""
    loss = fits[0].loss
    is_likelihood = find_loss(loss).process.is_likelihood
    return Table(
        f"The models by the {loss} loss, as they are written. A weight is a model's share of the "
        "support among these, and no chance that it is true.",
        [
            *("Model", "Log-likelihood" if is_likelihood else "Objective", "Unknowns", "ΔAICc"),
            *("Akaike weight", "Long-run dynamics", "Remarks"),
        ],
        [
            [
                titles[x.model],
                one_decimal(-x.objective) if is_likelihood else number(x.objective),
                *(x.unknowns, one_decimal(gap), number(round(x.aicc_weight, 3))),
                *(DYNAMICS.get(x.dynamics, ""), fit_remark(x)),
            ]
            for x, gap in ranked(fits)
        ],
    )


def other_losses(fits: Iterable[SeriesFitRow], titles: Titles) -> Table:
    return Table(
        "The fits by the losses that do not decide. ΔAICc counts from the best under the same "
        "loss. fits.csv has their estimates.",
        ["Loss", "Model", "Horizon", "Objective", "ΔAICc", "Long-run dynamics", "Remarks"],
        [
            [
                *(row.loss, titles[row.model], row.horizon or "", number(row.objective)),
                *(one_decimal(gap), DYNAMICS.get(row.dynamics, ""), fit_remark(row)),
            ]
            for row, gap in ranked(fits)
        ],
    )


def holdout(rows: Sequence[HoldoutRow], titles: Titles) -> Table:
    def cells(model: str, species: str) -> list[object]:
        by_reach = {x.ahead: x for x in rows if (x.model, x.species) == (model, species)}
        errors = {x: f"{y.error:.2f} against {y.no_change_error:.2f}" for x, y in by_reach.items()}
        counts = max(row.counts for row in by_reach.values())
        return [titles[model], species, counts, errors.get("next", ""), errors.get("all", "")]

    return Table(
        "Each model was fitted anew without the last fifth of the series, and then forecast it. "
        "Its error stands against that of “no change”, which repeats the last count. Errors are "
        "root mean squares of the natural logs, so 0.7 is a factor of 2. Few counts say little.",
        ["Model", "Species", "Counts", "One count ahead", "The whole fifth ahead"],
        [cells(*pair) for pair in dict.fromkeys((row.model, row.species) for row in rows)],
    )
