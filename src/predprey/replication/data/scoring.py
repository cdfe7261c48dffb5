"""The stage that measures our agreement with published verdicts, and scores the thesis's claims."""

from dataclasses import replace

import pandas as pd

from predprey.analysis.jost1998.agreement import agreement
from predprey.analysis.jost1998.published import beside_published, consensus_counts
from predprey.analysis.result.result import joined
from predprey.replication.claims import scorecard
from predprey.replication.data.thesis_claims import Findings, thesis_claims
from predprey.simulation.seeds import generator_for
from predprey.studies.analysed.batch import results_among
from predprey.studies.data.published import read_published, series_facts
from predprey.studies.data.settings import Settings
from predprey.studies.engine.by_value import StoredTable
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.study import Job, Study, table_files

SCORES = (
    *("scorecard", "agreement", "consensus_counts"),
    *("published_series", "published_criteria", "published_verdicts"),
)


def _predator_cv(curves: pd.DataFrame) -> pd.Series:
    """For each series, the CV over time of its last species."""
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
        results = results_among(work.inputs)
        tables = {
            name: joined(results, name) for name in ("verdicts", "fits", "curves", "criteria")
        }
        for name in (
            "fits",
            "criteria",
        ):  # one without a class of dynamics counts in no claim on them
            tables[name]["dynamics"] = tables[name]["dynamics"].mask(tables[name]["dynamics"] == "")
        beside = beside_published(tables["criteria"], self.published)
        cells, verdicts = beside["published_criteria"], beside["published_verdicts"]
        fits = tables["fits"][tables["fits"]["is_listed"]]
        series = _series_table(tables, self.published)
        agreed = agreement(cells, generator_for(self.seed, "shuffles"))
        work.write_tables(
            {
                **beside,
                "scorecard": scorecard(
                    thesis_claims(Findings(series, cells, verdicts, fits), agreed)
                ),
                "agreement": agreed,
                "consensus_counts": consensus_counts(verdicts, [*fits["model"].unique()]),
                "published_series": series,
            }
        )


def add_scoring(study: Study, settings: Settings) -> Study:
    """The study with one more job, which sets its verdicts against those under `published`."""
    stage = ScorePublished.of(settings, published=read_published(settings.published))
    score = Job(stage, table_files(*SCORES), study.results, is_local=True)
    return replace(study, jobs=[*study.jobs, score])
