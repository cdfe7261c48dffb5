"""The forward pass of a continuous-discrete extended Kalman filter on log abundances.

The state holds the logs' mean and covariance, and their derivatives by the unknowns. Each count
moves them as its law of error says. J'J is Fisher's information.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.law import Evidence, Term
from predprey.fitting.errors.registry import weigh
from predprey.fitting.normal_equations import COST, GRADIENT, add_derivatives, sums_size
from predprey.fitting.problem import COUNT, LOG, Problem, Scoring
from predprey.fitting.processes.process import Scorer
from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.integrate import advance, control_size, restart, start_control
from predprey.kernels.lane_math import exp, log, sqrt
from predprey.kernels.lanes import Lanes, Row, maximum, new_row
from predprey.kernels.schedule import ABSENT_LOG, leave_row
from predprey.kernels.solve import MAX_STEPS, TOLERANCE
from predprey.kernels.system import System
from predprey.kernels.transfer import fill, load, store

LEAST_WEIGHT = 1e-12  # keeps a count that was bound to lie under its limit from dividing by zero


class Recording(NamedTuple):
    """The fields of a Problem that the filter reads, for a pass that keeps its states."""

    system: System
    times: np.ndarray
    counts: np.ndarray
    edges: np.ndarray
    first_rows: np.ndarray
    schedule: np.ndarray
    error_law: int
    cv_places: np.ndarray
    prior_mean: np.ndarray
    prior_variance: np.ndarray
    size: int = 0

    @property
    def stack_entries(self) -> int:
        return self.system.stack_entries


Input = Problem | Recording


@compiled
def _entry(n: int, i: int, k: int) -> int:
    """Where the covariance of species i and k stands among the variables."""
    return n + max(i, k) * (max(i, k) + 1) // 2 + min(i, k)


@compiled
def _counting_error(problem: Input, parameters: Row, species: int) -> tuple[int, Lanes, Lanes]:
    """The place of a species' CV among the parameters, the variance of a log at that CV, and the
    variance's derivative."""
    place = problem.cv_places[species]
    cv = parameters[place]
    return place, log(1.0 + cv * cv), 2.0 * cv / (1.0 + cv * cv)


@compiled
def _shift(term: Term, mean_shift: Lanes, variance_shift: Lanes) -> Lanes:
    return term.by_mean * mean_shift + term.by_variance * variance_shift


@compiled
def _condition(
    system: System, i: int, found: Evidence, cv_place: int, by_cv: Lanes, state: Row, sums: Row
) -> None:
    """Conditions the state on one count of species i."""
    n, columns, own = system.species, system.columns, _entry(system.species, i, i)
    links, link_shifts = new_row(n), new_row(n)
    mean_slopes, variance_slopes = new_row(columns + 1), new_row(columns + 1)
    score, weight = found.score.value, found.weight.value
    mean_scale = sqrt(maximum(weight, LEAST_WEIGHT))
    variance_scale = mean_scale * mean_scale * math.sqrt(0.5)
    for a in range(n):
        links[a] = state[_entry(n, a, i)]
    for j in range(columns):
        column = state + system.variables * (1 + j)
        mean_shift = column[i]
        variance_shift = column[own] + by_cv if j == cv_place else column[own]
        mean_slopes[j] = mean_shift * mean_scale
        variance_slopes[j] = variance_shift * variance_scale
        score_shift = _shift(found.score, mean_shift, variance_shift)
        weight_shift = _shift(found.weight, mean_shift, variance_shift)
        for a in range(n):
            link_shifts[a] = column[_entry(n, a, i)]
        for a in range(n):
            column[a] += link_shifts[a] * score + links[a] * score_shift
            gain, gain_shift = links[a] * weight, link_shifts[a] * weight + links[a] * weight_shift
            for b in range(a + 1):
                column[_entry(n, a, b)] -= gain_shift * links[b] + gain * link_shifts[b]
    for a in range(n):
        state[a] += links[a] * score
        for b in range(a + 1):
            state[_entry(n, a, b)] -= links[a] * links[b] * weight
    sums[COST] += found.cost.value
    add_derivatives(sums, columns, 0.5 * found.cost.by_mean / mean_scale, mean_slopes, 1)
    residual = 0.5 * found.cost.by_variance / variance_scale
    add_derivatives(sums, columns, residual, variance_slopes, 1)


