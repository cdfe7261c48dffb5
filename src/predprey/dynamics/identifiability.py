"""Structural identifiability when every species is observed (Jost 1998, Appendix C).

Perfect data show the rates at every state. So parameters can be told apart, locally, exactly when
the derivatives of the rates by the parameters are linearly independent across states.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from predprey.dynamics.probe import probe, typical_state, typical_values
from predprey.models.model import Model

ATTEMPTS = 3  # a rank can be too low by coincidence, but never too high
RANK_TOLERANCE = 1e-10


class Identifiability(NamedTuple):
    rank: int
    confounded: list[tuple[str, ...]]  # groups in which one change can make up for another


def _null_space(model: Model, rng: np.random.Generator) -> np.ndarray:
    values = typical_values(model) * rng.uniform(0.8, 1.25, len(model.parameters))
    values[values == 0] = 0.1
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
    linked = np.abs(null.T @ null) > 1e-8
    labels = connected_components(linked)[1]
    groups = [
        tuple(name for name, own in zip(model.parameters, labels, strict=True) if own == label)
        for label in dict.fromkeys(labels[linked.diagonal()])
    ]
    return Identifiability(len(model.parameters) - len(null), groups)
