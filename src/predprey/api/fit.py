"""`predprey.fit`. It checks everything before any compiled code runs."""

import functools
import logging
import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict

from predprey.api.arguments import (
    Inputs,
    as_observed,
    checked_options,
    checked_series,
    generator,
    number,
    parameter_names,
    rows_of,
)
from predprey.api.fit_result import Fit, Origin
from predprey.api.notices import warn_of
from predprey.fitting.bounds import Bounds
from predprey.fitting.errors.names import AUTO, DEFAULT
from predprey.fitting.errors.noises import (
    OBSERVATION_CV,
)
from predprey.fitting.fit import run_fit
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.options import (
    FitOptions,
    GivenPriors,
    Level,
    Optimiser,
    level_key,
    optimiser_key,
    priors_key,
)
from predprey.fitting.task import ASSUMED_CV, Task, build_task
from predprey.fitting.unused import (
    contradicted_starts,
    unused_bounds,
    unused_horizon,
    unused_priors,
)
from predprey.inference.error_choice import CHOICE_EFFORT, Laws, choose_laws
from predprey.inference.fitted import Fitted
from predprey.models.by_run import ByRun, check_by_run
from predprey.models.model_file import ModelSource, load_model
from predprey.series.checks import rows_by_run
from predprey.series.detection import GivenLimit
from predprey.series.remarks import Kind, Remark, refuse_same_runs
from predprey.series.series import Case


class FitArguments(FitOptions):
    model_config = ConfigDict(allow_inf_nan=True)  # an infinite bound falls back on the data's

    optimiser: Optimiser = optimiser_key()
    priors: GivenPriors = priors_key()
    level: Level | None = level_key()


def _known_noises(loss: str, **noises: float | None) -> dict[str, float]:
    known = {name: number(x, name, 0.0) for name, x in noises.items() if x is not None}
    if known.get("observation_cv") == 0 and find_loss(loss).law.is_weighted:
        raise ValueError(f"The loss {loss} divides by observation_cv. Give one above 0.")
    if "process_noise" in known and not find_loss(loss).process.is_likelihood:
        raise ValueError(f"The loss {loss} has no use for process_noise. state_space has.")
    return known


@functools.cache
def _say_once(remark: Remark) -> None:
    """Not as a warning, which would stop a program that treats those as errors."""
    logging.getLogger("predprey").warning("%s", remark)


