"""The tables of all series together."""

from pathlib import Path

import pandas as pd

from predprey.analysis.jost1998.published import COMPARED, KEY, beside_published
from predprey.studies.engine.by_value import StoredTable
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv


def read_published(path: str) -> pd.DataFrame:
    if not path:
        return pd.DataFrame(columns=KEY + COMPARED)
    if not Path(path).is_file():
        raise ValueError(f"published names {path}, which is no file. Check its path.")
    table = pd.read_csv(path, dtype=str)
    if missing := [name for name in KEY + COMPARED if name not in table]:
        raise ValueError(f"{path} lacks the columns {', '.join(missing)}. Add them.")
    return table


class GatherSeries(Stage):
    published: StoredTable

    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        fits = tables["fits"]
        best = fits.groupby(["series", "loss"])["aicc"].transform("min")
        ranking = fits[["series", "loss", "model"]].assign(delta_aicc=fits["aicc"] - best)
        beside = beside_published(tables["criteria"], self.published)
        work.write_tables(tables | beside | {"ranking": ranking})
