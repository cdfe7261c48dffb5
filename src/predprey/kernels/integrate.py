"""An error-controlled Runge-Kutta integrator (Cash & Karp 1990) with one step size per lane.

It integrates log abundances, so a population that dives toward zero keeps its relative accuracy.
"""

import math

from predprey.kernels.cache import compiled
from predprey.kernels.lane_math import ceil, sqrt
from predprey.kernels.lanes import (
    Lanes,
    Row,
    any_lane,
    call_rates,
    maximum,
    minimum,
    new_row_like,
    new_single_row,
    spread,
    where,
)
from predprey.kernels.system import System
from predprey.kernels.transfer import copy

# The method is stable up to step * damping = 3.7. Error control alone would hover at that edge,
# where the sensitivities are no longer damped.
STABLE_STEP = 3.0
# From this tolerance up, single precision does as well and is twice as fast.
SINGLE_TOLERANCE = 1e-4

# A control row: the next step size, the steps allowed per call, the steps taken, and the distance
# travelled in log abundance.
NEXT_STEP, STEP_LIMIT, STEPS_TAKEN, TRAVELLED, CONTROL_SIZE = range(5)


@compiled
def start_control(control: Row, step_limit: Lanes) -> None:
    control[NEXT_STEP], control[STEP_LIMIT] = math.inf, step_limit
    control[STEPS_TAKEN], control[TRAVELLED] = 0.0, 0.0


@compiled
def _try_step(
    system: System, address: int, state: Row, parameters: Row, now: Lanes, h: Lanes, k: Row
) -> Lanes:
    """Fills the stages after the first, and returns the estimated error."""
    width, clock = system.width, system.parameters
    k1, k2, k3 = k, k + (width + 1), k + 2 * (width + 1)
    k4, k5, k6 = k + 3 * (width + 1), k + 4 * (width + 1), k + 5 * (width + 1)
    y = k + 6 * (width + 1)
    for i in range(width):
        y[i] = state[i] + (0.2 * h) * k1[i]
    parameters[clock] = now + 0.2 * h
    call_rates(address, y, parameters, k2)
    for i in range(width):
        y[i] = state[i] + (3 / 40 * h) * k1[i] + (9 / 40 * h) * k2[i]
    parameters[clock] = now + 0.3 * h
    call_rates(address, y, parameters, k3)
    for i in range(width):
        y[i] = state[i] + (0.3 * h) * k1[i] - (0.9 * h) * k2[i] + (1.2 * h) * k3[i]
    parameters[clock] = now + 0.6 * h
    call_rates(address, y, parameters, k4)
    for i in range(width):
        early = state[i] - (11 / 54 * h) * k1[i] + (2.5 * h) * k2[i]
        y[i] = early - (70 / 27 * h) * k3[i] + (35 / 27 * h) * k4[i]
    parameters[clock] = now + h
    call_rates(address, y, parameters, k5)
    for i in range(width):
        early = state[i] + (1631 / 55296 * h) * k1[i] + (175 / 512 * h) * k2[i]
        middle = early + (575 / 13824 * h) * k3[i] + (44275 / 110592 * h) * k4[i]
        y[i] = middle + (253 / 4096 * h) * k5[i]
    parameters[clock] = now + 0.875 * h
    call_rates(address, y, parameters, k6)

    error = spread(0.0)
    for i in range(system.variables):
        gap = (37 / 378 - 2825 / 27648) * k1[i] + (250 / 621 - 18575 / 48384) * k3[i]
        gap += (125 / 594 - 13525 / 55296) * k4[i] - 277 / 14336 * k5[i]
        gap += (512 / 1771 - 1 / 4) * k6[i]
        # An absolute error in a logarithm is a relative error in the abundance already.
        error += abs(gap) if i < system.species else abs(gap) / (1.0 + abs(state[i]))
    return h * error


@compiled
def _run(
    system: System,
    address: int,
    state: Row,
    parameters: Row,
    start: float,
    end: float,
    tolerance: float,
    control: Row,
) -> None:
    width = system.width
    k = new_row_like(state, 7 * (width + 1))
    k3, k4, k6 = k + 2 * (width + 1), k + 3 * (width + 1), k + 5 * (width + 1)
    wanted, budget, travelled = control[NEXT_STEP], control[STEP_LIMIT], control[TRAVELLED]
    left = spread(end - start)
    running = (left > 0.0) & (budget > 0.0)
    while any_lane(running):
        now = end - left
        parameters[system.parameters] = now
        call_rates(address, state, parameters, k)
        h = left / maximum(ceil(left * maximum(1.0 / wanted, k[width] / STABLE_STEP)), 1.0)
        error = _try_step(system, address, state, parameters, now, h, k) / tolerance
        accepted = running & (error <= 1.0)
        for i in range(width):
            early = state[i] + (37 / 378 * h) * k[i] + (250 / 621 * h) * k3[i]
            moved = early + (125 / 594 * h) * k4[i] + (512 / 1771 * h) * k6[i]
            state[i] = where(accepted, moved, state[i])
        for i in range(system.species):
            travelled += where(accepted, abs(h * k3[i]), 0.0)
        growth = minimum(maximum(0.2, 0.85 / sqrt(sqrt(error))), 4.0)
        wanted = where(running, h * growth, wanted)
        budget = where(running, budget - 1.0, budget)
        left = where(accepted, left - h, left)
        running = running & (left > 0.0) & (budget > 0.0)
    for i in range(system.species):
        state[i] = where(left > 0.0, math.nan, state[i])
    control[NEXT_STEP], control[TRAVELLED] = wanted, travelled
    control[STEPS_TAKEN] += control[STEP_LIMIT] - budget
    control[STEP_LIMIT] = where(left > 0.0, 0.0, control[STEP_LIMIT])


@compiled
def advance(
    system: System,
    state: Row,
    parameters: Row,
    start: float,
    end: float,
    tolerance: float,
    control: Row,
) -> None:
    """Moves `state` from `start` to `end`.

    A lane that runs out of steps ends as NaN, and is allowed none in later calls.
    """
    if system.single_address == 0 or tolerance < SINGLE_TOLERANCE:
        _run(system, system.address, state, parameters, start, end, tolerance, control)
        return
    rough_state = new_single_row(system.width)
    rough_parameters = new_single_row(system.parameters + 1)
    rough_control = new_single_row(CONTROL_SIZE)
    copy(state, rough_state, system.width)
    copy(parameters, rough_parameters, system.parameters)
    copy(control, rough_control, CONTROL_SIZE)
    address = system.single_address
    _run(system, address, rough_state, rough_parameters, start, end, tolerance, rough_control)
    copy(rough_state, state, system.width)
    copy(rough_control, control, CONTROL_SIZE)
