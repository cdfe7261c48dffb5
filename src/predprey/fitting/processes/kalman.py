"""The forward pass of a continuous-discrete extended Kalman filter on log abundances.

The state holds the logs' mean and covariance, and their derivatives by the unknowns. Each count
moves them as its law of error says. J'J is Fisher's information.

A column is seen through its view: the mean of the log that it measures, that log's variance, and
its covariance with each of the state's means. The view's derivatives follow, a stride apart.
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
from predprey.kernels.cache import compiled, entry_point, inlined
from predprey.kernels.integrate import advance, control_size, restart, start_control
from predprey.kernels.lane_math import exp, log, sqrt
from predprey.kernels.lanes import Lanes, Row, call_rates, maximum, minimum, new_row, spread, where
from predprey.kernels.schedule import ABSENT_LOG, jump, leave_row, reach_row
from predprey.kernels.system import System
from predprey.kernels.transfer import fill, load, store

LEAST_WEIGHT = 1e-12  # keeps a count that was bound to lie under its limit from dividing by zero
MEAN, VARIANCE, LINKS = range(3)  # of a view
START_STEPS = 6  # of Newton's method, from a formula's first count to its species
LEAST_SLOPE = 0.2  # of that formula's log by the species': below it, the count says little


class Recording(NamedTuple):
    """The fields of a Problem that the filter reads, for a pass that keeps its states."""

    system: System
    times: np.ndarray
    counts: np.ndarray
    leads: np.ndarray
    leading_rows: np.ndarray
    column_species: np.ndarray
    edges: np.ndarray
    first_rows: np.ndarray
    schedule: np.ndarray
    error_law: int
    cv_places: np.ndarray
    start_places: np.ndarray
    prior_mean: np.ndarray
    prior_variance: np.ndarray
    tolerance: float
    step_limit: float
    size: int = 0

    @property
    def stack_entries(self) -> int:
        return self.system.stack_entries


Input = Problem | Recording


@compiled
def _entry(n: int, i: int, k: int) -> int:
    """Where the covariance of means i and k stands among the variables."""
    return n + max(i, k) * (max(i, k) + 1) // 2 + min(i, k)


@compiled
def _counting_error(parameters: Row, place: int) -> tuple[Lanes, Lanes]:
    """The variance of a log at the CV that has this place, and the variance's derivative."""
    cv = parameters[place] if place >= 0 else spread(0.0)
    return log(1.0 + cv * cv), 2.0 * cv / (1.0 + cv * cv)


@inlined
def _stride(problem: Input) -> int:
    return problem.counts.shape[1] * (LINKS + problem.system.means)


@inlined
def _view(problem: Input, c: int, parameters: Row, state: Row, views: Row) -> Row:
    """That of column c, within `views`."""
    system, n = problem.system, problem.system.means
    view = views + c * (LINKS + n)
    if system.view_address != 0:
        call_rates(system.view_address, state, parameters, views)
        return view
    for j in range(1 + system.columns):
        source, target = state + j * system.variables, view + j * _stride(problem)
        target[MEAN], target[VARIANCE] = source[c], source[_entry(n, c, c)]
        for a in range(n):
            target[LINKS + a] = source[_entry(n, a, c)]
    return view


@compiled
def _shift(term: Term, mean_shift: Lanes, variance_shift: Lanes) -> Lanes:
    return term.by_mean * mean_shift + term.by_variance * variance_shift


@inlined
def _condition(
    problem: Input, view: Row, found: Evidence, cv_place: int, by_cv: Lanes, state: Row, sums: Row
) -> None:
    """Conditions the state on one count."""
    system = problem.system
    n, columns, links = system.means, system.columns, view + LINKS
    mean_slopes, variance_slopes = new_row(columns + 1), new_row(columns + 1)
    score, weight = found.score.value, found.weight.value
    mean_scale = sqrt(maximum(weight, LEAST_WEIGHT))
    variance_scale = mean_scale * mean_scale * math.sqrt(0.5)
    for j in range(columns):
        column = state + system.variables * (1 + j)
        shifts = view + _stride(problem) * (1 + j)
        mean_shift, link_shifts = shifts[MEAN], shifts + LINKS
        variance_shift = shifts[VARIANCE] + by_cv if j == cv_place else shifts[VARIANCE]
        mean_slopes[j] = mean_shift * mean_scale
        variance_slopes[j] = variance_shift * variance_scale
        score_shift = _shift(found.score, mean_shift, variance_shift)
        weight_shift = _shift(found.weight, mean_shift, variance_shift)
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
def _match_first_count(problem: Input, run: int, i: int, parameters: Row, state: Row) -> None:
    """Moves species i until its column's formula gives the first count, and scales its variance to
    be that of the count. It has no covariance with others yet."""
    system, c = problem.system, problem.leads[i]
    size, own, blocks = system.variables, _entry(system.means, i, i), 1 + system.columns
    views, variances, stride = new_row(_stride(problem) * blocks), new_row(blocks), _stride(problem)
    for j in range(blocks):
        variances[j], state[size * j + own] = state[size * j + own], 1.0 if j == 0 else 0.0
    row = problem.first_rows[run, i]
    while math.isnan(problem.counts[row, c, 0, LOG]):
        row += 1
    view, slope = views, spread(1.0)
    for step in range(START_STEPS + 1):
        view = _view(problem, c, parameters, state, views)
        slope = view[LINKS + i]  # since the variance is 1
        slope = where(slope < 0.0, minimum(slope, -LEAST_SLOPE), maximum(slope, LEAST_SLOPE))
        if step < START_STEPS:
            state[i] += problem.counts[row, c, 0, LOG] / slope
            for j in range(blocks):
                state[size * j + i] -= view[stride * j + MEAN] / slope
    state[own] = variances[0] / (slope * slope)
    for j in range(1, blocks):
        shift = where(abs(slope) > LEAST_SLOPE, view[stride * j + LINKS + i], 0.0)
        state[size * j + own] = (variances[j] - 2.0 * variances[0] * shift / slope) / (
            slope * slope
        )


