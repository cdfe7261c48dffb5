"""Moving through a run in which species are added or taken out, and measured inputs change.

A schedule has a row for each of the series' rows: the log of the share that is kept after its
count, and then the conditions that the rates read until the next row (see `Layout.driven`). A plain
series has a schedule without rows.
"""

from collections.abc import Callable

import numpy as np

from predprey.kernels.cache import compiled
from predprey.kernels.integrate import restart
from predprey.kernels.lanes import Row
from predprey.kernels.system import System
from predprey.models.model import Model
from predprey.series.series import Series

ABSENT_LOG = -70.0  # too few to affect another species, yet its powers do not overflow
LOG_KEPT, CONDITIONS = range(2)
NO_CONDITIONS = np.zeros(0)

# From logs by set and species, times and conditions, to logs by set, time and species.
Step = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def is_driven(model: Model, series: Series) -> bool:
    return bool(model.inputs) or bool(series.protocol and series.protocol.absent.any())


def schedule_of(model: Model, series: Series) -> np.ndarray:
    protocol = series.protocol
    if protocol is None:
        return np.zeros((0, CONDITIONS))
    columns = [np.log1p(-protocol.removal)]
    if is_driven(model, series):
        columns += [series.times, *~protocol.absent.T]
        for name in model.inputs:
            parts = np.split(protocol.inputs[name], series.starts[1:])
            slopes = (
                np.append(np.diff(own) / np.diff(run.times), 0.0)
                for own, run in zip(parts, series.runs, strict=True)
            )
            columns += [protocol.inputs[name], np.concatenate([*slopes])]
    return np.ascontiguousarray(np.column_stack(columns), dtype=float)


@compiled
def set_conditions(system: System, schedule: np.ndarray, row: int, parameters: Row) -> None:
    for k in range(CONDITIONS, schedule.shape[1]):
        parameters[system.parameters + 1 + k - CONDITIONS] = schedule[row, k]


@compiled
def leave_row(
    system: System, schedule: np.ndarray, row: int, parameters: Row, control: Row, state: Row
) -> None:
    """What happens just after a row's count."""
    if len(schedule):
        set_conditions(system, schedule, row, parameters)
        if schedule[row, LOG_KEPT] != 0.0:
            for i in range(system.species):
                state[i] += schedule[row, LOG_KEPT]
            restart(control, state, system.species)


def follow(
    model: Model, run: Series, starts: np.ndarray, times: np.ndarray, step: Step
) -> np.ndarray:
    """Log abundances by set, time and species, just before any removal, and NaN where absent.
    Each species has its log in `starts` when it is added. No time may precede the run."""
    starts = np.atleast_2d(starts)
    if run.protocol is None:
        grid = np.union1d(run.times[:1], times)
        return step(starts, grid, NO_CONDITIONS)[:, np.searchsorted(grid, times)]
    schedule, first = schedule_of(model, run), run.first_rows[0]
    found = np.full((len(starts), len(times), len(first)), np.nan)
    logs = np.full(starts.shape, ABSENT_LOG)
    ends = np.append(run.times[1:], np.inf).clip(max=times[-1])
    for row, (begin, end) in enumerate(zip(run.times, ends, strict=True)):
        logs, is_there = np.where(first == row, starts, logs), first <= row
        found[:, times == begin] = np.where(is_there, logs, np.nan)[:, None]
        if end <= begin:
            break
        is_inside = (begin < times) & (times <= end)
        grid = np.union1d([begin, end], times[is_inside])
        path = step(logs + schedule[row, LOG_KEPT], grid, schedule[row, CONDITIONS:])
        inside = path[:, np.searchsorted(grid, times[is_inside])]
        found[:, is_inside], logs = np.where(is_there, inside, np.nan), path[:, -1]
    return found
