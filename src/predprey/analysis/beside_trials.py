"""The interference that feeding trials measured, beside that of a time series.

It has no unit, and the two kinds of data are independent, so their profiles add.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc, chdtri

from predprey.analysis.structures import Structure
from predprey.analysis.verdict import Verdict
from predprey.inference import ALPHA, Mapper
from predprey.inference.limits import Limits, limits_on_grid
from predprey.inference.tested_interval import TestedInterval

COLUMNS = ["source", "parameter", "estimate", "low", "high", "p_value", "agree"]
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


def _summed(
    tested: TestedInterval, trials: pd.DataFrame, shown: Sequence[float]
) -> tuple[np.ndarray, np.ndarray]:
    """A grid that spans the values `shown`, and the sum of both profiles on it."""
    near = trials.loc[trials["gain"] < NEAR_GAIN, "value"]
    series = tested.curve(None, [near.min(), near.max(), *shown])
    ends = (
        max(series["value"].min(), trials["value"].min()),
        min(series["value"].max(), trials["value"].max()),
    )
    grid = np.linspace(*ends, GRID_POINTS)
    return grid, _as_chi_square(series, grid) + _as_chi_square(trials, grid)


def _joint(structure: Structure, trials: pd.DataFrame, level: float | None) -> _Joint:
    """The `level` only sets the limits. One at the end of the grid is open, unless it is 0."""
    tested = structure.tests.interval
    assert tested
    grid, total = _summed(tested, trials, [])
    chance, estimate = float(chdtrc(1, 2 * total.min())), float(grid[total.argmin()])
    if level:
        grid, total = _summed(tested, trials, tested.limits(level))
    critical = float(chdtri(1, 1 - level if level else ALPHA)) / 2
    low, high = limits_on_grid(grid, total - total.min(), critical)
    low = math.nan if low <= grid[0] and abs(low) > 1e-9 else low
    return _Joint(chance, estimate, Limits(low, math.nan if high >= grid[-1] else high))


def beside_trials(verdict: Verdict, trials: pd.DataFrame | None, each: Mapper) -> pd.DataFrame:
    """`trials` is their profile, with their `estimate` and the `critical` gains of tests at 5%.
    They agree with the series if they do under any structure that it allows, and the joint interval
    spans all of those."""
    if trials is None:
        return pd.DataFrame(columns=COLUMNS)
    first, found, level = (
        trials.iloc[0],
        verdict.interference,
        verdict.contest.question.options.level,
    )
    rows = [[TRIALS, *first[["parameter", "estimate", "low", "high"]]]]
    if found and found.parameter == first["parameter"] and not verdict.misfit:
        structures = [x for x in verdict.structures.allowed if x.tests.interval]
        joints = [*each(lambda x: _joint(x, trials, level), structures, "Joining the trials")]
        chance, agreeing = max(x.p_value for x in joints), [x for x in joints if x.p_value > ALPHA]
        rows.append([SERIES, found.parameter, found.estimate, found.low, found.high])
        lows, highs = np.transpose([x.limits for x in agreeing] or [(math.nan, math.nan)])
        estimate = agreeing[0].estimate if agreeing else math.nan
        rows.append(
            [BOTH, found.parameter, estimate, lows.min(), highs.max(), chance, bool(agreeing)]
        )
    return pd.DataFrame([dict(zip(COLUMNS, row, strict=False)) for row in rows], columns=COLUMNS)