@inlined
def _add_species(
    problem: Input, run: int, row: int, parameters: Row, initial: Row, state: Row
) -> None:
    system = problem.system
    n, size, is_any_added = system.means, system.variables, False
    for i in range(system.species):
        if problem.first_rows[run, i] != row:
            continue
        is_any_added = True
        for j in range(1 + system.columns):
            state[size * j + i] = 0.0
            for k in range(n):
                state[size * j + _entry(n, i, k)] = 0.0
        cv_place = problem.start_places[i]
        variance, by_cv = _counting_error(parameters, cv_place)
        state[i] = problem.prior_mean[run, i]
        state[_entry(n, i, i)] = variance + problem.prior_variance[run, i]
        if problem.size > 0 and cv_place >= 0:
            state[size * (1 + cv_place) + _entry(n, i, i)] = by_cv
        if math.isnan(problem.prior_mean[run, i]):
            state[i] = initial[i]
            if problem.size > 0:
                state[size * (1 + system.parameters + i) + i] = 1.0
    if is_any_added:
        for i in range(system.species * (system.view_address != 0)):
            if problem.first_rows[run, i] == row and not math.isnan(problem.prior_mean[run, i]):
                _match_first_count(problem, run, i, parameters, state)
        jump(system, system.settle_address, parameters, state)


@inlined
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
    reach_row(system, problem.schedule, row, times[row], parameters)
    _add_species(problem, run, row, parameters, initial, state)


@inlined
def _update(
    problem: Input, run: int, row: int, parameters: Row, state: Row, likelihood: Row, squares: Row
) -> None:
    """Takes in a row's counts, and adds to both kinds of sums. Each column's first count only
    starts the filter, which is what a flat prior comes to. Errors are independent, so counts take
    turns."""
    system, counts, counted = problem.system, problem.counts, problem.counts.shape[1]
    predicted, views = new_row(counted), new_row(_stride(problem) * (1 + system.columns))
    unused = new_row(sums_size(system.columns))
    for c in range(counted):
        is_plain = system.view_address == 0
        predicted[c] = state[c] if is_plain else _view(problem, c, parameters, state, views)[MEAN]
    for c in range(counted):
        cv_place = problem.cv_places[c]
        variance, by_cv = _counting_error(parameters, cv_place)
        for repeat in range(counts.shape[2]):
            log_count, count = counts[row, c, repeat, LOG], counts[row, c, repeat, COUNT]
            is_first = repeat == 0 and row == problem.leading_rows[run, c]
            if math.isnan(log_count) or (is_first and problem.column_species[c] >= 0):
                continue
            if not is_first:
                squares[COST] += (predicted[c] - log_count) * (predicted[c] - log_count)
            view = _view(problem, c, parameters, state, views)
            found = weigh(
                problem.error_law, view[MEAN], view[VARIANCE] + variance, log_count, count
            )
            _condition(
                problem, view, found, cv_place, by_cv, state, unused if is_first else likelihood
            )


@entry_point
def record_states(
    recording: Recording,
    arguments: np.ndarray,
    starts: np.ndarray,
    predicted: np.ndarray,
    filtered: np.ndarray,
) -> None:
    """Fills in the whole state of one run before and after each row's counts, as arrays of shape
    (rows, 1, width). A predicted state's columns are its derivatives by the previous mean."""
    system, n = recording.system, recording.system.species
    state, parameters = new_row(system.width), new_row(system.arguments)
    control, unused = new_row(control_size(n)), new_row(sums_size(system.columns))
    initial = new_row(n)
    load(arguments, 0, parameters)
    load(starts, 0, initial)
    for row in range(len(recording.times)):
        fill(unused, sums_size(system.columns), 0.0)
        fill(state + system.variables, system.width - system.variables, 0.0)
        for i in range(system.means):
            state[system.variables * (1 + i) + i] = 1.0
        start_control(control, n, recording.step_limit)
        _predict(recording, recording.tolerance, 0, row, parameters, initial, control, state)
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
