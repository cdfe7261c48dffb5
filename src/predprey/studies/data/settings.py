"""The keys of kind `data`, which are the flags of `predprey compare` too."""

from typing import Annotated, Literal

from pydantic import Field

from predprey.studies.file_settings import FileSettings
from predprey.studies.fit_keys import (
    LAW_NAMES,
    ErrorsOrAuto,
    aliases_key,
    bounds_key,
    effort_key,
    horizon_key,
    losses_key,
)
from predprey.studies.keys import (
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
    models: Different[ModelName] = key(
        ["holling2", "ratio_dependent"],
        "a list of two or more different catalogue names or model files",
        "The models compared: catalogue names or files.",
        flag="MODEL",
        min_length=2,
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
