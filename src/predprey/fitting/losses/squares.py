"""Sums of squared or absolute log residuals: along a trajectory, steps ahead, and of slopes."""

import math

from predprey.fitting.losses.normal_equations import COST, add_derivatives, is_complete
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.integrate import advance, restart
from predprey.kernels.lane_math import sqrt
from predprey.kernels.lanes import Row, call_rates, maximum, new_row
from predprey.kernels.transfer import fill

SMALLEST_RESIDUAL = 1e-5  # in a Laplace weight


@compiled
def _add_row(problem: Problem, scoring: Scoring, row: int, state: Row, sums: Row) -> None:
    size, columns = problem.system.variables, problem.system.columns
    weighted = new_row(columns + 1)
    for i in range(problem.system.species):
        if math.isnan(problem.logs[row, i]):
            continue
        residual, slopes = state[i] - problem.logs[row, i], state + (size + i)
        if not problem.is_laplace:
            sums[COST] += residual * residual
            add_derivatives(sums, columns, residual, slopes, size)
            continue
        # Reweighted least squares: the parabola that touches |residual| from above.
        floor = max(scoring.tolerance, SMALLEST_RESIDUAL)
        weight = sqrt(0.5 / maximum(abs(residual), floor))
        for j in range(columns):
            weighted[j] = weight * slopes[j * size]
        sums[COST] += abs(residual)
        add_derivatives(sums, columns, weight * residual, weighted, 1)


@compiled
def trajectory(
    problem: Problem,
    scoring: Scoring,
    run: int,
    parameters: Row,
    initial: Row,
    control: Row,
    sums: Row,
) -> None:
    """One solution through a whole run.

    A `scoring.pull` above zero nudges it toward each observation, which smooths the landscape
    (Vyasarayani's homotopy): at 1 it is a one-step-ahead fit, at 0 the loss itself.
    """
    system, times = problem.system, problem.times
    n = system.species
    state = new_row(system.width)
    fill(state, system.width, 0.0)
    for i in range(n):
        state[i] = initial[i]
        if system.columns > 0:
            state[n * (1 + system.parameters + i) + i] = 1.0
    _add_row(problem, scoring, problem.edges[run], state, sums)
    restart(control, state, n)
    for row in range(problem.edges[run] + 1, problem.edges[run + 1]):
        advance(system, state, parameters, times[row - 1], times[row], scoring.tolerance, control)
        _add_row(problem, scoring, row, state, sums)
        if scoring.pull > 0:
            for i in range(n):
                if not math.isnan(problem.logs[row, i]):
                    for entry in range(i, system.width, n):
                        state[entry] *= 1.0 - scoring.pull
                    state[i] += scoring.pull * problem.logs[row, i]
            restart(control, state, n)


@compiled
def predict_row(
    problem: Problem, scoring: Scoring, row: int, parameters: Row, control: Row, state: Row
) -> None:
    """Sets `state` to the prediction of `row` from the observation one horizon earlier."""
    system, origin = problem.system, row - problem.horizon
    n = system.species
    fill(state, system.width, 0.0)
    for i in range(n):
        state[i] = problem.logs[origin, i]
        if system.variables > n:
            state[n * (1 + i) + i] = 1.0
    restart(control, state, n)
    start, end = problem.times[origin], problem.times[row]
    advance(system, state, parameters, start, end, scoring.tolerance, control)


@compiled
def steps_ahead(
    problem: Problem, scoring: Scoring, run: int, parameters: Row, control: Row, sums: Row
) -> None:
    state = new_row(problem.system.width)
    for row in range(problem.edges[run] + problem.horizon, problem.edges[run + 1]):
        if is_complete(problem, row - problem.horizon):
            predict_row(problem, scoring, row, parameters, control, state)
            _add_row(problem, scoring, row, state, sums)


@compiled
def slopes(problem: Problem, scoring: Scoring, run: int, parameters: Row, sums: Row) -> None:
    """The data's log slopes against the model's rates halfway between rows: no integration."""
    system, times, logs = problem.system, problem.times, problem.filled
    size = system.variables
    state, rates = new_row(system.width), new_row(system.width + 1)
    fill(state, system.width, 0.0)
    for row in range(problem.edges[run] + 1, problem.edges[run + 1]):
        if math.isnan(problem.turning[row - 1, 0]):
            continue
        for i in range(system.species):
            state[i] = 0.5 * (logs[row - 1, i] + logs[row, i])
        parameters[system.parameters] = 0.5 * (times[row - 1] + times[row])
        call_rates(system.address, state, parameters, rates)
        interval = times[row] - times[row - 1]
        for entry in range(system.width):
            rates[entry] *= interval
        for i in range(system.species):
            extra = (scoring.speed - 1.0) * problem.turning[row - 1, i]
            residual = rates[i] - (logs[row, i] - logs[row - 1, i] + extra)
            sums[COST] += residual * residual
            add_derivatives(sums, system.columns, residual, rates + (size + i), size)
