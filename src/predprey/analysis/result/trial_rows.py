"""The rows of the tables that only feeding trials have."""

from predprey.analysis.result.rows import FitRow, ProfileRow
from predprey.analysis.result.table import NAN, Row


class TrialFitRow(FitRow):
    """The best fit of each response, with a column for each parameter. `objective` is the negative
    log-likelihood, with its constants."""

    dispersion: float = NAN


class TrialProfileRow(ProfileRow):
    """The profile of m, as for a time series. `test_critical` is the critical gain at 5%, whatever
    the level."""

    test_critical: float = NAN


class OutcomeRow(Row):
    """What was offered in a trial, and what was eaten."""

    offered: float = NAN
    predators: float = NAN
    duration: float = NAN
    eaten: float = NAN


class TrialRow(OutcomeRow):
    """Each trial that was fitted, with its panel and its curve in the figures."""

    run: str = ""
    panel_run: str = ""
    panel_duration: float = NAN
    curve_predators: float = NAN
    predator_label: str = ""
    time_name: str = ""


class TrialResidualRow(OutcomeRow):
    """What each response `expected` of each trial, and the `residual` in standard deviations."""

    model: str = ""
    run: str = ""
    expected: float = NAN
    residual: float = NAN


class FarTrialRow(OutcomeRow):
    """The [trials that lie far out](trials.md#slips-and-copies), by their `row` in the file. `lone`
    names a column in which no other trial has such a value."""

    row: int = 0
    expected: float = NAN
    p_value: float = NAN
    lone: str = ""


class TrialCurveRow(Row):
    """The reported fit with its bands: the prey `eaten` in a whole trial, and the `rate` of one
    predator while the prey stay at the number offered."""

    model: str = ""
    panel_run: str = ""
    panel_duration: float = NAN
    curve_predators: float = NAN
    offered: float = NAN
    eaten: float = NAN
    eaten_low: float = NAN
    eaten_high: float = NAN
    rate: float = NAN
    rate_low: float = NAN
    rate_high: float = NAN
    level: float = NAN
    y_name: str = ""
