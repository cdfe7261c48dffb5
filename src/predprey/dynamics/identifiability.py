"""Structural identifiability (Jost 1998, Appendix C).

With delays or `observe`, it is judged from simulated paths instead. Otherwise, perfect data show
the rates at every state. So parameters can be told apart, locally, exactly when the derivatives of
the rates by the parameters are linearly independent across states.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from predprey.dynamics.probe import probe, typical_state, typical_values
from predprey.kernels.columns import column_logs
from predprey.kernels.solve import logs_through, rates_and_jacobians
from predprey.models.model import Model
from predprey.series.experiment import Experiment

ATTEMPTS = 3  # a rank can be too low by coincidence, but never too high
RANK_TOLERANCE = 1e-10
PATHS, PATH_POINTS, PATH_LENGTH = 4, 40, 12.0  # the last in times of the fastest rate at the start
NUDGE, PATH_TOLERANCE = 1e-4, 1e-6  # of central differences, and what their errors leave


class Identifiability(NamedTuple):
    rank: int
    confounded: list[tuple[str, ...]]  # groups in which one change can make up for another


def _path_slopes(model: Model, values: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Of the columns along a few paths, by the logs of the parameters. What each path's unknown
    start can make up for is taken out."""
    parts, count = [], len(values)
    for _ in range(PATHS):
        start = np.log(typical_state(model)) + rng.uniform(-1, 1, len(model.species))
        rate = np.abs(rates_and_jacobians(model, values, start)[0]).max()
        times = np.linspace(0, PATH_LENGTH / rate, PATH_POINTS)
        run = Experiment.undisturbed(times, len(model.columns))

        def seen(shift: np.ndarray, start: np.ndarray = start, run: Experiment = run) -> np.ndarray:
            own = values * np.exp(shift[:count])
            logs = logs_through(model, own, run, start + shift[count:], run.times)
            return column_logs(model, own, run, run.times, logs).ravel()

        nudges = NUDGE * np.eye(count + len(start))
        slopes = np.nan_to_num(np.column_stack([seen(x) - seen(-x) for x in nudges])) / (2 * NUDGE)
        own, by_start = slopes[:, :count], slopes[:, count:]
        parts.append(own - by_start @ np.linalg.lstsq(by_start, own, rcond=PATH_TOLERANCE)[0])
    return np.vstack(parts)


def _null_space(model: Model, rng: np.random.Generator) -> np.ndarray:
    values = typical_values(model) * rng.uniform(0.8, 1.25, len(model.parameters))
    values[values == 0] = 0.1
    if model.lags or model.observe:
        _, sizes, directions = np.linalg.svd(_path_slopes(model, values, rng), full_matrices=False)
        return directions[sizes <= PATH_TOLERANCE * max(sizes[0], 1)]
    slopes = [[rate.diff(x) for x in model.parameter_symbols] for rate in model.per_capita_rates]
    rows = []
    for _ in range(2 * len(values) + 8):
        state = typical_state(model) * np.exp(rng.uniform(-3, 3, len(model.species)))
        time = float(np.exp(rng.uniform(-3, 6)))
        rows += [[float(probe(model, x, values, state, time)) for x in row] for row in slopes]
    matrix = np.nan_to_num(np.array(rows), posinf=0, neginf=0)
    for axis in 0, 1, 0:
        largest = np.abs(matrix).max(axis=axis, keepdims=True)
        matrix /= np.where(largest > 0, largest, 1.0)
    _, sizes, directions = np.linalg.svd(matrix, full_matrices=False)
    return directions[sizes <= RANK_TOLERANCE * sizes[0]]


def examine_identifiability(model: Model) -> Identifiability:
    rng = np.random.default_rng(0)
    null = min((_null_space(model, rng) for _ in range(ATTEMPTS)), key=len)
    linked = np.abs(null.T @ null) > 1e-4
    labels = connected_components(linked)[1]
    groups = [
        tuple(name for name, own in zip(model.parameters, labels, strict=True) if own == label)
        for label in dict.fromkeys(labels[linked.diagonal()])
    ]
    return Identifiability(len(model.parameters) - len(null), groups)
