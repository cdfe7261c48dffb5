"""Our results on Veilleux's series beside those of Jost & Ellner (2000)."""

from pathlib import Path

import pandas as pd

from predprey.models.yaml_file import read_mapping
from predprey.studies.gradient.veilleux import VEILLEUX

PUBLISHED = read_mapping(Path(__file__).with_name("published.yaml"))
SOURCE = "Jost & Ellner (2000)"


def beside(table: pd.DataFrame, name: str, key: str) -> pd.DataFrame:
    """Our table with the numbers of their table `name`, in columns that begin with `published_`.
    Rows are matched by their series and their column `key`."""
    rows = [
        {"series": series, key: row}
        | {f"published_{x}": values[i] for x, values in columns.items()}
        for row, columns in PUBLISHED[name].items()
        for i, series in enumerate(VEILLEUX)
    ]
    return table.merge(pd.DataFrame(rows), on=["series", key], how="left")
