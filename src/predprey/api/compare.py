"""`predprey.compare`: what the command does, for arrays and notebooks."""

import os
from collections.abc import Sequence
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from predprey.analysis.options import QUICK, Options
from predprey.api.answer import answer
from predprey.api.arguments import (
    Inputs,
    check_option_names,
    checked_options,
    parameter_names,
    rows_of,
)
from predprey.api.as_file import as_file
from predprey.api.comparison import Comparison
from predprey.models.model_file import ModelSource, load_model
from predprey.studies.data.settings import Settings, require_rivals
from predprey.studies.data.study import ask, study_for

_OPTIONS = [
    *Options.model_fields,
    *("seed", "mechanisms", "detection_limit", "leading_zeros", "units", "trials"),
    *("joint", "complete_rows"),
]


def compare(
    t: ArrayLike,
    y: ArrayLike | None = None,
    *,
    models: Sequence[ModelSource] = ("holling2", "ratio_dependent"),
    quick: bool = False,
    runs: ArrayLike | None = None,
    by_run: str | Sequence[str] = (),
    removal: ArrayLike | None = None,
    inputs: Inputs | None = None,
    sampled: ArrayLike | None = None,
    added: Inputs | None = None,
    cores: int | None = None,
    **options: Any,
) -> Comparison:
    """Which of the models the abundances `y` at times `t` support, and how surely.

    A table from `read_series` can stand in for `t` and `y`. Its series each get a verdict, as
    from the command, unless `joint` or `by_run` joins them. Rows with different labels in `runs`
    are fitted jointly. `options` are the flags of `predprey compare`, such as `errors` or
    `seed`. It uses all `cores` by default, and their number changes no result.
    """
    check_option_names(options, _OPTIONS)
    sources = [models] if isinstance(models, str | os.PathLike) else list(models)
    require_rivals(sources)
    loaded = [load_model(source) for source in sources]
    given = {name: value for name, value in options.items() if value is not None}
    if isinstance(given.get("trials"), os.PathLike):
        given["trials"] = os.fspath(given["trials"])
    rows = rows_of(loaded, t, y, runs, removal, inputs, added, sampled)
    reading, keys = as_file(rows, loaded, given.get("detection_limit"))
    keys |= {
        "name": "comparison",
        "models": [*map(str, sources)],
        "by_run": parameter_names(by_run),
    }
    defaults = (QUICK if quick else {}) | {"joint": runs is not None}
    settings = checked_options(Settings, defaults | given | keys)
    asked = ask(settings, reading)
    return answer(asked, settings, partial(study_for, asked, settings), cores)
