"""Result tables: Parquet with a declared schema and a format version, and CSV for people."""

import io
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from predprey.studies.engine.files import atomic

FORMAT_VERSION = 1
VERSION_KEY = b"predprey_format_version"
_TYPES = {str: pa.string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}

Columns = Mapping[str, type]


def write_parquet(path: Path, columns: Columns, parts: Iterable[pd.DataFrame]) -> None:
    """Writes the parts one after another, so that only one is in memory at a time."""
    fields = [(name, _TYPES[kind]) for name, kind in columns.items()]
    schema = pa.schema(fields, metadata={VERSION_KEY: str(FORMAT_VERSION)})
    with atomic(path) as draft, pq.ParquetWriter(draft, schema, compression="zstd") as writer:
        for part in parts:
            if undeclared := set(part) - set(columns):
                raise ValueError(f"{path} has no place for the columns {sorted(undeclared)}.")
            full = part.reindex(columns=list(columns))
            writer.write_table(pa.Table.from_pandas(full, schema, preserve_index=False))


def read_parquet(
    path: Path, columns: list[str] | None = None, where: tuple[str, float] | None = None
) -> pd.DataFrame:
    """The table, or the rows `where` a column has a value."""
    try:
        schema = pq.read_schema(path)
    except pa.ArrowInvalid:
        raise ValueError(f"{path} is damaged. Delete it and run the study again.") from None
    version = int((schema.metadata or {}).get(VERSION_KEY, FORMAT_VERSION))
    if version > FORMAT_VERSION:
        raise ValueError(
            f"{path} has format version {version}, and this predprey reads up to "
            f"{FORMAT_VERSION}. Upgrade predprey."
        )
    filters = [(where[0], "==", where[1])] if where else None
    return pq.read_table(path, columns=columns, filters=filters, use_threads=False).to_pandas()


# A spreadsheet runs a cell that begins like a formula, unless an apostrophe comes first.
_FORMULA = r"^([=+@\t\r-])"
# These hold users' names, which stay text even where they look like numbers.
_TEXT_COLUMNS = (
    *("true_model", "model", "winner", "consensus", "species", "parameter", "design", "run"),
    *("time_name", "meaning", "smoothing", "alone", "title", "ours", "x_name", "y_name"),
    *("best_model", "choice", "variant", "holds_in", "fails_in", "unit"),
)


def _with_texts_replaced(table: pd.DataFrame, pattern: str, new: str) -> pd.DataFrame:
    """Next to no column has a match, and replacing in all would take longer than writing them."""
    matches = re.compile(pattern).match
    names = [
        name
        for name, column in table.items()
        if column.dtype.kind == "O"
        and any(isinstance(x, str) and matches(x) for x in column.unique())
    ]
    return table.replace(dict.fromkeys(names, pattern), new, regex=True) if names else table


def as_text_cells(table: pd.DataFrame) -> pd.DataFrame:
    safe = _with_texts_replaced(table, _FORMULA, r"'\1")
    return safe.rename(columns=lambda name: re.sub(_FORMULA, r"'\1", name))


def write_csv(path: Path, table: pd.DataFrame) -> None:
    safe = as_text_cells(table).assign(format_version=FORMAT_VERSION)
    with atomic(path) as draft:
        draft.write_bytes(safe.to_csv(index=False, float_format="%.10g").encode())


def is_result_table(path: Path) -> bool:
    try:
        if path.suffix == ".parquet":
            return VERSION_KEY in (pq.read_schema(path).metadata or {})
        with path.open("rb") as file:
            return path.suffix == ".csv" and file.readline().strip().endswith(b"format_version")
    except (OSError, pa.ArrowInvalid):
        return False


def read_csv(path: Path, texts: Iterable[str] = ()) -> pd.DataFrame:
    """`texts` are further columns that stay text, even where they look like numbers."""
    content, types = path.read_bytes(), dict.fromkeys([*_TEXT_COLUMNS, *texts], str)
    if content.startswith(b"series,"):  # elsewhere, that column counts series
        types["series"] = str
    table = pd.read_csv(io.BytesIO(content), dtype=types, keep_default_na=False, na_values=[""])
    return _with_texts_replaced(table.drop(columns="format_version"), f"^'{_FORMULA[1:]}", r"\1")


def gather_csv(paths: Iterable[Path]) -> dict[str, pd.DataFrame]:
    """Joins the files that have the same name."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for path in paths:
        parts.setdefault(path.stem, []).append(read_csv(path))
    return {name: pd.concat(own, ignore_index=True) for name, own in parts.items()}
