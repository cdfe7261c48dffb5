"""What made a result, stored beside it: a file under provenance/ for each job."""

import hashlib
import json
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from predprey.studies.engine.files import atomic

PROVENANCE = "provenance"
RECORD_VERSION = 1


def file_digest(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


class Record(BaseModel):
    """It is written before its job starts, and tells the job what to do."""

    format_version: int = RECORD_VERSION
    stage: str  # module:class
    settings: dict[str, Any]  # the stage's fields, with the models and data themselves
    code: str  # the digest of the source that the stage imports
    inputs: dict[str, str]  # for each file, the identity of the job that made it
    outputs: list[str]
    optional: list[str] = []  # those of them that it leaves out if they would be empty
    is_worth_keeping: bool
    makers: dict[str, str] = {}  # for each input, the name of the job that made it
    owner: str = ""  # the study or command that asked for it; older versions do not say
    digests: dict[str, str | None] = {}  # of the outputs once it has finished; None if left out
    seconds: float = 0  # of CPU time that it took

    @cached_property
    def identity(self) -> str:
        content = self.stage, self.settings, self.code, self.inputs, self.outputs
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:32]

    def is_intact(self, folder: Path) -> bool:
        """Whether the job finished, and its outputs are still as it wrote them."""
        return all(self.wrote(folder, path) for path in self.outputs)

    def wrote(self, folder: Path, output: str) -> bool:
        return file_digest(folder / output) == self.digests.get(output, "")


def record_path(folder: Path, job_name: str) -> Path:
    return folder / PROVENANCE / f"{job_name}.json"


def log_path(folder: Path, job_name: str) -> Path:
    return folder / "logs" / f"{job_name}.log"


def read_record(path: Path) -> Record | None:
    """None for a file that is missing or no record."""
    try:
        record = Record.model_validate_json(path.read_bytes())
    except (OSError, ValidationError):
        return None
    if record.format_version > RECORD_VERSION:
        raise ValueError(f"A later predprey wrote {path}. Upgrade, or use another folder.")
    return record


def write_record(path: Path, record: Record) -> None:
    with atomic(path) as draft:
        draft.write_text(json.dumps(record.model_dump(), indent=1), encoding="utf-8")


def stored_records(folder: Path) -> dict[str, Record]:
    """By the name of their job."""
    root = folder / PROVENANCE
    found = {path: read_record(path) for path in root.rglob("*.json")}
    return {x.relative_to(root).with_suffix("").as_posix(): own for x, own in found.items() if own}
