"""The keys of kind `losses`."""

from typing import Literal

from predprey.models.keys import Different, key
from predprey.studies.simulated.settings import NoiseLevelSettings


class Settings(NoiseLevelSettings):
    noise_kinds: Different[Literal["both", "process", "observation"]] = key(
        ["both", "process", "observation"],
        "a list of any of both, process and observation",
        "`both`, `process` or `observation`: which noises each of the `noise_levels` sets. The "
        "other is zero.",
        min_length=1,
    )
