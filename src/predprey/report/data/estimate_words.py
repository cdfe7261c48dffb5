"""What a user should know before quoting one model's estimates, in plain sentences."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.fitting.errors.noises import NOISES
from predprey.fitting.trials.task import SCATTER
from predprey.inference import ALPHA
from predprey.inference.sampling.convergence import LEAST_ESS, MOST_R_HAT, Convergence
from predprey.models.by_run import shared_name
from predprey.report.page import interval, listed, number
from predprey.studies.data.estimates import COMBINED, DERIVED

MOST_NAMED, MOST_LISTED = 3, 7  # parameters in one sentence, with their values and without


def _rounded_limit(limit: float, digits: int) -> str:
    """Never to a whole number that it is not, since the rivals lie at those."""
    while round(limit, digits) % 1 == 0 != round(limit, digits + 2) % 1:
        digits += 1
    return f"{round(limit, digits):g}".replace("-", "\N{MINUS SIGN}")


def estimate_in_words(name: str, *values: float) -> str:
    """Such as "m is 0.5 (0.35 to 0.65)"."""
    scale = max((abs(x) for x in values if not math.isnan(x)), default=1)
    digits = 2 - math.floor(math.log10(scale or 1)) - (scale < 1)
    estimate = number(round(values[0], digits))
    low, high = (_rounded_limit(x, digits) for x in values[1:])
    if math.isnan(values[2]) and not abs(values[1]) > 0:  # "at least 0" would say nothing
        return f"{name} is not determined"
    if math.isnan(values[1]) or math.isnan(values[2]):
        # The estimate may then be the edge of the search.
        return f"{name} is at most {high}" if math.isnan(values[1]) else f"{name} is at least {low}"
    return f"{name} is {estimate} ({low} to {high})"


def _of_the_model(own: pd.DataFrame) -> pd.DataFrame:
    """Without the noises and the scatter."""
    return own[~own["parameter"].map(shared_name).isin([*NOISES, SCATTER])]


def atypical(own: pd.DataFrame) -> pd.DataFrame:
    return _of_the_model(own).query("quote == 'median'")


def loose(own: pd.DataFrame) -> list[str]:
    """The model's own parameters that the data do not fix."""
    return _of_the_model(own).query("quote == 'limit'")["parameter"].tolist()


def unconverged(own: pd.DataFrame) -> pd.DataFrame:
    measures = own[[*Convergence._fields]].dropna()
    is_reached = [Convergence(*row).is_reached for row in measures.to_numpy(float)]
    return measures[~np.array(is_reached, dtype=bool)]


def conflicts(own: pd.DataFrame) -> Iterator[str]:
    for row in own[own["prior_p_value"] <= ALPHA].itertuples():
        alone = "" if row.quote == "limit" else f": they alone give {number(row.estimate)}"
        yield (
            f"Warning: the data contradict your prior of {row.parameter}, {number(row.prior_low)} "
            f"to {number(row.prior_high)}{alone}. Check its unit, and the model."
        )


def _some(names: list[str]) -> str:
    if len(names) <= MOST_LISTED:
        return listed(names)
    return f"{', '.join(names[:MOST_NAMED])} and {len(names) - MOST_NAMED} more"


def _what_is_fixed(own: pd.DataFrame, estimates: pd.DataFrame) -> Iterator[str]:
    """One parameter that may be zero or endless is usual, and left to the table."""
    if len(names := loose(own)) < 2:
        return
    yield f"The data do not fix {_some(names)}: quote only the limits that they set."
    fixed = estimates[estimates["quote"].isin(["estimate", "median"])]
    is_equilibrium = fixed["kind"].eq(DERIVED) & fixed["meaning"].str.startswith("equilibrium")
    values = [
        f"{f'the {x.meaning}' if x.kind == DERIVED else x.parameter} at "
        f"{interval(getattr(x, x.quote), x.low, x.high)}"
        for x in fixed[fixed["kind"].eq(COMBINED) | is_equilibrium].head(MOST_LISTED).itertuples()
    ]
    if values:
        yield f"They do fix {listed(values)}."


def cautions(own: pd.DataFrame, estimates: pd.DataFrame, is_full: bool) -> Iterator[str]:
    """From the model's rows of the tables of parameters and of estimates. Only a full run is meant
    to converge."""
    if len(twins := _of_the_model(own).dropna(subset=["low", "high", "other_optimum"])):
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
        yield (
            f"The best fit lies outside the posterior's bulk: {values}. Quote the median with its "
            f"interval for {_some(far['parameter'].tolist())}."
        )
    yield from _what_is_fixed(own, estimates)
    if is_full and len(rough := unconverged(own)):
        yield (
            f"The sampler reached its longest run without converging (R-hat up to "
            f"{rough['r_hat'].max():.3f}), so the limits are rough. Priors, or fewer free "
            "parameters, would help it."
        )


def convergence_in_words(own: pd.DataFrame) -> str:
    """The measures, with the limits that they must meet."""
    return (
        f"R-hat is at most {own['r_hat'].max():.4f}, and the effective sample size at least "
        f"{own['ess'].min():,.0f} in the bulk and {own['ess_tail'].min():,.0f} in the tails, where "
        f"convergence needs under {MOST_R_HAT} and over {LEAST_ESS}"
    )
