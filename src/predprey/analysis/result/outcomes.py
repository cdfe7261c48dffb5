"""The words in which a verdict is given. Their values are those of the result files."""

from enum import StrEnum


class Standing(StrEnum):
    """What the data show, in a few words. Each verdict has one, and its sentences follow it."""

    NO_FIT = "a fit failed"
    RUNS_DIFFER = "the runs differ"
    MISFIT = "no model fits"
    NO_INTERACTION = "no clear interaction"
    SMALL_COUNTS = "the counts are too small"
    RULED_OUT = "a wider model is needed"
    FAILS_CHECKS = "the best fit fails its checks"
    HANGS_ON_MECHANISM = "hangs on a mechanism"
    SIMPLER_CASE_STANDS = "a simpler model is not ruled out"
    ONE_MODEL = "passes the checks"
    SPECIAL_CASE = "no need for a wider model"
    BETWEEN = "may lie between the models"
    CONFIDENT = "95% confident"
    BEST_FIT = "not measured"
    FAVOURED = "favoured, without confidence"
    NOT_SETTLED = "not settled"


class Doubt(StrEnum):
    """What forbids confidence in the winner, however clear its lead.

    They stand in the order of their gravity. Where several hold, the verdict names the first.
    """

    NONE = ""
    RUNS_DIFFER = "runs differ"  # on a parameter that they share
    REJECTED = "rejected"  # a wider model rules the winner out
    NO_INTERACTION = "no interaction"  # species that ignore each other fit about as well
    SMALL_COUNTS = "small counts"  # the particle filter does not bear the fits out
    FAILS_CHECKS = "fails the checks"  # the data are unlike the winner's simulations
    MECHANISM = "mechanism"  # a rival only stands because of one
    SPECIAL_CASE = "special case"  # the winner lies inside a rival that is not ruled out
    SIMPLER_CASE_STANDS = "simpler case stands"  # a rival inside the winner is not ruled out
    HALFWAY = "halfway"  # the truth may be as near to a rival
    FAR_OUT = "far out"  # the answer changes without a value that lies far out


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


class Caveat(StrEnum):
    """Why the reported fit's figures and estimates need not say what the predators do."""

    NONE = ""
    MISFIT = "misfit"
    NO_INTERACTION = "no interaction"


class Finding(StrEnum):
    """What the interval of m says of the predators, where m is their interference."""

    NONE = ""  # there is no such parameter
    OPEN = "open"  # they may not interfere at all, or as much as under ratio dependence
    LITTLE = "less than ratio dependence, if any"
    SOME = "between prey and ratio dependence"
    MUCH = "perhaps ratio dependence"
    MORE = "more than ratio dependence"
