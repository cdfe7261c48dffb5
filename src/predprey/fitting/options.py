"""The keys of a fit. Kinds of study differ in their defaults for them."""

from typing import Annotated, Any

from pydantic import Field

from predprey.fitting.errors.names import AUTO, NAMES
from predprey.models.keys import AUTO_OR_COUNT, key

LAW_NAMES = f"{', '.join(NAMES[:-1])} or {NAMES[-1]}"
Errors = Annotated[str, Field(pattern=f"^({'|'.join(NAMES)})$")]
ErrorsOrAuto = Annotated[str, Field(pattern=f"^({'|'.join([*NAMES, AUTO])})$")]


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
    must_be = "pairs by parameter, such as {e: [0.001, 1]}"
    return key(default, must_be, meaning.strip(), flag="NAME=LOW:HIGH")


def aliases_key() -> Any:
    meaning = (
        "`exclude` passes over fits that cycle between the samples. `allow` takes the lowest loss, "
        "whatever its path."
    )
    return key("exclude", "exclude or allow", meaning, flag="RULE")


def effort_key(default: str) -> Any:
    return key(
        default,
        "low, default, high, or a number above 0 and up to 1000",
        "How hard the search tries: `low`, `default`, `high`, or a number (these are 0.25, 1 and "
        "10).",
        flag="EFFORT",
    )
