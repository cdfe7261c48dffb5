"""Clutton-Brock's (1967) weighted losses, as Jost & Arditi (2000, eq. 5) use them.

With observation Y, prediction y and S = d log y / d log(starting values), the weight is
w = (CV Y)^2 v, where v = 1 + (y / Y)^2 sum(S^2). The sums here hold (y - Y)^2 / w, and log(v) for
CB2, which leaves out a constant that depends on the data's units.
"""

import math

from predprey.fitting.losses.names import CB2
from predprey.fitting.losses.normal_equations import COST, add_derivatives, is_complete
from predprey.fitting.losses.squares import predict_row
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.lane_math import exp, log, sqrt
from predprey.kernels.lanes import Row, new_row, spread


@compiled
def clutton_brock(
    problem: Problem, scoring: Scoring, run: int, parameters: Row, control: Row, sums: Row
) -> None:
    system = problem.system
    n, columns = system.species, system.columns
    state, slopes, spread_slopes = new_row(system.width), new_row(columns), new_row(columns)
    for row in range(problem.edges[run] + problem.horizon, problem.edges[run + 1]):
        if not is_complete(problem, row - problem.horizon):
            continue
        predict_row(problem, scoring, row, parameters, control, state)
        for i in range(n):
            if math.isnan(problem.logs[row, i]):
                continue
            ratio = exp(state[i] - problem.logs[row, i])
            sensitivity = spread(0.0)
            for entry in range(n + i, system.variables, n):
                sensitivity += state[entry] * state[entry]
            v = 1.0 + ratio * ratio * sensitivity
            scale = 1.0 / (problem.observation_cv * sqrt(v))
            residual = (ratio - 1.0) * scale
            for j in range(columns):
                column = state + system.variables * (1 + j)
                change = sensitivity * column[i]
                for entry in range(n + i, system.variables, n):
                    change += state[entry] * column[entry]
                spread_slopes[j] = change * (ratio * ratio / v)  # of log(v) / 2
                slopes[j] = ratio * scale * column[i] - residual * spread_slopes[j]
            sums[COST] += residual * residual
            add_derivatives(sums, columns, residual, slopes, 1)
            if scoring.kind == CB2:
                # With these terms J'J is, on average, the Fisher information.
                sums[COST] += log(v)
                add_derivatives(sums, columns, spread(1.0), spread_slopes, 1)
