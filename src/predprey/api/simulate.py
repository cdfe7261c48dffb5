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
    PROCESS_NOISE,
)
from predprey.fitting.errors.registry import find_law
from predprey.fitting.task import check_added
from predprey.models.model_file import ModelSource, load_model
from predprey.series.checks import as_numbers, check_times
from predprey.series.series import one_run
from predprey.simulation.noise import Noise, simulate_run, with_errors

EULER_STEPS_PER_INTERVAL = 250
FEWEST_EULER_STEPS, MOST_EULER_STEPS = 5000, 2_000_000


def _noises(name: str, given: Any, owners: tuple[str, ...]) -> tuple[float, ...]:
    sizes = list(given) if np.ndim(given) == 1 else [given] * len(owners)
    if len(sizes) != len(owners):
        raise ValueError(f"{name} needs one number, or one for each of {', '.join(owners)}.")
    return tuple(number(size, name, 0.0) for size in sizes)


def simulate(
    model: ModelSource,
    parameters: Mapping[str, float],
    initial: ArrayLike,
    times: ArrayLike,
    *,
    process_noise: float | Sequence[float] = 0.0,
    observation_cv: float | Sequence[float] = 0.0,
    errors: str = DEFAULT,
    removal: ArrayLike | None = None,
    inputs: Inputs | None = None,
    seed: int | None = None,
    sampled: ArrayLike | None = None,
    added: Inputs | None = None,
) -> np.ndarray:
    """Abundances at `times`, one row per time and one column per species, or per `observe`.

    `initial` holds the abundances at the first time. Without process noise the equations are
    solved with error control; with it, by Euler-Maruyama in small steps. Each noise may have
    a value for each species. With `errors="counts"`, whole numbers are drawn around the result.
    `removal`, `sampled`, and each of `inputs` and `added` have a value for each time.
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
        _noises(PROCESS_NOISE, process_noise, checked.species),
        _noises(OBSERVATION_CV, observation_cv, checked.column_names),
        int(steps),
    )
    law, rng = find_law(errors), generator(seed)
    rows = rows_of(
        [checked],
        moments,
        np.ones((len(moments), len(checked.columns))),
        None,
        removal,
        inputs,
        added,
        sampled,
    )
    check_added(checked, rows.handling.added)
    run = one_run(moments, rows.y, handling=rows.handling).experiment
    logs = simulate_run(checked, values, run, np.log(start), noise, rng, moments).logs
    return law.record(with_errors(logs, noise, rng) * run.volumes[:, :, 0], rng)
