"""Sums of squared log residuals: along one trajectory, some steps ahead, and of slopes."""

import math

from predprey.fitting.losses.normal_equations import COST, add_derivatives, is_complete
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.integrate import advance
from predprey.kernels.lanes import Row, call_rates, new_row
from predprey.kernels.transfer import fill


@compiled
def _add_row(problem: Problem, row: int, state: Row, sums: Row) -> None:
    size = problem.system.variables
    for i in range(problem.system.species):
        if not math.isnan(problem.logs[row, i]):
            residual = state[i] - problem.logs[row, i]
            sums[COST] += residual * residual
            add_derivatives(sums, problem.system.columns, residual, state + (size + i), size)


@compiled
def trajectory(
    problem: Problem, scoring: Scoring, parameters: Row, initial: Row, control: Row, sums: Row
) -> None:
    """One solution through the whole series.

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
    _add_row(problem, 0, state, sums)
    for row in range(1, len(times)):
        advance(system, state, parameters, times[row - 1], times[row], scoring.tolerance, control)
        _add_row(problem, row, state, sums)
        for i in range(n):
            if scoring.pull > 0 and not math.isnan(problem.logs[row, i]):
                for entry in range(i, system.width, n):
                    state[entry] *= 1.0 - scoring.pull
                state[i] += scoring.pull * problem.logs[row, i]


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
    start, end = problem.times[origin], problem.times[row]
    advance(system, state, parameters, start, end, scoring.tolerance, control)


@compiled
def steps_ahead(
    problem: Problem, scoring: Scoring, parameters: Row, control: Row, sums: Row
) -> None:
    state = new_row(problem.system.width)
    for row in range(problem.horizon, len(problem.times)):
        if is_complete(problem, row - problem.horizon):
            predict_row(problem, scoring, row, parameters, control, state)
            _add_row(problem, row, state, sums)


@compiled
def slopes(problem: Problem, scoring: Scoring, parameters: Row, sums: Row) -> None:
    """The data's log slopes against the model's rates halfway between rows: no integration."""
    system, times, logs = problem.system, problem.times, problem.logs
    size = system.variables
    state, rates = new_row(system.width), new_row(system.width + 1)
    fill(state, system.width, 0.0)
    for row in range(1, len(times)):
        if not (is_complete(problem, row - 1) and is_complete(problem, row)):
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
