"""`predprey.trials`: what the command does, for tables and notebooks."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from predprey.analysis.trials.question import QUICK, TrialOptions
from predprey.api.arguments import checked_options, parameter_names
from predprey.api.compare import Comparison
from predprey.models.model_file import ModelSource
from predprey.models.yaml_file import suggest
from predprey.reading.suggested_flags import Refusal
from predprey.reading.trials import read_trials, trials_in_table
from predprey.report.trials.words import summarise
from predprey.studies.trials.settings import Settings
from predprey.studies.trials.study import plan

_OPTIONS = sorted(
    [
        *TrialOptions.model_fields,
        "seed",
        "left",
        "group",
        "units",
        "controls",
        "sheet",
        "decimal",
        "where",
        "rename",
        "as_is",
    ]
)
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
    their names. `runs` is the column of the treatments, or a label for each row, and all are fitted
    together. `options` are the flags of `predprey trials`, such as `scatter` or `priors`.
    """
    if unknown := [name for name in options if name not in _OPTIONS]:
        raise ValueError(f"Unknown option {unknown[0]!r}. {suggest(unknown[0], _OPTIONS)}")
    sources = [models] if isinstance(models, str | os.PathLike) else models
    named = {"offered": offered, "eaten": eaten, "predators": predators, "duration": duration}
    keys: dict[str, Any] = {name: x if x is None else str(x) for name, x in named.items()}
    keys |= {"kind": "trials", "name": "trials", "joint": True, "replaced": bool(replaced)}
    keys |= {"models": [*map(str, sources)], "by_run": parameter_names(by_run)}
    if runs is not None:
        keys["group"] = runs if isinstance(runs, str) else _RUNS
    given = {name: value for name, value in (options | keys).items() if value is not None}
    settings = checked_options(Settings, (QUICK if quick else {}) | given)
    choices = settings.choices(bool(replaced))
    try:
        if isinstance(table, str | os.PathLike):
            reading = read_trials(table, choices, has_one_result=True)
        else:
            reading = trials_in_table(_as_table(table, runs), choices)
    except Refusal as refusal:
        raise ValueError(refusal.with_spelling("Python", "{}={!r}")) from None
    if runs is None and not settings.by_run and len(labels := reading.trials.labels) > 1:
        raise ValueError(
            f"One call gives one result, which would pool the treatments {', '.join(labels)}. To "
            'compare them, add by_run=["a", "h"]. For one of them, give where="COLUMN=LABEL" in '
            "place of group. To pool them, give the column as runs."
        )
    return Comparison(settings, plan(settings, Path(), reading), summarise, cores)
