"""An error-controlled Runge-Kutta integrator, in which each lane has its own step size and method.

It integrates log abundances, so a population that dives toward zero keeps its relative accuracy.
"""

import math

from predprey.kernels.cache import compiled
from predprey.kernels.lane_math import ceil, sqrt
from predprey.kernels.lanes import (
    Lanes,
    Mask,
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
from predprey.kernels.tableaus import (
    ACCURATE,
    ACCURATE_REACH,
    ERROR,
    SOLUTION,
    STABLE,
    STABLE_REACH,
    STAGES,
    TIMES,
)
from predprey.kernels.transfer import copy, fill
from predprey.kernels.turns import COUNTER_SIZE, begin_path, follow_path

# From this tolerance up, single precision does as well and is twice as fast, and the stable
# method's lower order is good enough.
ROUGH_TOLERANCE = 1e-4
# The usual limits on the next step size: a little under what the error allows, and no wild jumps.
SAFETY, MOST_SHRINKING, MOST_GROWTH = 0.85, 0.2, 4.0

# A control row: the next step size, the steps allowed per call, the steps taken, the step size that
# suited the beginning of the last call, and then a counter of turns.
NEXT_STEP, STEP_LIMIT, STEPS_TAKEN, FIRST_STEP, COUNTER = range(5)


@compiled
def control_size(species: int) -> int:
    return COUNTER + COUNTER_SIZE * species


@compiled
def start_control(control: Row, species: int, step_limit: Lanes) -> None:
    fill(control, control_size(species), 0.0)
    control[NEXT_STEP], control[FIRST_STEP], control[STEP_LIMIT] = math.inf, math.inf, step_limit


@compiled
def restart(control: Row, state: Row, species: int) -> None:
    """Call it whenever the state is set from outside. Such a jump is no turn, and the steps just
    after it are as short as they were after the last one."""
    control[NEXT_STEP] = minimum(control[NEXT_STEP], control[FIRST_STEP])
    begin_path(control + COUNTER, state, species)


@compiled
def _weight(is_stiff: Mask, h: Lanes, row: int, stage: int) -> Lanes:
    return h * where(is_stiff, STABLE[row, stage], ACCURATE[row, stage])


@compiled
def _try_step(
    system: System, address: int, state: Row, parameters: Row, h: Lanes, is_stiff: Mask, k: Row
) -> Lanes:
    """Fills the stages after the first, then the new state, and returns the estimated error.
    The stages are written out, so that their weights stay in registers."""
    width, clock = system.width, system.parameters
    k0, k1, k2 = k, k + (width + 1), k + 2 * (width + 1)
    k3, k4, k5 = k + 3 * (width + 1), k + 4 * (width + 1), k + 5 * (width + 1)
    y, now = k + STAGES * (width + 1), parameters[clock]
    w = new_row_like(state, (TIMES + 1) * STAGES)
    for line in range(1, TIMES + 1):
        for stage in range(min(line, STAGES)):
            w[line * STAGES + stage] = _weight(is_stiff, h, line, stage)
    times = w + TIMES * STAGES

    a = w[STAGES]
    for i in range(width):
        y[i] = state[i] + a * k0[i]
    parameters[clock] = now + times[1]
    call_rates(address, y, parameters, k1)
    a, b = w[2 * STAGES], w[2 * STAGES + 1]
    for i in range(width):
        y[i] = state[i] + a * k0[i] + b * k1[i]
    parameters[clock] = now + times[2]
    call_rates(address, y, parameters, k2)
    a, b, c = w[3 * STAGES], w[3 * STAGES + 1], w[3 * STAGES + 2]
    for i in range(width):
        y[i] = state[i] + a * k0[i] + b * k1[i] + c * k2[i]
    parameters[clock] = now + times[3]
    call_rates(address, y, parameters, k3)
    a, b, c, d = w[4 * STAGES], w[4 * STAGES + 1], w[4 * STAGES + 2], w[4 * STAGES + 3]
    for i in range(width):
        y[i] = state[i] + a * k0[i] + b * k1[i] + c * k2[i] + d * k3[i]
    parameters[clock] = now + times[4]
    call_rates(address, y, parameters, k4)
    row = w + 5 * STAGES
    a, b, c, d, e = row[0], row[1], row[2], row[3], row[4]
    for i in range(width):
        y[i] = state[i] + a * k0[i] + b * k1[i] + c * k2[i] + d * k3[i] + e * k4[i]
    parameters[clock] = now + times[5]
    call_rates(address, y, parameters, k5)

    row = w + SOLUTION * STAGES
    a, b, c, d, e, f = row[0], row[1], row[2], row[3], row[4], row[5]
    for i in range(width):
        y[i] = state[i] + a * k0[i] + b * k1[i] + c * k2[i] + d * k3[i] + e * k4[i] + f * k5[i]
    row = w + ERROR * STAGES
    a, b, c, d, e, f = row[0], row[1], row[2], row[3], row[4], row[5]
    error = spread(0.0)
    for i in range(system.variables):
        gap = abs(a * k0[i] + b * k1[i] + c * k2[i] + d * k3[i] + e * k4[i] + f * k5[i])
        # An absolute error in a logarithm is a relative error in the abundance already.
        error += gap if i < system.species else gap / (1.0 + abs(state[i]))
    return error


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
    k = new_row_like(state, (STAGES + 1) * (width + 1))
    moved = k + STAGES * (width + 1)
    reach = STABLE_REACH if tolerance >= ROUGH_TOLERANCE else ACCURATE_REACH
    wanted, budget = control[NEXT_STEP], control[STEP_LIMIT]
    left = spread(end - start)
    running = (left > 0.0) & (budget > 0.0)
    while any_lane(running):
        parameters[system.parameters] = end - left
        call_rates(address, state, parameters, k)
        damping = k[width]
        h = left / maximum(ceil(left * maximum(1.0 / wanted, damping * (1.0 / reach))), 1.0)
        is_stiff = h * damping > 1.001 * ACCURATE_REACH  # not by rounding alone
        error = _try_step(system, address, state, parameters, h, is_stiff, k) / tolerance
        accepted = running & (error <= 1.0)
        for i in range(width):
            state[i] = where(accepted, moved[i], state[i])
        follow_path(control + COUNTER, state, system.species)
        growth = minimum(maximum(MOST_SHRINKING, SAFETY / sqrt(sqrt(error))), MOST_GROWTH)
        wanted = where(running, h * growth, wanted)
        control[FIRST_STEP] = where(accepted & (left == end - start), wanted, control[FIRST_STEP])
        budget = where(running, budget - 1.0, budget)
        left = where(accepted, left - h, left)
        running = running & (left > 0.0) & (budget > 0.0)
    for i in range(system.species):
        state[i] = where(left > 0.0, math.nan, state[i])
    control[NEXT_STEP] = wanted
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
    if system.single_address == 0 or tolerance < ROUGH_TOLERANCE:
        _run(system, system.address, state, parameters, start, end, tolerance, control)
        return
    rough_state = new_single_row(system.width)
    rough_parameters = new_single_row(system.arguments)
    rough_control = new_single_row(control_size(system.species))
    copy(state, rough_state, system.width)
    copy(parameters, rough_parameters, system.arguments)
    copy(control, rough_control, control_size(system.species))
    address = system.single_address
    _run(system, address, rough_state, rough_parameters, start, end, tolerance, rough_control)
    copy(rough_state, state, system.width)
    copy(rough_control, control, control_size(system.species))
