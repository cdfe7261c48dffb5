"""Fitting one model to one series."""

import math
from dataclasses import dataclass

import numpy as np

from predprey.fitting.confirm import (
    Confirmed,
    confirm,
    confirm_best,
    exact_problem,
    loss_at,
    losses_at,
)
from predprey.fitting.losses.names import CB2
from predprey.fitting.population import LOSS, ORIGIN
from predprey.fitting.problem import data_travel
from predprey.fitting.published_search import search_as_published
from predprey.fitting.search import ALIAS_TRAVEL, plan_for, search
from predprey.fitting.task import Task

OPTIMISERS = ("default", "published")
# A weighted loss costs three times as much, and its lowest aliases mostly inflate the weights.
WEIGHTED_EFFORT = 1 / 3
AGREEING_LOSS = 1e-3
ON_BOUND = 1e-6


@dataclass(frozen=True)
class Fit:
    """If `status` is "failed", `reason` says why and the numbers are NaN. See docs/python.md."""

    parameters: dict[str, float]
    ssq: float
    objective: float
    status: str
    reason: str
    horizon: int
    starts_agreed: int
    on_bound: tuple[str, ...]
    aliased: bool


def failed_fit(names: tuple[str, ...], horizon: int, reason: str) -> Fit:
    return Fit(
        dict.fromkeys(names, math.nan), math.nan, math.nan, "failed", reason, horizon, 0, (), False
    )


def _default_search(
    task: Task, effort: float, rng: np.random.Generator
) -> tuple[Confirmed | None, int]:
    loss = task.loss
    problem = easy = task.problem(loss.kind, loss.layout)
    if loss.is_weighted:
        easy = task.problem(loss.squares_kind, loss.layout._replace(propagator=False))
        effort *= WEIGHTED_EFFORT
    finalists = search(easy, problem, plan_for(effort), rng)
    best = confirm_best(problem, exact_problem(task, loss.kind), finalists)
    if best is None:
        return None, 0
    agree = np.abs(finalists[:, LOSS] - best.loss) <= 2 * AGREEING_LOSS * best.loss + 1e-5
    return best, max(1, len(set(finalists[agree, ORIGIN])))


def _objective(task: Task, loss: float) -> float:
    if task.loss.kind != CB2:
        return loss
    log_variances = 2 * (task.predicted_logs + math.log(task.observation_cv))
    return 0.5 * (loss + float((math.log(2 * math.pi) + log_variances).sum()))


def objectives_at(task: Task, values: np.ndarray) -> np.ndarray:
    """The objective at each row of `values`, whose columns are `task.names`."""
    problem = exact_problem(task, task.loss.kind)
    points = np.array([task.coordinates(row) for row in values])
    return np.array([_objective(task, loss) for loss in losses_at(problem, points, 1e-7)])


def run_fit(
    task: Task, rng: np.random.Generator, effort: float = 1.0, optimiser: str = "default"
) -> Fit:
    loss = task.loss
    if optimiser == "published":
        best: Confirmed | None = confirm(
            exact_problem(task, loss.kind), search_as_published(task, rng)
        )
        agreed = 1
    else:
        best, agreed = _default_search(task, effort, rng)
    if best is None or math.isinf(best.loss):
        reason = "no parameters tried gave a positive, finite solution; check the model and bounds"
        return failed_fit(task.names, task.horizon, reason)
    if not best.is_accurate:
        reason = "the best solution is too sensitive to compute accurately; try the process loss"
        return failed_fit(task.names, task.horizon, reason)
    ssq = best.loss
    if loss.is_weighted:
        ssq = loss_at(exact_problem(task, loss.squares_kind), best.x, best.tolerance)
    low, high = task.scaled_space.low, task.scaled_space.high
    on_bound = (np.minimum(best.x - low, high - best.x) < ON_BOUND) & (low < high)
    return Fit(
        parameters=dict(zip(task.names, task.values(best.x).tolist(), strict=True)),
        ssq=ssq,
        objective=_objective(task, best.loss),
        status="ok",
        reason="",
        horizon=task.horizon,
        starts_agreed=agreed,
        on_bound=tuple(name for name, hit in zip(task.names, on_bound, strict=True) if hit),
        aliased=bool(best.travel > ALIAS_TRAVEL * data_travel(task.series, task.horizon) > 0),
    )
