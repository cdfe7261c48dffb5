"""The jobs of kind `gradient`: for each series, its fits and each batch of its resamples."""

from collections.abc import Iterator
from pathlib import Path

from predprey.fitting.gradient.parametric import check_model
from predprey.fitting.gradient.slopes import check_for_slopes
from predprey.models.model import Model
from predprey.models.model_file import load_without_inputs
from predprey.reading.excerpt import Excerpt
from predprey.series.remarks import Remark
from predprey.studies.engine.batches import batch_ends, folder_name, plan_batches, set_count
from predprey.studies.engine.file_settings import NO_FILE
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.gradient.analysis import FitResponses
from predprey.studies.gradient.data import read_own
from predprey.studies.gradient.further_tests import NO_DELAY, SETUPS
from predprey.studies.gradient.resamples import ResampleResponses
from predprey.studies.gradient.responses import as_series
from predprey.studies.gradient.settings import Settings
from predprey.studies.gradient.summary import SummariseResponses
from predprey.studies.gradient.trajectory import FitTrajectory
from predprey.studies.gradient.veilleux import (
    CONVERSION_DELAYS,
    TRAJECTORY_MODEL,
    TRAJECTORY_PARAMETERS,
    TRAJECTORY_SERIES,
    VEILLEUX,
    Counts,
    DownloadData,
    SplitData,
    is_veilleux,
    split_veilleux,
)

BATCH_RESAMPLES, MOST_BATCHES = 250, 200
_RESERVED = {"series", "model", "dependence", "unknowns", "points", "wssr", "tau", "smoothing"}
_DOWNLOAD, _BATCH = "download.dat", "batches/{series}"
_VIEWS = ("fig1_series", "slope_trial", "fig2_prey_growth", "fig3_conversion", "fig4_responses")
_OF_SERIES = ("parametric", "checks", "smoothers", "simulated_models", "conversion", *_VIEWS)
_OF_ALL = ("nonparametric", "resamples", "further_tests", "findings", "smoother_ratios")
_OF_TRAJECTORY = ("trajectory", "trajectory_fits", "trajectory_slopes", "artificial_fits")


def _load_without_inputs(settings: Settings) -> list[Model]:
    models = [load_without_inputs(source) for source in settings.models]
    for model in models:
        check_model(model)
        for name in _RESERVED.intersection(model.parameters) - model.delay_parameters:
            raise ValueError(f"{name!r} is a column of the results. Rename it in {model.name}.")
    if not any("e" in model.parameters for model in models):
        raise ValueError("The splines start from a fitted e. Add a model that has one.")
    return models


def _data_jobs(settings: Settings, names: list[str], tables: Counts) -> Iterator[Job]:
    """Each table as a file of its own. Without tables, they come from the download."""
    if not tables:
        yield Job(DownloadData.of(settings), [_DOWNLOAD], is_local=True)
    for name in names:
        yield Job(
            SplitData(label=name, counts=tables.get(name)),
            ["data/{series}.csv"],
            [] if tables else [_DOWNLOAD],
            {"series": folder_name(name)},
            is_local=True,
        )


def _series_jobs(fit: FitResponses, resamples: int, size: int, folder: Path) -> Iterator[Job]:
    place = {"series": folder_name(fit.label)}
    counts = [f"data/{folder_name(name)}.csv" for name in (fit.label, fit.alone) if name]
    outputs = table_files("splines", "further_fits", *_OF_SERIES, folder=_BATCH)
    yield Job(fit, outputs, counts, place, minutes=30)
    for batch in plan_batches(folder / _BATCH.format_map(place), resamples, size):
        yield Job(
            ResampleResponses.of(fit, ends=batch_ends(batch)),
            table_files("resamples", "further_resamples", folder=f"{_BATCH}/{{batch}}"),
            [*table_files("splines", "parametric", folder=_BATCH), *counts],
            place | {"batch": batch},
            minutes=10 + set_count(batch) // 30,
        )


def _trajectory_job(settings: Settings, models: list[Model]) -> Job:
    stage = FitTrajectory.of(
        settings,
        label=TRAJECTORY_SERIES,
        model=load_without_inputs(TRAJECTORY_MODEL),
        parameters=TRAJECTORY_PARAMETERS,
        models=models,
    )
    outputs = table_files(*_OF_TRAJECTORY, folder=_BATCH)
    return Job(stage, outputs, ["data/{series}.csv"], {"series": stage.label}, minutes=30)


def plan(settings: Settings, folder: Path) -> Study:
    models = _load_without_inputs(settings)
    if not (settings.data or settings.url):
        raise ValueError(NO_FILE)
    is_published = not settings.data or is_veilleux(settings.data)
    if is_published:
        tables = split_veilleux(settings.data, settings.sha256) if settings.data else {}
        partners, remarks, as_read = VEILLEUX, list[Remark](), list[Excerpt]()
    else:
        tables, partners, remarks, as_read = read_own(settings)
        for name in partners:
            check_for_slopes(as_series(tables[name]), name)
    names = list(filter(None, dict.fromkeys([*partners, *partners.values()])))
    size = max(BATCH_RESAMPLES, settings.resamples * len(partners) // MOST_BATCHES)
    fits = [
        FitResponses.of(
            settings,
            models=models,
            label=name,
            alone=alone,
            conversion_delays=CONVERSION_DELAYS[name] if is_published else [],
            setups=SETUPS if is_published else (NO_DELAY,),
        )
        for name, alone in partners.items()
    ]
    jobs = [job for fit in fits for job in _series_jobs(fit, settings.resamples, size, folder)]
    if is_published:
        jobs.append(_trajectory_job(settings, models))
    summary = Job(
        SummariseResponses.of(settings),
        table_files(*_OF_SERIES, *_OF_ALL, *(_OF_TRAJECTORY if is_published else ())),
        outputs_of(jobs),
        is_local=True,
    )
    origin = "" if settings.data else f" It downloads them from {settings.url}"
    return Study(
        f"{len(partners)} series, {len(models)} models and {settings.resamples:,} resamples of "
        f"each series.{origin}",
        [*_data_jobs(settings, names, tables), *jobs, summary],
        models,
        remarks,
        series=[TRAJECTORY_SERIES] if is_published else [],
        as_read=as_read,
    )
