"""The data's log slopes against the model's rates halfway between rows. It needs no integration,
and only serves to find starts."""

import math

from predprey.fitting.normal_equations import COST, add_derivatives
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Row, call_rates, new_row
from predprey.kernels.schedule import HAS_ADDITION, LOG_KEPT, jump, set_conditions
from predprey.kernels.transfer import fill


@compiled
def score_slopes(
    problem: Problem,
    scoring: Scoring,
    run: int,
    parameters: Row,
    initial: Row,
    control: Row,
    sums: Row,
) -> None:
    system, times, logs = problem.system, problem.times, problem.filled
    size = system.variables
    state, rates = new_row(system.width), new_row(system.width + 1)
    fill(state, system.width, 0.0)
    for row in range(problem.edges[run] + 1, problem.edges[run + 1]):
        if math.isnan(problem.turning[row - 1, 0]):
            continue
        log_kept = 0.0
        if len(problem.schedule):
            if problem.schedule[row - 1, HAS_ADDITION] != 0.0:
                continue
            log_kept = problem.schedule[row - 1, LOG_KEPT]
            set_conditions(system, problem.schedule, row - 1, parameters)
        for i in range(system.species):
            state[i] = 0.5 * (logs[row - 1, i] + log_kept + logs[row, i])
        parameters[system.parameters] = 0.5 * (times[row - 1] + times[row])
        jump(system, system.settle_address, parameters, state)
        call_rates(system.address, state, parameters, rates)
        interval = times[row] - times[row - 1]
        for entry in range(system.width):
            rates[entry] *= interval
        for i in range(system.species):
            extra = (scoring.speed - 1.0) * problem.turning[row - 1, i]
            residual = rates[i] - (logs[row, i] - logs[row - 1, i] - log_kept + extra)
            sums[COST] += residual * residual
            add_derivatives(sums, system.columns, residual, rates + (size + i), size)
