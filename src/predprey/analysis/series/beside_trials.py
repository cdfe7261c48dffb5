"""The interference that feeding trials measured, beside that of a time series.

It has no unit, and the two kinds of data are independent, so their profiles add.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc, chdtri

from predprey.analysis.result.series_rows import BesideTrialsRow
from predprey.analysis.series.judgement import SeriesJudgement
from predprey.analysis.series.weighed_tests import WeighedTests, own_tail_areas
from predprey.inference import ALPHA, Mapper
from predprey.inference.limits import Limits, limits_on_grid

TRIALS, SERIES, BOTH = "trials", "series", "both"
GRID_POINTS = 601
NEAR_GAIN = 8.0  # within it of the trials' best, the series' profile needs points of its own


class _Joint(NamedTuple):
    p_value: float  # of one value for both
    estimate: float
    limits: Limits


def _as_chi_square(curve: pd.DataFrame, grid: np.ndarray) -> np.ndarray:
    """Gains that rule a value out at chi-square's 5%, as its own test does at its own."""
    roots = np.sqrt((curve["gain"] / curve["critical"]).clip(0, 1e6).to_numpy(float))
    values = curve["value"].to_numpy(float)
    signed = np.where(values < values[roots.argmin()], -roots, roots)
    return float(chdtri(1, ALPHA)) / 2 * np.interp(grid, values, signed) ** 2


def _curve_of_series(tests: WeighedTests, shown: Sequence[float], each: Mapper) -> pd.DataFrame:
    """The series' profile over the values `shown`, with any mechanisms weighed."""
    tested, level = tests.structures.plain.tests.interval, tests.question.options.level
    assert tested
    if not tests.tail_areas:
        return tested.curve(None, [*shown, *(tested.limits(level) if level else ())])
    wider = replace(tests, own=own_tail_areas(tests.structures, each, shown))
    return wider.averaged().curve(None)


def _joint(series: pd.DataFrame, trials: pd.DataFrame, level: float | None) -> _Joint:
    """The `level` only sets the limits. One at the end of the grid is open, unless it is 0."""
    ends = (
        max(series["value"].min(), trials["value"].min()),
        min(series["value"].max(), trials["value"].max()),
    )
    grid = np.linspace(*ends, GRID_POINTS)
    total = _as_chi_square(series, grid) + _as_chi_square(trials, grid)
    chance, estimate = float(chdtrc(1, 2 * total.min())), float(grid[total.argmin()])
    critical = float(chdtri(1, 1 - level if level else ALPHA)) / 2
    low, high = limits_on_grid(grid, total - total.min(), critical)
    low = math.nan if low <= grid[0] and abs(low) > 1e-9 else low
    return _Joint(chance, estimate, Limits(low, math.nan if high >= grid[-1] else high))


def beside_trials(judgement: SeriesJudgement, each: Mapper) -> Iterator[BesideTrialsRow]:
    """m by the question's feeding trials, by the series, and by both if they agree.

    The trials' profile holds their `estimate`, and the `critical` gains of tests at 5%.
    """
    question, interference = judgement.question, judgement.interference
    if (trials := question.trial_profile) is None:
        return
    parameter, estimate, low, high = trials.iloc[0][["parameter", "estimate", "low", "high"]]
    yield BesideTrialsRow(source=TRIALS, parameter=parameter, estimate=estimate, low=low, high=high)
    if not interference or interference.parameter != parameter or judgement.verdict.misfit:
        return
    yield BesideTrialsRow(
        source=SERIES,
        parameter=parameter,
        estimate=interference.estimate,
        low=interference.low,
        high=interference.high,
    )
    near = trials.loc[trials["gain"] < NEAR_GAIN, "value"]
    series = _curve_of_series(judgement.tests, [near.min(), near.max()], each)
    joint = _joint(series, trials, question.options.level)
    both = BesideTrialsRow(source=BOTH, parameter=parameter, p_value=joint.p_value)
    if joint.p_value > ALPHA:
        low, high = joint.limits
        both = replace(both, estimate=joint.estimate, low=low, high=high, agree=True)
    yield both
