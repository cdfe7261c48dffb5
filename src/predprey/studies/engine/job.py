"""Running one job from its record, and how its failures reach the user."""

import importlib
import logging
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from predprey.inference import Mapper
from predprey.kernels.imports import code_digest
from predprey.studies.engine.progress import logger, one_by_one
from predprey.studies.engine.records import (
    Record,
    file_digest,
    read_record,
    record_path,
    write_record,
)
from predprey.studies.engine.stage import Stage, Work

FAILED = "Failed: "  # opens the line of a failed job's log that gives the cause
QUIET_JOBS = "PREDPREY_QUIET_JOBS"  # set this, and a job writes only to its log
_AGAIN = "run the same command again: finished work is kept."


def _check_inputs(folder: Path, record: Record) -> None:
    for path, identity in record.inputs.items():
        maker = read_record(record_path(folder, record.makers[path]))
        if maker is None or maker.identity != identity or not maker.wrote(folder, path):
            raise ValueError(
                f"{folder / path} is not what this study made. A job of an earlier run may have "
                f"written it. Just {_AGAIN}"
            )


@contextmanager
def publishing(folder: Path, name: str, record: Record) -> Iterator[list[Path]]:
    """Where a job is to write its outputs. They take their places only if it is still wanted as it
    was, since a job on a cluster can outlive the run that started it."""
    outputs, begun = [folder / path for path in record.outputs], time.process_time()
    token = os.urandom(8).hex()
    drafts = [path.with_name(f".{path.name}.{token}.part") / path.name for path in outputs]
    _check_inputs(folder, record)
    try:
        for draft in drafts:
            draft.parent.mkdir(parents=True)
        yield drafts
        digests = dict(zip(record.outputs, map(file_digest, drafts), strict=True))
        _check_inputs(folder, record)
        wanted = read_record(record_path(folder, name))
        if wanted is None or wanted.identity != record.identity:
            raise ValueError(f"The study changed while {name} ran, so its result was dropped.")
        unwritten = {path for path, digest in digests.items() if not digest} - {*record.optional}
        assert not unwritten, f"{name} did not write {unwritten}"
        # The record comes first. After an interruption, a file without one would pass for the
        # user's own.
        wanted.digests, wanted.seconds = digests, time.process_time() - begun
        write_record(record_path(folder, name), wanted)
        for draft, path in zip(drafts, outputs, strict=True):
            if draft.exists():
                draft.replace(path)
    finally:
        for draft in drafts:
            shutil.rmtree(draft.parent, ignore_errors=True)


def run_job(folder: Path, name: str, each: Mapper = one_by_one) -> None:
    """It does what its record says, so that a node need not come to the same plan as the run."""
    if (record := read_record(record_path(folder, name))) is None:
        raise ValueError(f"The study's files changed while it ran. Just {_AGAIN}")
    module, _, class_name = record.stage.partition(":")
    stage: Stage = getattr(importlib.import_module(module), class_name)(**record.settings)
    if code_digest(*stage.modules()) != record.code:
        raise ValueError(f"predprey itself changed while the study ran. Just {_AGAIN}")
    with publishing(folder, name, record) as outputs:
        stage.run(Work([folder / path for path in record.inputs], outputs, each))


def _cause(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error}. Mend that, then {_AGAIN}"
    if isinstance(error, MemoryError):
        return f"A job ran out of memory. Lower --cores or batch_size, then {_AGAIN}"
    if isinstance(error, ValueError):
        return str(error)
    return f"A fault in predprey stopped a job ({error!r}). Please report it, with the log."


def run_logged(folder: str, name: str, log: str) -> NoReturn:
    """A job of the workflow, as a process of its own."""
    try:
        handler = logging.FileHandler(log, "w", encoding="utf-8")
        if os.environ.get(QUIET_JOBS):
            os.dup2(handler.stream.fileno(), sys.stderr.fileno())  # type: ignore[union-attr]
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
        run_job(Path(folder), name)
        logger.info("Done.")
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        cause = " ".join(_cause(error).split())
        logger.exception("Where it failed:")
        logger.error("%s%s", FAILED, cause)
        print(f"\npredprey: {cause}\n", file=sys.stderr)
        sys.exit(2)
    # Every output is closed by now, and unloading numba and pandas would take a third of a second.
    sys.stdout.flush()
    os._exit(0)
