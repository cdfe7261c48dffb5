"""Fails unless two studies' folders hold the same tables."""

import sys
from pathlib import Path

import pandas as pd

first, second = map(Path, sys.argv[1:])
for name in "parameter_sets", "series", "fits":
    tables = [pd.read_parquet(folder / f"{name}.parquet") for folder in (first, second)]
    assert len(tables[0]), f"{name} is empty"
    pd.testing.assert_frame_equal(*tables, check_exact=True)
for path in first.glob("tables/*.csv"):
    assert path.read_bytes() == (second / "tables" / path.name).read_bytes(), f"{path.name} differs"
print(f"{first} and {second} hold the same tables.")
