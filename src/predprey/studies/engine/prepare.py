"""Readying a folder for a run: outdated files move aside, and each job to come gets its record.

It happens before any job starts, so neither a failure nor a job that a cluster loses can leave an
old result under new settings. A run deletes only what the same study wrote and nobody has edited,
and only once its own results are ready.
"""

import glob
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import Timeout

from predprey.kernels.locks import locked
from predprey.studies.engine.earlier import Earlier, remove
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.records import PROVENANCE, Record, log_path, record_path, write_record
from predprey.studies.engine.study import BATCHES
from predprey.studies.engine.tables import is_result_table

COSTLY_SECONDS = 600  # of CPU time; results that took longer are kept for one more run


def owner_of(command: str, source: Path, folder: Path) -> str:
    """Names a command and its file. Moving the file together with the folder changes nothing."""
    return f"{command} {os.path.relpath(source.resolve(), folder.resolve())}"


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
    """Of its own results that the study no longer asks for, those that it could take up again."""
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


def _files(folder: Path, name: str, record: Record, edited_too: bool) -> list[Path]:
    """Those of one job that exist, with its record last."""
    inside = [x for x in record.outputs if ".." not in Path(x).parts and not x.startswith("/")]
    outputs = [folder / x for x in inside if edited_too or record.wrote(folder, x)]
    paths = *outputs, log_path(folder, name), record_path(folder, name)
    return [path for path in paths if path.exists()]


def _simulations(records: Iterable[Record]) -> int:
    """Which tells a full analysis from a quick one."""
    return max((record.settings.get("simulations", 0) for record in records), default=0)


def _clear_records(plan: Plan, owner: str, earlier: Earlier) -> None:
    """Moves aside the results that are not up to date. Those that are to be kept get copies of the
    others, so that they are a whole folder of results."""
    folder, stored, current = plan.folder, plan.stored, {job.name for job in plan.current}
    names = {job.name for job in plan.jobs}
    spare = {name: x for name, x in stored.items() if name not in names and x.owner == owner}
    staying = current | _still_of_use(plan, spare)
    in_use = {folder / path for name in staying for path in stored[name].outputs}
    dropped = {name: record for name, record in stored.items() if name not in staying}
    finished = [record for record in dropped.values() if record.digests]
    is_foreign = any(record.owner != owner for record in finished)
    is_fuller = _simulations(finished) > _simulations(plan.records.values())
    is_costly = sum(record.seconds for record in dropped.values()) > COSTLY_SECONDS
    paths = [
        path
        for name, record in dropped.items()
        for path in _files(folder, name, record, is_foreign and bool(record.digests))
        if path not in in_use
    ]
    if not finished:
        remove(folder, paths)
        return
    copied = [path for name in staying for path in _files(folder, name, stored[name], False)]
    if is_foreign:
        earlier.keep(paths, copied)
        for name in current:
            write_record(
                record_path(folder, name), stored[name].model_copy(update={"owner": owner})
            )
    elif is_fuller:
        earlier.keep(paths, copied, "the results of a fuller run, with more simulations,")
    else:
        earlier.keep_until_replaced(paths, copied if is_costly else [], is_costly)


def _in_the_way(folder: Path, path: Path) -> list[Path]:
    """What has the place of this file, or of one of its folders."""
    parents = (folder / parent for parent in path.relative_to(folder).parents[:-1])
    taken = [x for x in parents if os.path.lexists(x) and not x.is_dir()]
    return taken or ([path] if os.path.lexists(path) else [])


def _unrecorded_results(folder: Path) -> list[Path]:
    """The results in a folder that has no records: the tables that carry our format version and
    lie where we write tables, and the figures that are named after them."""
    places = "*.parquet", "fits.csv", "tables/*.csv", f"{BATCHES}/**/*"
    tables = [path for place in places for path in folder.glob(place) if is_result_table(path)]
    names = {path.stem for path in tables if path.parent == folder / "tables"}
    endings = ".png", ".pdf", ".svg"
    figures = [folder / "figures" / f"{name}{ending}" for name in names for ending in endings]
    return [*tables, *filter(Path.is_file, figures)]


def prepare_folder(plan: Plan, owner: str, earlier: Earlier) -> None:
    """`owner` names the study, or the command and its file. When the run ends, call
    `earlier.finish`."""
    folder = plan.folder
    outdated = [job for job in plan.jobs if job not in plan.current]
    if not (folder / PROVENANCE).exists():
        earlier.keep(_unrecorded_results(folder))
    _clear_records(plan, owner, earlier)
    for job in outdated:
        outputs = [folder / path for path in job.output_files]
        for path in *outputs, log_path(folder, job.name), record_path(folder, job.name):
            earlier.keep(_in_the_way(folder, path))
        for path in outputs:
            for draft in path.parent.glob(f".{glob.escape(path.name)}.*.part"):  # of a killed job
                shutil.rmtree(draft, ignore_errors=True)
            path.parent.mkdir(parents=True, exist_ok=True)  # a batch's folder fixes its range
        record = plan.records[job].model_copy(update={"owner": owner})
        write_record(record_path(folder, job.name), record)
    earlier.announce()


@contextmanager
def prepared_folder(plan: Plan, owner: str) -> Iterator[None]:
    """For a run in this process. If anything goes wrong in it, the earlier results are kept."""
    earlier, is_replaced = Earlier(plan.folder), False
    try:
        if plan.pending():
            prepare_folder(plan, owner, earlier)
        yield
        is_replaced = True
    finally:
        earlier.finish(is_replaced)


@contextmanager
def sole_run(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        try:
            held.enter_context(locked(folder / ".running", patience=0))
        except Timeout:
            raise ValueError(f"another run is writing {folder}. Wait for it, or stop it.") from None
        yield
