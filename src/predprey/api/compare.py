"""`predprey.compare`: what the command does, for arrays and notebooks."""

import html
import json
import os
import shutil
import tempfile
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from predprey.api.arguments import Inputs, Rows, parameter_names, rows_of
from predprey.cli.compare import QUICK, check_folder, require_rivals
from predprey.cli.flags import FLAGS, READING
from predprey.cli.run_here import compute
from predprey.models.model_file import ModelSource, load_model
from predprey.models.yaml_file import suggest
from predprey.reading.beside_counts import REMOVAL
from predprey.reading.reader import Reading
from predprey.report.page import Picture, number
from predprey.report.plan import plan_with_report
from predprey.report.reading import read_table
from predprey.series.checks import as_numbers, check_series
from predprey.studies.data.settings import Settings
from predprey.studies.data.study import plan as plan_analysis
from predprey.studies.engine.config import WrongValue, check_keys
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.prepare import prepare_folder
from predprey.studies.engine.records import record_path
from predprey.studies.engine.run_lock import take_run_lock

_OPTIONS = {*FLAGS} - {*READING, "species", "joint"} | {"detection_limit", "leading_zeros"}


class Comparison:
    """See docs/python.md. Its files stay in a temporary folder for as long as it lives."""

    def __init__(self, plan: Plan, keeper: tempfile.TemporaryDirectory[str]) -> None:
        self._plan, self._keeper = plan, keeper
        result = json.loads((plan.folder / "result.json").read_text(encoding="utf-8"))
        (found,), self._summary = result["series"], result["summary"]
        self.winner: str = found["winner"]
        self.confident: bool = found["confident"]
        self.verdict: str = found["verdict"]
        self.rejected: list[str] = found["rejected"]
        self.interference: dict[str, Any] | None = found["interference"]
        self.remarks: list[str] = result["remarks"]
        self.fits = read_table(plan.folder / "fits.csv")
        self.parameters = read_table(plan.folder / "tables" / "parameters.csv")

    def write(self, folder: str | os.PathLike[str]) -> None:
        """What the command writes: report.html, fits.csv, result.json, tables and figures."""
        target, source = Plan(Path(folder), self._plan.jobs), self._plan.folder
        check_folder(target.folder)
        lock = take_run_lock(target.folder)
        try:
            prepare_folder(target)
            for job in target.jobs:
                for path in [*map(Path, job.output_files), record_path(Path(), job.name)]:
                    shutil.copyfile(source / path, target.folder / path)
        finally:
            lock.release()

    def _estimates(self) -> pd.DataFrame:
        return self.parameters.set_index(["model", "parameter"])[["estimate", "low", "high"]]

    def __repr__(self) -> str:
        table = self._estimates().to_string(float_format=number, na_rep="open")
        return "\n\n".join([*(textwrap.fill(x, 100) for x in self._summary), table])

    def _repr_html_(self) -> str:
        figure = Picture(next(self._plan.folder.glob("figures/*_fits.svg")), "")
        return "".join(
            [
                *(f"<p>{html.escape(paragraph)}</p>" for paragraph in self._summary),
                f'<img src="{figure.data}" alt="The counts beside each fit">',
                self._estimates().to_html(float_format=number, na_rep="open"),
            ]
        )


def _reading(rows: Rows, species: tuple[str, ...]) -> Reading:
    check_series(rows.t, rows.y, species, rows.runs, 0, "counted", rows.removal, rows.inputs)
    times = as_numbers(rows.t, "The times").ravel()
    roles = [f"species {i}" for i in range(len(species))]
    table = pd.DataFrame(as_numbers(rows.y, "y").reshape(len(times), -1), columns=roles)
    table.insert(0, "time", times)
    table.insert(
        0, "series", "" if rows.runs is None else [*map(str, np.asarray(rows.runs, object))]
    )
    beside = rows.inputs | ({} if rows.removal is None else {REMOVAL: rows.removal})
    names = dict(zip(["time", *roles], rows.names, strict=True))
    return Reading(table.assign(**beside), names, None, [])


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
    **options: Any,
) -> Comparison:
    """Which of the models the abundances `y` at times `t` support, and how surely.

    A table from `read_series` can stand in for `t` and `y`. Rows with different labels in `runs`
    are fitted jointly. `options` are the flags of `predprey compare`, such as `errors` or `seed`.
    """
    for name in options.keys() - _OPTIONS:
        raise ValueError(f"Unknown option {name!r}. {suggest(name, sorted(_OPTIONS))}")
    sources = [models] if isinstance(models, str | os.PathLike) else list(models)
    require_rivals(sources)
    loaded = [load_model(source) for source in sources]
    rows = rows_of(loaded, t, y, runs, removal, inputs)
    keys: dict[str, Any] = {
        "kind": "data",
        "name": "comparison",
        "models": [str(x) for x in sources],
    }
    keys |= {"joint": rows.runs is not None, "by_run": parameter_names(by_run)}
    keys |= {"inputs": {name: name for name in rows.inputs}}
    options = {name: value for name, value in options.items() if value is not None}
    try:
        settings = check_keys(Settings, (QUICK if quick else {}) | options | keys)
    except WrongValue as error:
        raise ValueError(f"{error.key} {error.complaint}") from None
    keeper = tempfile.TemporaryDirectory(prefix="predprey-")
    folder = Path(keeper.name)
    study = plan_analysis(settings, folder, _reading(rows, loaded[0].species))
    plan = plan_with_report(study, settings, folder)
    prepare_folder(plan)
    compute(plan, list(plan.jobs), os.cpu_count() or 1, len(study.series))
    return Comparison(plan, keeper)
