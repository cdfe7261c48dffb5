"""`predprey.fit`. It checks everything before any compiled code runs."""

import functools
import logging
import os
import warnings
from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict

from predprey.analysis.options import Options, mechanisms_key
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.series.search import best_fit, laws_of_error
from predprey.api.arguments import (
    Inputs,
    Rows,
    as_observed,
    checked_options,
    checked_series,
    generator,
    number,
    parameter_names,
    rows_of,
)
from predprey.api.fit_result import Fit
from predprey.api.notices import warn_of
from predprey.fitting.bounds import Bounds, check_named
from predprey.fitting.errors.names import AUTO, DEFAULT
from predprey.fitting.errors.noises import (
    OBSERVATION_CV,
)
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
from predprey.fitting.unused import (
    contradicted_starts,
    unused_bounds,
    unused_horizon,
    unused_priors,
)
from predprey.inference import in_turn
from predprey.models.by_run import ByRun, check_by_run
from predprey.models.keys import Different, FileName
from predprey.models.mechanism import Mechanism, load_mechanisms
from predprey.models.model import Model
from predprey.models.model_file import ModelSource, load_model
from predprey.models.special_cases import find_wider
from predprey.series.checks import rows_by_run
from predprey.series.detection import GivenLimit
from predprey.series.remarks import Kind, Remark, refuse_same_runs
from predprey.series.series import Case
from predprey.simulation.seeds import DEFAULT_SEED

_DEFAULTS = Options()


class _FitArguments(FitOptions):
    model_config = ConfigDict(allow_inf_nan=True)  # an infinite bound falls back on the data's

    optimiser: Optimiser = optimiser_key()
    priors: GivenPriors = priors_key()
    level: Level | None = level_key()
    mechanisms: Different[FileName] = mechanisms_key()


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


def _unused(
    options: _FitArguments, model: Model, loss: str, horizon: int | str, known: Container[str]
) -> list[Remark]:
    """A remark on each argument that this loss has no use for."""
    remarks = [
        *unused_horizon(horizon, "auto", [loss]),
        *unused_bounds(options, [loss], [model]),
        *unused_priors(options.priors, loss, [model]),
    ]
    uses_cv = find_loss(loss).process.is_likelihood or find_loss(loss).law.is_weighted
    if OBSERVATION_CV in known and not uses_cv:
        remarks.append(Remark(f"observation_cv. The {loss} loss has no use for it.", Kind.UNUSED))
    for remark in remarks:
        if remark.kind is Kind.UNUSED:
            _say_once(remark)
    return remarks


def _mechanisms(names: Sequence[str], loss: str) -> list[Mechanism]:
    """Only the filter's likelihood can weigh them. Any loss can fit the model with one in it."""
    mechanisms = load_mechanisms(names)
    if len(mechanisms) < 2 or find_loss(loss).process.is_likelihood:
        return mechanisms
    if names != [AUTO]:
        raise ValueError(f'The loss {loss} cannot weigh mechanisms. Give loss="state_space".')
    return []


def _chooser_of_laws(model: Model, options: _FitArguments, loss: str) -> Model | None:
    """The wider model that chooses the laws of error for the command, if any are to be chosen."""
    is_open = AUTO in (options.errors, options.process_errors)
    return find_wider([model]) if is_open and find_loss(loss).process.is_likelihood else None


def _whole_seed(seed: int | None) -> int:
    """Without one, each call draws its own."""
    rng = generator(seed)
    return int(seed) if isinstance(seed, int | np.integer) else int(rng.integers(2**32))


