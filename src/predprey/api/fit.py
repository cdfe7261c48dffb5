"""The public Python functions. They check everything before any compiled code runs."""

import functools
import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from predprey.api.arguments import (
    Inputs,
    Rows,
    generator,
    number,
    parameter_names,
    parameter_values,
    rows_of,
)
from predprey.api.fit_result import Fit, Origin
from predprey.fitting import fit as fitting
from predprey.fitting.bounds import Bounds, check_bounds
from predprey.fitting.effort import effort_level
from predprey.fitting.errors.filter_law import (
    OBSERVATION_CV,
    all_noise_names,
    cv_of,
)
from predprey.fitting.errors.names import AUTO, BY_SPECIES, DEFAULT
from predprey.fitting.errors.registry import find_law
from predprey.fitting.fit import OPTIMISERS, run_fit
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.processes.smoother import BAND, smooth_run
from predprey.fitting.task import ASSUMED_CV, Task, build_task
from predprey.models.by_run import ByRun, check_by_run
from predprey.models.model import Model
from predprey.models.model_file import ModelSource, load_model
from predprey.models.yaml_file import suggest
from predprey.series.checks import as_numbers, check_series, check_times, rows_by_run
from predprey.series.experiment import LEADING_ZEROS
from predprey.series.series import Series, is_whole, one_run, zeros_are_counts
from predprey.simulation.noise import Noise, true_logs_through, with_errors

__all__ = ["Fit", "Smoothed", "fit", "simulate", "smooth"]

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
    logs = true_logs_through(checked, values, run, np.log(start), moments, noise, rng)
    return law.record(with_errors(logs, noise, rng), rng)


def _checked_series(
    rows: Rows, model: Model, errors: str, limit: float | None, leading_zeros: str = "auto"
) -> Series:
    if leading_zeros not in LEADING_ZEROS:
        raise ValueError(f"leading_zeros must be one of {LEADING_ZEROS}, not {leading_zeros!r}.")
    known_limit = 0.0 if limit is None else number(limit, "detection_limit", 0.0)
    series = check_series(
        rows.t,
        rows.y,
        model.species,
        rows.runs,
        known_limit,
        leading_zeros,
        rows.removal,
        rows.inputs,
    )
    if leading_zeros == "auto" and series.protocol and series.protocol.absent.any():
        names = ", ".join(compress(model.species, map(np.any, series.protocol.absent.T)))
        message = (
            f"The first zeros of {names} are taken to mean that it had not been added. Give "
            'leading_zeros="absent" to confirm that, or "counted" if it was too rare to count.'
        )
        warnings.warn(message, stacklevel=3)
    if errors == AUTO and zeros_are_counts(series.as_recorded):
        return series
    read = series if errors == AUTO else find_law(errors).read(series)
    if not read.limit and (zeros := np.argwhere(read.as_recorded == 0)).size:
        column, is_then = zeros[0, 1], as_numbers(rows.t, "t").ravel() == read.times[zeros[0, 0]]
        values = as_numbers(rows.y, "y").reshape(-1, len(model.species))[:, column]
        raise ValueError(
            f"{model.species[column]} is 0 in row {np.argmax(is_then & (values == 0)) + 1}, but "
            "fits use logarithms, so abundances must be positive. Mark it as missing (NaN), or "
            'give detection_limit. For whole counts, give loss="state_space" and errors="counts".'
        )
    return read


def _known_noises(loss: str, **noises: float | None) -> dict[str, float]:
    known = {name: number(x, name, 0.0) for name, x in noises.items() if x is not None}
    if known.get("observation_cv") == 0 and find_loss(loss).law.is_weighted:
        raise ValueError(f"The loss {loss} divides by observation_cv. Give one above 0.")
    if "process_noise" in known and not find_loss(loss).process.is_filter:
        raise ValueError(f"The loss {loss} has no use for process_noise. state_space has.")
    return known


