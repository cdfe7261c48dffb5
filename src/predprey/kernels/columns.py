"""What a model's columns measure, from its species' logs."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
import sympy

from predprey.models.model import TIME, Model, parameter_symbol
from predprey.series.experiment import Experiment

NUDGE = 1e-5  # of a log, for central differences


@lru_cache(maxsize=128)
def _functions(model: Model) -> list[Callable[..., Any]]:
    inputs = map(parameter_symbol, model.inputs)
    symbols = [*model.species_symbols, *model.parameter_symbols, TIME, *inputs]
    plain = {x: sympy.Symbol(f"x{i:03}", **x.assumptions0) for i, x in enumerate(symbols)}
    formulas = (column.formula.xreplace(plain) for column in model.columns)
    return [sympy.lambdify([*plain.values()], formula, "numpy") for formula in formulas]


def column_logs(
    model: Model, values: np.ndarray, run: Experiment, times: np.ndarray, logs: np.ndarray
) -> np.ndarray:
    """By time and column, from logs by time and species. NaN where its species is absent."""
    if not model.observe:
        return logs
    inputs = (run.input_at(name, times) for name in model.inputs)
    with np.errstate(all="ignore"):
        arguments = (*np.nan_to_num(np.exp(logs.T)), *values, times, *inputs)
        found = np.log(np.column_stack([function(*arguments) for function in _functions(model)]))
    return np.where(np.isnan(logs[:, [x.species for x in model.columns]]), np.nan, found)


def column_variances(
    model: Model,
    values: np.ndarray,
    run: Experiment,
    times: np.ndarray,
    logs: np.ndarray,
    covariances: np.ndarray,
) -> np.ndarray:
    """Of those logs, by linearising about `logs`."""
    if not model.observe:
        return covariances.diagonal(0, 1, 2)

    def slope(nudge: np.ndarray) -> np.ndarray:
        up, down = (column_logs(model, values, run, times, logs + x) for x in (nudge, -nudge))
        return (up - down) / (2 * NUDGE)

    slopes = np.stack([*map(slope, NUDGE * np.eye(len(model.species)))], axis=-1)
    return np.einsum("tci,tik,tck->tc", slopes, covariances, slopes)
