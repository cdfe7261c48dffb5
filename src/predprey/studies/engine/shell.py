"""The shell function `run_job`, by which every rule runs scripts/run_job.py, and our changes to
how Snakemake starts jobs."""

import os
import shlex
import sys
from pathlib import Path
from typing import Any

from predprey.kernels.imports import PACKAGE
from predprey.studies.engine.files import HOME
from predprey.studies.engine.job_server import start_server

# Each job keeps to one thread. Snakemake sets only some of these.
_THREADS = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "ARROW_IO_THREADS")
UNREACHED_JOBS_PER_SECOND = 100  # Snakemake's default limit


def _unformatted(text: str) -> str:
    """For a text whose braces Snakemake would fill in."""
    return text.replace("{", "{{").replace("}", "}}")


def _package_alone() -> Path:
    """A folder that offers predprey to another Python, without the packages installed beside it."""
    link = Path(".snakemake", "predprey-path", PACKAGE.name).absolute()
    if link.resolve() != PACKAGE:
        link.parent.mkdir(parents=True, exist_ok=True)
        draft = link.with_name(f"link-{os.getpid()}")
        draft.symlink_to(PACKAGE)
        draft.replace(link)
    return link.parent


def job_prefix(uses_conda: bool, preload: str | None) -> str:
    """With a module to `preload`, it starts a server that runs the jobs of this process."""
    variables = [f"{name}=1" for name in _THREADS]
    if uses_conda:
        variables.append(f"PYTHONPATH={shlex.quote(str(_package_alone()))}")
    python = "python" if uses_conda else shlex.quote(sys.executable)
    if (
        preload
        and not uses_conda
        and (server := start_server(dict.fromkeys(_THREADS, "1"), preload))
    ):
        python += (
            f" -I -S {shlex.join([str(Path(__file__).with_name('job_client.py')), str(server)])}"
        )
    script = shlex.quote(str(HOME / "scripts" / "run_job.py"))
    prefix = f'set -euo pipefail; run_job() {{ {" ".join(variables)} {python} {script} "$@"; }}; '
    return _unformatted(prefix)


def quote_cluster_scripts(executor: Any) -> None:
    """The generic executor hands its profile's scripts to a shell, whatever their paths hold."""
    for name in "submit_cmd", "status_cmd":
        if os.path.isfile(path := getattr(executor, name, None) or ""):
            quoted = shlex.quote(path)
            setattr(executor, name, _unformatted(quoted) if name == "submit_cmd" else quoted)


def schedule_cheaply(workflow: Any) -> None:
    """Spares a local run the work of Snakemake's scheduler, which can take most of a core.

    Under a limit on jobs per second, it looks at all waiting jobs once a second for every job that
    has finished. And its solver gains nothing where each job takes one core.
    """
    scheduler = workflow.scheduler
    if not workflow.non_local_exec:
        limiter = scheduler.job_rate_limiter
        if limiter and limiter.max_jobs / limiter.timespan >= UNREACHED_JOBS_PER_SECOND:
            scheduler.job_rate_limiter = None
        scheduler._job_selector = scheduler.job_selector_greedy
