"""The scorecard of a study of kind `dynamics`."""

from dataclasses import replace

from predprey.replication.claims import scorecard
from predprey.replication.dynamics.jensen_claims import jensen_claims
from predprey.replication.dynamics.kuang_claims import kuang_claims
from predprey.replication.dynamics.noise_claims import noise_claims
from predprey.replication.dynamics.structure_claims import structure_claims
from predprey.replication.dynamics.thesis_claims import thesis_claims
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.engine.tables import gather_csv


class ScoreDynamics(Stage):
    seed: int

    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        claims = [
            *thesis_claims(tables),
            *structure_claims(tables),
            *noise_claims(tables),
            *kuang_claims(tables, self.seed),
            *jensen_claims(tables, self.seed),
        ]
        work.write_tables({"scorecard": scorecard(claims)})


def add_scoring(study: Study, settings: StudySettings) -> Study:
    """The study with one more job, which looks for the sources' cases in all of its tables."""
    tables = [path for path in outputs_of(study.jobs) if path.startswith("tables/")]
    score = Job(ScoreDynamics.of(settings), table_files("scorecard"), tables, minutes=10)
    return replace(study, jobs=[*study.jobs, score])
