"""Running one job from its record, and how its failures reach the user."""

import importlib
import logging
import os
import sys
from pathlib import Path
from typing import NoReturn

from predprey.analysis import Mapper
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
_AGAIN = "run the same command again: finished work is kept."


def run_job(folder: Path, name: str, identity: str, each: Mapper = one_by_one) -> None:
    record = read_record(record_path(folder, name))
    if record is None or record.identity != identity:
        raise ValueError(f"The study's files or code changed while it ran. Just {_AGAIN}")
    module, _, class_name = record.stage.partition(":")
    stage: Stage = getattr(importlib.import_module(module), class_name)(**record.settings)
    if code_digest(*stage.modules()) != record.code:
        raise ValueError(f"predprey itself changed while the study ran. Just {_AGAIN}")
    inputs, outputs = ([folder / x for x in paths] for paths in (record.inputs, record.outputs))
    stage.run(Work(inputs, outputs, each))
    mark_finished(folder, name, record)


def mark_finished(folder: Path, name: str, record: Record) -> None:
    record.digests = {path: file_digest(folder / path) for path in record.outputs}
    assert all(record.digests.values()), f"{name} did not write all of {record.outputs}"
    write_record(record_path(folder, name), record)


def _cause(error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error}. Mend that, then {_AGAIN}"
    if isinstance(error, MemoryError):
        return f"A job ran out of memory. Lower --cores or batch_size, then {_AGAIN}"
    if isinstance(error, ValueError):
        return str(error)
    return f"A fault in predprey stopped a job ({error!r}). Please report it, with the log."


def run_logged(folder: str, name: str, identity: str, log: str) -> NoReturn:
    """A job of the workflow, as a process of its own."""
    try:
        logger.addHandler(logging.FileHandler(log, "w", encoding="utf-8"))
        logger.setLevel(logging.INFO)
        run_job(Path(folder), name, identity)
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
