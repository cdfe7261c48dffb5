"""The public Python functions. They check everything before any compiled code runs."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from predprey.fitting.bounds import Bounds
from predprey.fitting.effort import effort_level
from predprey.fitting.fit import OPTIMISERS, Fit, run_fit
from predprey.fitting.losses.names import find_loss
from predprey.fitting.task import build_task
from predprey.models.model import Model
from predprey.models.model_file import ModelSource, load_model
from predprey.models.yaml_file import suggest
from predprey.series.series import as_numbers, check_series, check_times
from predprey.simulation.noise import Noise, simulate_series

__all__ = ["Fit", "fit", "simulate"]

ASSUMED_CV = 0.1
EULER_STEPS_PER_INTERVAL = 250
FEWEST_EULER_STEPS, MOST_EULER_STEPS = 5000, 2_000_000


def _number(value: Any, name: str, least: float = -math.inf) -> float:
    if not isinstance(value, numbers.Real) or not math.isfinite(value) or float(value) < least:
        limit = f" of {least:g} or more" if least > -math.inf else ""
        raise ValueError(f"{name} must be a finite number{limit}, not {value!r}.")
    return float(value)


def _generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be a whole number of 0 or more, not {seed!r}.") from None


def _parameter_values(model: Model, parameters: Mapping[str, float]) -> np.ndarray:
    if not hasattr(parameters, "keys"):
        raise ValueError(f"parameters must be a dict with the keys {', '.join(model.parameters)}.")
    given = dict(parameters)
    for name in given:
        if name not in model.parameters + model.initial_names:
            advice = suggest(name, model.parameters)
            raise ValueError(f"{model.name} has no free parameter {name!r}. {advice}")
    if missing := [name for name in model.parameters if name not in given]:
        raise ValueError(f"{model.name} also needs a value for {', '.join(missing)}.")
    return np.array(
        [
            _number(given[name], f"Parameter {name}", 0.0 if model.is_positive(name) else -math.inf)
            for name in model.parameters
        ]
    )


def simulate(
    model: ModelSource,
    parameters: Mapping[str, float],
    initial: ArrayLike,
    times: ArrayLike,
    *,
    process_noise: float = 0.0,
    observation_cv: float = 0.0,
    seed: int | None = None,
) -> np.ndarray:
    """Abundances at `times`, one row per time and one column per species.

    `initial` holds the abundances at the first time. Without process noise the equations are
    solved with error control; with it, by Euler-Maruyama in small steps.
    """
    checked = load_model(model)
    values, moments = _parameter_values(checked, parameters), check_times(times)
    start = np.atleast_1d(as_numbers(initial, "initial"))
    if start.shape != (len(checked.species),) or not (np.isfinite(start) & (start > 0)).all():
        raise ValueError(
            f"initial needs one positive number for each of {', '.join(checked.species)}, "
            f"not {initial!r}."
        )
    steps = np.clip(EULER_STEPS_PER_INTERVAL * len(moments), FEWEST_EULER_STEPS, MOST_EULER_STEPS)
    noise = Noise(
        _number(process_noise, "process_noise", 0.0),
        _number(observation_cv, "observation_cv", 0.0),
        int(steps),
    )
    return simulate_series(checked, values, start, moments, noise, _generator(seed))[0]


def fit(
    t: ArrayLike,
    y: ArrayLike,
    model: ModelSource,
    *,
    loss: str = "observation",
    horizon: int | str = "auto",
    bounds: Bounds | None = None,
    observation_cv: float = ASSUMED_CV,
    effort: float | str = "default",
    optimiser: str = "default",
    seed: int | None = 0,
) -> Fit:
    """The best fit of `model` to the abundances `y` at times `t`. It needs no starting values.

    `y` has one row per time and one column per species, with NaN for a missing value. Bounds that
    are not given come from the data. `observation_cv` sets the weights of the losses cb1 and cb2.
    """
    checked = load_model(model)
    series = check_series(t, y, checked.species)
    cv = _number(observation_cv, "observation_cv", 0.0)
    if cv == 0 and find_loss(loss).is_weighted:
        raise ValueError(f"The loss {loss} divides by observation_cv. Give one above 0.")
    if optimiser not in OPTIMISERS:
        raise ValueError(f"Unknown optimiser {optimiser!r}. {suggest(optimiser, OPTIMISERS)}")
    task = build_task(checked, series, loss, horizon, cv, bounds)
    return run_fit(task, _generator(seed), effort_level(effort), optimiser)
