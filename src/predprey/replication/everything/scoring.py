"""The job that gives each item of the index its verdict, from the scorecards of the parts."""

from dataclasses import replace

import pandas as pd

from predprey.replication.everything.index import all_items, tally, verdict_of
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.engine.tables import read_csv

(SCORECARD,) = table_files("scorecard")


class IndexSources(Stage):
    studies: list[str]  # in the order of their scorecards, which are the inputs

    def run(self, work: Work) -> None:
        scorecards = dict(zip(self.studies, map(read_csv, work.inputs), strict=True))
        empty = pd.DataFrame(columns=["work", "place", "verdict"])
        items = [
            item.model_dump(include={"work", "label", "shows", "study", "note", "why_none"})
            | {"verdict": verdict_of(item, scorecards.get(item.study))}
            | tally(item.claims(scorecards.get(item.study, empty)))
            for item in all_items()
        ]
        studies = [{"study": name} | tally(claims) for name, claims in scorecards.items()]
        columns = ["study", *tally(empty)]
        work.write_tables(
            {"index": pd.DataFrame(items), "studies": pd.DataFrame(studies, columns=columns)}
        )


def add_scoring(study: Study, settings: StudySettings) -> Study:
    """The study with the job of its index. Its parts must have their own scoring already."""
    scored = [part.name for part in study.parts if SCORECARD in outputs_of(part.study.jobs)]
    scorecards = [f"{name}/{SCORECARD}" for name in scored]
    stage = IndexSources(studies=scored)
    index = Job(stage, table_files("index", "studies"), scorecards, is_local=True)
    return replace(study, jobs=[*study.jobs, index])
