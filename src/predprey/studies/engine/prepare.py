"""Readying a folder for a run: our outdated files go, and each job to come gets its record.

It happens before any job starts, so neither a failure nor a job that a cluster loses can leave an
old result under new settings.
"""

import contextlib
import glob
import tempfile
from collections.abc import Iterable
from pathlib import Path

from predprey.studies.engine.plan import Plan
from predprey.studies.engine.records import (
    PROVENANCE,
    Record,
    file_digest,
    record_path,
    write_record,
)
from predprey.studies.engine.unrecorded import unrecorded_files


def check_folder(folder: Path, source: Path | None = None) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ValueError(
            f"Cannot write in {folder}: {error.strerror}. Give another --out."
        ) from None
    ours = [(folder / name).resolve() for name in ("fits.csv", "tables", "batches")]
    if source and any(source.resolve().is_relative_to(place) for place in ours):
        raise ValueError(f"The results could overwrite {source}. Give another --out.")


def _still_of_use(plan: Plan, spare: dict[str, Record]) -> set[str]:
    """Of the results that the study no longer asks for, those that it could take up again."""
    planned = {record.stage for record in plan.records.values()}
    changed = {
        plan.records[job].stage
        for job in plan.jobs
        if job.name in plan.stored and not plan.is_described(job)
    }
    waiting = {
        name: record
        for name, record in spare.items()
        if record.is_worth_keeping and record.digests and record.stage in planned - changed
    }
    valid, kept = {record.identity for record in plan.records.values()}, set[str]()
    while ready := {x for x in waiting.keys() - kept if valid >= {*waiting[x].inputs.values()}}:
        kept |= ready
        valid |= {waiting[name].identity for name in ready}
    return kept


def _own_files(folder: Path, name: str, record: Record) -> list[Path]:
    """A file that the user has changed since is theirs."""
    paths = {x: folder / x for x in record.outputs if ".." not in x and not x.startswith("/")}
    ours = [
        path
        for name, path in paths.items()
        if not record.digests or file_digest(path) == record.digests.get(name)
    ]
    return [*ours, folder / "logs" / f"{name}.log", record_path(folder, name)]


def _remove(folder: Path, paths: Iterable[Path]) -> None:
    """With the drafts that a killed job left, and the subfolders that this empties."""
    for path in paths:
        for draft in path.parent.glob(f".{glob.escape(path.name)}.*.part"):
            draft.unlink()
        path.unlink(missing_ok=True)
        with contextlib.suppress(OSError):  # at the first folder that holds something
            for parent in path.relative_to(folder).parents[:-1]:
                (folder / parent).rmdir()


def prepare_folder(plan: Plan) -> None:
    folder, names = plan.folder, {job.name for job in plan.jobs}
    outdated = [job for job in plan.jobs if job not in plan.current]
    if not (folder / PROVENANCE).exists():
        _remove(folder, list(unrecorded_files(folder)))
    spare = {name: record for name, record in plan.stored.items() if name not in names}
    dropped = spare.keys() - _still_of_use(plan, spare) | {job.name for job in outdated}
    in_use = {folder / path for job in plan.current for path in job.output_files}
    for name in dropped & plan.stored.keys():
        _remove(folder, (x for x in _own_files(folder, name, plan.stored[name]) if x not in in_use))
    for job in outdated:
        _remove(folder, (folder / path for path in job.output_files))
    for job in outdated:
        write_record(record_path(folder, job.name), plan.records[job])
        for path in job.output_files:  # a batch's folder fixes its range for the cluster's nodes
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
