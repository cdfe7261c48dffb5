"""`predprey.trials`: what the command does, for tables and notebooks."""

import os
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from predprey.analysis.trials.question import QUICK, TrialOptions
from predprey.api.answer import answer
from predprey.api.arguments import check_option_names, checked_options, parameter_names
from predprey.api.comparison import Comparison
from predprey.models.model_file import ModelSource
from predprey.reading.suggested_flags import Refusal
from predprey.reading.trials import read_trials, trials_in_table
from predprey.studies.trials.settings import Settings
from predprey.studies.trials.study import ask, study_for

_OPTIONS = [
    *TrialOptions.model_fields,
    *("seed", "left", "group", "joint", "units", "controls"),
    *("sheet", "decimal", "where", "rename", "as_is"),
]
_RUNS = "runs"


def _as_table(table: Any, runs: str | ArrayLike | None) -> pd.DataFrame:
    try:
        frame = pd.DataFrame(table)
    except (TypeError, ValueError):
        raise ValueError(
            "table must be a DataFrame, a dict of columns, or a file's path."
        ) from None
    if runs is None or isinstance(runs, str):
        return frame
    if np.shape(runs) != (len(frame),):
        raise ValueError(f"runs needs one label for each of the {len(frame)} rows.")
    return frame.assign(**{_RUNS: np.asarray(runs, object)})


def trials(
    table: Any,
    *,
    offered: str | None = None,
    eaten: str | None = None,
    predators: str | float | None = None,
    duration: str | float | None = None,
    replaced: bool = False,
    models: Sequence[ModelSource] = (),
    quick: bool = False,
    runs: str | ArrayLike | None = None,
    by_run: str | Sequence[str] = (),
    cores: int | None = None,
    **options: Any,
) -> Comparison:
    """Which functional response some feeding trials support, and how much the predators interfere.

    `table` has a row for each trial, or is a file's path. Columns that are not named are found by
    their names. The treatments of `group` each get a verdict, as from the command, unless `joint`
    or `by_run` joins them. `runs` is a column of treatments that are fitted jointly, or a label for
    each row. `options` are the flags of `predprey trials`, such as `scatter` or `priors`.
    """
    check_option_names(options, _OPTIONS)
    sources = [models] if isinstance(models, str | os.PathLike) else models
    named = {"offered": offered, "eaten": eaten, "predators": predators, "duration": duration}
    keys: dict[str, Any] = {name: x if x is None else str(x) for name, x in named.items()}
    keys |= {"kind": "trials", "name": "trials", "replaced": bool(replaced)}
    keys |= {"models": [*map(str, sources)], "by_run": parameter_names(by_run)}
    if runs is not None:
        keys["group"] = runs if isinstance(runs, str) else _RUNS
    given = {name: value for name, value in (options | keys).items() if value is not None}
    defaults = (QUICK if quick else {}) | {"joint": runs is not None}
    settings = checked_options(Settings, defaults | given)
    choices = settings.choices(bool(replaced))
    try:
        if isinstance(table, str | os.PathLike):
            reading = read_trials(table, choices)
        else:
            reading = trials_in_table(_as_table(table, runs), choices)
    except Refusal as refusal:
        raise ValueError(refusal.with_spelling("Python", "{}={!r}")) from None
    asked = ask(settings, reading)
    return answer(asked, settings, partial(study_for, asked, settings), cores)
