"""The slopes that a model has to match, at the times that serve every model and delay."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from predprey.fitting.gradient.slopes import LogCurve
from predprey.series.series import Series

FEWEST_POINTS = 10


class Growth(NamedTuple):
    r: float
    K: float


@dataclass(frozen=True, eq=False)
class Target:
    """Arrays have a row for the prey and one for the predator."""

    series: Series
    curves: tuple[LogCurve, ...]
    times: np.ndarray
    levels: np.ndarray
    rates: np.ndarray  # per capita
    weights: np.ndarray  # that turn an error in a rate into a weighted residual of the slope
    earlier_prey: np.ndarray  # one prey delay ago
    prey_delay: float
    longest_delay: float
    growth: Growth | None  # where a series of the prey alone has settled it
    is_eating_delayed: bool = False  # whether a spline's delay acts in the prey's equation too

    def logs_at(self, times: np.ndarray) -> np.ndarray:
        return np.array([curve.log(times) for curve in self.curves])

    def delayed(self, delay: float | np.ndarray) -> list[np.ndarray]:
        return [curve.level(self.times - delay) for curve in self.curves]


def build_target(
    series: Series,
    smoothing: float | str,
    errors: list[float],
    delays: tuple[float, float],
    growth: Growth | None,
) -> Target:
    """`delays` are the prey's, and the longest of the predator. Slopes at the ends are poor."""
    curves = tuple(LogCurve(series.times, counts, smoothing) for counts in series.abundances.T)
    first, last = max(x.times[0] for x in curves), min(x.times[-1] for x in curves)
    reach = max(*delays, 1e-6 * series.interval) * (1 - 1e-9)
    times = series.times[(series.times >= first + reach) & (series.times < last)]
    if len(times) < FEWEST_POINTS:
        raise ValueError(
            f"Only {len(times)} times are left after the delays, and slopes need {FEWEST_POINTS}. "
            "Lower longest_delay or prey_delay, or use a longer series."
        )
    levels = np.array([curve.level(times) for curve in curves])
    rates = np.array([curve.growth(times) for curve in curves])
    weights = np.sqrt(levels) / np.array(errors)[:, None]
    earlier = curves[0].level(times - delays[0])
    return Target(series, curves, times, levels, rates, weights, earlier, *delays, growth)


def growth_points(curve: LogCurve, delay: float) -> tuple[np.ndarray, np.ndarray]:
    """The prey's abundance one delay ago, and its growth rate now, without the series' ends."""
    times = curve.times[1:-1]
    times = times[times >= curve.times[0] + delay * (1 - 1e-9)]
    return curve.level(times - delay), curve.growth(times)


def fit_growth(curve: LogCurve, delay: float) -> Growth:
    earlier, rates = growth_points(curve, delay)
    slope, rate = np.polyfit(earlier, rates, 1) if len(rates) > 2 else (0.0, 0.0)
    if slope >= 0 or rate <= 0:
        raise ValueError(
            "The prey alone shows no growth that slows with its abundance, so it gives no r and K. "
            "Check prey_delay, or leave out prey_alone to fit them with the rest."
        )
    return Growth(float(rate), float(-rate / slope))
