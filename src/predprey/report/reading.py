"""A result table, as pages and figures want it."""

from pathlib import Path

import pandas as pd

from predprey.studies.engine.tables import csv_bytes, parse_csv, read_csv

# Columns in which an empty cell is an empty text.
_WORDS = (
    *("unit", "first_reason", "verdict", "reason", "on_bound", "meaning", "misfit", "winner"),
    *("runner_up", "consensus", "dynamics", "published_dynamics", "remark", "run"),
    *("on_given_bound", "unbounded_winner", "doubt", "uncounted", "undetermined"),
    *("interference_model", "interference_parameter", "rescues", "time_unit", "featured"),
    *("panel_run", "wider_model", "where", "lone", "given"),
)


def _with_words(table: pd.DataFrame) -> pd.DataFrame:
    words = {name: table[name].astype(object).fillna("") for name in _WORDS if name in table}
    return table.assign(**words).infer_objects()


def read_table(path: Path) -> pd.DataFrame:
    return _with_words(read_csv(path))


def as_if_read(table: pd.DataFrame) -> pd.DataFrame:
    """With the digits and the types that it would have from its file."""
    return _with_words(parse_csv(csv_bytes(table)))
