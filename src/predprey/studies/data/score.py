"""The stage that measures our agreement with published verdicts, and scores the thesis's claims."""

import pandas as pd

from predprey.analysis.jost1998.agreement import agreement
from predprey.analysis.jost1998.published import consensus_counts
from predprey.simulation.seeds import generator_for
from predprey.studies.data.published import series_facts
from predprey.studies.data.thesis_claims import Findings, thesis_claims
from predprey.studies.engine.by_value import StoredTable
from predprey.studies.engine.claims import scorecard
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv

SCORED = ("verdicts", "fits", "curves", "published_criteria", "published_verdicts")
SCORES = ("scorecard", "agreement", "consensus_counts", "published_series")


def _predator_cv(curves: pd.DataFrame) -> pd.Series:
    """By series, of its last species."""
    counts = curves[curves["loss"] == "observed"]
    is_predator = counts["species"] == counts.groupby("series")["species"].transform("last")
    abundances = counts[is_predator].groupby("series")["abundance"]
    return abundances.std() / abundances.mean()


def _series_table(tables: dict[str, pd.DataFrame], published: pd.DataFrame) -> pd.DataFrame:
    ours = tables["verdicts"].set_index("series")[["times"]]
    ours["horizon"] = tables["fits"].groupby("series")["horizon"].max()
    ours["predator_cv"] = _predator_cv(tables["curves"])
    theirs = series_facts(published)
    theirs = theirs.rename(columns={x: f"published_{x}" for x in ("points", "horizon")})
    return ours.join(theirs, how="inner").rename_axis("series").reset_index()


class ScorePublished(Stage):
    published: StoredTable
    seed: int

    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        fits, cells, verdicts = (tables[x] for x in ("fits", *SCORED[-2:]))
        fits = fits[fits["is_listed"]]
        series = _series_table(tables, self.published)
        agreed = agreement(cells, generator_for(self.seed, "shuffles"))
        work.write_tables(
            {
                "scorecard": scorecard(
                    thesis_claims(Findings(series, cells, verdicts, fits), agreed)
                ),
                "agreement": agreed,
                "consensus_counts": consensus_counts(verdicts, [*fits["model"].unique()]),
                "published_series": series,
            }
        )
