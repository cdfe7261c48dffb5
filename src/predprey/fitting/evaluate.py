"""From search coordinates to a loss and its normal equations in those coordinates."""

import math

import numpy as np

from predprey.fitting.normal_equations import (
    COST,
    GRADIENT,
    STEPS,
    TURN_RATE,
    add_run,
    sums_size,
)
from predprey.fitting.problem import Problem, Scoring, Space
from predprey.fitting.processes.kalman import as_sum_of_squares
from predprey.fitting.scorers import score_run
from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.integrate import COUNTER, STEPS_TAKEN, control_size, start_control
from predprey.kernels.lane_math import exp
from predprey.kernels.lanes import LANES, Mask, Row, new_row, no_lanes, spread, where
from predprey.kernels.transfer import fill, load, store
from predprey.kernels.turns import most_turns


@compiled
def _to_parameters(space: Space, x: Row, parameters: Row) -> None:
    count = len(space.unit)
    for j in range(count):
        parameters[j] = x[j] * space.unit[j] if space.unit[j] > 0 else exp(x[j])
    for j in range(count):
        for k in range(count):
            if space.coupling[j, k] != 0:
                parameters[j] *= exp(space.coupling[j, k] * parameters[k])


@compiled
def _to_coordinates(space: Space, parameters: Row, columns: int, sums: Row) -> None:
    """The chain rule, from derivatives by the parameters to those by their coordinates."""
    gradient, curvature = sums + GRADIENT, sums + (GRADIENT + columns)
    for j in range(columns):
        for k in range(j):
            curvature[k * columns + j] = curvature[j * columns + k]
    count = min(len(space.unit), columns)
    for j in range(count):
        for k in range(count):
            if space.coupling[j, k] != 0:
                factor = space.coupling[j, k] * parameters[j]
                gradient[k] += factor * gradient[j]
                for i in range(columns):
                    curvature[k * columns + i] += factor * curvature[j * columns + i]
                for i in range(columns):
                    curvature[i * columns + k] += factor * curvature[i * columns + j]
    for j in range(count):
        factor = spread(space.unit[j]) if space.unit[j] > 0 else parameters[j]
        gradient[j] *= factor
        for i in range(columns):
            curvature[j * columns + i] *= factor
            curvature[i * columns + j] *= factor


@compiled
def _add_priors(priors: np.ndarray, x: Row, columns: int, sums: Row) -> None:
    for j in range(len(priors)):
        distance, precision = x[j] - priors[j, 0], priors[j, 1]
        sums[COST] += precision * distance * distance
        if j < columns:
            sums[GRADIENT + j] += precision * distance
            sums[GRADIENT + columns * (1 + j) + j] += precision


@compiled
def evaluate(problem: Problem, scoring: Scoring, x: Row, wanted: Mask, sums: Row) -> None:
    """Fills `sums` for the `wanted` lanes. A candidate that cannot be integrated costs inf."""
    system, size = problem.system, problem.size
    parameters, control = new_row(system.arguments), new_row(control_size(system.species))
    _to_parameters(problem.space, x, parameters)
    fill(sums, sums_size(size), 0.0)
    step_limit = where(wanted, scoring.step_limit * problem.longest_stretch, 0.0)
    start_control(control, system.species, step_limit)
    apart = new_row(sums_size(system.columns))
    has_own_columns = size > system.columns
    for run in range(len(problem.edges) - 1):
        fill(apart, sums_size(system.columns) * has_own_columns, 0.0)
        target = apart if has_own_columns else sums
        initial = x + (system.parameters + run * system.species)
        score_run(problem, scoring, run, parameters, initial, control, target)
        if has_own_columns:
            add_run(apart, system.columns, system.parameters, run, sums, size)
    _to_coordinates(problem.space, parameters, size, sums)
    if problem.is_likelihood:
        _add_priors(problem.priors, x, size, sums)
        as_sum_of_squares(problem.residuals, size, sums)
    sums[COST] = where(sums[COST] < math.inf, sums[COST], math.inf)
    sums[STEPS] = control[STEPS_TAKEN]
    sums[TURN_RATE] = most_turns(control + COUNTER, system.species) / problem.intervals


@compiled
def fill_sums(problem: Problem, scoring: Scoring, points: np.ndarray, out: np.ndarray) -> None:
    """Gives each row of `out` the first entries of its point's sums. A point that reaches the
    `turn_limit` costs inf."""
    x, sums = new_row(points.shape[1]), new_row(sums_size(problem.size))
    for first in range(0, len(points), LANES):
        load(points, first, x)
        evaluate(problem, scoring, x, ~no_lanes(), sums)
        sums[COST] = where(sums[TURN_RATE] < scoring.turn_limit, sums[COST], math.inf)
        store(sums, out, first)


@entry_point
def evaluate_points(
    problem: Problem, scoring: Scoring, points: np.ndarray, out: np.ndarray
) -> None:
    fill_sums(problem, scoring, points, out)
