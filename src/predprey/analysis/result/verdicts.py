"""The verdict as a row of plain values. analysis/decide.py fills in what both kinds share."""

import math
from typing import NamedTuple

from predprey.analysis.result.outcomes import Caveat, Doubt, Finding, Misfit, Standing
from predprey.analysis.result.table import NAN, Row
from predprey.models.mechanism import NONE


class Exponent(NamedTuple):
    """A parameter such as m, with its interval. A limit that the data do not set is NaN."""

    parameter: str
    estimate: float
    low: float
    high: float

    def covers(self, value: float) -> bool:
        """Whether the value lies within the limits. It is false where there is no estimate."""
        return not (math.isnan(self.estimate) or value < self.low or value > self.high)


class Verdict(Row):
    """What the data show, and how surely."""

    standing: Standing = Standing.NO_FIT
    winner: str = ""  # the best of the listed models, even where it is ruled out
    runner_up: str = ""
    lead: float = NAN  # in AICc
    featured: str = ""  # the model whose fit is reported
    loss: str = ""  # that ranks the models
    simulations: int = 0  # from each model
    p_value: float = NAN  # the largest chance that a rival's data give the winner this lead
    wrong_share: float = NAN  # of the simulated verdicts that are as clear
    confident: bool = False
    provisional: bool = False  # it rests on few simulations or none
    doubt: Doubt = Doubt.NONE
    misfit: Misfit = Misfit.NONE
    quotable: bool = True  # whether the featured model's estimates may be quoted
    caveat: Caveat = Caveat.NONE
    interference_model: str = ""  # the wider model, which has a parameter such as m
    interference_parameter: str = ""
    interference_estimate: float = NAN
    interference_low: float = NAN
    interference_high: float = NAN
    tested_low: float = NAN  # its limits at 95%, whatever the level; claims rest on these
    tested_high: float = NAN

    @property
    def interference(self) -> Exponent | None:
        """The wider model's parameter that leads from one rival to another, if there is one."""
        if not self.interference_model:
            return None
        limits = self.interference_low, self.interference_high
        return Exponent(self.interference_parameter, self.interference_estimate, *limits)

    @property
    def interferes(self) -> bool:
        """Whether the test at 5% rules out that the predators do not interfere."""
        return self.tested_low > 0

    @property
    def is_sound(self) -> bool:
        """Whether the fits describe the data well enough for their contest to mean anything."""
        return self.standing not in (Standing.RUNS_DIFFER, Standing.MISFIT) and not self.misfit


class SeriesVerdict(Verdict):
    """The verdict on each series, as in result.json."""

    times: int = 0
    errors: str = ""  # the law of the counting errors
    process_errors: str = ""
    featured_mechanism: str = NONE  # of the featured model's heaviest fit
    assumed_mechanism: str = ""  # the title of one that is in the model, as the user asked
    better_with_mechanism: bool = False  # one was measured, or leads the plain model by over 2
    plain_winner: str = ""  # of the models as they are written
    plain_lead: float = NAN
    prey_dependent_at: float = NAN  # the value of m at which the predators do not interfere
    ratio_dependent_at: float = NAN
    unchecked: bool = False  # every series that was simulated from the featured fit crashed
    interaction_lead: float = NAN  # in AICc, over species that ignore each other
    particle_lead: float = NAN  # the lead by the particle filter, among small counts
    unbounded_winner: str = ""  # without the user's bounds
    unbounded_lead: float = NAN
    swayed_by_bounds: bool = False  # those change the winner, or notably change its lead
    uncounted: str = ""  # the species without any count
    undetermined: str = ""  # the parameters that they leave open, separated by spaces
    consensus: str = ""  # of the criteria of Jost (1998), which decide nothing
    is_field: bool = False  # a record of years, which nobody can repeat

    @property
    def finding(self) -> Finding:
        """What the 95% interval of m says of the predators. An open limit excludes nothing."""
        least, ratio = self.prey_dependent_at, self.ratio_dependent_at
        if not (self.interference and least < ratio):
            return Finding.NONE
        if not self.tested_low > least:
            return Finding.LITTLE if self.tested_high < ratio else Finding.OPEN
        if self.tested_low > ratio:
            return Finding.MORE
        return Finding.SOME if self.tested_high < ratio else Finding.MUCH


class TrialVerdict(Verdict):
    """The verdict on each set of trials, as in result.json."""

    trials: int = 0
    controls: int = 0  # the trials without a predator
    prey_levels: int = 0
    predator_levels: int = 0
    replaced: bool = False
    can_multiply: bool = False  # the prey, within a trial
    scatter: str = ""  # the form of the extra scatter
    dispersion: float = NAN  # the variance over the binomial or Poisson one
    pattern_p_value: float = NAN  # of a trend in the residuals
    misses_pattern: bool = False
    estimate_if_sigmoid: float = NAN  # of m, where a sigmoid response fits better
