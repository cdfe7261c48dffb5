"""The findings that can stand in the way of a verdict. The values are those of the result files."""

from enum import StrEnum


class Doubt(StrEnum):
    """What forbids confidence in the winner, however clear its lead. docs/your-data.md has each."""

    NONE = ""
    RUNS_DIFFER = "runs differ"
    REJECTED = "rejected"
    NO_INTERACTION = "no interaction"
    SMALL_COUNTS = "small counts"
    SPECIAL_CASE = "special case"
    SIMPLER_CASE_STANDS = "simpler case stands"
    HALFWAY = "halfway"
    MECHANISM = "mechanism"
    FAILS_CHECKS = "fails the checks"
    FAR_OUT = "far out"


class Misfit(StrEnum):
    """Why no model describes the data."""

    NONE = ""
    NO_FIT = "no fit succeeded"
    NO_INTERACTION = "species that ignore each other would fit the counts better"
    PATTERN = "every model's prediction errors follow a pattern in time"
    OTHER_CYCLES = "the counts rise and fall unlike the simulations of the best models"
    UNLIKE_SIMULATIONS = (
        "the models' fits differ in a way that no simulation from any of them showed"
    )
