"""The scorecard of Jost & Ellner (2000), and their Tables 1 and 2 beside ours."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from predprey.replication.claims import Claim, scorecard
from predprey.replication.gradient import check_claims, parametric_claims, spline_claims
from predprey.replication.gradient.published import PUBLISHED, beside
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.study import BATCHES, Job, Study, table_files
from predprey.studies.engine.tables import gather_csv
from predprey.studies.gradient.settings import Settings
from predprey.studies.gradient.veilleux import is_veilleux

_COMPARED = ("parametric", "nonparametric")  # the tables that gain the published numbers
_JUDGED = (
    *("fig2_prey_growth", "conversion", "further_tests"),
    *("trajectory_fits", "trajectory_slopes", "artificial_fits"),
)


def claims(tables: dict[str, pd.DataFrame]) -> Iterator[Claim]:
    """All of their claims, in the order of their paper."""
    yield from check_claims.on_prey_growth(tables["fig2_prey_growth"])
    yield check_claims.on_conversion(tables["conversion"])
    yield from check_claims.on_trajectory(tables["trajectory_fits"], tables["trajectory_slopes"])
    real, artificial = (
        tables[name][tables[name]["model"].isin(PUBLISHED["table_1"])]
        for name in ("parametric", "artificial_fits")
    )
    if real["model"].nunique() == len(PUBLISHED["table_1"]):
        yield parametric_claims.on_artificial_series(artificial)
        yield from parametric_claims.on_rankings(real)
        yield from parametric_claims.on_estimates(real)
    yield from spline_claims.on_tests(tables["nonparametric"])
    yield from spline_claims.on_estimates(tables["nonparametric"])
    yield from spline_claims.on_further_tests(tables["further_tests"], tables["nonparametric"])


class ScoreResponses(Stage):
    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        scored = {
            "scorecard": scorecard(claims(tables)),
            "parametric": beside(tables["parametric"], "table_1", "model"),
            "nonparametric": beside(tables["nonparametric"], "table_2", "form"),
        }
        work.write_tables(scored)


def add_scoring(study: Study, settings: Settings) -> Study:
    """The study with one more job, if it is of Veilleux's series.

    That job has the last word on the `_COMPARED` tables, so the summary leaves them in batches/.
    """
    if settings.data and not is_veilleux(settings.data):
        return study
    *jobs, summary = study.jobs
    final, drafts = table_files(*_COMPARED), table_files(*_COMPARED, folder=BATCHES)
    unchanged = [path for path in summary.outputs if path not in final]
    summary = replace(summary, outputs=[*unchanged, *drafts])
    outputs, inputs = [*table_files("scorecard"), *final], [*table_files(*_JUDGED), *drafts]
    score = Job(ScoreResponses(), outputs, inputs, is_local=True)
    return replace(study, jobs=[*jobs, summary, score])
