"""From a file and the settings to the series that are compared."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from predprey.analysis.result.series_rows import SeriesFitRow
from predprey.analysis.result.table import defaults_of
from predprey.fitting.errors.names import AUTO
from predprey.fitting.errors.noises import NOISES, all_noise_names
from predprey.fitting.errors.registry import find_law
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.priors import check_priors
from predprey.fitting.task import check_added, check_removals
from predprey.fitting.unused import contradicted_starts
from predprey.inference.error_choice import candidate_laws
from predprey.models.by_run import ByRun, check_by_run, shared_name
from predprey.models.mechanism import mechanism_hint
from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.models.special_cases import check_declared
from predprey.models.yaml_file import suggest
from predprey.reading.reader import Reading, read_file
from predprey.series.remarks import Kind, Remark, refuse_same_runs
from predprey.series.series import MOST_RUNS, Case, Series, join_runs
from predprey.studies.data.columns import matched, read_for, with_units
from predprey.studies.data.folder import find_files
from predprey.studies.data.runs import check_forecast, runs_of
from predprey.studies.data.settings import Settings
from predprey.studies.engine.file_settings import NO_FILE

MOST_TIMES, MOST_SERIES = 2000, 200
RESERVED = {"series", *defaults_of(SeriesFitRow), *NOISES}  # beside the parameters, in fits.csv


def load_models(settings: Settings) -> list[Model]:
    models = [load_model(source) for source in settings.models]
    if len({model.name for model in models}) < len(models):
        raise ValueError("Two of the models have the same name. Rename one file.")
    valid = [name for model in models for name in model.parameters + model.initial_names]
    valid += [name for mechanism in settings.tried_mechanisms for name in mechanism.parameters]
    if taken := sorted(RESERVED.intersection(valid)):
        raise ValueError(f"{taken[0]!r} is a column of the results. Rename that parameter.")
    check_declared(models)
    named = {*settings.bounds, *settings.priors}
    by_run = [name for name in named if shared_name(name) in settings.by_run]
    if unknown := sorted(
        named - {*valid, *(x for model in models for x in all_noise_names(model)), *by_run}
    ):
        advice = mechanism_hint(unknown[0]) or suggest(unknown[0], valid)
        raise ValueError(f"No model has the parameter {unknown[0]!r}. {advice}")
    for model in models:
        unknowns = (*model.parameters, *model.initial_names, *NOISES)
        priors = {x: ends for x, ends in settings.priors.items() if shared_name(x) in unknowns}
        check_priors(model, {**model.priors, **priors}, settings.bounds)
    if unknown := sorted(settings.inputs.keys() - {name for x in models for name in x.inputs}):
        raise ValueError(
            f"No model has the input {unknown[0]!r}. Write --input NAME=COLUMN, with a name "
            "that the model file lists under `inputs`."
        )
    for model, name in ((x, name) for x in models for name in x.inputs):
        if name not in settings.inputs:
            raise ValueError(
                f"{model.name} needs the measured input {name!r}. Name its column: --input "
                f"{name}=COLUMN, or in a config `inputs: {{{name}: COLUMN}}`."
            )
    for loss in settings.losses:
        find_loss(loss)
    return models


def _seasons(reading: Reading, season: list[str]) -> pd.DataFrame:
    """Each year's rows between two days, as a series of its own."""
    if reading.origin is None:
        raise ValueError("season needs dates in the time column. Remove it from the config.")
    table = reading.table
    dates = reading.origin + table["time"] * datetime.timedelta(days=1)
    days = dates.dt.strftime("%m-%d")
    after, before = days >= season[0], days <= season[1]
    spans_new_year = season[0] > season[1]
    years = dates.dt.year - (spans_new_year & before)
    return table.assign(
        series=(table["series"] + " " + years.astype(str)).str.strip(),
        time=(dates - pd.to_datetime(years.astype(str), format="%Y")) / pd.Timedelta(days=1) + 1,
    )[(after | before) if spans_new_year else (after & before)]


def _without_partial_counts(
    table: pd.DataFrame, roles: list[str], remarks: list[Remark]
) -> pd.DataFrame:
    """The rows stay, since they may hold a removal or an input."""
    is_partial = table[roles].isna().any(axis=1) & table[roles].notna().any(axis=1)
    if count := is_partial.sum():
        remarks.append(Remark(f"Rows left out, since they lack a species' count: {count}."))
    return table.assign(**{role: table[role].mask(is_partial) for role in roles})


def _obstacle(case: Case, models: list[Model], errors: str) -> str:
    series, name = case.series, case.label or "the series"
    if len(series.times) > MOST_TIMES:
        return f"{name} has {len(series.times):,} times, over the limit of {MOST_TIMES:,}. Thin it."
    law = find_law(candidate_laws(series)[0] if errors == AUTO else errors)
    series = law.read(series)
    is_seen = pd.notna(series.abundances)
    counts = int((is_seen & ~series.experiment.is_first).sum())
    largest = max(models, key=lambda model: len(model.parameters))
    if counts < (needed := len(largest.parameters) + len(law.noises(largest).names) + 2):
        return (
            f"{name} has too few points: {counts} counts after the first time, where "
            f"{largest.name} needs {needed}. Count more often."
        )
    for column, counts_of_one in zip(case.names[1:], series.abundances.T, strict=True):
        if pd.Series(counts_of_one).nunique() == 1 < pd.Series(counts_of_one).count():
            return f"{column!r} is constant in {name}, so it has no dynamics to fit."
    return ""


