"""The tables of the report on a user's series."""

import json
from typing import Any

import numpy as np
import pandas as pd

from predprey.analysis.structures import CLEARLY_WORSE
from predprey.fitting.losses.registry import find_loss
from predprey.inference import ALPHA
from predprey.inference.predictive import FEATURE_ALPHA
from predprey.models.mechanism import NONE
from predprey.report.data.bound_words import names_in
from predprey.report.data.mechanism_words import FEATURES
from predprey.report.data.standing import standing
from predprey.report.data.words import interference_in_words, verdicts_in
from predprey.report.page import Table, interval, interval_of, number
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


def overview(verdicts: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Each series. The lead is in AICc.",
        ["Series", "Times", "Best fit", "Lead", "Wider model", "Errors", "Standing"],
        [
            [
                *(row.series, row.times, titles.get(row.winner, "none"), number(row.lead)),
                interference_in_words(row) if row.interference_model and not row.misfit else "",
                *(row.errors, standing(row)),
            ]
            for row in verdicts_in(verdicts)
        ],
    )


def p_and_source(row: Any) -> tuple[str, str]:
    return number(
        row.p_value
    ), f"{row.simulations:,} simulations" if row.simulations else "an approximation"


def special_cases(tested: pd.DataFrame, titles: Titles) -> Table:
    def result(row: Any) -> str:
        if row.rejected:
            return "ruled out"
        return "not ruled out" + ": see the mechanisms and the checks of fit" * (
            row.p_value <= ALPHA
        )

    return Table(
        "Each model against a wider one that contains it, by the gain in the state_space "
        "log-likelihood with both models' noises held alike, so it differs from the table of "
        "models. p is the share of series simulated from the simpler model that gain as much, "
        "counting yours as one. At 0.05 or less it is ruled out, unless a mechanism or a "
        "check speaks for it.",
        ["Model", "Wider model", "The same where", "Gain", "p", "From", "Result"],
        [
            [
                *(titles[row.model], titles[row.wider_model], row.where, number(row.gain)),
                *(*p_and_source(row), result(row)),
            ]
            for row in tested.itertuples()
        ],
    )


def likelihoods(table: pd.DataFrame, titles: Titles) -> Table:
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
            for x in table.dropna(subset="particle_objective").itertuples()
        ],
    )


def _with_mechanism(row: Any, titles: Titles) -> str:
    return titles[row.model] + ("" if row.mechanism == NONE else f", with {row.mechanism}")


def resemblance(table: pd.DataFrame, titles: Titles) -> Table:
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
                *(_with_mechanism(row, titles), FEATURES[str(row.feature)].removeprefix("the ")),
                *(number(row.observed), f"{number(row.low)} to {number(row.high)}"),
                *(number(row.p_value), "fails" if row.fails else ""),
            ]
            for row in table.itertuples()
        ],
    )


def mechanisms(table: pd.DataFrame, parameter: str, titles: Titles) -> Table:
    excluded = ", lacks what you measured" if table["is_measured"].eq(True).any() else ", far worse"

    def strength(row: Any) -> str:
        if pd.isna(row.strength):
            return f"{row.parameter} is beyond the search"
        value = f"{row.parameter} = {number(round(row.strength, 12))}"
        return f"{value}, against your range" if row.given_p_value <= ALPHA else value

    def cells(row: Any) -> list[str]:
        is_plain = row.mechanism == NONE
        return [
            "None" if is_plain else f"{row.mechanism}: {row.title}",
            "" if is_plain else strength(row),
            f"{row.aicc - table['aicc'].min():.1f}{'' if row.allowed else excluded}",
            *[interval(*np.round([row.estimate, row.low, row.high], 2))] * bool(parameter),
            f"{titles.get(row.winner, 'none')}, by {row.lead:.1f}",
            ", ".join(titles[name] for name in json.loads(row.standing)) or "none",
        ]

    return Table(
        "The contest with each mechanism added to every model. Its estimate and ΔAICc are those "
        "of the best model with it, which may be the wider one. A rival may stand at another "
        "strength. The plain models always count. A mechanism counts unless both it and they "
        f"trail the best by over {CLEARLY_WORSE:g}.",
        [
            "Mechanism",
            "Its estimate",
            "ΔAICc",
            *[parameter] * bool(parameter),
            "Best of those listed",
            "Not ruled out",
        ],
        [cells(row) for row in table.itertuples()],
    )


