"""One sentence on why a study's workflow stopped."""

import errno
import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from predprey.studies.engine.job import FAILED

SPARE_BYTES = 2**20  # a disk that cannot take so many more is full
_AGAIN = "Run the same command again to go on: finished work is kept."


@dataclass
class Mishaps:
    """What Snakemake reported during a run."""

    is_stopped: bool = False  # by the user
    job_logs: list[Path] = field(default_factory=list)  # of each attempt that failed
    errors: list[str] = field(default_factory=list)


def _full_disk(folder: Path) -> str:
    """It also keeps a job from saying why it failed."""
    try:
        with tempfile.TemporaryFile(dir=folder) as file:
            file.write(os.urandom(SPARE_BYTES))
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return f"There is no room left in {folder.absolute()}. Free some space. {_AGAIN}"
    return ""


def _job_failure(job_logs: list[Path], run_log: Path) -> str:
    """Of the first job that failed and did not succeed on a retry."""
    for log in job_logs:
        text = log.read_text(encoding="utf-8", errors="replace") if log.is_file() else ""
        lines = text.split("\n")
        if cause := next((line for line in lines if line.startswith(FAILED)), None):
            return f"{cause.removeprefix(FAILED)} The log is {log}"
        if "Done." not in lines:
            return (
                f"The job {log.stem} was killed or lost, perhaps for lack of memory or time. "
                f"{_AGAIN} The log is {log if log.is_file() else run_log}"
            )
    return ""


def failure_sentence(mishaps: Mishaps, log: Path, directory: Path) -> str:
    """`directory` is the one that Snakemake worked in, from which the jobs' logs count."""
    if mishaps.is_stopped:
        return f"Stopped. {_AGAIN}"
    if sentence := _full_disk(directory / "results") or _full_disk(directory):
        return sentence
    if sentence := _job_failure([directory / path for path in mishaps.job_logs], log):
        return sentence
    if not mishaps.errors:
        return "Snakemake stopped. Its message is above."
    # The first line of an exception is only its type and place.
    first, *details = mishaps.errors[0].strip().split("\n")
    cause = details[0] if details and first.endswith(":") else first
    return f"Snakemake stopped: {cause.strip().rstrip('.:')}. The log is {log}"
