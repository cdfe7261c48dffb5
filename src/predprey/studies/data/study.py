"""The jobs of kind `data`: one for each series, and one that gathers them."""

import math
from collections.abc import Iterator
from pathlib import Path

from predprey.analysis.jost1998.bootstrap import BOOTSTRAPPED
from predprey.analysis.question import FILTER
from predprey.fitting.unused import unused_bounds, unused_horizon, unused_priors
from predprey.models.model import Model
from predprey.models.model_file import catalogue_names
from predprey.models.special_cases import find_wider, unmatched_cases
from predprey.reading.reader import Reading
from predprey.series.remarks import Kind, Remark
from predprey.series.series import Case
from predprey.studies.data.cases import load_models, read_cases
from predprey.studies.data.gather import GatherSeries, read_published
from predprey.studies.data.settings import Settings
from predprey.studies.data.tables import CompareSeries
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.study import Job, Study, outputs_of, table_files

TABLES = (
    *("verdicts", "fits", "criteria", "parameters"),
    *("simulations", "calibration", "curves", "residuals"),
    *("special_cases", "predictions", "simulated_runs"),
    *("checks", "run_differences", "forecast", "draws"),
    *("mechanisms", "resemblance", "far_out"),
)
_GATHERED = table_files(*TABLES, "ranking", "published_criteria", "published_verdicts")
_SECONDS_PER_FIT_AND_TIME = 0.0007


def _minutes(case: Case, settings: Settings) -> float:
    count = len(settings.models)
    fits = count * (
        100
        + 100 * len(settings.tried_mechanisms)
        + 2 * settings.resamples
        + count * settings.simulations
    )
    return fits * len(case.series.times) * _SECONDS_PER_FIT_AND_TIME / 60


def _series_job(case: Case, models: list[Model], wider: Model | None, settings: Settings) -> Job:
    shipped = [name for name in settings.models if name in catalogue_names()]
    return Job(
        CompareSeries.of(
            settings,
            case=case,
            models=models,
            wider=wider,
            catalogue_models=shipped,
            tried_mechanisms=settings.tried_mechanisms,
        ),
        table_files(*TABLES, folder="batches/{series}"),
        wildcards={"series": folder_name(case.label)},
        minutes=15 + int(10 * _minutes(case, settings)),
        megabytes=1200,
    )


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
    cases, remarks, models, as_read = read_cases(settings, models, given)
    wider = find_wider(models)
    remarks += [Remark(text, Kind.WARNING) for text in unmatched_cases(models)]
    remarks += _unused(settings, models)
    jobs = [_series_job(case, models, wider, settings) for case in cases]
    gather = GatherSeries(published=read_published(settings.published))
    minutes = math.ceil(sum(_minutes(case, settings) for case in cases))
    return Study(
        f"{len(cases)} series, roughly {minutes} min of CPU time.",
        [*jobs, Job(gather, [*_GATHERED, "fits.csv"], outputs_of(jobs), is_local=True)],
        list(dict.fromkeys(filter(None, [*models, wider]))),
        remarks,
        series=[job.wildcards["series"] for job in jobs],
        as_read=as_read,
        question="How well does the model fit?" if len(models) == 1 else "",
    )
