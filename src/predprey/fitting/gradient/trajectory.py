"""One trajectory of a model without delays, fitted to the counts (Jost & Ellner 2000, eq. 1).

It minimises E = Σ (count - model)² / (c² count) over both species. The package's losses score
logs, so none of them gives this fit.
"""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import least_squares

from predprey.fitting.gradient.parametric import rate_functions
from predprey.models.model import Model
from predprey.series.series import Series

STARTS_PER_SPECIES, DESCENTS = 8, 4
_TOLERANCE, _STEP = 1e-9, 1e-5


class Trajectory(NamedTuple):
    model: Model
    values: Mapping[str, float]  # the parameters, and the abundances at the first time

    def rates(self, levels: np.ndarray) -> np.ndarray:
        """Per capita, with a row for each species."""
        parameters = [self.values[name] for name in self.model.parameters]
        return np.array([f(*levels, *levels, *parameters) for f in rate_functions(self.model)])

    def levels(self, times: np.ndarray) -> np.ndarray:
        """With a row for each species."""
        start = np.log([self.values[name] for name in self.model.initial_names])
        logs = odeint(
            lambda x, _: self.rates(np.exp(x)), start, times, rtol=_TOLERANCE, atol=_TOLERANCE
        )
        return np.exp(logs).T

    def residuals(self, series: Series, errors: Sequence[float]) -> np.ndarray:
        counts = series.abundances
        scaled = (counts - self.levels(series.times).T) / (np.array(errors) * np.sqrt(counts))
        return scaled[np.isfinite(counts)]

    def misfit(self, series: Series, errors: Sequence[float]) -> float:
        return float((self.residuals(series, errors) ** 2).sum())


def refit(
    trajectory: Trajectory, free: Sequence[str], series: Series, errors: Sequence[float]
) -> Trajectory:
    """A descent in the logs of the `free` values, from where they are."""

    def moved(shifts: np.ndarray) -> Trajectory:
        old = trajectory.values
        new = {name: old[name] * np.exp(x - 1) for name, x in zip(free, shifts, strict=True)}
        return trajectory._replace(values={**old, **new})

    # Each shift begins at 1, since scipy sizes its steps in proportion to the coordinates.
    found = least_squares(
        lambda x: moved(x).residuals(series, errors), np.ones(len(free)), diff_step=_STEP, ftol=1e-5
    )
    return moved(found.x)


def fit_start(
    model: Model, parameters: Mapping[str, float], series: Series, errors: Sequence[float]
) -> Trajectory:
    """The start decides the phase, so descents begin at the best of a grid of starts."""
    ranges = np.nanmin(series.abundances, axis=0), np.nanmax(series.abundances, axis=0)
    starts = itertools.product(*np.geomspace(*ranges, STARTS_PER_SPECIES).T)
    names = model.initial_names
    grid = [Trajectory(model, {**parameters, **dict(zip(names, x, strict=True))}) for x in starts]
    grid.sort(key=lambda x: x.misfit(series, errors))
    ends = (refit(x, names, series, errors) for x in grid[:DESCENTS])
    return min(ends, key=lambda x: x.misfit(series, errors))
