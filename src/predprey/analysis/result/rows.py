"""The rows of the tables that time series and feeding trials share."""

import json
import re
from enum import StrEnum

from predprey.analysis.result.table import NAN, Row
from predprey.analysis.result.verdicts import Exponent
from predprey.models.by_run import shared_name


class Quote(StrEnum):
    """What a user should quote of a parameter."""

    ESTIMATE = "estimate"
    MEDIAN = "median"  # the best fit lies outside the bulk of the posterior
    LIMIT = "limit"  # the data do not fix it
    NOTHING = "nothing"  # its model fails the checks, has no intervals, or lacks the mechanisms
    AS_GIVEN = ""  # it was fixed


class Origin(StrEnum):
    """Where a row of the table of estimates comes from."""

    FITTED = "fitted"
    FIXED = "fixed"
    DERIVED = "derived"
    COMBINED = "combined"  # of parameters that the data do not fix one by one
    WITH_MECHANISMS = "with mechanisms"  # only in the results of release 0.2


BY_TEST = "test"  # the `method` of an interval that holds the values which a test does not reject


def _names_in(text: str) -> list[str]:
    """A run's label may hold spaces, as in `K[tank A]`."""
    return re.findall(r"[^\s\[]+(?:\[.*?\])?", text)


class FitRow(Row):
    """The best fit of a model, with a column for each of its parameters."""

    HAS_PARAMETERS = True

    model: str = ""
    loss: str = ""
    status: str = "ok"
    objective: float = NAN
    residuals: int = 0  # the values that it matched
    unknowns: int = 0
    aicc: float = NAN
    aicc_weight: float = NAN  # among the fits by this loss
    reason: str = ""  # why it failed, or was left out
    on_bound: str = ""
    on_given_bound: str = ""
    is_listed: bool = True  # or else it is a wider model that the user did not name

    @property
    def held_by_user(self) -> list[str]:
        """The estimates that rest on a bound which the user gave."""
        return _names_in(self.on_given_bound)

    @property
    def held_by_search(self) -> list[str]:
        """The estimates that rest on the edge of our own search."""
        return [name for name in _names_in(self.on_bound) if name not in self.held_by_user]


class ValueRow(Row):
    """A value with its interval."""

    model: str = ""
    parameter: str = ""
    meaning: str = ""
    unit: str = ""
    estimate: float = NAN
    low: float = NAN
    high: float = NAN
    median: float = NAN
    level: float = NAN
    method: str = ""
    quote: Quote = Quote.AS_GIVEN
    prior_low: float = NAN
    prior_high: float = NAN


class ParameterRow(ValueRow):
    """Each fitted parameter with its [interval](parameters.md#intervals), and how well the sampler
    converged on it."""

    r_hat: float = NAN
    ess: float = NAN
    ess_tail: float = NAN
    other_optimum: float = NAN  # a distant value that fits about as well
    prior_p_value: float = NAN  # of a conflict between the data and the user's prior


class EstimateRow(ValueRow):
    """The [table for a manuscript](manuscript.md#tables): what was fitted, what was fixed, and what
    follows from those."""

    kind: Origin = Origin.FITTED
    share: float = NAN  # of the posterior in which a derived value is finite
    unstable: float = NAN  # for the damping, the share in which it is negative

    @property
    def is_equilibrium(self) -> bool:
        """Whether it is a species' abundance at the equilibrium, such as `N*` or `N*[poor]`."""
        return self.kind is Origin.DERIVED and shared_name(self.parameter).endswith("*")


class DrawRow(Row):
    """[Draws from each model's posterior](manuscript.md#tables), with a column for each unknown."""

    HAS_PARAMETERS = True

    model: str = ""


class SpecialCaseRow(Row):
    """The test of each model against a wider one, which it equals at the values under `where`.
    `place` is its value of m. A response without a wider one is tested against the best of the
    others."""

    model: str = ""
    wider_model: str = ""
    where: str = ""
    place: float = NAN
    p_value: float = NAN
    rejected: bool = False
    gain: float = NAN  # in log-likelihood
    simulations: int = 0  # none, where p is approximate


class RunDifferenceRow(Row):
    """The test of a value for each run or treatment, against one for all."""

    model: str = ""
    parameter: str = ""
    is_by_run: bool = False  # or else the runs share it in the reported fit
    gain: float = NAN
    p_value: float = NAN
    differs: bool = False
    simulations: int = 0


class SimulationRow(Row):
    """Who wins each simulated contest, and the real winner's `lead` in it."""

    loss: str = ""
    true_model: str = ""
    simulation: int = 0
    winner: str = ""
    lead: float = NAN


class CalibrationRow(Row):
    """The `share` of those contests that each model wins, for each true model."""

    loss: str = ""
    true_model: str = ""
    winner: str = ""
    simulations: int = 0
    undecided: int = 0  # since a fit failed
    share: float = NAN
    share_low: float = NAN
    share_high: float = NAN


class ProfileRow(Row):
    """The best fit's `gain` in log-likelihood over each `value` of m, and the `critical` gain that
    rules the value out. With mechanisms, it is the gain that their averaged tests amount to. `low`
    and `high` are the verdict's limits, and `own_low` and `own_high` those of this curve."""

    model: str = ""
    parameter: str = ""
    value: float = NAN
    gain: float = NAN
    critical: float = NAN
    low: float = NAN
    high: float = NAN
    own_low: float = NAN
    own_high: float = NAN
    is_place: bool = False  # of a special case


class WithoutFarOutRow(Row):
    """What the analysis finds without the values that lie far out."""

    changes_verdict: bool = False
    winner: str = ""
    rejected: str = "[]"  # as a JSON list
    misfit: str = ""
    parameter: str = ""
    estimate: float = NAN
    low: float = NAN
    high: float = NAN

    @property
    def rejected_models(self) -> list[str]:
        """The models that are then ruled out."""
        return json.loads(self.rejected)

    @property
    def interference(self) -> Exponent | None:
        """The wider model's parameter without those values, if there is one."""
        if not self.parameter:
            return None
        return Exponent(self.parameter, self.estimate, self.low, self.high)