def _joined(label: str, runs: dict[str, Series], names: list[str]) -> Case:
    if len(runs) > MOST_RUNS:
        raise ValueError(f"At most {MOST_RUNS} runs can be fitted jointly, not {len(runs)}.")
    return Case(label.strip(), join_runs([*runs.values()]), names, [*runs])


def _cases_of(
    reading: Reading, prefix: str, settings: Settings, models: list[Model], remarks: list[Remark]
) -> list[Case]:
    table = _seasons(reading, settings.season) if settings.season else reading.table
    if outside := len(reading.table) - len(table):
        remarks.append(Remark(f"{outside} of {len(reading.table)} rows lie outside the season."))
    if settings.complete_rows:
        table = _without_partial_counts(table, reading.roles, remarks)
    runs = runs_of(reading, table, settings, models, remarks)
    names = [(reading.names | reading.titles)[role] for role in ["time", *reading.roles]]
    if reading.origin is not None:
        names[0] = "Day of the year" if settings.season else f"Days since {reading.origin:%Y-%m-%d}"
    names = with_units(names, reading, settings.units)
    controls = {label: run for label, run in runs.items() if not run.experiment.is_present.all()}
    others = {label: run for label, run in runs.items() if label not in controls}
    if runs and (settings.joint or settings.by_run or not others):
        refuse_same_runs(reading.remarks)
        return [_joined(f"{prefix} all runs", runs, names)]
    if controls:
        joint = " --joint fits all runs together." if len(others) > 1 else ""
        remarks.append(
            Remark(f"Each run is fitted together with {', '.join(map(repr, controls))}.{joint}")
        )
    return [_joined(f"{prefix} {x}", {x: run} | controls, names) for x, run in others.items()]


def _pooling_advice(readings: dict[str, Reading], settings: Settings, models: list[Model]) -> str:
    if settings.joint:
        return ""
    try:
        _usable_cases(readings, settings.model_copy(update={"joint": True}), models)
    except ValueError:
        return ""
    return " Or pool the runs with --joint, which gives enough."


def _usable_cases(
    readings: dict[str, Reading], settings: Settings, models: list[Model]
) -> tuple[list[Case], list[Remark], list[Model]]:
    cases, remarks = [], []
    for prefix, reading in readings.items():
        reading, models = matched(reading, models)
        on_file = [*reading.remarks]
        cases += _cases_of(reading, prefix, settings, models, on_file)
        remarks += (
            [replace(x, text=f"{prefix}: {x.text}") for x in on_file] if settings.files else on_file
        )
    for model in models:
        check_added(model, settings.added)
    for case in cases:
        for model in models:
            check_removals(model, case.series.experiment)
        remarks += contradicted_starts(settings.bounds, models, case.series)
        check_by_run(ByRun(tuple(settings.by_run), tuple(case.runs)), models)
        if settings.forecast is not None:
            check_forecast(settings.forecast, case.series)
    obstacles = [_obstacle(case, models, settings.errors) for case in cases]
    remarks += [Remark(obstacle, Kind.LEFT_OUT) for obstacle in obstacles if obstacle]
    cases = [case for case, obstacle in zip(cases, obstacles, strict=True) if not obstacle]
    if not cases:
        causes = [x.text for x in remarks if x.kind in (Kind.LEFT_OUT, Kind.ZEROS)]
        cause = " ".join(causes[::-1][:1] + causes[:-1][:1]) or "no row lies in the season."
        raise ValueError(cause + _pooling_advice(readings, settings, models))
    if len(cases) > MOST_SERIES:
        raise ValueError(
            f"The file has {len(cases)} series, over the limit of {MOST_SERIES}. Split it."
        )
    named = [replace(case, label=case.label or "all") for case in cases]
    return named, list(dict.fromkeys(remarks)), models


def read_files(
    settings: Settings, models: list[Model], given: Reading | None = None
) -> dict[str, Reading]:
    """One for each file and prey, by what its series' labels begin with. `given` stands in for a
    file."""
    paths: Mapping[str, str | Path] = {"": settings.data}
    if settings.files:
        paths = find_files(settings.data, settings.files)[0]
    elif not (settings.data or given):
        raise ValueError(NO_FILE)

    def check(reading: Reading) -> None:
        _usable_cases({"": reading}, settings, models)

    def read(path: str | Path, prey: str) -> Reading:
        return read_for(
            models, settings.choices(prey or None), partial(read_file, path, check=check)
        )

    return {
        f"{label} {prey if len(settings.prey) > 1 else ''}".strip(): given or read(path, prey)
        for label, path in paths.items()
        for prey in settings.prey or [""]
    }


def cases_in(
    readings: dict[str, Reading], settings: Settings, models: list[Model]
) -> tuple[list[Case], list[Remark], list[Model]]:
    """The series that can be fitted, the remarks on the files, and the models as they observe
    them."""
    try:
        return _usable_cases(readings, settings, models)
    except ValueError as error:
        raise ValueError(f"{settings.data or 'The series'}: {error}") from None
