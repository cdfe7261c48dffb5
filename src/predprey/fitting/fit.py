"""Fitting one model to one series."""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np

from predprey.fitting.confirm import Confirmed, confirm, confirm_best, loss_at, losses_at
from predprey.fitting.filter_search import search_filter
from predprey.fitting.losses.kalman import negative_log_likelihood
from predprey.fitting.losses.names import CB2, LOSSES
from predprey.fitting.population import LOSS, ORIGIN
from predprey.fitting.published_search import search_as_published
from predprey.fitting.search import ALIAS_TRAVEL, plan_for, search
from predprey.fitting.task import Task, prepare_task

OPTIMISERS = ("default", "published")
WEIGHTED_EFFORT = 1 / 3  # a weighted loss costs three times as much to compute
FILTER_RACES = 2
UNSEEN_EFFORT = 8  # with a species never seen, there are no slopes to match the starts to
LIKELIHOOD_TOLERANCE = 1e-11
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


def _finalists(task: Task, effort: float, rng: np.random.Generator) -> np.ndarray:
    if task.loss.is_filter:
        easy = prepare_task(task.model, task.series, LOSSES["observation"], 0, 1.0, task.given)
        effort *= UNSEEN_EFFORT if len(task.names) > len(task.space.unit) else 1
        races = max(1, round(FILTER_RACES * effort))
        return search_filter(easy.problem(), task.problem(), races, rng)
    effort *= WEIGHTED_EFFORT if task.loss.is_weighted else 1
    return search(task.problem(squares=True), task.problem(), plan_for(effort), rng)


def _objective(task: Task, loss: float) -> float:
    if task.loss.is_filter:
        return negative_log_likelihood(loss, len(task.predicted_logs))
    if task.loss.kind != CB2:
        return loss
    log_variances = 2 * (task.predicted_logs + math.log(task.observation_cv))
    return 0.5 * (loss + float((math.log(2 * math.pi) + log_variances).sum()))


def objectives_at(task: Task, values: np.ndarray) -> np.ndarray:
    """The objective at each row of `values`, whose columns are `task.names`."""
    points = np.array([task.coordinates(row) for row in values])
    losses = losses_at(task.problem(derivatives=False), points, 1e-7)
    return np.array([_objective(task, loss) for loss in losses])


def _describe(task: Task, best: Confirmed | None, agreed: int) -> Fit:
    names = tuple(compress(task.names, task.in_use))
    if best is None or math.isinf(best.loss):
        reason = "no parameters tried gave a positive, finite solution; check the model and bounds"
        return failed_fit(names, task.horizon, reason)
    if not best.is_accurate:
        reason = "the best solution is too sensitive to compute accurately; try the process loss"
        return failed_fit(names, task.horizon, reason)
    exact, squares = (task.problem(derivatives=False, squares=flag) for flag in (False, True))
    loss = ssq = best.loss
    if task.loss.is_filter:
        finer = loss_at(exact, best.x, min(best.tolerance, LIKELIHOOD_TOLERANCE))
        loss = finer if math.isfinite(finer) else loss
    if task.loss.is_laplace or squares.kind != exact.kind:
        ssq = loss_at(squares, best.x, best.tolerance)
    low, high = task.scaled_space.low, task.scaled_space.high
    on_bound = (np.minimum(best.x - low, high - best.x) < ON_BOUND) & (low < high)
    return Fit(
        parameters=dict(zip(names, task.values(best.x)[task.in_use].tolist(), strict=True)),
        ssq=ssq,
        objective=_objective(task, loss),
        status="ok",
        reason="",
        horizon=task.horizon,
        starts_agreed=agreed,
        on_bound=tuple(compress(task.names, on_bound)),
        aliased=bool(best.travel > ALIAS_TRAVEL * exact.travel > 0),
    )


def best_fit(task: Task, finalists: np.ndarray) -> Fit:
    """The best of a population, once an accurate solution has confirmed it."""
    best = confirm_best(task.problem(), task.problem(derivatives=False), finalists)
    loss = best.loss if best else math.nan
    agree = np.abs(finalists[:, LOSS] - loss) <= 2 * AGREEING_LOSS * loss + 1e-5
    return _describe(task, best, max(1, len(set(finalists[agree, ORIGIN]))))


def run_fit(
    task: Task, rng: np.random.Generator, effort: float = 1.0, optimiser: str = "default"
) -> Fit:
    if optimiser == "published":
        exact = task.problem(derivatives=False)
        return _describe(task, confirm(exact, search_as_published(task, rng)), 1)
    return best_fit(task, _finalists(task, effort, rng))