def fit(
    t: ArrayLike,
    y: ArrayLike | ModelSource | None = None,
    model: ModelSource | None = None,
    *,
    loss: str = "state_space",
    horizon: int | str = "auto",
    bounds: Bounds | None = None,
    observation_cv: float | None = None,
    process_noise: float | None = None,
    runs: ArrayLike | None = None,
    effort: float | str = "high",
    optimiser: str = "default",
    aliases: str = "exclude",
    errors: str = AUTO,
    detection_limit: GivenLimit = None,
    by_run: str | Sequence[str] = (),
    removal: ArrayLike | None = None,
    inputs: Inputs | None = None,
    leading_zeros: str = "auto",
    seed: int | None = 0,
    priors: Bounds | None = None,
    level: float | None = None,
    process_errors: str = AUTO,
    sampled: ArrayLike | None = None,
    added: Inputs | None = None,
) -> Fit:
    """The best fit of `model` to the abundances `y` at times `t`. It needs no starting values.

    The defaults are those of the command `predprey fit`: both kinds of noise are allowed for, and
    their laws are chosen from the data.

    `y` has one row per time and one column per species, with NaN for a missing value. Bounds that
    are not given come from the data. The loss state_space estimates each noise that is not given.
    Rows with different labels in `runs` are separate cultures that share their parameters.
    A solution that cycles between the samples is passed over, unless `aliases` is "allow".
    Rows of one time are repeated counts. `errors` is the law of state_space's counting errors.
    The parameters in `by_run` differ between the runs. `removal`, `sampled`, and each of `inputs`
    and `added` have a value for each row. A table from `read_series` can stand in for `t` and `y`.
    `priors` and `level` are for the intervals and the draws, and do not move the best fit.
    """
    if model is None and isinstance(y, str | os.PathLike):
        y, model = None, y
    if model is None:
        raise ValueError('Name the model: a catalogue name, such as "holling2", or a file.')
    checked = load_model(model)
    rows = rows_of([checked], t, y, runs, removal, inputs, added, sampled)
    checked = as_observed(checked, rows)
    process = find_loss(loss).process
    options = checked_options(
        FitArguments,
        {
            "horizon": horizon if process.has_horizon else "auto",
            "bounds": {} if bounds is None else bounds,
            "aliases": aliases,
            "errors": DEFAULT if errors == AUTO and not process.is_likelihood else errors,
            "process_errors": DEFAULT
            if process_errors == AUTO and not process.is_likelihood
            else process_errors,
            "effort": effort,
            "optimiser": optimiser,
            "priors": {} if priors is None else priors,
            "level": level,
        },
    )
    if {options.errors, options.process_errors} != {DEFAULT} and not process.is_likelihood:
        raise ValueError(f'The loss {loss} has its own law of error. Give loss="state_space".')
    series = checked_series(rows, checked, options.errors, detection_limit, leading_zeros)
    labels = [*rows_by_run(rows.runs, np.size(rows.t))]
    split = ByRun(parameter_names(by_run), tuple(labels))
    check_by_run(split, [checked])
    known = _known_noises(loss, observation_cv=observation_cv, process_noise=process_noise)
    unused = [
        *unused_horizon(horizon, "auto", [loss]),
        *unused_bounds(options, [loss], [checked]),
        *unused_priors(options.priors, loss, [checked]),
        *contradicted_starts(options.bounds, [checked], series),
    ]
    if OBSERVATION_CV in known and not (process.is_likelihood or find_loss(loss).law.is_weighted):
        unused.append(Remark(f"observation_cv. The {loss} loss has no use for it.", Kind.UNUSED))
    for remark in unused:
        if remark.kind is Kind.UNUSED:
            _say_once(remark)
    if len(labels) > 1:
        refuse_same_runs(rows.remarks)
    remarks = [*rows.remarks, *unused]
    warn_of(remarks, depth=1)
    given = options.bounds | {name: [value, value] for name, value in known.items()}
    informed = {**checked.priors, **options.priors}
    cv = known.get(OBSERVATION_CV, ASSUMED_CV)

    def task_builder(laws: Laws) -> Callable[[], Task]:
        under_law = options.model_copy(update={"bounds": given, **laws._asdict()})
        return functools.partial(build_task, checked, series, loss, under_law, split, cv, informed)

    def searched(laws: Laws, effort: float) -> Fitted:
        task = task_builder(laws)()
        return Fitted(task, run_fit(task, generator(seed), effort, options.optimiser))

    tried: list[Fitted] = []

    def fits_under(laws: Laws) -> list[Fitted]:
        tried.append(searched(laws, min(CHOICE_EFFORT, options.effort_level)))
        return tried[-1:]

    laws = choose_laws(series, Laws(options.errors, options.process_errors), fits_under)
    fitted = searched(laws, options.effort_level)
    if hints := [other.parameters for other in tried if other.is_ok]:
        fitted = fitted.improved(hints)
    task = fitted.task
    best = replace(fitted.fit, errors=laws.errors, process_errors=laws.process_errors)
    if best.aliased and not task.allows_aliases:
        warnings.warn(
            f"Only an alias of {checked.name} fits these data: it cycles between the "
            "samples. Do not trust its estimates. Widen any bounds, try another model, or sample "
            "more often.",
            stacklevel=2,
        )
    case = Case("", series, rows.names, labels)
    known_seed = seed if isinstance(seed, int) else 0
    origin = Origin(task_builder(laws), case, known_seed, options.level, tuple(remarks))
    return Fit.of(best, checked.name, loss, origin)
