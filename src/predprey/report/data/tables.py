"""The tables of the report on a user's series."""

import math
from typing import Any

import pandas as pd

from predprey.fitting.errors.registry import LAWS
from predprey.report.data.bound_words import names_in
from predprey.report.data.words import interference_in_words, standing, verdicts_in
from predprey.report.page import Table, interval_of, number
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
_NOISES = {
    "process_noise": "random variation in growth, per root of a unit of time",
    "observation_cv": "relative error of a count",
}


def overview(verdicts: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Each series. The lead is in AICc.",
        ["Series", "Times", "Best fit", "Lead", "Wider model", "Errors", "Standing"],
        [
            [
                *(row.series, row.times, titles.get(row.winner, "none"), number(row.lead)),
                interference_in_words(row) if row.interference_model else "",
                *(row.errors, standing(row)),
            ]
            for row in verdicts_in(verdicts)
        ],
    )


def special_cases(tested: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Each model against a wider one that contains it, by the ratio of their state_space "
        "likelihoods. At p under 0.05 it is ruled out. In a close case, trust this "
        "test over the wider model's interval.",
        ["Model", "Wider model", "The same where", "p", "Result"],
        [
            [
                *(titles[row.model], titles[row.wider_model], row.where, number(row.p_value)),
                "ruled out" if row.rejected else "not ruled out",
            ]
            for row in tested.itertuples()
        ],
    )


def checks(table: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Checks of each count's prediction from the earlier ones. About 95% should lie in their "
        "band. A p under 0.001 means that the errors follow a pattern in time. The lead, in AICc, "
        "is over species that ignore each other, and should be above 0.",
        ["Model", "Counts within the band", "p for a pattern", "Lead over no interaction"],
        [
            [
                *(titles[row.model], number(row.within_band, "%")),
                *(number(row.pattern_p_value), number(row.interaction_lead)),
            ]
            for row in table.itertuples()
        ],
    )


def run_differences(table: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "A value for each run against one for all, by the ratio of their state_space likelihoods. "
        "Of the shared parameters, only those that may differ are tested, and need p under 0.002. "
        "One real difference can make several parameters seem to differ.",
        ["Model", "Parameter", "Fitted", "p", "Result"],
        [
            [
                *(titles[row.model], row.parameter, "by run" if row.is_by_run else "shared"),
                *(number(row.p_value), "differs" if row.differs else "no clear difference"),
            ]
            for row in table.itertuples()
        ],
    )


def fits(table: pd.DataFrame, ranking: pd.DataFrame, titles: Titles) -> Table:
    def remark(row: Any) -> str:
        given = names_in(row.on_given_bound)
        automatic = [name for name in names_in(row.on_bound) if name not in given]
        kinds = {"on your bound": given, "at the edge of the search": automatic}
        bounds = [f"{kind}: {', '.join(names)}" for kind, names in kinds.items() if names]
        return "; ".join(
            filter(None, [row.reason, "cycles between samples" if row.aliased else "", *bounds])
        )

    ranked = table.assign(gap=ranking["delta_aicc"]).sort_values(["loss", "gap"])
    return Table(
        "Every fit of the listed models. ΔAICc counts from the best under the same loss. Distrust "
        "a fit that cycles between samples, unless your populations can change that fast.",
        ["Loss", "Model", "Horizon", "Objective", "ΔAICc", "Long-run dynamics", "Remarks"],
        [
            [
                *(row.loss, titles[row.model], row.horizon or "", number(row.objective)),
                *(number(row.gap), DYNAMICS.get(row.dynamics, ""), remark(row)),
            ]
            for row in ranked.itertuples()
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


def limits_in_words(low: float, high: float) -> str:
    if math.isnan(low) and math.isnan(high):
        return "not determined by these data"
    if math.isnan(low):
        return f"at most {number(high)}; the lower limit is not determined by these data"
    if math.isnan(high):
        return f"at least {number(low)}; the upper limit is not determined by these data"
    return f"{number(low)} to {number(high)}"


def parameters(table: pd.DataFrame, errors: str, titles: Titles) -> Table:
    is_by_species = table["parameter"].str.startswith("observation_cv[").any()

    def meaning(row: Any) -> str:
        name, _, species = row.parameter.removesuffix("]").partition("[")
        if name == "observation_cv" and is_by_species:
            beyond = ", beyond Poisson's" if LAWS[errors].adds_scatter else ""
            return f"{_NOISES[name]} of {species or 'any species'}{beyond}"
        return _NOISES.get(name, row.meaning)

    return Table(
        "The state_space estimates in your file's units, with intervals from the posterior. Each "
        "assumes that its model is right. fits.csv has the other losses' estimates.",
        ["Model", "Parameter", "Meaning", "Estimate", "95% interval"],
        [
            [
                *(titles[row.model], row.parameter, meaning(row)),
                "" if math.isnan(row.low) and math.isnan(row.high) else number(row.estimate),
                limits_in_words(row.low, row.high),
            ]
            for row in table.itertuples()
        ],
    )
