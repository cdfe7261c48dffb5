"""What a user should know before quoting one model's estimates, in plain sentences."""

import math
from collections.abc import Iterator, Sequence

from predprey.analysis.result.rows import BY_TEST, EstimateRow, Origin, ParameterRow, Quote
from predprey.analysis.units import NO_UNIT
from predprey.fitting.errors.noises import NOISES
from predprey.fitting.trials.task import SCATTER
from predprey.inference import ALPHA
from predprey.inference.sampling.convergence import LEAST_ESS, MOST_R_HAT, Convergence
from predprey.models.by_run import shared_name
from predprey.report.analysed.phrases import limits_in_words
from predprey.report.page import interval, listed, number

MOST_NAMED, MOST_LISTED = 3, 7  # parameters in one sentence, with their values and without

Parameters = Sequence[ParameterRow]  # of one model


def kind_of_interval(level: float, method: str) -> str:
    return f"{100 * level:.4g}%, {'by test' if method == BY_TEST else method}"


def parameter_in_words(row: ParameterRow) -> str:
    """One line for the terminal."""
    name, limits = f"{row.model}: {row.parameter}", limits_in_words(row.low, row.high)
    if row.quote is Quote.NOTHING:
        return f"{name} = {number(row.estimate)}, not to be quoted"
    if math.isnan(row.low) and math.isnan(row.high):
        return f"{name} = {limits}"
    if row.quote is not Quote.LIMIT:
        limits = f"{number(row.estimate)} ({limits}), median {number(row.median)}"
    unit = "" if row.unit == NO_UNIT else f", in {row.unit}"
    return f"{name} = {limits} [{kind_of_interval(row.level, row.method)}]{unit}"


def _of_the_model(parameters: Parameters) -> list[ParameterRow]:
    """Without the noises and the scatter."""
    return [row for row in parameters if shared_name(row.parameter) not in (*NOISES, SCATTER)]


def _atypical(parameters: Parameters) -> list[ParameterRow]:
    return [row for row in _of_the_model(parameters) if row.quote is Quote.MEDIAN]


def _loose(parameters: Parameters) -> list[str]:
    """The names of those that the data do not fix. One that may be zero or endless is usual, and
    is left to the table."""
    names = [row.parameter for row in _of_the_model(parameters) if row.quote is Quote.LIMIT]
    return names if len(names) > 1 else []


def has_own_advice(parameters: Parameters) -> bool:
    """Whether `cautions` tells the user to quote something other than the estimates."""
    return bool(_atypical(parameters) or _loose(parameters))


def _sampled(parameters: Parameters) -> list[ParameterRow]:
    return [row for row in parameters if not math.isnan(row.r_hat + row.ess + row.ess_tail)]


def unconverged(parameters: Parameters) -> list[ParameterRow]:
    sampled = _sampled(parameters)
    return [row for row in sampled if not Convergence(row.r_hat, row.ess, row.ess_tail).is_reached]


def conflicts(parameters: Parameters) -> Iterator[str]:
    """A warning for each prior that the data contradict."""
    for row in parameters:
        if row.prior_p_value <= ALPHA:
            alone = "" if row.quote is Quote.LIMIT else f": they alone give {number(row.estimate)}"
            yield (
                f"Warning: the data contradict your prior of {row.parameter}, "
                f"{limits_in_words(row.prior_low, row.prior_high)}{alone}. Check its unit, and "
                "the model."
            )


def _some(names: list[str]) -> str:
    if len(names) <= MOST_LISTED:
        return listed(names)
    return f"{', '.join(names[:MOST_NAMED])} and {len(names) - MOST_NAMED} more"


def _fixed_value(row: EstimateRow) -> str:
    name = f"the {row.meaning}" if row.kind is Origin.DERIVED else row.parameter
    value = row.median if row.quote is Quote.MEDIAN else row.estimate
    return f"{name} at {interval(value, row.low, row.high)}"


def _what_is_fixed(parameters: Parameters, estimates: Sequence[EstimateRow]) -> Iterator[str]:
    if not (names := _loose(parameters)):
        return
    yield f"The data do not fix {_some(names)}: quote only the limits that they set."
    fixed = [
        row
        for row in estimates
        if row.quote in (Quote.ESTIMATE, Quote.MEDIAN)
        and (row.kind is Origin.COMBINED or row.is_equilibrium)
    ]
    if fixed:
        yield f"They do fix {listed(map(_fixed_value, fixed[:MOST_LISTED]))}."


def cautions(
    parameters: Parameters, estimates: Sequence[EstimateRow], is_full: bool
) -> Iterator[str]:
    """On distant optima, on what the data do not fix, and on a sampler that did not converge. Only
    a full run is meant to converge."""
    twins = [
        x for x in _of_the_model(parameters) if not math.isnan(x.low + x.high + x.other_optimum)
    ]
    if twins:
        first = listed(f"{row.parameter} = {number(row.estimate)}" for row in twins)
        second = listed(f"{row.parameter} = {number(row.other_optimum)}" for row in twins)
        yield (
            f"Caution: two distant sets of values fit about as well, one with {first}, and one "
            f"with {second}. The intervals cover both. A prior on one of these would settle it."
        )
    elif atypical := _atypical(parameters):
        values = listed(
            f"{row.parameter} is {number(row.estimate)} against a median of {number(row.median)}"
            for row in atypical[:MOST_NAMED]
        )
        yield (
            f"The best fit lies outside the posterior's bulk: {values}. Quote the median with its "
            f"interval for {_some([row.parameter for row in atypical])}."
        )
    yield from _what_is_fixed(parameters, estimates)
    if is_full and (rough := unconverged(parameters)):
        yield (
            f"The sampler reached its longest run without converging (R-hat up to "
            f"{max(row.r_hat for row in rough):.3f}), so the limits are rough. Priors, or fewer "
            "free parameters, would help it."
        )


def convergence_in_words(parameters: Parameters) -> str:
    """The sampler's measures, with the limits that they must meet."""
    sampled = _sampled(parameters)
    r_hat = max((row.r_hat for row in sampled), default=math.nan)
    bulk = min((row.ess for row in sampled), default=math.nan)
    tails = min((row.ess_tail for row in sampled), default=math.nan)
    return (
        f"R-hat is at most {r_hat:.4f}, and the effective sample size at least {bulk:,.0f} in the "
        f"bulk and {tails:,.0f} in the tails, where convergence needs under {MOST_R_HAT} and over "
        f"{LEAST_ESS}"
    )
