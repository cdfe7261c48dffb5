"""The options of an analysis, as Python, the flags and the configs all take them."""

from typing import Annotated, Any

from pydantic import Field

from predprey.fitting.errors.names import AUTO
from predprey.fitting.options import (
    Effort,
    ErrorsOrAuto,
    FitOptions,
    GivenPriors,
    Level,
    ProcessErrors,
    effort_key,
    errors_key,
    level_key,
    losses_key,
    priors_key,
    process_errors_key,
)
from predprey.models.keys import Different, Number, Whole, key

Repeats = Annotated[Whole, Field(ge=0, le=100_000)]
_REPEATS = "a whole number from 0 to 100000"
AT_BOUND = 1e-3  # relative; in a flat valley a descent may stop just short of a bound of the user's
QUICK = {"resamples": 0, "simulations": 0, "effort": 1}


def simulations_key() -> Any:
    """Declares the option `simulations`, which series and trials share."""
    meaning = "Simulations from each model, for each test and to calibrate the verdict."
    return key(200, _REPEATS, meaning, flag="N")


def mechanisms_key() -> Any:
    """Declares the option `mechanisms`, which `compare` and `fit` share."""
    return key(
        [AUTO],
        "auto, none, or a list of mechanisms' names or files",
        "What the models may lack, which every result [allows for](../docs/mechanisms.md): `auto` "
        "for all that are shipped, `none`, or names and files. One model with one mechanism is "
        "fitted with that mechanism in it.",
        flag="MECHANISM",
        min_length=1,
    )


class Options(FitOptions):
    """The options of the analysis of a time series, with their defaults."""

    errors: ErrorsOrAuto = errors_key(AUTO)
    process_errors: ProcessErrors = process_errors_key(AUTO)
    effort: Effort = effort_key("high")
    losses: Different[str] = losses_key(
        "observation", "process", "observation_laplace", "process_laplace", "state_space"
    )
    by_run: Different[str] = key(
        [],
        "a list of parameters' names, such as [K, r]",
        "Parameters that [differ between the runs](../docs/experiments.md#treatments). The runs "
        "are fitted together, and share the others.",
        flag="PARAMETER",
    )
    priors: GivenPriors = priors_key()
    level: Level | None = level_key()
    forecast: Number | None = key(
        None,
        "a time after the last count",
        "Carries each model on to this time, with a band.",
        flag="TIME",
    )
    resamples: Repeats = key(50, _REPEATS, "Resamples of the residual bootstrap.", flag="N")
    simulations: Repeats = simulations_key()
