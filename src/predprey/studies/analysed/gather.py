"""The stage that turns the results of all series into the tables that users get."""

import json

from predprey.analysis.result.result import joined
from predprey.studies.analysed.batch import read_batch
from predprey.studies.engine.files import atomic
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import FORMAT_VERSION, write_csv

QUESTIONS = "questions.json"
NEVER_EMPTY = ("verdicts", "fits", "curves")


def table_file(name: str) -> str:
    """The path of a table within the folder of results."""
    return "fits.csv" if name == "fits" else f"tables/{name}.csv"


class GatherResults(Stage):
    """It writes each table that has a row, and what was asked of each series."""

    def run(self, work: Work) -> None:
        questions, results = zip(*map(read_batch, work.inputs), strict=True)
        *table_paths, questions_path = work.outputs
        written = []
        for path in table_paths:
            if len(table := joined(results, path.stem)):
                write_csv(path, table)
                written.append(path.stem)
        content = {
            "format_version": FORMAT_VERSION,
            "kind": results[0].KIND,
            "tables": written,
            "questions": dict(zip((result.label for result in results), questions, strict=True)),
        }
        with atomic(questions_path) as draft:
            draft.write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
