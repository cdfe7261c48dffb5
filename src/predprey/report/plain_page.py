"""The page of a kind of study that has none of its own: its tables as they are."""

import pandas as pd

from predprey.report.page import Page, Section, Table, number
from predprey.report.study_page import StudyPage
from predprey.studies.engine.settings import StudySettings

MOST_ROWS = 200


def plain_table(table: pd.DataFrame, file: str, most_rows: int = MOST_ROWS) -> Table:
    rows = table.head(most_rows).itertuples(index=False)
    cells = [[number(x) if isinstance(x, float) else x for x in row] for row in rows]
    return Table(f"{len(cells):,} of the {len(table):,} rows of {file}.", list(table), cells)


def build(study: StudyPage[StudySettings]) -> Page:
    sections = [
        Section(path.stem, [plain_table(study.table(path.stem), f"tables/{path.name}")])
        for path in study.work.inputs
    ]
    answer = ["The tables below hold the results.", *map(str, study.remarks)]
    return Page(answer, [*sections, Section("Models", [study.equations()])])
