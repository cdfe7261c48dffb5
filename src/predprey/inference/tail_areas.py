"""One interval from the tests of several models: averaged tail areas (Turek & Fletcher 2012).

At each value of a parameter, a model's one-sided test gives a tail area. It rises from 0 to 1 with
the value, and is 0.025 and 0.975 at the limits of that model's own 95% interval. The models' tail
areas are averaged by their weights, and the limits are read off the average in the same way. So a
model keeps a value in the interval as far as it allows the value and has the weight.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from predprey.inference import ALPHA
from predprey.inference.limits import Limits

CRITICAL_SCORE = float(ndtri(1 - ALPHA / 2))
MOST_SCORE = 8.0  # beyond it, a tail area cannot be told from 1
GRID_POINTS = 241


def _critical_score(level: float | None) -> float:
    """Return the normal score at the limits of an interval at `level`, or by default 95%."""
    return float(ndtri((1 + level) / 2)) if level else CRITICAL_SCORE


def _rising(roots: np.ndarray) -> np.ndarray:
    """Return the roots with a sign for their side of the best value.

    Past a hump a profile may fall again, and an interval holds everything up to its outermost
    value. So each root is lowered to the least of those further out.
    """
    best = int(roots.argmin())
    below = np.minimum.accumulate(roots[:best])
    above = np.minimum.accumulate(roots[best:][::-1])[::-1]
    return np.concatenate([-below, above])


@dataclass(frozen=True)
class TailAreas:
    """A parameter's tail areas on a grid, each as the normal score that has that area below it."""

    values: np.ndarray  # ascending
    scores: np.ndarray  # likewise
    floor: float  # the least value that the model allows, or NaN if the search sets that

    @classmethod
    def of_profile(cls, values: np.ndarray, gains: np.ndarray, floor: float) -> "TailAreas":
        """Return the tail areas of a profile likelihood, by its signed root.

        `gains` has the best fit's gain over the fit at each of the `values`, as a share of the gain
        that rules a value out at 5%.
        """
        roots = np.sqrt(np.nan_to_num(gains, nan=math.inf).clip(min=0))
        return cls(values, _rising((CRITICAL_SCORE * roots).clip(max=MOST_SCORE)), floor)

    @classmethod
    def averaged(cls, parts: Sequence["TailAreas"], weights: Sequence[float]) -> "TailAreas":
        """Return the weighted mean of several models' tail areas."""
        knots = np.concatenate([part.values for part in parts])
        grid = np.union1d(knots, np.linspace(knots.min(), knots.max(), GRID_POINTS))
        areas = np.average([ndtr(part.score(grid)) for part in parts], axis=0, weights=weights)
        return cls(grid, ndtri(areas).clip(-MOST_SCORE, MOST_SCORE), parts[0].floor)

    def with_critical_gains(self, factors: np.ndarray) -> "TailAreas":
        """Return the tail areas if the gain that rules out each value is so many times as large."""
        return replace(self, scores=_rising(np.abs(self.scores) / np.sqrt(factors)))

    def score(self, value: np.ndarray | float) -> np.ndarray:
        """Return the normal score at any value. It is negative under the estimate."""
        return np.asarray(np.interp(value, self.values, self.scores))

    def p_value(self, value: float) -> float:
        """Return the two-sided p of this value. It is 0.05 at the limits of the 95% interval."""
        return float(2 * ndtr(-abs(self.score(value))))

    def limits(self, level: float | None = None) -> Limits:
        """Return the interval at `level`, or by default 95%. A limit that is not reached is NaN."""
        critical = _critical_score(level)
        low, high = np.interp([-critical, critical], self.scores, self.values).tolist()
        return Limits(
            low if self.scores[0] < -critical else self.floor,
            high if self.scores[-1] > critical else math.nan,
        )

    def curve(self, level: float | None) -> pd.DataFrame:
        """Return the profile likelihood that would have these tail areas, as a table to draw."""
        critical = _critical_score(level)
        return pd.DataFrame(
            {"value": self.values, "gain": self.scores**2 / 2, "critical": critical**2 / 2}
        )