@compiled
def _add_species(
    problem: Input, run: int, row: int, parameters: Row, initial: Row, state: Row
) -> None:
    system = problem.system
    n, size = system.species, system.variables
    for i in range(n):
        if problem.first_rows[run, i] != row:
            continue
        for j in range(1 + system.columns):
            state[size * j + i] = 0.0
            for k in range(n):
                state[size * j + _entry(n, i, k)] = 0.0
        cv_place, variance, by_cv = _counting_error(problem, parameters, i)
        state[i] = problem.prior_mean[run, i]
        state[_entry(n, i, i)] = variance + problem.prior_variance[run, i]
        if problem.size > 0:
            state[size * (1 + cv_place) + _entry(n, i, i)] = by_cv
        if math.isnan(problem.prior_mean[run, i]):
            state[i] = initial[i]
            if problem.size > 0:
                state[size * (1 + system.parameters + i) + i] = 1.0


@compiled
def _predict(
    problem: Input,
    tolerance: float,
    run: int,
    row: int,
    parameters: Row,
    initial: Row,
    control: Row,
    state: Row,
) -> None:
    """Moves the state on to a row, or starts it at the first."""
    system, times = problem.system, problem.times
    if row == problem.edges[run]:
        fill(state, system.width, 0.0)
        fill(state, system.species, ABSENT_LOG)
    else:
        restart(control, state, system.species)
        leave_row(system, problem.schedule, row - 1, parameters, control, state)
        advance(system, state, parameters, times[row - 1], times[row], tolerance, control)
    _add_species(problem, run, row, parameters, initial, state)


@compiled
def _update(
    problem: Input, run: int, row: int, parameters: Row, state: Row, likelihood: Row, squares: Row
) -> None:
    """Takes in a row's counts, and adds to both kinds of sums. Each species' first count where it
    is added only starts the filter, which is what a flat prior comes to. Errors are independent,
    so counts take turns."""
    system, counts, n = problem.system, problem.counts, problem.system.species
    predicted = new_row(n)
    for i in range(n):
        predicted[i] = state[i]
    for i in range(n):
        cv_place, variance, by_cv = _counting_error(problem, parameters, i)
        for repeat in range(int(row == problem.first_rows[run, i]), counts.shape[2]):
            log_count, count = counts[row, i, repeat, LOG], counts[row, i, repeat, COUNT]
            if not math.isnan(log_count):
                squares[COST] += (predicted[i] - log_count) * (predicted[i] - log_count)
                total = state[_entry(n, i, i)] + variance
                found = weigh(problem.error_law, state[i], total, log_count, count)
                _condition(system, i, found, cv_place, by_cv, state, likelihood)


@entry_point
def record_states(
    recording: Recording, arguments: np.ndarray, predicted: np.ndarray, filtered: np.ndarray
) -> None:
    """Fills in the whole state of one run before and after each row's counts, as arrays of shape
    (rows, 1, width). A predicted state's columns are its derivatives by the previous mean."""
    system, n = recording.system, recording.system.species
    state, parameters = new_row(system.width), new_row(system.arguments)
    control, unused = new_row(control_size(n)), new_row(sums_size(system.columns))
    load(arguments, 0, parameters)
    for row in range(len(recording.times)):
        fill(unused, sums_size(system.columns), 0.0)
        fill(state + system.variables, system.width - system.variables, 0.0)
        for i in range(n):
            state[system.variables * (1 + i) + i] = 1.0
        start_control(control, n, MAX_STEPS)
        _predict(recording, TOLERANCE, 0, row, parameters, unused, control, state)
        store(state, predicted[row], 0)
        _update(recording, 0, row, parameters, state, unused, unused)
        store(state, filtered[row], 0)


@cache
def filter_scorer(is_likelihood: bool) -> Scorer:
    """Of the likelihood, or else of the squared prediction errors."""

    @compiled
    def score(
        problem: Problem,
        scoring: Scoring,
        run: int,
        parameters: Row,
        initial: Row,
        control: Row,
        sums: Row,
    ) -> None:
        unused = new_row(sums_size(problem.system.columns))
        fill(unused, sums_size(problem.system.columns), 0.0)
        likelihood, squares = (sums, unused) if is_likelihood else (unused, sums)
        state = new_row(problem.system.width)
        for row in range(problem.edges[run], problem.edges[run + 1]):
            _predict(problem, scoring.tolerance, run, row, parameters, initial, control, state)
            _update(problem, run, row, parameters, state, likelihood, squares)

    return score


@compiled
def as_sum_of_squares(count: int, size: int, sums: Row) -> None:
    """Replaces the cost by the sum of `count` squares that has the same likelihood. That is
    positive, and its ratios mean what they do for the other losses, so one search serves all."""
    factor = exp(sums[COST] / float(count) - 1.0)
    sums[COST] = factor * float(count)
    for entry in range(GRADIENT, sums_size(size)):
        sums[entry] *= factor
