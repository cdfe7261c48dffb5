"""Running a plan in this process, for commands that must answer in seconds."""

import importlib
import signal
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import partial
from pathlib import Path

from tqdm import tqdm

from predprey.kernels.imports import code_digest
from predprey.studies.engine.job import run_job
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.prepare import prepare_folder
from predprey.studies.engine.progress import in_threads
from predprey.studies.engine.run_lock import take_run_lock
from predprey.studies.engine.study import Study


def _warm_up() -> None:
    from predprey.report.style import warm_up

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C
    warm_up(["svg", "pdf", "png"])


def start_reporter() -> ProcessPoolExecutor:
    """A second process, which loads the plotting library and its fonts while this one fits."""
    reporter = ProcessPoolExecutor(1)
    reporter.submit(_warm_up)
    return reporter


def _preload(modules: set[tuple[str, ...]]) -> None:
    """What the reporter's jobs would else do first, while the user waits."""
    for names in modules:
        code_digest(*names)
        for name in names:
            importlib.import_module(name)


def _report(folder: Path, jobs: list[tuple[str, str]], cores: int) -> None:
    """The figures side by side, and then the page."""
    *figures, page = jobs
    if figures:
        with ProcessPoolExecutor(min(cores, len(figures))) as pool:
            drawn = pool.map(partial(run_job, folder), *zip(*figures, strict=True))
            list(tqdm(drawn, "Drawing", len(figures), leave=False, delay=2))
    run_job(folder, *page)


def run_here(plan: Plan, study: Study, reporter: Executor, cores: int) -> None:
    lock = take_run_lock(plan.folder)
    try:
        pending = plan.pending()
        if pending:
            prepare_folder(plan)
        rest = [job for job in pending if job not in study.jobs]
        reporter.submit(_preload, {job.stage.modules() for job in rest})
        jobs = [job for job in pending if job in study.jobs]
        long_jobs = sum(not job.is_local for job in jobs)
        for number, job in enumerate(jobs, 1):
            with in_threads(cores, f"{number}/{long_jobs} " if long_jobs > 1 else "") as each:
                run_job(plan.folder, job.name, plan.records[job].identity, each)
        if named := [(job.name, plan.records[job].identity) for job in rest]:
            reporter.submit(_report, plan.folder, named, cores).result()
    finally:
        lock.release()
