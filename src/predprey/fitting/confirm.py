"""Confirming a loss with an accurate solution, since a search exploits its integrator's errors."""

import math
from typing import NamedTuple

import numpy as np

from predprey.fitting.descent import polish
from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.population import DAMPING, LOSS, TRAVEL, X
from predprey.fitting.problem import Problem, Scoring

# A tolerance, and the relative agreement with the previous, rougher loss that ends the checking.
# Each is at least a hundred times finer than that, so its own error is far below the agreement.
CHECKS = ((3e-8, 5e-4), (1e-9, 1e-4), (1e-11, 1e-4), (1e-13, 1e-4))
STEP_LIMIT = 1e5
RESUMED_ROUNDS = 30
NEGLIGIBLE_LOSS = 1e-12
ROUGH_FLOOR = 1e-6  # the search cannot rank losses that differ by less


class Confirmed(NamedTuple):
    x: np.ndarray
    loss: float
    tolerance: float
    is_accurate: bool
    travel: float


def losses_at(problem: Problem, points: np.ndarray, tolerance: float) -> np.ndarray:
    out = np.empty((len(points), 1))
    evaluate_points(problem, Scoring(problem.kind, tolerance, STEP_LIMIT), points.copy(), out)
    return out[:, 0]


def loss_at(problem: Problem, x: np.ndarray, tolerance: float) -> float:
    return float(losses_at(problem, x[None], tolerance)[0])


def confirm(exact: Problem, member: np.ndarray, resume: Problem | None = None) -> Confirmed:
    """Tightens the tolerance until the member's loss stays put. With `resume`, the descent goes
    on at each tolerance that moved it."""
    for tolerance, agreement in CHECKS:
        loss = loss_at(exact, member[X:], tolerance)
        if abs(loss - member[LOSS]) <= agreement * loss + NEGLIGIBLE_LOSS < math.inf:
            return Confirmed(member[X:], loss, tolerance, True, member[TRAVEL])
        if resume is None or math.isinf(loss):
            member = np.concatenate([[loss], member[1:]])
        else:
            scoring = Scoring(resume.kind, 10 * tolerance, STEP_LIMIT)
            start = member[None].copy()
            start[0, DAMPING] = 1e-3
            member = polish(resume, scoring, RESUMED_ROUNDS, 1e-5, start)[0]
    return Confirmed(member[X:], loss, tolerance, False, member[TRAVEL])


def confirm_best(problem: Problem, exact: Problem, finalists: np.ndarray) -> Confirmed | None:
    """The best finalist once confirmed. The next one gets its turn if the first loses its lead."""
    best = None
    for member in finalists[np.argsort(finalists[:, LOSS], kind="stable")]:
        to_beat = best.loss if best and best.is_accurate else math.inf
        if member[LOSS] >= to_beat * (1 - 3e-3) - ROUGH_FLOOR:
            break
        result = confirm(exact, member, resume=problem)
        if best is None or (not result.is_accurate, result.loss) < (
            not best.is_accurate,
            best.loss,
        ):
            best = result
    return best
