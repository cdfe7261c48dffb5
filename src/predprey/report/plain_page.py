"""The page of a kind of study that has none of its own: its tables as they are."""

from predprey.report.page import Page, Section, Table, number
from predprey.report.study_page import StudyPage
from predprey.studies.engine.settings import StudySettings

MOST_ROWS = 200


def build(study: StudyPage[StudySettings]) -> Page:
    sections = []
    for path in study.work.inputs:
        table = study.table(path.stem)
        rows = table.head(MOST_ROWS).itertuples(index=False)
        cells = [[number(x) if isinstance(x, float) else x for x in row] for row in rows]
        caption = f"{len(cells):,} of the {len(table):,} rows of tables/{path.name}."
        sections.append(Section(path.stem, [Table(caption, list(table), cells)]))
    answer = ["The tables below hold the results.", *map(str, study.remarks)]
    return Page(answer, [*sections, Section("Models", [study.equations()])])
