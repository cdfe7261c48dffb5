"""Paths of a model with fixed delays, by Heun's method on the logs.

The earlier value of each lagged formula is linear between the steps. Before the path's start it is
as it was at the start.
"""

import numpy as np

from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.lanes import LANES, Row, call_rates, floats, new_row
from predprey.kernels.layout import Layout
from predprey.kernels.solve import with_conditions
from predprey.kernels.system import System, build_system
from predprey.kernels.transfer import fill, load
from predprey.models.model import Model


@compiled
def _rates_at(
    system: System,
    parameters: Row,
    grid: np.ndarray,
    step: int,
    formulas: np.ndarray,
    state: Row,
    out: Row,
) -> None:
    """Also notes the formulas' values at this step."""
    n, lags = system.species, formulas.shape[1]
    parameters[system.parameters] = grid[step]
    call_rates(system.address, state, parameters, out)
    for k in range(lags):
        formulas[step, k] = floats(out)[(n + k) * LANES]
        then = max(grid[step] - floats(out)[(n + lags + k) * LANES], grid[0])
        before, after = 0, step
        while after - before > 1:
            middle = (before + after) // 2
            before, after = (middle, after) if grid[middle] <= then else (before, middle)
        width = grid[after] - grid[before]
        share = (then - grid[before]) / width if width > 0 else 1.0
        state[n + k] = (1 - share) * formulas[before, k] + share * formulas[after, k]
    call_rates(system.address, state, parameters, out)


@entry_point
def _heun_path(
    system: System,
    arguments: np.ndarray,
    grid: np.ndarray,
    kicks: np.ndarray,
    logs: np.ndarray,
    formulas: np.ndarray,
) -> None:
    """`grid` and `formulas` begin with the history, and end with a row for each of `logs`. Those
    rows that have `kicks` before them are filled in; the others are given."""
    n, size = system.species, 2 * system.means
    state, parameters = new_row(size), new_row(system.arguments)
    first, second = new_row(size), new_row(size)
    fill(state, size, 1.0)
    load(arguments, 0, parameters)
    offset, given = len(grid) - len(logs), len(logs) - len(kicks)
    for row in range(len(logs)):
        step = offset + row
        if row >= given:
            h = grid[step] - grid[step - 1]
            for i in range(n):
                state[i] += h * first[i] + kicks[row - given, i]
            _rates_at(system, parameters, grid, step, formulas, state, second)
            for i in range(n):
                state[i] += 0.5 * h * (second[i] - first[i])
                logs[row, i] = floats(state)[i * LANES]
        for i in range(n):
            state[i] = logs[row, i]
        _rates_at(system, parameters, grid, step, formulas, state, first)


class History:
    """Of one culture, which grows with each stretch of its path."""

    def __init__(self, model: Model, past: tuple[np.ndarray, np.ndarray] | None = None) -> None:
        """`past` has times and logs from before the start."""
        self.model, self._past = model, past
        self._grid, self._formulas = np.zeros(0), np.zeros((0, len(model.lags)))

    def go_on(
        self,
        values: np.ndarray,
        means: np.ndarray,
        grid: np.ndarray,
        kicks: np.ndarray,
        conditions: np.ndarray,
    ) -> np.ndarray:
        """The logs on the grid. Where the stages in `means` are NaN, the history starts anew."""
        n, kept = len(self.model.species), 0 if np.isnan(means[-1]) else len(self._grid)
        times, given = self._past or (np.zeros(0), np.zeros((0, n)))
        logs = np.vstack([given, np.tile(means[:n], (len(grid), 1))])
        self._grid, self._past = np.concatenate([self._grid[:kept], times, grid]), None
        self._formulas = np.pad(self._formulas[:kept], ((0, len(logs)), (0, 0)))
        system = build_system(self.model, Layout(history=True, driven=True))
        arguments = with_conditions(system, values, conditions)
        _heun_path(system, arguments, self._grid, kicks - kicks**2 / 2, logs, self._formulas)
        return logs[len(times) :]
