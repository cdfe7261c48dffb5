"""Confirming a loss with an accurate solution, since a search exploits its integrator's errors."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from predprey.fitting.descent import polish
from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.population import DAMPING, LOSS, X
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.task import Task
from predprey.kernels.source import Layout

TOLERANCES = (1e-6, 1e-8, 1e-10, 1e-12)
STEP_LIMIT = 1e5
AGREEMENT = 2e-5  # between two solutions whose tolerances differ a hundredfold
NEGLIGIBLE_LOSS = 1e-13


class Confirmed(NamedTuple):
    x: np.ndarray
    loss: float
    tolerance: float
    is_accurate: bool


def exact_problem(task: Task, kind: int) -> Problem:
    """The problem without derivatives by the parameters."""
    return task.problem(kind, Layout(propagator=kind != task.loss.squares_kind))


def losses_at(problem: Problem, points: np.ndarray, tolerance: float) -> np.ndarray:
    out = np.empty((len(points), 1))
    evaluate_points(problem, Scoring(problem.kind, tolerance, STEP_LIMIT), points.copy(), out)
    return out[:, 0]


def loss_at(problem: Problem, x: np.ndarray, tolerance: float) -> float:
    return float(losses_at(problem, x[None], tolerance)[0])


def confirm(exact: Problem, x: np.ndarray, resume: Problem | None = None) -> Confirmed:
    """Tightens the tolerance until the loss stays put. With `resume`, descends at each one."""
    member = np.concatenate([np.full(X, -1.0), x])[None]
    for rough, fine in itertools.pairwise(TOLERANCES):
        if resume is None:
            claimed = loss_at(exact, x, rough)
        else:
            member[0, DAMPING] = 1e-3
            member = polish(resume, Scoring(resume.kind, rough, STEP_LIMIT), 60, 1e-6, member)
            x, claimed = member[0, X:], member[0, LOSS]
        loss = loss_at(exact, x, fine)
        if math.isinf(loss):
            break
        if abs(loss - claimed) <= AGREEMENT * loss + NEGLIGIBLE_LOSS:
            return Confirmed(x, loss, fine, True)
    return Confirmed(x, loss, fine, False)


def confirm_best(problem: Problem, exact: Problem, finalists: np.ndarray) -> Confirmed | None:
    """The best finalist once confirmed. The next one gets its turn if the first loses its lead."""
    best = None
    for member in finalists[np.argsort(finalists[:, LOSS], kind="stable")]:
        to_beat = best.loss if best and best.is_accurate else math.inf
        if member[LOSS] >= to_beat * (1 - 1e-3) - NEGLIGIBLE_LOSS:
            break
        result = confirm(exact, member[X:], resume=problem)
        if best is None or (not result.is_accurate, result.loss) < (
            not best.is_accurate,
            best.loss,
        ):
            best = result
    return best
