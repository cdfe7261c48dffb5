"""`predprey.simulate`: a series from a model."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from predprey.api.arguments import (
    Inputs,
    generator,
    number,
    parameter_values,
    rows_of,
)
from predprey.fitting.errors.names import DEFAULT
from predprey.fitting.errors.noises import (
    OBSERVATION_CV,
)
from predprey.fitting.errors.registry import find_law
from predprey.models.model import Model
from predprey.models.model_file import ModelSource, load_model
from predprey.series.checks import as_numbers, check_times
from predprey.series.series import one_run
from predprey.simulation.noise import Noise, simulate_run, with_errors

EULER_STEPS_PER_INTERVAL = 250
FEWEST_EULER_STEPS, MOST_EULER_STEPS = 5000, 2_000_000


def _cvs(model: Model, given: Any) -> tuple[float, ...]:
    cvs = list(given) if np.ndim(given) == 1 else [given] * len(model.species)
    if len(cvs) != len(model.species):
        raise ValueError(
            f"observation_cv needs one number, or one for each of {', '.join(model.species)}."
        )
    return tuple(number(cv, OBSERVATION_CV, 0.0) for cv in cvs)


def simulate(
    model: ModelSource,
    parameters: Mapping[str, float],
    initial: ArrayLike,
    times: ArrayLike,
    *,
    process_noise: float = 0.0,
    observation_cv: float | Sequence[float] = 0.0,
    errors: str = DEFAULT,
    removal: ArrayLike | None = None,
    inputs: Inputs | None = None,
    seed: int | None = None,
) -> np.ndarray:
    """Abundances at `times`, one row per time and one column per species.

    `initial` holds the abundances at the first time. Without process noise the equations are
    solved with error control; with it, by Euler-Maruyama in small steps. `observation_cv` may have
    a value for each species. With `errors="counts"`, whole numbers are drawn around the result.
    `removal` and each of the `inputs` have a value for each time.
    """
    checked = load_model(model)
    values, moments = parameter_values(checked, parameters), check_times(times)
    start = np.atleast_1d(as_numbers(initial, "initial"))
    if start.shape != (len(checked.species),) or not (np.isfinite(start) & (start > 0)).all():
        raise ValueError(
            f"initial needs one positive number for each of {', '.join(checked.species)}, "
            f"not {initial!r}."
        )
    steps = np.clip(EULER_STEPS_PER_INTERVAL * len(moments), FEWEST_EULER_STEPS, MOST_EULER_STEPS)
    noise = Noise(
        number(process_noise, "process_noise", 0.0),
        _cvs(checked, observation_cv),
        int(steps),
    )
    law, rng = find_law(errors), generator(seed)
    rows = rows_of([checked], moments, np.ones((len(moments), len(start))), None, removal, inputs)
    run = one_run(moments, rows.y, removal=rows.removal, inputs=rows.inputs)
    logs = simulate_run(checked, values, run.experiment, np.log(start), noise, rng, moments).logs
    return law.record(with_errors(logs, noise, rng), rng)
