"""Fitting one model to one series."""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np

from predprey.fitting.confirm import Confirmed, confirm, confirm_best, loss_at, losses_at
from predprey.fitting.errors.names import DEFAULT
from predprey.fitting.errors.noises import root_mean_square
from predprey.fitting.population import ALIAS_TURNS, LOSS, ORIGIN, SAME_PLACE, X
from predprey.fitting.published_search import search_as_published
from predprey.fitting.search import Outcome, search
from predprey.fitting.stages import SearchContext
from predprey.fitting.task import Task

LIKELIHOOD_TOLERANCE = 1e-11
AGREEING_LOSS, AGREEING_FLOOR = 2e-3, 1e-5  # relative and absolute
PUBLISHED_ATTEMPTS = 4  # at a resolved optimum; the paper's search yields one optimum each time
# Searched in turn until a fit is resolved. The second is for an alias so near the limit that the
# rough solutions of the first search passed it.
TURN_LIMITS = (ALIAS_TURNS, 0.8 * ALIAS_TURNS, math.inf)
FAR_OFF = 3.0  # times the sum of squares of a flat line for each species
LEAST_GAIN = 1e-6  # in the objective, for one fit to replace another
KINKED_EFFORT = 2.0  # for absolute residuals, whose kinks part one optimum into many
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
    errors: str = DEFAULT
    process_errors: str = DEFAULT


def failed_fit(names: tuple[str, ...], horizon: int, reason: str) -> Fit:
    return Fit(
        dict.fromkeys(names, math.nan), math.nan, math.nan, "failed", reason, horizon, 0, (), False
    )


def _outcome(task: Task, effort: float, rng: np.random.Generator, turn_limit: float) -> Outcome:
    context = SearchContext(task.easy_problem(), task.problem(), rng, turn_limit)
    if effort >= 1 and task.law.power < 2:
        effort = max(effort, KINKED_EFFORT)
    return search(context, effort * task.loss.process.effort_factor(task.by_species))


def _search(task: Task, effort: float, rng: np.random.Generator, turn_limit: float) -> Fit:
    return best_fit(task, *_outcome(task, effort, rng, turn_limit))


def search_finalists(task: Task, rng: np.random.Generator, effort: float) -> np.ndarray:
    """The population that a search ends with, unconfirmed."""
    return _outcome(task, effort, rng, math.inf if task.allows_aliases else ALIAS_TURNS).finalists


def _objective(task: Task, loss: float) -> float:
    return task.loss.process.objective(task.law, loss, task.predicted_logs, task.observation_cv)


def objectives_at(task: Task, values: np.ndarray, tolerance: float = 1e-7) -> np.ndarray:
    """The objective at each row of `values`, whose columns are `task.names`."""
    losses = losses_at(task.problem(derivatives=False), task.coordinates(values), tolerance)
    return np.array([_objective(task, loss) for loss in losses])


def _describe(task: Task, best: Confirmed | None, agreed: int) -> Fit:
    names = tuple(compress(task.names, task.in_use))
    if best is None or math.isinf(best.loss):
        reason = "no parameters tried gave a positive, finite solution; check the model and bounds"
        return failed_fit(names, task.horizon, reason)
    if not best.is_accurate:
        reason = "the best solution is too sensitive to compute accurately; try the process loss"
        return failed_fit(names, task.horizon, reason)
    exact, squares = task.problem(derivatives=False), task.problem(derivatives=False, squares=True)
    loss = ssq = best.loss
    if exact.is_likelihood:
        finer = loss_at(exact, best.x, min(best.tolerance, LIKELIHOOD_TOLERANCE))
        loss = finer if math.isfinite(finer) else loss
    if squares.kind != exact.kind:
        ssq = loss_at(squares, best.x, best.tolerance)
    low, high = task.scaled.space.low, task.scaled.space.high
    on_bound = (np.minimum(best.x - low, high - best.x) < ON_BOUND) & (low < high)
    parameters = dict(zip(names, task.values(best.x)[task.in_use].tolist(), strict=True))
    for kind, own in task.noises.pooled.items():
        parameters[kind] = float(root_mean_square(np.array([parameters[name] for name in own])))
    return Fit(
        parameters=parameters,
        ssq=ssq,
        objective=_objective(task, loss),
        status="ok",
        reason="",
        horizon=task.horizon,
        starts_agreed=agreed,
        on_bound=tuple(compress(task.names, on_bound)),
        aliased=best.is_aliased,
    )


def _starts_agreed(ends: np.ndarray, best: Confirmed) -> int:
    """Those that were not polished to the end agree in their place, if not in their loss."""
    agree = np.abs(ends[:, LOSS] - best.loss) <= AGREEING_LOSS * best.loss + AGREEING_FLOOR
    agree |= (np.abs(ends[:, X:] - best.x) < SAME_PLACE).all(axis=1)
    return max(1, len(set(ends[agree, ORIGIN].tolist())))


def best_fit(task: Task, finalists: np.ndarray, *others: np.ndarray) -> Fit:
    """The best of a population, once an accurate solution has confirmed it. The `others` only
    count toward the starts that agree."""
    exact = task.problem(derivatives=False)
    best = confirm_best(task.problem(), exact, finalists, task.allows_aliases)
    return _describe(
        task, best, _starts_agreed(np.concatenate([finalists, *others]), best) if best else 0
    )


def _is_far_off(task: Task, fit: Fit) -> bool:
    """Bounds that force fast cycles can leave resolved optima that pass nowhere near the data.
    The weighted losses are exempt, since their optima often have a large `ssq`."""
    return not task.law.is_weighted and fit.ssq > FAR_OFF * task.flat_ssq


def better_fit(task: Task, first: Fit, second: Fit) -> Fit:
    """Unless aliases are allowed, a resolved fit beats an alias, if it is a fit at all."""
    if first.status != "ok" or second.status != "ok":
        return second if second.status == "ok" else first
    if first.aliased != second.aliased and not task.allows_aliases:
        return min(first, second, key=lambda fit: (_is_far_off(task, fit), fit.aliased))
    margin = LEAST_GAIN * (1 + abs(first.objective))
    return second if second.objective < first.objective - margin else first


def _fit_as_published(task: Task, rng: np.random.Generator) -> Fit:
    def attempt() -> Fit:
        exact = task.problem(derivatives=False)
        return _describe(task, confirm(exact, search_as_published(task, rng)), 1)

    fit = attempt()
    for _ in range(PUBLISHED_ATTEMPTS - 1):
        if fit.aliased and not task.allows_aliases:
            fit = better_fit(task, fit, attempt())
    return fit


def run_fit(
    task: Task, rng: np.random.Generator, effort: float = 1.0, optimiser: str = "default"
) -> Fit:
    """The best resolved optimum, or the best of all if there is none or aliases are allowed."""
    if optimiser == "published":
        return _fit_as_published(task, rng)
    first, *retries = (math.inf,) if task.allows_aliases else TURN_LIMITS
    fit = _search(task, effort, rng, first)
    for limit in retries:
        if fit.status == "ok" and not (fit.aliased or _is_far_off(task, fit)):
            break
        fit = better_fit(task, fit, _search(task, effort, rng, limit))
    return fit
