"""What a user should know before quoting one model's estimates, in plain sentences."""

from collections.abc import Iterator

import pandas as pd

from predprey.fitting.errors.noises import NOISES
from predprey.inference import ALPHA
from predprey.inference.convergence import LEAST_ESS, MOST_R_HAT
from predprey.models.by_run import shared_name
from predprey.report.page import listed, number

MOST_NAMED = 3  # parameters in one sentence


def _quotable(own: pd.DataFrame) -> pd.DataFrame:
    """The model's own parameters, where the data set a limit."""
    is_noise = own["parameter"].map(shared_name).isin(NOISES)
    return own[~is_noise & own[["low", "high"]].notna().any(axis=1)]


def atypical(own: pd.DataFrame) -> pd.DataFrame:
    return _quotable(own).query("quote in ['median', 'limit']")


def unconverged(own: pd.DataFrame) -> pd.DataFrame:
    return own[(own["r_hat"] >= MOST_R_HAT) | (own["ess"] <= LEAST_ESS)]


def cautions(own: pd.DataFrame, is_full: bool) -> Iterator[str]:
    """From the model's rows of the table of parameters. Only a full run is meant to converge."""
    for row in own[own["prior_p_value"] <= ALPHA].itertuples():
        yield (
            f"Warning: the data contradict your prior of {row.parameter}, {number(row.prior_low)} "
            f"to {number(row.prior_high)}: they alone give {number(row.estimate)}. Check its unit, "
            "and the model."
        )
    if len(twins := _quotable(own).dropna(subset="other_optimum")):
        first, second = (
            listed(f"{name} = {number(x)}" for name, x in twins[["parameter", column]].to_numpy())
            for column in ("estimate", "other_optimum")
        )
        yield (
            f"Caution: two distant sets of values fit about as well, one with {first}, and one "
            f"with {second}. The intervals cover both. A prior on one of these would settle it."
        )
    elif len(far := atypical(own)):
        values = listed(
            f"{x.parameter} is {number(x.estimate)} against a median of {number(x.median)}"
            for x in far.head(MOST_NAMED).itertuples()
        )
        advice = {
            "median": "the median with its interval",
            "limit": "the one limit that the data set",
        }
        cures = (
            f"{advice[str(x)]} for {listed(rows['parameter'])}" for x, rows in far.groupby("quote")
        )
        yield (
            f"The best fit lies outside the posterior's bulk: {values}. "
            f"Quote {', and '.join(cures)}."
        )
    if is_full and len(rough := unconverged(own)):
        yield (
            f"The sampler reached its longest run without converging (R-hat up to "
            f"{rough['r_hat'].max():.2f}), so the limits are rough. Priors, or fewer free "
            "parameters, would help it."
        )