def checks(table: pd.DataFrame, titles: Titles) -> Table:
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
            for row in table.itertuples()
        ],
    )


def run_differences(table: pd.DataFrame, titles: Titles) -> Table:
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
            for row in table.itertuples()
        ],
    )


def fit_remark(row: Any) -> str:
    given = names_in(row.on_given_bound)
    automatic = [name for name in names_in(row.on_bound) if name not in given]
    kinds = {"on your bound": given, "at the edge of the search": automatic}
    bounds = [f"{kind}: {', '.join(names)}" for kind, names in kinds.items() if names]
    alias = "cycles between samples: distrust it" if getattr(row, "aliased", False) else ""
    return "; ".join(filter(None, [row.reason, alias, *bounds]))


def ranked(fits: pd.DataFrame) -> pd.DataFrame:
    gaps = fits["aicc"] - fits.groupby("loss")["aicc"].transform("min")
    return fits.assign(gap=gaps).sort_values(["loss", "gap"])


def one_decimal(value: float) -> str:
    return "n/a" if np.isnan(value) else f"{value:.1f}".replace("-", "\N{MINUS SIGN}")


def models(fits: pd.DataFrame, titles: Titles) -> Table:
    """Under the loss that decides."""
    loss = fits["loss"].iloc[0]
    is_likelihood = find_loss(loss).process.is_likelihood
    return Table(
        f"The models by the {loss} loss, without any mechanism. A weight is a model's share of the "
        "support among these, and no chance that it is true.",
        [
            *("Model", "Log-likelihood" if is_likelihood else "Objective", "Unknowns", "ΔAICc"),
            *("Akaike weight", "Long-run dynamics", "Remarks"),
        ],
        [
            [
                titles[x.model],
                one_decimal(-x.objective) if is_likelihood else number(x.objective),
                *(x.unknowns, one_decimal(x.gap), number(round(x.aicc_weight, 3))),
                *(DYNAMICS.get(x.dynamics, ""), fit_remark(x)),
            ]
            for x in ranked(fits).itertuples()
        ],
    )


def other_losses(fits: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "The fits by the losses that do not decide. ΔAICc counts from the best under the same "
        "loss. fits.csv has their estimates.",
        ["Loss", "Model", "Horizon", "Objective", "ΔAICc", "Long-run dynamics", "Remarks"],
        [
            [
                *(row.loss, titles[row.model], row.horizon or "", number(row.objective)),
                *(one_decimal(row.gap), DYNAMICS.get(row.dynamics, ""), fit_remark(row)),
            ]
            for row in ranked(fits).itertuples()
        ],
    )


def holdout(table: pd.DataFrame, titles: Titles) -> Table:
    def errors(rows: pd.DataFrame) -> str:
        pairs = rows[["error", "no_change_error"]].to_numpy()
        return "".join(f"{own:.2f} against {other:.2f}" for own, other in pairs)

    return Table(
        "Each model was fitted anew without the last fifth of the series, and then forecast it. "
        "Its error stands against that of “no change”, which repeats the last count. Errors are "
        "root mean squares of the natural logs, so 0.7 is a factor of 2. Few counts say little.",
        ["Model", "Species", "Counts", "One count ahead", "The whole fifth ahead"],
        [
            [titles[model], species, rows["counts"].max()]
            + [errors(rows[rows["ahead"] == ahead]) for ahead in ("next", "all")]
            for (model, species), rows in table.groupby(["model", "species"], sort=False)
        ],
    )


def calibration(table: pd.DataFrame, titles: Titles) -> Table:
    groups = table.groupby(["loss", "true_model"], sort=False)
    return Table(
        "How often each model is picked when the data come from each, with 95% intervals.",
        [
            "Loss",
            "Simulated from",
            "Simulations",
            "Failed",
            *(f"{titles[x]} picked" for x in table["winner"].unique()),
        ],
        [
            [loss, titles[true], rows["simulations"].iloc[0], rows["undecided"].iloc[0]]
            + [interval_of(row, "share", "%") for row in rows.itertuples()]
            for (loss, true), rows in groups
        ],
    )
