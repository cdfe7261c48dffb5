"""`predprey.compare`: what the command does, for arrays and notebooks."""

import hashlib
import html
import json
import numbers
import os
import pkgutil
import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from predprey.analysis.options import QUICK, Options
from predprey.api.arguments import (
    Inputs,
    Rows,
    as_observed,
    checked_options,
    parameter_names,
    rows_of,
)
from predprey.api.notices import warn_of
from predprey.models.model_file import ModelSource, load_model
from predprey.models.yaml_file import suggest
from predprey.reading.beside_counts import with_handling
from predprey.reading.reader import Reading
from predprey.report.data.summary import summarise
from predprey.report.page import number, svg_address
from predprey.report.plan import contents_of, plan_with_report, titles_of
from predprey.report.reading import as_if_read
from predprey.report.style import shown_figure, svg_of
from predprey.series.checks import as_numbers, check_series
from predprey.series.detection import by_names
from predprey.studies.data.estimates import without_loose_estimates
from predprey.studies.data.settings import Settings, require_rivals
from predprey.studies.data.study import plan as plan_analysis
from predprey.studies.data.tables import CompareSeries
from predprey.studies.engine.job import publishing, run_job
from predprey.studies.engine.prepare import check_folder, prepared_folder, sole_run
from predprey.studies.engine.progress import in_threads, usable_cores
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.stage import Work
from predprey.studies.engine.study import Study
from predprey.studies.trials.tables import AnalyseTrials

_OPTIONS = sorted(
    [
        *Options.model_fields,
        "seed",
        "mechanisms",
        "detection_limit",
        "leading_zeros",
        "units",
        "trials",
    ]
)
_BLANKS = {"estimate": "not fixed", "median": "", "low": "open", "high": "open", "level": ""}
Summarise = Callable[..., dict[str, Any]]  # from tables, settings, titles and remarks


class Comparison:
    """See docs/python.md."""

    def __init__(
        self, settings: StudySettings, study: Study, summarise: Summarise, cores: int | None
    ) -> None:
        if cores is not None and not (isinstance(cores, numbers.Integral) and cores >= 1):
            raise ValueError(f"cores must be a whole number of 1 or more, not {cores!r}.")
        stage = study.jobs[0].stage
        assert isinstance(stage, CompareSeries | AnalyseTrials)
        warn_of(study.remarks, depth=2)
        with in_threads(cores or usable_cores()) as each:
            self._settings, self._study, self._tables = settings, study, stage.tables(each)
        shown = {name: as_if_read(table) for name, table in self._tables.items()}
        result = summarise(shown, settings, titles_of(study.models), study.remarks)
        (found,), self._summary = result["series"], result["summary"]
        self.winner: str = found["winner"]
        self.confident: bool = found["confident"]
        self.verdict: str = found["verdict"]
        self.rejected: list[str] = found["rejected"]
        self.interference: dict[str, Any] | None = found["interference"]
        self.mechanisms: list[dict[str, Any]] = found.get("mechanisms", [])
        self.remarks: list[str] = result["remarks"]
        self.fits, self.parameters = shown["fits"], shown["parameters"]
        self.estimates = shown["estimates"]

    def write(self, folder: str | os.PathLike[str]) -> None:
        """What the command writes: report.html, fits.csv, result.json, tables and figures."""
        path = Path(folder)
        check_folder(path)
        plan = plan_with_report(self._study, self._settings, path)
        analysis = self._study.jobs[0]
        counts = json.dumps(plan.records[analysis].settings["case"]).encode()
        owner = f"predprey.compare of {hashlib.sha256(counts).hexdigest()}"
        with sole_run(path), prepared_folder(plan, owner):
            for job in plan.pending():
                if job is analysis:
                    with publishing(path, job.name, plan.records[job]) as outputs:
                        Work([], outputs).write_tables(self._tables)
                else:
                    run_job(path, job.name)

    def _drawing(self, name: str) -> Callable[[], Figure]:
        figures = {
            x: y for x, y in contents_of(self._settings).figures.items() if y.for_each_series
        }
        if name not in figures:
            raise ValueError(f"This result has no figure {name!r}. {suggest(name, figures)}")
        tables = [as_if_read(self._tables[x]) for x in figures[name].tables]
        return partial(
            pkgutil.resolve_name(figures[name].draw), *tables, titles_of(self._study.models)
        )

    def plot(self, name: str = "fits") -> Figure:
        """A figure of the report, to restyle: "response", "phase_plane", "profile" and so on."""
        return shown_figure(self._drawing(name))

    def _estimates(self) -> pd.DataFrame:
        shown = ["estimate", "median", "low", "high", "level"]
        table = without_loose_estimates(self.parameters).set_index(["model", "parameter"])[shown]
        return table.map(number, na_action="ignore").astype(object).fillna(_BLANKS)

    def __repr__(self) -> str:
        table = self._estimates().to_string()
        return "\n\n".join([*(textwrap.fill(x, 100) for x in self._summary), table])

    def _repr_html_(self) -> str:
        svg = svg_of(self._drawing("fits"))
        return "".join(
            [
                *(f"<p>{html.escape(paragraph)}</p>" for paragraph in self._summary),
                f'<img src="{svg_address(svg)}" alt="The counts beside each fit">',
                self._estimates().to_html(),
            ]
        )


def _reading(rows: Rows, species: tuple[str, ...]) -> Reading:
    check_series(rows.t, rows.y, species, rows.runs, 0, "counted", rows.handling)
    times = as_numbers(rows.t, "The times").ravel()
    roles = rows.roles
    table = pd.DataFrame(as_numbers(rows.y, "y").reshape(len(times), -1), columns=roles)
    table.insert(0, "time", times)
    table.insert(
        0, "series", "" if rows.runs is None else [*map(str, np.asarray(rows.runs, object))]
    )
    names = dict(zip(["time", *roles], rows.names, strict=True))
    return Reading(with_handling(table, roles, rows.handling), names, None, rows.remarks)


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

    A table from `read_series` can stand in for `t` and `y`. Rows with different labels in `runs`
    are fitted jointly. `options` are the flags of `predprey compare`, such as `errors` or `seed`.
    It uses all `cores` by default, and their number changes no result.
    """
    if unknown := [name for name in options if name not in _OPTIONS]:
        raise ValueError(f"Unknown option {unknown[0]!r}. {suggest(unknown[0], _OPTIONS)}")
    sources = [models] if isinstance(models, str | os.PathLike) else list(models)
    require_rivals(sources)
    loaded = [load_model(source) for source in sources]
    rows = rows_of(loaded, t, y, runs, removal, inputs, added, sampled)
    keys: dict[str, Any] = {
        "kind": "data",
        "name": "comparison",
        "models": [str(x) for x in sources],
    }
    keys |= {"joint": rows.runs is not None, "by_run": parameter_names(by_run)}
    keys |= {"inputs": {name: name for name in rows.handling.inputs}}
    keys |= {"added": {name: name for name in rows.handling.added}}
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(options.get("trials"), os.PathLike):
        options["trials"] = os.fspath(options["trials"])
    smallest = min((as_observed(model, rows) for model in loaded), key=lambda x: len(x.columns))
    reading = _reading(rows, smallest.column_names)
    limit = rows.limit_for(smallest, options.get("detection_limit"))
    keys["detection_limit"] = by_names(limit, rows.names[1:])
    settings = checked_options(Settings, (QUICK if quick else {}) | options | keys)
    study = plan_analysis(settings, Path(), reading)
    return Comparison(settings, study, summarise, cores)
