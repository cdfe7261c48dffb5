"""Profile-likelihood intervals. Every limit of every parameter is followed at once, in lanes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc, fdtri

from predprey.fitting.fit import best_fit, better_fit
from predprey.fitting.population import LOSS, X
from predprey.fitting.task import Task
from predprey.inference import ALPHA
from predprey.inference.fitted import Fitted
from predprey.inference.refit import POLISHED, descend_from

# The F-test rejected a true model in up to 10% of short simulated series, so its p is doubled.
P_FACTOR = 2.0
FIRST_STEP, LONGEST_STEP = 0.05, 0.6
RESOLUTION = 0.004  # of a limit, in the log of its parameter
MOST_STEPS, MOST_RESTARTS = 70, 4
JITTERS = (0.0, 0.0, 0.3, 1.0)  # of the starts at each step, of which the second is extrapolated
WALKED = POLISHED._replace(name="walked", rounds=25, precision=2e-4)
CLEAR_GAIN = 0.01  # in the log-likelihood, for which the profiles start again


class Limits(NamedTuple):
    """NaN where the data set no limit within the search's bounds."""

    low: float
    high: float


def threshold_ratio(task: Task) -> float:
    """On the sum of squares that has the filter's likelihood. F allows for a short series, where
    chi-square would not."""
    freedom = len(task.predicted_logs) - task.unknowns
    return 1 + float(fdtri(1, freedom, 1 - ALPHA / P_FACTOR)) / freedom


def likelihood_ratio_p(task: Task, gain: float, further: int) -> float:
    """The chance that so many `further` parameters, of no use, gain this in the log-likelihood.
    For one, it is ALPHA at the profile's threshold."""
    values = len(task.predicted_logs)
    freedom = values - task.unknowns
    ratio = math.expm1(min(2 * max(gain, 0) / values, 700)) * freedom / further
    return min(1.0, P_FACTOR * float(fdtrc(further, freedom, ratio)))


def _walk(
    task: Task, best: np.ndarray, free: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """The coordinate of each free parameter's two limits, and the lowest point met on the way."""
    problem, pinned = task.problem(), free.repeat(2)
    walkers, signs = np.arange(len(pinned)), np.tile([-1.0, 1.0], len(free))
    edges = np.where(signs < 0, problem.space.low[pinned], problem.space.high[pinned])
    lowest = descend_from(task, best[None], POLISHED._replace(rounds=0))[0]
    ceiling = lowest[LOSS] * threshold_ratio(task)
    inside, slopes = np.tile(best, (len(pinned), 1)), np.zeros((len(pinned), len(best)))
    steps, limits = np.full(len(pinned), FIRST_STEP), np.full(len(pinned), math.nan)
    growth = np.full(len(pinned), 1.6)
    for _ in range(MOST_STEPS):
        here = inside[walkers, pinned[walkers]]
        is_at_edge = np.abs(edges[walkers] - here) < RESOLUTION / 100
        is_done = (steps[walkers] < RESOLUTION) & ~is_at_edge
        limits[walkers[is_done]] = (here + signs[walkers] * steps[walkers])[is_done]
        going = ~is_done & ~is_at_edge
        walkers, here = walkers[going], here[going]
        if not len(walkers):
            break
        move = np.minimum(steps[walkers], np.abs(edges[walkers] - here))
        shape = len(walkers), len(JITTERS), len(best)
        points = inside[walkers, None] + np.array(JITTERS)[:, None] * rng.standard_normal(shape)
        points[:, 1] += slopes[walkers] * move[:, None]
        points[np.arange(len(walkers)), :, pinned[walkers]] = (here + signs[walkers] * move)[
            :, None
        ]
        ends = descend_from(
            task, points.reshape(-1, len(best)), WALKED, pinned[walkers].repeat(shape[1])
        )
        ends = ends.reshape(*shape[:2], -1)
        ends = ends[np.arange(len(walkers)), ends[:, :, LOSS].argmin(axis=1)]
        lowest = min([lowest, *ends], key=lambda member: member[LOSS])
        is_inside = ends[:, LOSS] <= ceiling
        moved = walkers[is_inside]
        slopes[moved] = (ends[is_inside, X:] - inside[moved]) / move[is_inside, None]
        inside[moved] = ends[is_inside, X:]
        # Once past the threshold, a walker bisects. It strides again if that was a false alarm.
        growth[walkers] = np.where(is_inside, np.minimum(1.6, growth[walkers] + 0.25), 0.25)
        steps[walkers] = np.minimum(move * np.maximum(growth[walkers], 0.5), LONGEST_STEP)
    return limits.reshape(-1, 2), lowest


def profile(
    fitted: Fitted, rng: np.random.Generator, names: Sequence[str]
) -> tuple[Fitted, dict[str, Limits]]:
    """For a state_space fit. A better optimum met on the way replaces it."""
    # An alias is only ever returned where nothing resolved was found to compare it with.
    fit = fitted.fit
    task = replace(fitted.task, allows_aliases=fitted.task.allows_aliases or fit.aliased)
    space = task.scaled.space
    free = np.flatnonzero((space.high > space.low) & np.isin(task.names, names))
    if not len(free):
        return fitted, {}
    for restart in range(MOST_RESTARTS + 1):
        best = np.clip(task.point(fit.parameters), space.low, space.high)
        limits, lowest = _walk(task, best, free, rng)
        ends = descend_from(task, lowest[None, X:], POLISHED)
        found = better_fit(task, fit, best_fit(task, ends))
        if restart == MOST_RESTARTS or found.objective > fit.objective - CLEAR_GAIN:
            break
        fit = found

    def value(j: int, x: float) -> float:
        return float(task.values(np.where(np.arange(len(best)) == j, x, best))[j]) if x == x else x

    named = zip(free.tolist(), limits, strict=True)
    ends_by_name = {task.names[j]: Limits(value(j, a), value(j, b)) for j, (a, b) in named}
    return replace(fitted, fit=fit), ends_by_name
