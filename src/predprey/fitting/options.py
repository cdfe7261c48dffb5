"""The options of a fit, as Python, the flags and the configs all take them.

Kinds of study differ in their defaults, which they declare with the functions here.
"""

import math
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from predprey.fitting.errors.names import AUTO, DEFAULT, MODULES
from predprey.models.keys import AUTO_OR_COUNT, Auto, Count, Keys, Number, Pair, Positive, key

EFFORTS = {"low": 0.25, "default": 1.0, "high": 10.0}
LAW_NAMES = f"{', '.join([*MODULES][:-1])} or {[*MODULES][-1]}"


def in_order(ends: list[float]) -> list[float]:
    if not ends[0] <= ends[1] or ends[0] == math.inf or ends[1] == -math.inf:
        raise ValueError("is not in order")
    return ends


def _is_a_range(ends: list[float]) -> list[float]:
    if not -math.inf < ends[0] < ends[1] < math.inf:
        raise ValueError("is no range")
    return ends


Errors = Annotated[str, Field(pattern=f"^({'|'.join(MODULES)})$")]
ErrorsOrAuto = Annotated[str, Field(pattern=f"^({'|'.join([*MODULES, AUTO])})$")]
ProcessErrors = Literal["auto", "shared", "by_species"]
Effort = Annotated[Positive, Field(le=1000)] | Literal["low", "default", "high"]
Horizon = Count | Auto
GivenBounds = dict[str, Annotated[Pair[Number], AfterValidator(in_order)]]
GivenPriors = dict[str, Annotated[Pair[Number], AfterValidator(_is_a_range)]]
Level = Annotated[Number, Field(ge=0.5, le=0.999)]
Optimiser = Literal["default", "published"]


def losses_key(*default: str) -> Any:
    meaning = "Which of the [losses](../docs/method.md#losses) to fit by."
    return key(list(default), "a list of different losses", meaning, flag="LOSS", min_length=1)


def horizon_key(default: int | str) -> Any:
    meaning = (
        "How many samples ahead a loss such as `process` predicts. `auto` takes the smallest lag "
        "at which every species' autocorrelation is under 0.5."
    )
    return key(default, AUTO_OR_COUNT, meaning, flag="ROWS")


def bounds_key(default: dict[str, list[float]], remark: str = "") -> Any:
    meaning = (
        "The lowest and highest value of a parameter, in every fitted model that has it. Other "
        f"bounds come from the model file, or else from each series. {remark}"
    )
    must_be = "a low and a high value, in order, for each parameter, such as {e: [0.001, 1]}"
    return key(default, must_be, meaning.strip(), flag="NAME=LOW:HIGH")


def priors_key() -> Any:
    return key(
        {},
        "a low and a higher value for each parameter, such as r=0.8:1.6 after --priors, or "
        "{r: [0.8, 1.6]} in a config",
        "What you know of a parameter: the range that holds 95% of its "
        "[prior](../docs/parameters.md#priors), in every model that has it.",
        flag="NAME=LOW:HIGH",
    )


def level_key() -> Any:
    return key(
        None,
        "a share from 0.5 to 0.999, such as 0.95",
        "The share of the posterior between a parameter's "
        "limits. Without it, each [interval](../docs/parameters.md#intervals) is at 0.95, and also "
        "holds every value that fits about as well as the best.",
        flag="SHARE",
    )


def errors_key(default: str) -> Any:
    return key(
        default,
        f"auto, {LAW_NAMES}",
        "The [law of the counting errors](../docs/state-space.md#laws-of-error), for the "
        f"`state_space` loss: {LAW_NAMES}. `auto` chooses from the data.",
        flag="LAW",
    )


def process_errors_key(default: str) -> Any:
    return key(
        default,
        "auto, shared or by_species",
        "Whether the `state_space` loss fits one process noise, `shared`, or one for each species, "
        "`by_species`. `auto` chooses from the data.",
        flag="RULE",
    )


def optimiser_key() -> Any:
    meaning = "`default`, or `published` for the search of the paper's Appendix A."
    return key("default", "default or published", meaning)


def effort_key(default: str) -> Any:
    return key(
        default,
        "low, default, high, or a number above 0 and up to 1000",
        "How hard the search tries: `low`, `default`, `high`, or a number (these are 0.25, 1 and "
        "10).",
        flag="EFFORT",
    )


class FitOptions(Keys):
    horizon: Horizon = horizon_key("auto")
    bounds: GivenBounds = bounds_key({})
    aliases: Literal["exclude", "allow"] = key(
        "exclude",
        "exclude or allow",
        "`exclude` passes over fits that cycle between the samples. `allow` takes the lowest loss, "
        "whatever its path.",
        flag="RULE",
    )
    errors: ErrorsOrAuto = errors_key(DEFAULT)
    process_errors: ProcessErrors = process_errors_key(DEFAULT)
    effort: Effort = effort_key("default")

    @property
    def effort_level(self) -> float:
        return EFFORTS[self.effort] if isinstance(self.effort, str) else self.effort
