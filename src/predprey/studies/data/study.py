"""From a file of counts and the settings to a question on each series, and its jobs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from predprey.analysis.jost1998.bootstrap import BOOTSTRAPPED
from predprey.analysis.jost1998.criteria import is_judged
from predprey.analysis.options import Options
from predprey.analysis.series.mechanism_fits import check_ranges
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.fitting.unused import unused_bounds, unused_horizon, unused_priors
from predprey.models.model import Model
from predprey.models.model_file import catalogue_names
from predprey.models.special_cases import find_wider, unmatched_cases
from predprey.reading.excerpt import Excerpt, excerpt
from predprey.reading.reader import Reading
from predprey.series.remarks import Kind, Remark
from predprey.series.series import Case
from predprey.studies.analysed.asked import Asked, study_of
from predprey.studies.analysed.trial_profile import trial_profile
from predprey.studies.data.cases import cases_in, load_models, read_files
from predprey.studies.data.folder import find_files
from predprey.studies.data.published import published_horizons, read_published
from predprey.studies.data.settings import Settings
from predprey.studies.data.windows import CompareWindows, FitWindow, window_name
from predprey.studies.engine.study import Job, Study, outputs_of, table_files

_SECONDS_PER_FIT_AND_TIME = 0.0007


def _minutes(case: Case, settings: Settings) -> float:
    count = len(settings.models)
    fits = count * (
        100
        + 100 * len(settings.tried_mechanisms)
        + 50 * len(settings.other_seasons)
        + 2 * settings.resamples
        + count * settings.simulations
    )
    return fits * len(case.series.times) * _SECONDS_PER_FIT_AND_TIME / 60


def _horizons(settings: Settings, published: pd.DataFrame, cases: list[Case]) -> dict[str, int]:
    """A number in the config outranks the published ones."""
    return published_horizons(published, cases) if settings.horizon == "auto" else {}


def _window_job(
    season: list[str],
    readings: dict[str, Reading],
    settings: Settings,
    models: list[Model],
    published: pd.DataFrame,
) -> Job:
    try:
        cases, _, models = cases_in(
            readings, settings.model_copy(update={"season": season}), models
        )
        horizons = _horizons(settings, published, cases)
    except ValueError as error:
        raise ValueError(f"With {window_name(season)} from other_seasons: {error}") from None
    stage = FitWindow.of(
        settings,
        window=window_name(season),
        cases=cases,
        horizons=horizons,
        models=models,
        resamples=0,
        simulations=0,
    )
    outputs = table_files("window_criteria", folder="batches/windows/{season}")
    return Job(stage, outputs, wildcards={"season": "_".join(season)}, minutes=15 + len(cases))


def _window_jobs(results: Sequence[str], settings: Settings) -> list[Job]:
    """`results` are the files of the study's own season."""
    if not settings.other_seasons:
        return []
    models, published = load_models(settings), read_published(settings.published)
    readings = read_files(settings, models)
    if not settings.season or settings.season in settings.other_seasons:
        raise ValueError(
            "other_seasons are compared with `season`, so give a season that is none of them. "
            "Or clear them: other_seasons=[]."
        )
    if len(models) < 2 or not any(map(is_judged, settings.losses)):
        raise ValueError(
            "other_seasons compare winners by X² and XL, which need two models and a loss such as "
            "observation or process. Add those, or clear the key: other_seasons=[]."
        )
    jobs = [_window_job(x, readings, settings, models, published) for x in settings.other_seasons]
    stage = CompareWindows(main_window=window_name(settings.season), published=published)
    inputs = [*results, *outputs_of(jobs)]
    return [*jobs, Job(stage, table_files("windows", "window_winners"), inputs, is_local=True)]


def _excerpts(readings: dict[str, Reading], settings: Settings) -> list[Excerpt]:
    return [
        x._replace(caption=f"{prefix}: {x.caption}") if settings.files else x
        for prefix, x in zip(readings, map(excerpt, readings.values()), strict=True)
    ]


def _unused(settings: Settings, models: list[Model]) -> Iterator[Remark]:
    yield from unused_horizon(settings.horizon, "auto", settings.losses)
    losses = [*settings.losses, FILTER]
    yield from unused_bounds(settings, losses, models)
    yield from unused_priors(settings.priors, FILTER, models)
    is_chosen = settings.resamples not in (0, Settings.model_fields["resamples"].default)
    if is_chosen and not {*settings.losses} & {*BOOTSTRAPPED}:
        text = f"resamples. They are for the losses {' and '.join(BOOTSTRAPPED)}."
        yield Remark(text, Kind.UNUSED)


def ask(settings: Settings, given: Reading | None = None) -> Asked[SeriesQuestion]:
    """The question on each series that can be fitted. `given` stands in for the file."""
    models = load_models(settings)
    readings = read_files(settings, models, given)
    cases, remarks, models = cases_in(readings, settings, models)
    if missing := settings.files and find_files(settings.data, settings.files)[1]:
        notice = f"{', '.join(missing)}, which the folder {settings.data} lacks."
        remarks.insert(0, Remark(notice, Kind.LEFT_OUT))
    remarks += [Remark(text, Kind.WARNING) for text in unmatched_cases(models)]
    remarks += _unused(settings, models)
    wider, profile = find_wider(models), trial_profile(settings.trials)
    shipped = [name for name in settings.models if name in catalogue_names()]
    horizons = _horizons(settings, read_published(settings.published), cases)
    questions = [
        SeriesQuestion(
            case,
            models,
            Options.of(settings, horizon=horizons.get(case.label, settings.horizon)),
            settings.seed,
            wider,
            shipped,
            settings.tried_mechanisms,
            profile,
        )
        for case in cases
    ]
    for question in questions:
        check_ranges(question)
    shown = list(dict.fromkeys(filter(None, [*models, wider])))
    return Asked(settings.kind, questions, shown, remarks, _excerpts(readings, settings))


def study_for(asked: Asked[SeriesQuestion], settings: Settings) -> Study:
    """The jobs that answer these questions."""
    total = math.ceil(sum(_minutes(question.case, settings) for question in asked.questions))
    size = f"{len(asked.questions)} series, roughly {total} min of CPU time."
    if settings.files and find_files(settings.data, settings.files)[1]:
        size += f" {asked.remarks[0]}"

    def minutes(question: SeriesQuestion) -> int:
        return 15 + int(10 * _minutes(question.case, settings))

    study = study_of(asked, size, minutes, megabytes=1200)
    return study if settings.has_rivals else replace(study, question="How well does the model fit?")


def plan(settings: Settings, folder: Path) -> Study:
    study = study_for(ask(settings), settings)
    windows = _window_jobs(study.results, settings)
    return replace(study, jobs=[*study.jobs, *windows])
