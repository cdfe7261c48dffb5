"""Noisy series: Euler-Maruyama paths, seen through lognormal observation error."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from predprey.kernels.cache import entry_point
from predprey.kernels.columns import column_logs
from predprey.kernels.lane_math import log
from predprey.kernels.lanes import LANES, call_rates, floats, new_row
from predprey.kernels.layout import Layout, stage_count
from predprey.kernels.schedule import follow
from predprey.kernels.solve import log_trajectories, paired_rows, with_conditions
from predprey.kernels.system import System, build_system
from predprey.kernels.transfer import load
from predprey.models.failures import NoSolution
from predprey.models.model import Model
from predprey.series.experiment import Experiment
from predprey.simulation.delays import History

MAX_REDRAWS = 200
LOWEST_LOG = -600  # of an abundance that a float can hold


@dataclass(frozen=True)
class Noise:
    process: float | tuple[float, ...]  # for all species, or for each
    observation_cv: float | tuple[float, ...]
    steps: int  # of the Euler scheme, over the whole duration
    as_printed: bool = False  # scale the process noise by dt, as the paper prints, not sqrt(dt)
    # If set, the steps cover this time and not the series' own. Series of any length and sampling
    # that are drawn with equal generators then follow the same Brownian path.
    shared_span: float | None = None


@entry_point
def _euler_path(
    system: System, values: np.ndarray, grid: np.ndarray, kicks: np.ndarray, path: np.ndarray
) -> None:
    """Continues `path` from its first row. It turns NaN where an abundance is not positive."""
    state, rates = new_row(system.width), new_row(system.width + 1)
    parameters = new_row(system.arguments)
    load(values, 0, parameters)
    load(path[:1], 0, state)
    for step in range(len(grid) - 1):
        parameters[system.parameters] = grid[step]
        call_rates(system.address, state, parameters, rates)
        for i in range(system.species):
            state[i] += log(1.0 + rates[i] * (grid[step + 1] - grid[step]) + kicks[step, i])
            path[step + 1, i] = floats(state)[i * LANES]


def _time_grid(times: np.ndarray, steps: int) -> np.ndarray:
    """Equal steps, where one that holds a sampling time is cut in two."""
    return np.union1d(times, np.linspace(times[0], times[-1], steps + 1))


def _shared_kicks(
    times: np.ndarray, noise: Noise, species: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """A time grid and Brownian increments on it. A second path bridges the steps that are cut."""
    assert noise.shared_span is not None
    step = noise.shared_span / noise.steps
    regular = times[0] + step * np.arange(math.ceil((times[-1] - times[0]) / step) + 2)
    grid = np.union1d(times, regular)

    def walk(knots: np.ndarray, own: np.random.Generator) -> np.ndarray:
        moves = np.sqrt(np.diff(knots))[:, None] * own.standard_normal((len(knots) - 1, species))
        return np.vstack([np.zeros(species), moves.cumsum(axis=0)])

    coarse, fine = map(walk, (regular, grid), rng.spawn(2))
    pull = coarse - fine[np.searchsorted(grid, regular)]
    path = fine + np.column_stack([np.interp(grid, regular, own) for own in pull.T])
    within = grid <= times[-1]
    return grid[within], np.diff(path[within], axis=0) * (step**0.5 if noise.as_printed else 1.0)


def _kicks(
    times: np.ndarray, noise: Noise, species: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    if noise.shared_span:
        grid, increments = _shared_kicks(times, noise, species, rng)
        return grid, np.multiply(noise.process, increments)
    grid = _time_grid(times, noise.steps)
    sizes = np.multiply(noise.process, np.diff(grid)[:, None] ** (1.0 if noise.as_printed else 0.5))
    return grid, sizes * rng.standard_normal((len(sizes), species))


def _random_path(
    model: Model,
    values: np.ndarray,
    log_start: np.ndarray,
    times: np.ndarray,
    noise: Noise,
    rng: np.random.Generator,
    conditions: np.ndarray,
) -> tuple[np.ndarray, int]:
    system = build_system(model, Layout(driven=len(conditions) > 0))
    values = with_conditions(system, values, conditions)
    for redraws in range(MAX_REDRAWS):
        grid, kicks = _kicks(times, noise, system.species, rng)
        path = np.repeat(log_start, len(grid), axis=0)
        _euler_path(system, values, grid, kicks, path)
        if np.isfinite(path).all():
            return path[np.searchsorted(grid, times)], redraws
    raise NoSolution(
        f"All of {MAX_REDRAWS} simulated paths of {model.name} reached zero or less. Lower the "
        f"process noise ({np.max(noise.process):g}), or take more Euler steps than {noise.steps}."
    )


def _stretch(
    model: Model,
    values: np.ndarray,
    log_start: np.ndarray,
    times: np.ndarray,
    noise: Noise,
    rng: np.random.Generator,
    conditions: np.ndarray,
    history: History,
) -> tuple[np.ndarray, int]:
    """The logs over times in which nothing is done to the culture, and the paths redrawn."""
    values, log_start = paired_rows(model, values, log_start)
    if model.lags:
        grid, kicks = _kicks(times, noise, len(model.species), rng)
        path = history.go_on(values, log_start[0], grid, kicks, conditions)
        logs, redraws = path[np.searchsorted(grid, times)], 0
    elif np.any(noise.process):
        logs, redraws = _random_path(model, values, log_start, times, noise, rng, conditions)
    else:
        logs, redraws = log_trajectories(model, values, log_start, times, conditions)[0], 0
    solved = (logs < 700).all(axis=1)
    if not solved.all():
        raise NoSolution(
            f"{model.name} has no positive, finite solution up to time {times[solved.argmin()]:g}. "
            "Check the parameters, or end the series earlier."
        )
    return logs, redraws


class TruePath(NamedTuple):
    logs: np.ndarray  # by time and column; NaN where its species is absent
    redraws: int  # the paths that were discarded for not staying positive


def simulate_run(
    model: Model,
    values: np.ndarray,
    run: Experiment,
    log_starts: np.ndarray,
    noise: Noise,
    rng: np.random.Generator,
    times: np.ndarray | None = None,
    past: tuple[np.ndarray, np.ndarray] | None = None,
) -> TruePath:
    """What the columns truly are, through all that is done to one run, at `times` or else at its
    own.

    `values` are the model's parameters in order, and `log_starts` has each species' log where it
    is added. With process noise s, each step multiplies an abundance by 1 + f dt + s dW, where f
    is its per-capita rate (Euler-Maruyama). Without any, the solution has error control. A model
    with delays takes Heun's steps either way, and may have the times and logs of its `past`.
    """
    history = History(model, past)
    wanted, redraws = run.times if times is None else times, []

    def step(logs: np.ndarray, grid: np.ndarray, conditions: np.ndarray) -> np.ndarray:
        share = (grid[-1] - grid[0]) / (wanted[-1] - run.times[0] or 1.0)
        within = (
            noise if noise.shared_span else replace(noise, steps=math.ceil(share * noise.steps))
        )
        start = logs[0].clip(min=LOWEST_LOG)
        path, redrawn = _stretch(model, values, start, grid, within, rng, conditions, history)
        redraws.append(redrawn)
        return np.pad(path, ((0, 0), (0, stage_count(model))))[None] if model.lags else path[None]

    logs = follow(model, run, log_starts, wanted, step)[0]
    return TruePath(column_logs(model, values, run, wanted, logs), sum(redraws))


def with_errors(logs: np.ndarray, noise: Noise, rng: np.random.Generator) -> np.ndarray:
    """Abundances with lognormal errors, from logs whose last axis is the species."""
    deviations = [math.sqrt(math.log1p(cv**2)) for cv in np.atleast_1d(noise.observation_cv)]
    return np.exp(logs + deviations * rng.standard_normal(logs.shape))
