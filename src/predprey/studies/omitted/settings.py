"""The keys of kind `omitted`."""

from typing import Annotated

from pydantic import Field

from predprey.fitting.options import losses_key
from predprey.models.keys import A_COUNT, Count, Different, FileName, NotNegative, Positive, key
from predprey.studies.engine.settings import StudySettings


class Settings(StudySettings):
    """It simulates `hassell_varley2` with [a mechanism](../docs/mechanisms.md) added, and analyses
    each series as `predprey compare --quick` does, with its mechanisms and without."""

    true_mechanisms: Different[FileName] = key(
        ["auto"],
        "auto, none, or a list of mechanisms' names or files",
        "Each is added to the truth in turn. A truth without any is always simulated too.",
        min_length=1,
    )
    mechanisms: Different[FileName] = key(
        ["auto"],
        "auto, none, or a list of mechanisms' names or files",
        "Those that the verdict is tested against.",
        min_length=1,
    )
    strengths: Different[Annotated[Positive, Field(le=10)]] = key(
        [0.5, 1, 1.5],
        "a list of different numbers above 0 and up to 10",
        "Of the true mechanisms, as factors on each one's `typical` values. The sets take them in "
        "turn.",
        min_length=1,
    )
    exponents: Different[Annotated[NotNegative, Field(le=1)]] = key(
        [0, 0.5, 1],
        "a list of different numbers from 0 to 1",
        "The true values of m.",
        min_length=1,
    )
    parameter_sets: Count = key(
        3, A_COUNT, "For each true mechanism and m, with a series from each."
    )
    plain_sets: Count = key(3, A_COUNT, "The same for the truth without a mechanism.")
    samples: Annotated[Count, Field(ge=12, le=500)] = key(
        40, "a whole number from 12 to 500", "Equally spaced samples per series."
    )
    plain_samples: Different[Annotated[Count, Field(ge=12, le=500)]] = key(
        [],
        "a list of different whole numbers from 12 to 500",
        "Further numbers of samples for the truth without a mechanism, to show the price of "
        "caution.",
    )
    cycles: Annotated[Positive, Field(le=20)] = key(
        3,
        "a number above 0 and up to 20",
        "The series' length, in cycles of the truth without its mechanism.",
    )
    process_noise: Annotated[NotNegative, Field(le=1)] = key(
        0.05, "a number from 0 to 1", "Per root of a unit of time. A cycle lasts about 10."
    )
    observation_cv: Annotated[Positive, Field(le=1)] = key(
        0.1, "a number above 0 and up to 1", "Of the lognormal counting errors."
    )
    losses: Different[str] = losses_key("observation", "process")
