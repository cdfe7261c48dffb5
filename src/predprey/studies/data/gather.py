"""The tables of all series together."""

from predprey.analysis.jost1998.published import beside_published
from predprey.studies.engine.by_value import StoredTable
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv


class GatherSeries(Stage):
    published: StoredTable

    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        fits = tables["fits"]
        best = fits.groupby(["series", "loss"])["aicc"].transform("min")
        ranking = fits[["series", "loss", "model"]].assign(delta_aicc=fits["aicc"] - best)
        beside = beside_published(tables["criteria"], self.published)
        work.write_tables(tables | beside | {"ranking": ranking})
