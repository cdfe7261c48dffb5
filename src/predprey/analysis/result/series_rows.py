"""The rows of the tables that only a time series has."""

import json
import math

from predprey.analysis.result.rows import DrawRow, FitRow
from predprey.analysis.result.table import NAN, Row
from predprey.analysis.result.verdicts import Exponent
from predprey.models.mechanism import NONE

OBSERVED = "observed"  # in the table of curves, the `loss` of the counts themselves
# The lines of the phase plane.
COUNTS, PATH, EQUILIBRIUM = "counts", "fitted path", "equilibrium"
ISOCLINES = "prey isocline", "predator isocline"
LEAST_WEIGHT = 0.01  # for a mechanism's fit to be sampled, and mixed into the estimates


class SeriesFitRow(FitRow):
    """[The best fit](your-data.md#files) of each model by each loss, with a column for each
    parameter."""

    horizon: int = 0
    ssq: float = NAN
    dynamics: str = ""
    predicted_times: int = 0
    aliased: bool = False


class MechanismRow(Row):
    """[The contest under each mechanism](mechanisms.md#tables)."""

    mechanism: str = NONE
    title: str = ""
    estimate: float = NAN  # of m, with this mechanism
    low: float = NAN
    high: float = NAN
    aicc: float = NAN  # of the model that is weighed, with it
    weight: float = NAN
    allowed: bool = False  # it has enough weight to be in the estimates
    is_among_best: bool = False  # it ties with the best, or was measured
    winner: str = ""
    lead: float = NAN
    standing: str = ""  # the models that are not ruled out, as a JSON list
    parameter: str = ""  # its first, which measures its strength
    unit: str = ""
    strength: float = NAN
    strength_low: float = NAN
    strength_high: float = NAN
    decides: bool = False  # it changes the plain answer
    rescues: str = ""  # a model that is ruled out without it
    either_way: str = ""  # what is certain, where it cannot be told from interference
    is_given: bool = False  # the user gave the range of its strength
    is_measured: bool = False  # and that range excludes zero
    phrase: str = ""  # from its file, as is the advice
    advice: str = ""
    reason: str = ""  # why it was not tried
    given: str = ""  # the user's ranges, as JSON
    given_p_value: float = NAN
    time_unit: str = ""

    @property
    def was_tried(self) -> bool:
        """Whether the models were fitted with it."""
        return not math.isnan(self.aicc)

    @property
    def standing_models(self) -> list[str]:
        """The listed models that are not ruled out with it."""
        return json.loads(self.standing or "[]")

    @property
    def given_ranges(self) -> dict[str, list[float]]:
        """The ranges that the user gave for its parameters, by their names."""
        return json.loads(self.given or "{}")


class OpenTruthRow(DrawRow):
    """Draws of the wider model under each mechanism that has some weight, for
    [a plan](planning.md#planning-for-m)."""

    mechanism: str = NONE


class SeriesDrawRow(DrawRow):
    """[Draws from each model's posterior](manuscript.md#tables), with a column for each unknown.
    The featured model's come from each `mechanism` by its weight."""

    mechanism: str = NONE


class CheckRow(Row):
    """How well each fit predicts the next count: the share `within_band`, a test for a pattern in
    the errors, and its lead in AICc over species that ignore each other. Among small counts, the
    particle filter's objective stands beside the fit's own."""

    model: str = ""
    mechanism: str = NONE
    within_band: float = NAN
    pattern_p_value: float = NAN
    interaction_lead: float = NAN
    objective: float = NAN
    particle_objective: float = NAN
    particle_error: float = NAN


class ResemblanceRow(Row):
    """Each feature of the counts, [beside the fit's simulations](mechanisms.md#checks-of-fit)."""

    model: str = ""
    mechanism: str = NONE
    feature: str = ""
    observed: float = NAN
    low: float = NAN
    median: float = NAN
    high: float = NAN
    p_value: float = NAN
    fails: bool = False


