"""The jobs of kind `data`: one for each series or other season, and those that gather them."""

import math
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from predprey.analysis.jost1998.bootstrap import BOOTSTRAPPED
from predprey.analysis.jost1998.criteria import is_judged
from predprey.analysis.mechanism_fits import check_ranges
from predprey.analysis.question import FILTER
from predprey.fitting.unused import unused_bounds, unused_horizon, unused_priors
from predprey.models.model import Model
from predprey.models.model_file import catalogue_names
from predprey.models.special_cases import find_wider, unmatched_cases
from predprey.reading.excerpt import Excerpt, excerpt
from predprey.reading.reader import Reading
from predprey.series.remarks import Kind, Remark
from predprey.series.series import Case
from predprey.studies.data.cases import cases_in, load_models, read_files
from predprey.studies.data.folder import find_files
from predprey.studies.data.gather import GatherSeries
from predprey.studies.data.published import published_horizons, read_published
from predprey.studies.data.settings import Settings
from predprey.studies.data.tables import CompareSeries
from predprey.studies.data.trial_results import trial_profile
from predprey.studies.data.windows import CompareWindows, FitWindow, window_name
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.study import Job, Study, outputs_of, table_files

TABLES = (
    *("verdicts", "fits", "criteria", "parameters"),
    *("simulations", "calibration", "curves", "residuals"),
    *("special_cases", "predictions", "simulated_runs"),
    *("checks", "run_differences", "forecast", "draws"),
    *("mechanisms", "resemblance", "far_out", "without_far_out", "open_truths"),
    *("estimates", "response", "phase_plane", "profile", "experiment"),
    *("autocorrelation", "quantiles", "holdout", "beside_trials"),
)
_GATHERED = table_files(*TABLES, "ranking", "published_criteria", "published_verdicts")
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


def _series_job(
    case: Case, models: list[Model], wider: Model | None, settings: Settings, horizon: int | str
) -> Job:
    shipped = [name for name in settings.models if name in catalogue_names()]
    return Job(
        CompareSeries.of(
            settings,
            case=case,
            models=models,
            wider=wider,
            horizon=horizon,
            catalogue_models=shipped,
            tried_mechanisms=settings.tried_mechanisms,
            trial_profile=trial_profile(settings.trials),
        ),
        table_files(*TABLES, folder="batches/{series}"),
        wildcards={"series": folder_name(case.label)},
        minutes=15 + int(10 * _minutes(case, settings)),
        megabytes=1200,
    )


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
        cases = cases_in(readings, settings.model_copy(update={"season": season}), models)[0]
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


def _window_jobs(
    readings: dict[str, Reading], settings: Settings, models: list[Model], published: pd.DataFrame
) -> list[Job]:
    if not settings.other_seasons:
        return []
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
    inputs = [*table_files("criteria", "verdicts"), *outputs_of(jobs)]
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


def plan(settings: Settings, folder: Path, given: Reading | None = None) -> Study:
    models = load_models(settings)
    readings = read_files(settings, models, given)
    cases, remarks, models = cases_in(readings, settings, models)
    wider = find_wider(models)
    remarks += [Remark(text, Kind.WARNING) for text in unmatched_cases(models)]
    remarks += _unused(settings, models)
    published = read_published(settings.published)
    horizons = _horizons(settings, published, cases)
    jobs = [
        _series_job(x, models, wider, settings, horizons.get(x.label, settings.horizon))
        for x in cases
    ]
    for job in jobs:
        assert isinstance(job.stage, CompareSeries)
        check_ranges(job.stage.question)
    gather = GatherSeries(published=published)
    later = [Job(gather, [*_GATHERED, "fits.csv"], outputs_of(jobs), is_local=True)]
    later += _window_jobs(readings, settings, models, published)
    minutes = math.ceil(sum(_minutes(case, settings) for case in cases))
    size = f"{len(cases)} series, roughly {minutes} min of CPU time."
    if missing := settings.files and find_files(settings.data, settings.files)[1]:
        notice = f"{', '.join(missing)}, which the folder {settings.data} lacks."
        remarks.insert(0, Remark(notice, Kind.LEFT_OUT))
        size += f" {remarks[0]}"
    return Study(
        size,
        [*jobs, *later],
        list(dict.fromkeys(filter(None, [*models, wider]))),
        remarks,
        series=[job.wildcards["series"] for job in jobs],
        as_read=_excerpts(readings, settings),
        question="How well does the model fit?" if len(models) == 1 else "",
    )
