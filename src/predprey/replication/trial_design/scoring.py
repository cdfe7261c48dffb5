"""Jensen's claim that depletion looks like interference, judged on simulated feeding trials."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from predprey.inference.monte_carlo import percentile_interval
from predprey.replication.claims import JENSEN, POSITIVE, Claim, scorecard, simulated
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.study import Job, Study, table_files
from predprey.studies.engine.tables import read_csv
from predprey.studies.trial_design.experiments import IGNORED
from predprey.studies.trial_design.settings import TrialDesign
from predprey.studies.trial_design.summary import resampled_medians


def depletion_claims(
    experiments: pd.DataFrame, designs: list[TrialDesign], seed: int
) -> Iterator[Claim]:
    """His claim, if the study has a truth without interference, and two designs that have the
    prey and predators of its first one but differ in their duration."""
    first = designs[0]
    alike = [x for x in designs if (x.offered, x.predators) == (first.offered, first.predators)]
    short = min(alike, key=lambda design: design.duration)
    long = max(alike, key=lambda design: design.duration)
    rows = experiments[(experiments["true_m"] == 0) & (experiments["depletion"] == IGNORED)]
    if rows.empty or short.duration == long.duration:
        return
    rows = rows[rows["truth"] == rows["truth"].min()]  # of several, the first by name
    in_long = resampled_medians(rows[rows["design"] == long.name], seed)
    in_short = resampled_medians(rows[rows["design"] == short.name], seed)
    yield simulated(
        JENSEN,
        "Depletion alone makes the predators' number matter most in the longest trials",
        f"Without interference, the apparent m of {long.name} exceeds that of {short.name}",
        POSITIVE,
        percentile_interval(in_long - in_short),
        ".2f",
    ).citing(
        JENSEN,
        "Ch. 6, Table 1; Ch. 6, Discussion",
        "the effects of predator number should be strongest in the longest treatment",
    )


class ScoreExperiments(Stage):
    seed: int
    designs: list[TrialDesign]

    def run(self, work: Work) -> None:
        claims = depletion_claims(read_csv(work.input("experiments.csv")), self.designs, self.seed)
        work.write_tables({"scorecard": scorecard(claims)})


def add_scoring(study: Study, settings: StudySettings) -> Study:
    stage = ScoreExperiments.of(settings)
    score = Job(stage, table_files("scorecard"), table_files("experiments"), is_local=True)
    return replace(study, jobs=[*study.jobs, score])
