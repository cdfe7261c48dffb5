"""Fisher's scoring with Levenberg's damping, for many starts or many sets of counts at once."""

import math
from typing import NamedTuple

import numpy as np

from predprey.fitting.population import NOT_PINNED
from predprey.fitting.trials.task import TrialTask

STEP = 1e-4  # of the finite differences, well above the integrator's error
LONGEST_STEP = 2.0
FIRST_DAMPING, LEAST_DAMPING, HOPELESS_DAMPING = 1e-3, 1e-9, 1e7
MOST_CELLS = 200_000  # of points times trials at once, which keeps the arrays in the cache
FEW_UNKNOWNS = 10  # with more, the slopes of that many cells would not fit
MOST_ROUNDS = 80
ROUGH, FINE = 1e-3, 1e-6  # in the log-likelihood: a descent ends when it can gain less


class Optima(NamedTuple):
    points: np.ndarray
    objectives: np.ndarray  # without the likelihood's constant


def _moved_together(task: TrialTask, places: np.ndarray) -> list[np.ndarray]:
    """The coordinates of each parameter. No trial depends on two runs' values, so one solution
    gives the slopes by all of them, unless the parameter is an exponent in another's unit."""
    is_exponent, groups = np.asarray(task.space.coupling.any(axis=0)), []
    for columns in task.columns_by_run:
        own = np.asarray(np.intersect1d(columns, places), dtype=int)
        groups += [*own.reshape(-1, 1)] if is_exponent[own].any() else [own]
    return [group for group in groups if len(group)]


def level_slopes(
    task: TrialTask, points: np.ndarray, levels: np.ndarray, places: np.ndarray
) -> np.ndarray:
    """By point, condition and coordinate, and 0 but at the `places`."""
    slopes = np.zeros((*levels.shape, points.shape[1]))
    if not (groups := _moved_together(task, places)):
        return slopes
    moved = [points + STEP * np.isin(range(points.shape[1]), group) for group in groups]
    found = task.levels(task.values(np.concatenate(moved))).reshape(len(groups), *levels.shape)
    for group, changes in zip(groups, np.nan_to_num(found - levels) / STEP, strict=True):
        if len(group) == 1:
            slopes[:, :, group[0]] = changes
        else:
            conditions, own = np.nonzero(task.matters[:, group])
            slopes[:, conditions, group[own]] = changes[:, conditions]
    return slopes


def score_and_information(
    task: TrialTask,
    points: np.ndarray,
    levels: np.ndarray,
    eaten: np.ndarray,
    places: np.ndarray,
    needs_information: bool = True,
) -> tuple[np.ndarray, np.ndarray]:
    """The scatter's information is its scores' sum of squares, and the rest is the expected one."""
    law, sizes, slopes = task.law, task.sizes(points), level_slopes(task, points, levels, places)
    by_level, by_size = law.scores(levels, sizes, eaten)
    score = (by_level[:, None] @ slopes[:, law.places])[:, 0]
    if law.form:
        score[:, -1] = by_size.sum(axis=1)
    if not needs_information:
        return np.nan_to_num(score), np.empty(0)
    weights = np.bincount(law.places) * law.mean(levels)[1] ** 2 / law.variance(levels, sizes)
    information = (slopes * weights[:, :, None]).swapaxes(1, 2) @ slopes
    if law.form:
        information[:, -1, -1] = (by_size**2).sum(axis=1)
    return np.nan_to_num(score), np.nan_to_num(information)


def _descend(
    task: TrialTask,
    points: np.ndarray,
    eaten: np.ndarray,
    is_free: np.ndarray,
    pinned: np.ndarray,
    precision: float,
    uses_priors: bool,
) -> Optima:
    low, high = task.space.low, task.space.high
    means, weights = np.zeros((2, len(low)))
    for j, normal in task.normal_priors.items() if uses_priors else ():
        means[j], weights[j] = normal.mean, normal.deviation**-2 * is_free[j]

    def scored(at: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        levels = task.levels(task.values(at))
        return levels, task.objectives(at, levels, counts) + (at - means) ** 2 @ weights / 2

    levels, objectives = scored(points, eaten)
    damping, rows = np.full(len(points), FIRST_DAMPING), np.flatnonzero(np.isfinite(objectives))
    for _ in range(MOST_ROUNDS):
        if not len(rows):
            break
        at = points[rows]
        score, information = score_and_information(
            task, at, levels[rows], eaten[rows], np.flatnonzero(is_free)
        )
        score, information = score - (at - means) * weights, information + np.diag(weights)
        can_move = is_free & ~((at <= low) & (score < 0)) & ~((at >= high) & (score > 0))
        can_move &= np.arange(len(low)) != pinned[rows, None]
        score, information = (
            score * can_move,
            information * can_move[:, None] * can_move[:, :, None],
        )
        # Damped so, no single coordinate leaps, and a flat one does not hold the others back.
        stiffness = damping[rows, None] + np.abs(score) / (4 * LONGEST_STEP)
        stiffness += 1e-12 * information.diagonal(0, 1, 2)
        steps = np.linalg.solve(
            information + stiffness[:, None] * np.eye(len(low)), score[:, :, None]
        )[:, :, 0]
        is_going = (score * steps).sum(axis=1) / 2 > precision
        steps /= np.maximum(np.abs(steps).max(axis=1, keepdims=True) / LONGEST_STEP, 1)
        rows, moved = rows[is_going], (at + steps).clip(low, high)[is_going]
        if not len(rows):
            break
        new_levels, reached = scored(moved, eaten[rows])
        is_better = reached < objectives[rows]
        better = rows[is_better]
        points[better], levels[better], objectives[better] = (
            moved[is_better],
            new_levels[is_better],
            reached[is_better],
        )
        damping[rows] = np.where(
            is_better,
            np.maximum(damping[rows] / 5, LEAST_DAMPING),
            np.maximum(damping[rows] * 10, 0.1),
        )
        rows = rows[damping[rows] < HOPELESS_DAMPING]
    return Optima(points, objectives)


def descend(
    task: TrialTask,
    starts: np.ndarray,
    eaten: np.ndarray | None = None,
    held: tuple[str, ...] = (),
    precision: float = FINE,
    uses_priors: bool = False,
    pinned: np.ndarray | int = NOT_PINNED,
) -> Optima:
    """An optimum for each row of the `starts` and of `eaten`, of which one may have a single row.
    The unknowns that are `held` stay as they start, and so does each row's `pinned` coordinate."""
    eaten = task.eaten if eaten is None else eaten
    count, is_free = max(len(starts), len(eaten)), task.is_free & ~np.isin(task.names, held)
    starts, eaten = (np.broadcast_to(x, (count, x.shape[1])) for x in (starts, eaten))
    pinned = np.broadcast_to(pinned, count)
    size = max(1, MOST_CELLS // eaten.shape[1] // math.ceil(len(task.names) / FEW_UNKNOWNS))
    parts = [
        _descend(
            task,
            starts[i : i + size].clip(*task.space[:2]),
            eaten[i : i + size],
            is_free,
            pinned[i : i + size],
            precision,
            uses_priors,
        )
        for i in range(0, count, size)
    ]
    return Optima(*map(np.concatenate, zip(*parts, strict=True)))
