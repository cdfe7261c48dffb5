"""The keys of kind `data`, which are the flags of `predprey compare` too."""

from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, field_validator

from predprey.fitting.options import (
    LAW_NAMES,
    ErrorsOrAuto,
    aliases_key,
    bounds_key,
    effort_key,
    horizon_key,
    losses_key,
)
from predprey.models.keys import (
    Auto,
    Count,
    Different,
    Effort,
    FileName,
    ListOf,
    ModelName,
    Number,
    OptionalPair,
    Pair,
    Whole,
    key,
)
from predprey.studies.engine.file_settings import FileSettings

Day = Annotated[str, Field(pattern=r"^(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$")]
Repeats = Annotated[Whole, Field(ge=0, le=100_000)]
_REPEATS = "a whole number from 0 to 100000"


class Settings(FileSettings):
    """It runs the analysis of [`predprey compare`](../docs/your-data.md)."""

    species: ListOf[str] = key(
        [],
        "a list of columns' names or numbers",
        "The species' columns in the models' order, for other than two.",
        flag="COLUMN",
    )
    season: OptionalPair[Day] = key(
        [],
        'two days of the year, such as ["03-01", "10-31"]',
        'Two days, such as `["03-01", "10-31"]`. Each year\'s rows between them become a series.',
    )
    joint: bool = key(
        False, "true or false", "Fits all runs together, with shared parameters.", flag=""
    )
    by_run: Different[str] = key(
        [],
        "a list of parameters' names, such as [K, r]",
        "Parameters that [differ between the runs](../docs/experiments.md#treatments). The runs "
        "are fitted together, and share the others.",
        flag="PARAMETER",
    )
    removal: str = key(
        "",
        "a column's name or number",
        "The column with the share of every species that is taken out just after each count.",
        flag="COLUMN",
    )
    inputs: dict[str, str] = key(
        {},
        "a column for each input, such as {temp: T5}",
        "The column of each [measured driver](../docs/experiments.md#measured-drivers), by its "
        "name under the model file's `inputs`.",
        flag="NAME=COLUMN",
    )
    leading_zeros: Literal["auto", "absent", "counted"] = key(
        "auto",
        "auto, absent or counted",
        "Whether zeros before a species' first count mean that it was `absent`, or are zeros like "
        "any other (`counted`). `auto` [judges by the counts](../docs/experiments.md#controls-and-"
        "late-arrivals).",
        flag="RULE",
    )
    forecast: Number | None = key(
        None,
        "a time after the last count",
        "Carries each model on to this time, with a band.",
        flag="TIME",
    )
    models: Different[ModelName] = key(
        ["holling2", "ratio_dependent"],
        "a list of different catalogue names or model files",
        "The models compared: catalogue names or files. One alone is fitted, with no contest.",
        flag="MODEL",
        min_length=1,
    )
    losses: Different[str] = losses_key(
        "observation", "process", "observation_laplace", "process_laplace", "state_space"
    )
    horizon: Count | Auto = horizon_key("auto")
    bounds: dict[str, Pair[Number]] = bounds_key({})
    aliases: Literal["exclude", "allow"] = aliases_key()
    errors: ErrorsOrAuto = key(
        "auto",
        f"auto, {LAW_NAMES}",
        "The [law of the counting errors](../docs/state-space.md#laws-of-error), for the "
        f"`state_space` loss: {LAW_NAMES}. `auto` chooses from the data.",
        flag="LAW",
    )
    effort: Effort = effort_key("high")
    resamples: Repeats = key(50, _REPEATS, "Resamples of the residual bootstrap.", flag="N")
    simulations: Repeats = key(
        200, _REPEATS, "Simulations from each model, to calibrate the verdict.", flag="N"
    )
    published: FileName = key(
        "",
        "the path of a CSV file",
        "Verdicts to set beside ours, in the form of `data/lake_geneva_verdicts.csv`.",
    )

    @field_validator("resamples", "simulations")
    @classmethod
    def _only_for_a_contest(cls, count: int, info: ValidationInfo) -> int:
        return count if len(info.data.get("models", ())) > 1 else 0
