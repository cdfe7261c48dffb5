"""The shell command by which every rule runs scripts/run_job.py."""

import functools
import os
import shlex
import sys
from pathlib import Path

from predprey.kernels.imports import PACKAGE
from predprey.studies.engine.files import HOME
from predprey.studies.engine.job_server import start_server

# Each job keeps to one thread. Snakemake sets only some of these.
_THREADS = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "ARROW_IO_THREADS")


def _package_alone() -> Path:
    """A folder that offers predprey to another Python, without the packages installed beside it."""
    link = Path(".snakemake", "predprey-path", PACKAGE.name).absolute()
    if link.resolve() != PACKAGE:
        link.parent.mkdir(parents=True, exist_ok=True)
        draft = link.with_name(f"link-{os.getpid()}")
        draft.symlink_to(PACKAGE)
        draft.replace(link)
    return link.parent


@functools.cache  # all studies of a workflow share one server
def job_command(uses_conda: bool, preload: str | None) -> str:
    """The command, up to a job's own arguments. With a module to `preload`, this starts a server
    that runs the jobs of this process."""
    variables = dict.fromkeys(_THREADS, "1")
    if uses_conda:
        variables["PYTHONPATH"] = str(_package_alone())
        python = ["python"]
    elif preload and (server := start_server(variables, preload)):
        client = Path(__file__).with_name("job_client.py")
        python = [sys.executable, "-I", "-S", str(client), str(server)]
    else:
        python = [sys.executable]
    settings = " ".join(f"{name}={shlex.quote(value)}" for name, value in variables.items())
    script = HOME / "scripts" / "run_job.py"
    return f"{settings} {shlex.join([*python, str(script)])}"
