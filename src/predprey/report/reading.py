"""A result table, as pages and figures want it."""

from pathlib import Path

import pandas as pd

from predprey.studies.engine.tables import read_csv

# Columns in which an empty cell is an empty text.
_WORDS = (
    *("unit", "first_reason", "verdict", "reason", "on_bound", "meaning", "misfit", "winner"),
    *("consensus", "dynamics", "published_dynamics", "remark", "run"),
)


def read_table(path: Path) -> pd.DataFrame:
    table = read_csv(path)
    words = {name: table[name].astype(object).fillna("") for name in _WORDS if name in table}
    return table.assign(**words).infer_objects()
