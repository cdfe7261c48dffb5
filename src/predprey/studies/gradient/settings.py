"""The keys of kind `gradient`."""

from typing import Literal

from predprey.models.keys import (
    Auto,
    Different,
    FileName,
    ModelName,
    NotNegative,
    OptionalPair,
    Positive,
    Whole,
    key,
)
from predprey.studies.engine.file_settings import FileSettings

_PUBLISHED_MODELS = [
    *("holling1", "holling2", "holling3", "ivlev", "ratio_dependent", "ratio_dependent3"),
    *("hassell_varley1", "holling_tanner", "hassell_varley2", "deangelis_beddington"),
    *("crowley_martin", "watt", "leslie_beddington"),
]


class Settings(FileSettings):
    url: str = key(
        "",
        "a web address of Veilleux's file",
        "Where to download Veilleux's file, if `data` is not given.",
        pattern="^(https?://.+)?$",
    )
    sha256: str = key(
        "",
        "64 hexadecimal digits",
        "What Veilleux's file must hash to.",
        pattern="^([0-9a-fA-F]{64})?$",
    )
    prey_alone: FileName = key(
        "",
        "the path of a file",
        "A file of the prey grown alone: one series for all runs, or one for each under the run's "
        "name.",
    )
    prey_delay: NotNegative = key(0, "a time of 0 or more", "The delay δ of the prey's crowding.")
    longest_delay: NotNegative | Auto = key(
        "auto",
        "auto or a time of 0 or more",
        "The longest delay τ of the predator that is tried. `auto` is three sampling intervals.",
    )
    count_errors: OptionalPair[Positive] = key(
        [],
        "two numbers above 0, for the prey and the predator",
        "For prey and predator, c in a counting error of c √count. Without them, c is estimated "
        "from fourth differences.",
    )
    smoothing: NotNegative | Literal["gcv"] = key(
        "gcv",
        "gcv or a number of 0 or more",
        "The smoother's penalty, with time in sampling intervals. 0 passes through every count, "
        "and `gcv` cross-validates.",
    )
    other_smoothings: Different[NotNegative] = key(
        [0, 0.03, 0.3],
        "a list of different numbers of 0 or more",
        "Penalties at which the fits are repeated, to show what depends on them.",
    )
    models: Different[ModelName] = key(
        _PUBLISHED_MODELS,
        "a list of different catalogue names or model files",
        "The models matched to the slopes. The default is the 13 of Jost & Ellner (2000).",
        min_length=1,
    )
    resamples: Whole = key(
        1000,
        "a whole number from 19 to 100000",
        "Simulations of each form for the test, and resamples for the published one.",
        ge=19,
        le=100_000,
    )