def fit(
    t: ArrayLike,
    y: ArrayLike | ModelSource | None = None,
    model: ModelSource | None = None,
    *,
    loss: str = "observation",
    horizon: int | str = "auto",
    bounds: Bounds | None = None,
    observation_cv: float | None = None,
    process_noise: float | None = None,
    runs: ArrayLike | None = None,
    effort: float | str = "default",
    optimiser: str = "default",
    aliases: str = "exclude",
    errors: str = DEFAULT,
    detection_limit: float | None = None,
    by_run: str | Sequence[str] = (),
    removal: ArrayLike | None = None,
    inputs: Inputs | None = None,
    leading_zeros: str = "auto",
    seed: int | None = 0,
) -> Fit:
    """The best fit of `model` to the abundances `y` at times `t`. It needs no starting values.

    `y` has one row per time and one column per species, with NaN for a missing value. Bounds that
    are not given come from the data. The loss state_space estimates each noise that is not given.
    Rows with different labels in `runs` are separate cultures that share their parameters.
    A solution that cycles between the samples is passed over, unless `aliases` is "allow".
    Rows of one time are repeated counts. `errors` is the law of state_space's counting errors.
    The parameters in `by_run` differ between the runs. `removal` and each of the `inputs` have a
    value for each row. A table from `read_series` can stand in for `t` and `y`.
    """
    if model is None and isinstance(y, str | os.PathLike):
        y, model = None, y
    if model is None:
        raise ValueError('Name the model: a catalogue name, such as "holling2", or a file.')
    checked = load_model(model)
    rows = rows_of([checked], t, y, runs, removal, inputs)
    if errors != DEFAULT and not find_loss(loss).process.is_filter:
        if errors != AUTO:
            find_law(errors)
            raise ValueError(f'The loss {loss} has its own law of error. Give loss="state_space".')
        errors = DEFAULT
    series = _checked_series(rows, checked, errors, detection_limit, leading_zeros)
    labels = [*rows_by_run(rows.runs, np.size(rows.t))]
    split = ByRun(parameter_names(by_run), tuple(labels))
    check_by_run(split, [checked])
    known = _known_noises(loss, observation_cv=observation_cv, process_noise=process_noise)
    if optimiser not in OPTIMISERS:
        raise ValueError(f"Unknown optimiser {optimiser!r}. {suggest(optimiser, OPTIMISERS)}")
    given = check_bounds(
        bounds,
        checked.parameters + checked.initial_names + all_noise_names(checked) + split.own_names,
    )
    given |= {name: (value, value) for name, value in known.items()}
    cv = known.get("observation_cv", ASSUMED_CV)

    task_under = functools.partial(
        build_task, checked, series, loss, horizon, cv, given, aliases, by_run=split
    )

    @functools.cache
    def fitted(law: str) -> tuple[Task, fitting.Fit]:
        task = task_under(law)
        found = run_fit(task, generator(seed), effort_level(effort), optimiser)
        return task, replace(found, errors=law)

    if errors == AUTO:
        from predprey.inference.error_choice import choose_law

        errors = choose_law(series, lambda law: [fitted(law)])
    task, best = fitted(errors)
    if best.aliased and not task.allows_aliases:
        warnings.warn(
            f"Only an alias of {checked.name} fits these data: it cycles between the "
            "samples. Do not trust its estimates. Widen any bounds, try another model, or sample "
            "more often.",
            stacklevel=2,
        )
    origin = Origin(
        functools.partial(task_under, errors),
        rows.names,
        labels,
        seed if isinstance(seed, int) else 0,
    )
    return Fit.of(best, checked.name, loss, origin)


@dataclass(frozen=True)
class Smoothed:
    """The true abundances' median and 95% band, with one row per time."""

    times: np.ndarray
    median: np.ndarray
    low: np.ndarray
    high: np.ndarray


def smooth(
    t: ArrayLike,
    y: ArrayLike,
    model: ModelSource,
    parameters: Mapping[str, float],
    *,
    times: ArrayLike | None = None,
    errors: str | None = None,
    detection_limit: float | None = None,
) -> Smoothed:
    """The true abundances behind the counts `y`, at `times` or else at `t`.

    `parameters` and `errors` are those of a state_space fit. The band takes them as known.
    """
    checked = load_model(model)
    parameter_values(checked, parameters)
    if errors is None and cv_of(checked.species[0]) in parameters:
        errors = BY_SPECIES
        if is_whole(as_numbers(y, "y")):
            message = "The errors are taken as by_species. Give errors=fit.errors to be sure."
            warnings.warn(message, stacklevel=2)
    law = find_law(errors or DEFAULT)
    series = _checked_series(rows_of([checked], t, y), checked, errors or DEFAULT, detection_limit)
    noises = law.noise_names(checked)
    unseen = compress(checked.initial_names, series.is_uncounted[0])
    for name in (*noises, *unseen):
        if name not in parameters:
            raise ValueError(f"parameters lacks {name}. Pass those of a state_space fit.")
        number(parameters[name], name, 0.0 if name in noises else 1e-300)
    if not any(parameters[name] for name in noises):
        raise ValueError("With no noise of either kind there is nothing to smooth. Give one.")
    wanted = series.times if times is None else check_times(times)
    if wanted[0] < series.times[0]:
        raise ValueError(f"times must not begin before the first count, at {series.times[0]:g}.")
    states = smooth_run(checked, law, series, 0, parameters, wanted)
    rows = np.searchsorted(states.times, wanted)
    mean, reach = states.mean[rows], BAND * states.deviation[rows]
    return Smoothed(wanted, np.exp(mean), np.exp(mean - reach), np.exp(mean + reach))
