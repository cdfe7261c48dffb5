"""Answering a user's questions in this process, and writing the answers as the command would."""

import hashlib
import json
import numbers
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from predprey.analysis.analyse import analyse
from predprey.analysis.result import Result
from predprey.api.comparison import Comparison
from predprey.api.notices import warn_of
from predprey.report.analysed.summary import summarise
from predprey.report.plan import plan_with_report, titles_of
from predprey.studies.analysed.asked import Asked
from predprey.studies.analysed.stages import AnalysisStage
from predprey.studies.data import settings as series_settings
from predprey.studies.engine.earlier import remove
from predprey.studies.engine.job import publishing, run_job
from predprey.studies.engine.prepare import check_folder, prepared_folder, sole_run
from predprey.studies.engine.progress import in_threads, usable_cores
from predprey.studies.engine.stage import Work
from predprey.studies.engine.study import Study
from predprey.studies.trials import settings as trial_settings

AnySettings = series_settings.Settings | trial_settings.Settings


def _write(
    plan_jobs: Callable[[], Study], settings: AnySettings, results: Sequence[Result], folder: Path
) -> None:
    """Runs the command's jobs, with these results in the place of a second analysis."""
    check_folder(folder)
    study = plan_jobs()
    plan = plan_with_report(study, settings, folder)
    answered = dict(zip(study.jobs, results, strict=False))
    data = [plan.records[job].settings["case"] for job in answered]
    digest = hashlib.sha256(b"".join(json.dumps(case).encode() for case in data)).hexdigest()
    with sole_run(folder), prepared_folder(plan, f"predprey.compare of {digest}"):
        for job in plan.pending():
            if isinstance(job.stage, AnalysisStage):
                with publishing(folder, job.name, plan.records[job]) as outputs:
                    job.stage.write(Work([], outputs), answered[job])
            else:
                run_job(folder, job.name)
        remove(folder, [folder / path for path in study.results])  # the tables hold the same


def answer(
    asked: Asked[Any], settings: AnySettings, plan_jobs: Callable[[], Study], cores: int | None
) -> Comparison:
    """The result of each question, found on this many cores. `plan_jobs` is called only if the
    result is written."""
    if cores is not None and not (isinstance(cores, numbers.Integral) and cores >= 1):
        raise ValueError(f"cores must be a whole number of 1 or more, not {cores!r}.")
    warn_of(asked.remarks, depth=2)
    results = []
    for number, question in enumerate(asked.questions, 1):
        place = f"{number}/{len(asked.questions)} " if len(asked.questions) > 1 else ""
        with in_threads(cores or usable_cores(), place) as each:
            results.append(analyse(question, each))
    titles = titles_of(asked.models)
    summary = summarise(results, settings, titles, asked.remarks)
    return Comparison(results, summary, titles, partial(_write, plan_jobs, settings, results))
