"""Trajectories and rates of a model for many parameter sets, as arrays."""

import math
from functools import partial

import numpy as np

from predprey.kernels.cache import entry_point
from predprey.kernels.integrate import advance, control_size, start_control
from predprey.kernels.lanes import LANES, call_rates, new_row
from predprey.kernels.layout import Layout, stage_count
from predprey.kernels.schedule import NO_CONDITIONS, follow, jump, plain_conditions
from predprey.kernels.system import System, build_system
from predprey.kernels.transfer import fill, load, store
from predprey.models.model import Model
from predprey.series.experiment import Experiment

TOLERANCE = 1e-10
MAX_STEPS = 500_000  # between two times
INSTANT = 1e-12  # as a sampling interval, so that a lag's stages have the delay's own time


@entry_point
def _trajectories(
    system: System,
    values: np.ndarray,
    starts: np.ndarray,
    times: np.ndarray,
    tolerance: float,
    out: np.ndarray,
) -> None:
    state, parameters = new_row(system.width), new_row(system.arguments)
    control = new_row(control_size(system.species))
    for first in range(0, len(values), LANES):
        load(values, first, parameters)
        load(starts, first, state)
        if math.isnan(starts[first, -1]):
            parameters[system.parameters] = times[0]
            jump(system, system.settle_address, parameters, state)
        store(state, out[0], first)
        start_control(control, system.species, MAX_STEPS)
        for i in range(1, len(times)):
            advance(system, state, parameters, times[i - 1], times[i], tolerance, control)
            store(state, out[i], first)


def with_conditions(system: System, values: np.ndarray, conditions: np.ndarray) -> np.ndarray:
    """Rows of all the system's arguments."""
    arguments = np.zeros((len(values), system.arguments))
    arguments[:, : system.parameters], arguments[:, system.parameters + 1 :] = values, conditions
    return arguments


@entry_point
def _rates(system: System, values: np.ndarray, logs: np.ndarray, out: np.ndarray) -> None:
    state, parameters = new_row(system.width), new_row(system.arguments)
    rates = new_row(system.width + 1)
    for first in range(0, len(values), LANES):
        load(values, first, parameters)
        load(logs, first, state)
        jump(system, system.settle_address, parameters, state)
        fill(state + system.means, system.width - system.means, 0.0)
        for i in range(system.means):
            state[system.means * (1 + i) + i] = 1.0
        call_rates(system.address, state, parameters, rates)
        store(rates, out, first)


def paired_rows(model: Model, values: np.ndarray, logs: np.ndarray) -> list[np.ndarray]:
    """Parameters and means as the kernels need them, which check no index. Stages that are not
    given are NaN."""
    rows = [np.array(x, dtype=float, order="C", ndmin=2) for x in (values, logs)]
    stages = stage_count(model)
    if stages and rows[1].shape[1] == len(model.species):
        rows[1] = np.pad(rows[1], ((0, 0), (0, stages)), constant_values=np.nan)
    shapes = [(len(rows[0]), x) for x in (len(model.parameters), len(model.species) + stages)]
    if [x.shape for x in rows] != shapes:
        raise ValueError(f"Expected arrays of shapes {shapes}, not {[x.shape for x in rows]}.")
    return rows


def log_trajectories(
    model: Model,
    values: np.ndarray,
    log_starts: np.ndarray,
    times: np.ndarray,
    conditions: np.ndarray = NO_CONDITIONS,
    tolerance: float = TOLERANCE,
) -> np.ndarray:
    """Log abundances by parameter set, time and species; NaN from where a solution fails. Starts
    that include the stages of the delays give them back too."""
    given = np.shape(log_starts)[-1]
    if not len(conditions):
        conditions = plain_conditions(model, np.ptp(times) / len(times))
    values, log_starts = paired_rows(model, values, log_starts)
    out = np.empty((len(times), *log_starts.shape))
    system = build_system(model, Layout(driven=len(conditions) > 0))
    arguments = with_conditions(system, values, conditions)
    _trajectories(system, arguments, log_starts, np.array(times, float), tolerance, out)
    return out.transpose(1, 0, 2)[:, :, :given]


def logs_through(
    model: Model, values: np.ndarray, run: Experiment, log_starts: np.ndarray, times: np.ndarray
) -> np.ndarray:
    """One solution by time and species, through all that is done to the run."""
    return follow(model, run, log_starts, times, partial(log_trajectories, model, values))[0]


def rates_and_jacobians(
    model: Model, values: np.ndarray, logs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Per-capita growth rates at time 0, and their derivatives by the log abundances. The
    stages of any delays are settled, and follow the species."""
    values, logs = paired_rows(model, values, logs)
    n, has_lags = logs.shape[1], bool(model.lags)
    out = np.empty((len(values), n + n * n))
    system = build_system(model, Layout(by_initial=True, by_stages=has_lags, driven=has_lags))
    _rates(system, with_conditions(system, values, plain_conditions(model, INSTANT)), logs, out)
    return out[:, :n], out[:, n:].reshape(-1, n, n).transpose(0, 2, 1)