class FarCountRow(Row):
    """The [counts that lie far out](mechanisms.md#counts-that-lie-far-out), with the `error` in
    standard deviations."""

    run: str = ""
    time: float = NAN
    species: str = ""
    counted: float = NAN
    expected: float = NAN
    error: float = NAN


class BesideTrialsRow(Row):
    """m by [feeding trials, by the series and by both](trials.md#trials-beside-a-time-series), and
    whether the two `agree`."""

    source: str = ""
    parameter: str = ""
    estimate: float = NAN
    low: float = NAN
    high: float = NAN
    p_value: float = NAN
    agree: bool = False

    @property
    def interference(self) -> Exponent:
        """This source's estimate with its interval."""
        return Exponent(self.parameter, self.estimate, self.low, self.high)


class CriterionRow(Row):
    """The winner by each [criterion of Jost (1998)](your-data.md#the-criteria-of-jost-1998)."""

    fit_type: str = ""
    criterion: str = ""
    winner: str = ""
    value: float = NAN
    rival_value: float = NAN
    likelihood: float = NAN
    p_value: float = NAN
    significance: str = ""
    dynamics: str = ""


class ExperimentRow(Row):
    """How much was counted, and what was done to the cultures."""

    runs: int = 1
    controls: int = 0
    times: int = 0
    counts: int = 0
    zeros_left_out: int = 0
    removals: int = 0
    additions: int = 0
    time_name: str = ""
    species: str = ""


class PointRow(Row):
    """One species of one run at one time, by one model."""

    model: str = ""
    run: str = ""
    time: float = NAN
    species: str = ""


class BandRow(PointRow):
    """An abundance with its 95% band."""

    abundance: float = NAN
    low: float = NAN
    high: float = NAN


class CurveRow(BandRow):
    """Each fit's curve, with its band where it has one. The rows whose `loss` is `observed` are the
    counts as they were fitted."""

    loss: str = ""
    under_limit: bool = False
    time_name: str = ""


class PredictionRow(BandRow):
    """Each count as predicted from the earlier ones, with a band that should hold 95% of counts."""


class ForecastRow(BandRow):
    """The [forecast](experiments.md) past the last count, with its 95% band."""


class SimulatedRunRow(PointRow):
    """A few runs that are simulated from each fit, as the first figure shows them."""

    simulation: int = 0
    abundance: float = NAN


class ResidualRow(PointRow):
    """Each count less its prediction, in logs. Under `state_space` it is in standard deviations."""

    loss: str = ""
    residual: float = NAN


class ResponseRow(Row):
    """The fitted functional response with its band, and whether each point `is_covered` by data."""

    model: str = ""
    run: str = ""
    predator: float = NAN
    prey: float = NAN
    eaten: float = NAN
    low: float = NAN
    high: float = NAN
    level: float = NAN
    is_covered: bool = False
    x_name: str = ""
    y_name: str = ""
    title: str = ""


class PhaseRow(Row):
    """The points of each `line` in the phase plane. `draw` is 0 for the best fit."""

    model: str = ""
    run: str = ""
    line: str = ""
    piece: int = 0
    draw: int = 0
    prey: float = NAN
    predator: float = NAN
    x_name: str = ""
    y_name: str = ""


class AutocorrelationRow(Row):
    """The correlation of the prediction errors at each lag, and its `limit` by chance."""

    model: str = ""
    species: str = ""
    lag: int = 0
    correlation: float = NAN
    limit: float = NAN


class QuantileRow(Row):
    """The prediction errors in order, beside those `expected` of a normal distribution."""

    model: str = ""
    species: str = ""
    expected: float = NAN
    error: float = NAN


class HoldoutRow(Row):
    """The `error` in forecasting the last fifth of the series, one count `ahead` (`next`) or all at
    once (`all`), beside that of repeating the last count."""

    model: str = ""
    species: str = ""
    ahead: str = ""
    counts: int = 0
    error: float = NAN
    no_change_error: float = NAN
