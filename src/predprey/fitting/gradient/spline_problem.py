"""The spline's linear problem at one e, tau and m, compiled: a test refits it a million times."""

import math
from typing import NamedTuple

import numpy as np

from predprey.fitting.gradient.nonnegative import factor_free, solve_factored, solve_nonnegative
from predprey.kernels.cache import allocating, entry_point

KNOTS = 20
FOLDS = 10
MU = KNOTS + 2  # its place among the unknowns, after the spline's increments


class SplineProblem(NamedTuple):
    """Rows are the prey's equation at each time, then the predator's."""

    times: np.ndarray
    data: np.ndarray  # weighted
    weights: np.ndarray
    logs: np.ndarray  # by species and time
    centre: np.ndarray  # each species' mean log
    earlier_prey: np.ndarray
    breaks: np.ndarray  # of the curves through the log counts
    pieces: np.ndarray  # their cubics, by species, interval and falling power
    jumps: np.ndarray  # the penalty's rows at a penalty of 1, with a column for each unknown
    is_eating_delayed: bool


@allocating
def _log_at(problem: SplineProblem, species: int, piece: int, time: float) -> float:
    x, cubic = time - problem.breaks[piece], problem.pieces[species, piece]
    return ((cubic[0] * x + cubic[1]) * x + cubic[2]) * x + cubic[3]


@allocating
def _fill_basis(row: np.ndarray, log_z: float, factor: float) -> None:
    """What each increment adds to g, times the factor."""
    place = (KNOTS + 1) / (1 + math.exp(-log_z))
    i = min(int(place), KNOTS)
    share = place - i
    for j in range(i):
        row[j] = factor
    row[i] = factor * (1 - (1 - share) ** 2 * (1.0 if i == 0 else 0.5))
    row[i + 1] = factor * share**2 * (1.0 if i == KNOTS else 0.5)


@allocating
def _design(problem: SplineProblem, e: float, tau: float, m: float) -> np.ndarray:
    count, logs, weights = len(problem.times), problem.logs, problem.weights
    design = np.zeros((2 * count, problem.jumps.shape[1]))
    typical, piece = problem.centre[0] - m * problem.centre[1], 0
    for i in range(count):
        if design.shape[1] > MU + 1:
            design[i, MU + 1], design[i, MU + 2] = weights[i], -weights[i] * problem.earlier_prey[i]
        then = problem.times[i] - tau
        while piece < len(problem.breaks) - 2 and problem.breaks[piece + 1] <= then:
            piece += 1
        log_z = _log_at(problem, 0, piece, then) - m * _log_at(problem, 1, piece, then)
        _fill_basis(design[count + i], log_z - typical, e * weights[count + i])
        design[count + i, MU] = -weights[count + i]
        if not problem.is_eating_delayed:
            log_z = logs[0, i] - m * logs[1, i]
        _fill_basis(design[i], log_z - typical, -weights[i] * math.exp(logs[1, i] - logs[0, i]))
    return design


@allocating
def _add_row(gram: np.ndarray, right: np.ndarray, row: np.ndarray, datum: float, by: float) -> None:
    for j in range(len(row)):
        factor = by * row[j]
        if factor != 0:
            right[j] += factor * datum
            for k in range(len(row)):
                gram[j, k] += factor * row[k]


@allocating
def _normal(
    problem: SplineProblem, design: np.ndarray, penalty: float
) -> tuple[np.ndarray, np.ndarray]:
    size = design.shape[1]
    gram, right = np.zeros((size, size)), np.zeros(size)
    for i in range(len(design)):
        _add_row(gram, right, design[i], problem.data[i], 1.0)
    for i in range(KNOTS):
        _add_row(gram, right, problem.jumps[i], 0.0, penalty)
    return gram, right


@allocating
def dot(first: np.ndarray, second: np.ndarray) -> float:
    total = 0.0
    for i in range(len(first)):
        total += first[i] * second[i]
    return total


@allocating
def fit_linear(
    problem: SplineProblem, shape: np.ndarray, penalty: float, x: np.ndarray, errors: np.ndarray
) -> float:
    """The penalised criterion at log e, tau and m. It updates the unknowns `x`, and fills `errors`
    with the residuals, those of the penalty last."""
    design = _design(problem, math.exp(shape[0]), shape[1], shape[2])
    gram, right = _normal(problem, design, penalty)
    solve_nonnegative(gram, right, x)
    for i in range(len(design)):
        errors[i] = problem.data[i] - dot(design[i], x)
    for i in range(KNOTS):
        errors[len(design) + i] = math.sqrt(penalty) * dot(problem.jumps[i], x)
    return dot(errors, errors)


@allocating
def _freedom(penalised: np.ndarray, plain: np.ndarray, x: np.ndarray) -> float:
    """The trace of the smoother's matrix, over the unknowns that are not held at zero."""
    size = len(x)
    free, lower, column = np.empty(size, np.int64), np.empty((size, size)), np.empty(size)
    count, trace = factor_free(penalised, x, free, lower), 0.0
    for j in range(count):
        for i in range(count):
            column[i] = plain[free[i], free[j]]
        solve_factored(lower, count, column)
        trace += column[j]
    return trace


@entry_point
def score_penalties(problem: SplineProblem, shape: np.ndarray, penalties: np.ndarray) -> np.ndarray:
    """A row of k-fold scores, and one of generalised cross-validation."""
    design = _design(problem, math.exp(shape[0]), shape[1], shape[2])
    count, size = len(problem.times), design.shape[1]
    scores, x = np.zeros((2, len(penalties))), np.zeros(size)
    for fold in range(FOLDS + 1):  # the last leaves nothing out
        plain, right = _normal(problem, design, 0.0)
        for i in range(2 * count):
            if i % count * FOLDS // count == fold:
                _add_row(plain, right, design[i], problem.data[i], -1.0)
        gram, added = plain.copy(), 0.0
        for k in range(len(penalties)):
            for i in range(KNOTS):
                _add_row(gram, right, problem.jumps[i], 0.0, penalties[k] - added)
            added = penalties[k]
            solve_nonnegative(gram, right, x)
            for i in range(2 * count):
                if fold == FOLDS or i % count * FOLDS // count == fold:
                    scores[fold // FOLDS, k] += (problem.data[i] - dot(design[i], x)) ** 2
            if fold == FOLDS:
                scores[1, k] /= (1 - _freedom(gram, plain, x) / (2 * count)) ** 2
    return scores
