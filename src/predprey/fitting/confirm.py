"""Confirming a loss with an accurate solution, since a search exploits its integrator's errors."""

import math
from typing import NamedTuple

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.population import ALIAS_TURNS, LOSS, TURNS, X, new_population
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.search import ROUGH_FLOOR

# A tolerance, and the relative agreement with the previous, rougher loss that ends the checking.
# Each is at least a hundred times finer than that, so its own error is far below the agreement.
CHECKS = ((3e-8, 5e-4), (1e-9, 1e-4), (1e-11, 1e-4), (1e-13, 1e-4))
STEP_LIMIT = 1e5
RESUMED_ROUNDS, RESUMED_PRECISION, RESUMED_DAMPING = 30, 1e-5, 1e-3
NEGLIGIBLE_LOSS = 1e-12
CLEAR_LEAD = 3e-3  # a rival that is not this far ahead before its check is not worth one
TIE = 1e-5  # an alias that leads by less loses to its resolved twin
MOST_CHECKED = 16  # a check of a chaotic solution can cost more than the whole search


class Confirmed(NamedTuple):
    x: np.ndarray
    loss: float
    tolerance: float
    is_accurate: bool
    is_aliased: bool


def _scored(problem: Problem, points: np.ndarray, tolerance: float) -> np.ndarray:
    scoring = Scoring(problem.kind, tolerance, STEP_LIMIT)
    return descend(problem, scoring, 0, 0.0, new_population(points, RESUMED_DAMPING))


def losses_at(problem: Problem, points: np.ndarray, tolerance: float) -> np.ndarray:
    return _scored(problem, points, tolerance)[:, LOSS]


def loss_at(problem: Problem, x: np.ndarray, tolerance: float) -> float:
    return float(losses_at(problem, x[None], tolerance)[0])


def confirm(exact: Problem, member: np.ndarray, resume: Problem | None = None) -> Confirmed:
    """Tightens the tolerance until the member's loss stays put. With `resume`, the descent goes
    on at each tolerance that moved it."""
    for tolerance, agreement in CHECKS:
        checked = _scored(exact, member[None, X:], tolerance)[0]
        loss = float(checked[LOSS])
        is_accurate = (
            abs(loss - float(member[LOSS])) <= agreement * loss + NEGLIGIBLE_LOSS < math.inf
        )
        if is_accurate:
            break
        member = checked
        if resume is not None and math.isfinite(loss):
            scoring = Scoring(resume.kind, 10 * tolerance, STEP_LIMIT)
            member = descend(resume, scoring, RESUMED_ROUNDS, RESUMED_PRECISION, checked[None])[0]
    return Confirmed(checked[X:], loss, tolerance, is_accurate, bool(checked[TURNS] >= ALIAS_TURNS))


def confirm_best(
    problem: Problem, exact: Problem, finalists: np.ndarray, allows_aliases: bool
) -> Confirmed | None:
    """The best finalist once confirmed. The next one gets its turn if the first loses its lead."""

    def faults(result: Confirmed) -> tuple[bool, bool]:
        return not result.is_accurate, result.is_aliased and not allows_aliases

    results: list[Confirmed] = []
    to_beat = math.inf
    for member in finalists[np.argsort(finalists[:, LOSS], kind="stable")][:MOST_CHECKED]:
        if member[LOSS] >= to_beat * (1 - CLEAR_LEAD) - ROUGH_FLOOR:
            break
        results.append(confirm(exact, member, resume=problem))
        if not any(faults(results[-1])):
            to_beat = min(to_beat, results[-1].loss)
    return min(results, key=lambda x: (faults(x), x.loss * (1 + TIE * x.is_aliased)), default=None)
