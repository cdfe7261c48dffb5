"""Moving through a run in which species are added or taken out, and measured inputs change.

A schedule has a row for each of the experiment's rows: the log of the share that is kept after its
count, and then the conditions that the rates read until the next row (see `Layout.driven`). An
undisturbed experiment has a schedule without rows.
"""

from collections.abc import Callable

import numpy as np

from predprey.kernels.cache import compiled
from predprey.kernels.integrate import restart
from predprey.kernels.lanes import Row
from predprey.kernels.system import System
from predprey.models.model import Model
from predprey.series.experiment import Experiment

ABSENT_LOG = -70.0  # too few to affect another species, yet its powers do not overflow
LOG_KEPT, CONDITIONS = range(2)
NO_CONDITIONS = np.zeros(0)

# From logs by set and species, times and conditions, to logs by set, time and species.
Step = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def is_driven(model: Model, experiment: Experiment) -> bool:
    return bool(model.inputs) or bool(experiment.absent.any())


def schedule_of(model: Model, experiment: Experiment) -> np.ndarray:
    if experiment.is_undisturbed:
        return np.zeros((0, CONDITIONS))
    columns = [np.log1p(-experiment.removal)]
    if is_driven(model, experiment):
        columns += [experiment.times, *~experiment.absent.T]
        for name in model.inputs:
            slopes = (
                np.append(np.diff(run.inputs[name]) / np.diff(run.times), 0.0)
                for run in experiment.runs
            )
            columns += [experiment.inputs[name], np.concatenate([*slopes])]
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
    model: Model, run: Experiment, starts: np.ndarray, times: np.ndarray, step: Step
) -> np.ndarray:
    """Log abundances by set, time and species, just before any removal, and NaN where absent.
    Each species has its log in `starts` when it is added. No time may precede the run."""
    starts = np.atleast_2d(starts)
    if run.is_undisturbed:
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
