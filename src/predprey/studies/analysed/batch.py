"""One question with its result, as the single file that its job writes. Only later jobs read it."""

import gzip
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from predprey.analysis.result import Result
from predprey.analysis.result.result import RESULT_TYPES
from predprey.analysis.result.table import TypedTable
from predprey.studies.engine.files import atomic
from predprey.studies.engine.study import BATCHES

ENDING = ".result.gz"


class Batch(NamedTuple):
    question: dict[str, Any]  # as the fields of its stage
    result: Result


def batch_file(series: str) -> str:
    """The path of a series' file within the folder of results."""
    return f"{BATCHES}/{series}{ENDING}"


def write_batch(path: Path, question: dict[str, Any], result: Result) -> None:
    tables = {name: table.columns for name, table in result.tables.items()}
    content = {"kind": result.KIND, "label": result.label, "question": question, "tables": tables}
    with atomic(path) as draft:  # with no time in it, so that equal results are equal files
        draft.write_bytes(gzip.compress(json.dumps(content).encode(), compresslevel=1, mtime=0))


def read_batch(path: Path) -> Batch:
    content = json.loads(gzip.decompress(path.read_bytes()))
    result_type = RESULT_TYPES[content["kind"]]
    tables: dict[str, Any] = {
        name: TypedTable(row_type, content["tables"][name])
        for name, row_type in result_type.row_types().items()
    }
    return Batch(content["question"], result_type(label=content["label"], **tables))


def results_among(paths: Iterable[Path]) -> list[Result]:
    """The results in those of a job's inputs that are such files."""
    return [read_batch(path).result for path in paths if path.name.endswith(ENDING)]
