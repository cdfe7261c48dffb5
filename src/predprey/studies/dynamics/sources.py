"""The works whose claims are judged, and the rows of a table that a claim is about."""

import pandas as pd

from predprey.studies.dynamics.cases import Tables

JOST, KUANG, JENSEN = "Jost (1998)", "Kuang (2002)", "Jensen's dissertation"


def rows_with(tables: Tables, name: str, column: str, value: object) -> pd.DataFrame:
    """Empty if the study lacks that table or case."""
    table = tables.get(name, pd.DataFrame())
    return table[table[column] == value] if len(table) else table
