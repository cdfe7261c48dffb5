"""Trajectories and rates of a model for many parameter sets, as arrays."""

from functools import partial

import numpy as np

from predprey.kernels.cache import entry_point
from predprey.kernels.integrate import advance, control_size, start_control
from predprey.kernels.lanes import LANES, call_rates, new_row
from predprey.kernels.schedule import NO_CONDITIONS, follow
from predprey.kernels.source import Layout
from predprey.kernels.system import System, build_system
from predprey.kernels.transfer import fill, load, store
from predprey.models.model import Model
from predprey.series.experiment import Experiment

TOLERANCE = 1e-10
MAX_STEPS = 500_000  # between two times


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
    state, parameters = new_row(system.width), new_row(system.parameters + 1)
    rates = new_row(system.width + 1)
    fill(state, system.width, 0.0)
    fill(parameters, system.parameters + 1, 0.0)
    for i in range(system.species):
        state[system.species * (1 + i) + i] = 1.0
    for first in range(0, len(values), LANES):
        load(values, first, parameters)
        load(logs, first, state)
        call_rates(system.address, state, parameters, rates)
        store(rates, out, first)


def paired_rows(model: Model, values: np.ndarray, logs: np.ndarray) -> list[np.ndarray]:
    """Parameters and log abundances as the kernels need them, which check no index."""
    rows = [np.array(x, dtype=float, order="C", ndmin=2) for x in (values, logs)]
    shapes = [(len(rows[0]), len(names)) for names in (model.parameters, model.species)]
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
    """Log abundances by parameter set, time and species; NaN from where a solution fails."""
    values, log_starts = paired_rows(model, values, log_starts)
    out = np.empty((len(times), *log_starts.shape))
    system = build_system(model, Layout(driven=len(conditions) > 0))
    arguments = with_conditions(system, values, conditions)
    _trajectories(system, arguments, log_starts, np.array(times, float), tolerance, out)
    return out.transpose(1, 0, 2)


def logs_through(
    model: Model, values: np.ndarray, run: Experiment, log_starts: np.ndarray, times: np.ndarray
) -> np.ndarray:
    """One solution by time and species, through all that is done to the run."""
    return follow(model, run, log_starts, times, partial(log_trajectories, model, values))[0]


def rates_and_jacobians(
    model: Model, values: np.ndarray, logs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Per-capita growth rates at time 0, and their derivatives by the log abundances."""
    values, logs = paired_rows(model, values, logs)
    n = len(model.species)
    out = np.empty((len(values), n + n * n))
    _rates(build_system(model, Layout(by_initial=True)), values, logs, out)
    return out[:, :n], out[:, n:].reshape(-1, n, n).transpose(0, 2, 1)
