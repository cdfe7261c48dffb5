"""Running a plan in this process, for commands that must answer in seconds."""

import fcntl
import importlib
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from predprey.kernels.imports import code_digest
from predprey.studies.engine.job import run_job
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.prepare import prepared_folder, sole_run
from predprey.studies.engine.progress import Bar, in_threads
from predprey.studies.engine.study import Study

# A fork keeps what is loaded, but only on Linux do the system's libraries survive one.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


def _end_with_parent() -> None:
    """However that ends. A signal tells us, since a process with a watching thread cannot fork."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C
    signal.signal(signal.SIGIO, lambda *_: os._exit(1))
    parent = multiprocessing.parent_process()
    assert parent
    fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, os.getpid())
    flags = fcntl.fcntl(parent.sentinel, fcntl.F_GETFL)
    fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, flags | os.O_ASYNC)
    if not parent.is_alive():
        os._exit(1)


def _processes(count: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(count, multiprocessing.get_context(START_METHOD), _end_with_parent)


def warm_up_figures() -> None:
    from predprey.report.style import warm_up

    warm_up(("svg", "pdf", "png"))


def start_reporter() -> ProcessPoolExecutor:
    """A second process, which loads the plotting library and its fonts while this one fits."""
    reporter = _processes(1)
    reporter.submit(warm_up_figures)
    return reporter


def _preload(modules: set[tuple[str, ...]]) -> None:
    """What the reporter's jobs would else do first, while the user waits."""
    for names in modules:
        code_digest(*names)
        for name in names:
            importlib.import_module(name)


def _report(folder: Path, jobs: list[str], cores: int) -> None:
    """The figures side by side, and then the page."""
    *figures, page = jobs
    if figures:
        with _processes(min(cores, len(figures))) as pool:
            drawn = pool.map(partial(run_job, folder), figures)
            list(Bar(drawn, "Drawing", len(figures), leave=False, delay=2))
    run_job(folder, page)


@contextmanager
def run_here(
    plan: Plan, study: Study, owner: str, reporter: Executor, cores: int
) -> Iterator[None]:
    """The results are ready inside the `with`. An error raised there refuses them, so that the
    folder's earlier results are kept."""
    with sole_run(plan.folder), prepared_folder(plan, owner):
        pending = plan.pending()
        rest = [job for job in pending if job not in study.jobs]
        reporter.submit(_preload, {job.stage.modules() for job in rest})
        jobs = [job for job in pending if job in study.jobs]
        long_jobs = sum(not job.is_local for job in jobs)
        for number, job in enumerate(jobs, 1):
            with in_threads(cores, f"{number}/{long_jobs} " if long_jobs > 1 else "") as each:
                run_job(plan.folder, job.name, each)
        if rest:
            reporter.submit(_report, plan.folder, [job.name for job in rest], cores).result()
        yield
