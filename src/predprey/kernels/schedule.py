"""Moving through a run in which species are added or taken out, and measured inputs change.

A schedule has a row for each of the experiment's rows: the log of the share that is kept after its
count, whether anything is added then, and the conditions that hold until the next row (see
`Layout.driven`). An undisturbed experiment has a schedule without rows, unless its model has a lag.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np
import sympy

from predprey.kernels.cache import compiled, inlined
from predprey.kernels.integrate import restart
from predprey.kernels.lanes import Row, call_rates, new_row
from predprey.kernels.layout import stage_count
from predprey.kernels.system import System
from predprey.kernels.transfer import copy
from predprey.models.model import Model, without_delays
from predprey.series.experiment import Experiment

ABSENT_LOG = -70.0  # too few to affect another species, yet its powers do not overflow
LOG_KEPT, HAS_ADDITION, CONDITIONS = range(3)
NO_CONDITIONS = np.zeros(0)
# The least time of a lag's stages, in sampling intervals. The counts show nothing faster.
SHORTEST_STAGE = 0.5

# From means by set, times and conditions, to means by set and time. Stages that come as NaN are
# settled first.
Step = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


@lru_cache(maxsize=256)
def _source_columns(model: Model, hidden: int) -> list[int]:
    symbols = model.species_symbols
    inflow = without_delays(model.equations[hidden]).xreplace({symbols[hidden]: sympy.S.Zero})
    needs = (
        inflow != 0 and inflow.xreplace({symbols[x.species]: sympy.S.Zero}) == 0
        for x in model.columns
    )
    return [c for c, is_needed in enumerate(needs) if is_needed]


def by_species(model: Model, experiment: Experiment) -> Experiment:
    """With the model's species in place of the columns. A species is absent with the column that
    leads it, or else with all that measure it. A hidden one is absent with a species that it needs
    to arise from."""
    if not model.observe:
        return experiment
    absent = np.zeros((len(experiment.times), len(model.species)), dtype=bool)
    for i, (symbol, lead) in enumerate(
        zip(model.species_symbols, model.leading_columns, strict=True)
    ):
        measuring = [c for c, column in enumerate(model.columns) if column.formula.has(symbol)]
        if measuring:
            absent[:, i] = experiment.absent[:, measuring if lead < 0 else [lead]].all(axis=1)
        else:
            absent[:, i] = experiment.absent[:, _source_columns(model, i)].any(axis=1)
    sampled = None if experiment.sampled is None else experiment.sampled[:, model.leading_columns]
    return replace(experiment, absent=absent, sampled=sampled)


def is_driven(model: Model, experiment: Experiment) -> bool:
    return bool(model.inputs or model.lags or experiment.added or experiment.absent.any())


def plain_conditions(model: Model, interval: float) -> np.ndarray:
    """Of a model without inputs, in a culture that is left alone."""
    ones = np.ones(len(model.species))
    return (
        np.hstack([0, ones, SHORTEST_STAGE * interval, 0 * ones]) if model.lags else NO_CONDITIONS
    )


def _run_schedule(model: Model, run: Experiment, is_conditioned: bool) -> np.ndarray:
    added = np.zeros(run.absent.shape)
    for name, amounts in run.added.items():
        added[:, model.species_named(name)] += amounts
    columns = [np.log1p(-run.removal), added.any(axis=1)]
    if is_conditioned:
        columns += [run.times, ~run.absent | (added.cumsum(axis=0) > 0)]
        for name in model.inputs:
            columns += [run.inputs[name], run.input_slopes(name)]
        interval = np.ptp(run.times) / max(len(run.times) - 1, 1)
        columns += [np.full(len(added), SHORTEST_STAGE * interval), added]
    return np.column_stack(columns)


def schedule_of(model: Model, experiment: Experiment) -> np.ndarray:
    """The experiment is by species."""
    if experiment.is_undisturbed and not model.lags:
        return np.zeros((0, CONDITIONS))
    parts = [_run_schedule(model, run, is_driven(model, experiment)) for run in experiment.runs]
    return np.ascontiguousarray(np.vstack(parts), dtype=float)


@compiled
def set_conditions(system: System, schedule: np.ndarray, row: int, parameters: Row) -> None:
    for k in range(CONDITIONS, schedule.shape[1]):
        parameters[system.parameters + 1 + k - CONDITIONS] = schedule[row, k]


@inlined
def reach_row(system: System, schedule: np.ndarray, row: int, time: float, parameters: Row) -> None:
    """Gives a view or a settling the time and the conditions of a row."""
    parameters[system.parameters] = time
    if len(schedule):
        set_conditions(system, schedule, row, parameters)


@compiled
def jump(system: System, address: int, parameters: Row, state: Row) -> None:
    """Replaces the state by what the function at `address` makes of it, if there is one."""
    if address != 0:
        after = new_row(system.width)
        call_rates(address, state, parameters, after)
        copy(after, state, system.width)


@inlined
def leave_row(
    system: System, schedule: np.ndarray, row: int, parameters: Row, control: Row, state: Row
) -> None:
    """What happens just after a row's count."""
    if len(schedule):
        set_conditions(system, schedule, row, parameters)
        if schedule[row, LOG_KEPT] != 0.0 or schedule[row, HAS_ADDITION] != 0.0:
            for i in range(system.species):
                state[i] += schedule[row, LOG_KEPT]
            if schedule[row, HAS_ADDITION] != 0.0:
                jump(system, system.addition_address, parameters, state)
            restart(control, state, system.species)


def after_count(means: np.ndarray, entry: np.ndarray, species: int) -> np.ndarray:
    """Rows of means, after the removal and the addition of one row of a schedule."""
    after = means.copy()
    after[:, :species] += entry[LOG_KEPT]
    if entry[HAS_ADDITION]:
        with np.errstate(divide="ignore"):
            after[:, :species] = np.logaddexp(after[:, :species], np.log(entry[-species:]))
    return after


def follow(
    model: Model, run: Experiment, starts: np.ndarray, times: np.ndarray, step: Step
) -> np.ndarray:
    """Log abundances by set, time and species, just before any removal, and NaN where absent.
    Each species has its log in `starts` when it is added. No time may precede the run."""
    run, n = by_species(model, run), len(model.species)
    starts = np.atleast_2d(starts)
    means = np.full((len(starts), n + stage_count(model)), np.nan)
    if run.is_undisturbed:
        grid, means[:, :n] = np.union1d(run.times[:1], times), starts
        interval = np.ptp(run.times) / max(len(run.times) - 1, 1)
        path = step(means, grid, plain_conditions(model, interval))
        return path[:, np.searchsorted(grid, times), :n]
    schedule, first = schedule_of(model, run), run.first_rows[0]
    found, means[:, :n] = np.full((len(starts), len(times), n), np.nan), ABSENT_LOG
    ends = np.append(run.times[1:], np.inf).clip(max=times[-1])
    for row, (begin, end) in enumerate(zip(run.times, ends, strict=True)):
        if (first == row).any():
            means[:, :n], means[:, n:] = np.where(first == row, starts, means[:, :n]), np.nan
        is_there = first <= row
        found[:, times == begin] = np.where(is_there, means[:, :n], np.nan)[:, None]
        if end <= begin:
            break
        is_inside = (begin < times) & (times <= end)
        grid = np.union1d([begin, end], times[is_inside])
        path = step(after_count(means, schedule[row], n), grid, schedule[row, CONDITIONS:])
        inside = path[:, np.searchsorted(grid, times[is_inside]), :n]
        found[:, is_inside], means = np.where(is_there, inside, np.nan), path[:, -1].copy()
    return found