def _case_in_table(
    rows: Rows, model: Model, options: _FitArguments, limit: GivenLimit, **keys: Any
) -> tuple[Case, Model, list[Remark]]:
    """The one series of a table, as the command takes it from the file, with the model as it
    observes that and the remarks on it."""
    # These load pandas, which a fit to arrays does without.
    from predprey.api.as_file import as_file
    from predprey.studies.data.cases import cases_in
    from predprey.studies.data.settings import Settings

    reading, of_file = as_file(rows, [model], limit)
    settings = checked_options(Settings, of_file | keys).model_copy(
        update={x: getattr(options, x) for x in ("errors", "bounds", "priors", "mechanisms")}
    )
    cases, remarks, (model,) = cases_in({"": reading}, settings, [model])
    if len(cases) > 1:
        raise ValueError(
            f"The table has {len(cases)} series, which the command fits one by one. Give the rows "
            f'of one, as in table[table["series"] == {cases[0].runs[0]!r}], or fit them together '
            "with joint=True."
        )
    return cases[0], model, remarks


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
    seed: int | None = DEFAULT_SEED,
    priors: Bounds | None = None,
    level: float | None = None,
    process_errors: str = AUTO,
    sampled: ArrayLike | None = None,
    added: Inputs | None = None,
    joint: bool = False,
    mechanisms: str | Sequence[str] = AUTO,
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
    and `added` have a value for each row. A table from `read_series` can stand in for `t` and `y`,
    and is then taken as the command takes its file. Its series need `joint` to be fitted together.
    `priors` and `level` are for the intervals and the draws, and do not move the best fit.

    The best fit is of the model as it is written. Its intervals, draws and figures of the response
    allow for the `mechanisms`, as those of the command do. One name adds that mechanism to the
    model itself, and "none" leaves all of them out.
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
        _FitArguments,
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
            "mechanisms": mechanisms,
        },
    )
    if {options.errors, options.process_errors} != {DEFAULT} and not process.is_likelihood:
        raise ValueError(f'The loss {loss} has its own law of error. Give loss="state_space".')
    known = _known_noises(loss, observation_cv=observation_cv, process_noise=process_noise)
    split = parameter_names(by_run)
    if y is None:
        reading_keys = {"joint": bool(joint) or runs is not None, "leading_zeros": leading_zeros}
        case, checked, remarks = _case_in_table(
            rows, checked, options, detection_limit, by_run=split, **reading_keys
        )
    else:
        series = checked_series(rows, checked, options.errors, detection_limit, leading_zeros)
        case = Case("", series, rows.names, [*rows_by_run(rows.runs, np.size(rows.t))])
        remarks = [*rows.remarks, *contradicted_starts(options.bounds, [checked], series)]
        if len(case.runs) > 1:
            refuse_same_runs(rows.remarks)
        check_by_run(ByRun(split, tuple(case.runs)), [checked])
    remarks += _unused(options, checked, loss, horizon, known)
    warn_of(remarks, depth=1)

    chosen = {name: value for name, value in options if name in Options.model_fields}
    chosen["bounds"] = options.bounds | {name: [value, value] for name, value in known.items()}
    question = SeriesQuestion(
        case,
        [checked],
        _DEFAULTS.model_copy(update=chosen | {"losses": [loss], "by_run": split}),
        _whole_seed(seed),
        wider=_chooser_of_laws(checked, options, loss),
        mechanisms=_mechanisms(options.mechanisms, loss),
        interval_loss=loss,
    )
    strengths = tuple(name for mechanism in question.mechanisms for name in mechanism.parameters)
    for option in "bounds", "priors":
        check_named(option, getattr(options, option), question.unknowns(checked.name) + strengths)
    if len(question.mechanisms) == 1 or {*strengths} & {*options.bounds, *options.priors}:
        # This loads the whole analysis, which a plain fit does without.
        from predprey.analysis.series.mechanism_fits import check_ranges, with_assumed_mechanism

        check_ranges(question)
        question = with_assumed_mechanism(question)
    laws = laws_of_error(question, in_turn)
    question = replace(question, wider=None)  # only the command tests the model against it
    task = question.task(checked.name, loss, laws)
    best = best_fit(question, checked.name, loss, task, options.optimiser).fit
    if best.aliased and not task.allows_aliases:
        warnings.warn(
            f"Only an alias of {checked.name} fits these data: it cycles between the "
            "samples. Do not trust its estimates. Widen any bounds, try another model, or sample "
            "more often.",
            stacklevel=2,
        )
    return Fit.of(replace(best, **laws._asdict()), question, tuple(remarks))
