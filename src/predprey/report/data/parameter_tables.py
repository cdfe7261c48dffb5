"""The tables of estimates and of priors, in the report on a user's series."""

import math
from typing import Any

import pandas as pd

from predprey.analysis.options import Options
from predprey.fitting.errors.registry import LAWS
from predprey.inference import ALPHA
from predprey.inference.convergence import LEAST_ESS, MOST_R_HAT
from predprey.report.data.estimate_words import unconverged
from predprey.report.page import Table, number
from predprey.report.style import Titles

_FAILS = "none to quote: the model fails its checks"
_NOISES = {
    "process_noise": "random variation in growth, per root of a unit of time",
    "observation_cv": "relative error of a count",
}


def limits_in_words(low: float, high: float) -> str:
    if math.isnan(low) and math.isnan(high):
        return "not determined by these data"
    if math.isnan(low):
        return f"at most {number(high)}; the lower limit is not determined by these data"
    if math.isnan(high):
        return f"at least {number(low)}; the upper limit is not determined by these data"
    return f"{number(low)} to {number(high)}"


def kind_of_interval(level: float, method: str) -> str:
    return f"{100 * level:.4g}%, {'by test' if method == 'test' else 'posterior'}"


def _caption(table: pd.DataFrame, options: Options) -> str:
    is_plain = options.level or table["prior_low"].notna().any()
    sentences = [
        "The state_space estimates in your file's units. Each assumes that its model is right.",
        "A posterior interval holds the central share of the posterior that stands beside it"
        + ("." if is_plain else ", and is widened to hold the best fit."),
    ]
    if table["method"].eq("test").any():
        sentences.append(
            "An interval by test holds the values that the wider model's test does not rule out."
        )
    if table["quote"].eq("nothing").any():
        sentences.append("Do not quote the values of a model that fails its checks of fit.")
    if table["quote"].isin(["median", "limit"]).any():
        sentences.append(
            "* marks a best fit outside the bulk of the posterior. Quote the median there, or only "
            "the limit if the other one is not determined."
        )
    sentences.append(
        f"The sampler has converged where R-hat is under {MOST_R_HAT} and the effective sample "
        f"size (ESS) is over {LEAST_ESS}."
    )
    if len(unconverged(table)):
        is_full = options.effort_level > 1
        cause = (
            "even in its longest run" if is_full else "in this short run (see --quick and --effort)"
        )
        sentences.append(f"Some chains did not {cause}, so those limits are rough.")
    return " ".join([*sentences, "fits.csv has the other losses' estimates."])


def estimates(table: pd.DataFrame, errors: str, options: Options, titles: Titles) -> Table:
    is_by_species = table["parameter"].str.startswith("observation_cv[").any()

    def meaning(row: Any) -> str:
        name, _, species = row.parameter.removesuffix("]").partition("[")
        if name == "observation_cv" and is_by_species:
            beyond = ", beyond Poisson's" if LAWS[errors].adds_scatter else ""
            return f"{_NOISES[name]} of {species or 'any species'}{beyond}"
        if name == "process_noise" and species:
            return f"{_NOISES[name]}, of {species}"
        return _NOISES.get(name, row.meaning)

    def values(row: Any) -> list[str]:
        if math.isnan(row.low) and math.isnan(row.high):
            return ["", ""]
        return [number(row.estimate) + "*" * (row.quote in ("median", "limit")), number(row.median)]

    return Table(
        _caption(table, options),
        ["Model", "Parameter", "Meaning", "Best fit", "Median", "Interval", "Kind", "R-hat", "ESS"],
        [
            [
                *(titles[row.model], row.parameter, meaning(row), *values(row)),
                *(
                    _FAILS if row.quote == "nothing" else limits_in_words(row.low, row.high),
                    kind_of_interval(row.level, row.method),
                ),
                *(f"{row.r_hat:.2f}", f"{row.ess:,.0f}"),
            ]
            for row in table.itertuples()
        ],
    )


def priors(table: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "Your priors. The intervals, the medians and the tests against a wider model use them. The "
        "best fit, AICc and the ranking do not. The data contradict a prior if the best fit is "
        "clearly better than any within its range.",
        ["Model", "Parameter", "95% of the prior", "Interval", "The data alone", "Conflict"],
        [
            [
                *(titles[row.model], row.parameter, limits_in_words(row.prior_low, row.prior_high)),
                *(limits_in_words(row.low, row.high), number(row.estimate)),
                "the data contradict it" if row.prior_p_value <= ALPHA else "none",
            ]
            for row in table.dropna(subset="prior_low").itertuples()
        ],
    )
