"""The stage that writes a study's page."""

import importlib
from typing import Any

from predprey.reading.excerpt import Excerpt
from predprey.report.page import write_page
from predprey.report.study_page import StudyPage
from predprey.series.remarks import Remark
from predprey.studies.engine.files import atomic
from predprey.studies.engine.kinds import settings_class
from predprey.studies.engine.stage import Stage, Work


class WriteReport(Stage):
    page: str  # a module whose function `build` makes a Page of a StudyPage
    title: str
    config: dict[str, Any]
    titles: dict[str, str]
    equations: dict[str, list[str]]
    sources: dict[str, str]
    captions: dict[str, str]
    remarks: list[Remark]
    as_read: list[Excerpt]

    def modules(self) -> tuple[str, ...]:
        return (__name__, self.page, settings_class(self.config["kind"]).__module__)

    def run(self, work: Work) -> None:
        settings = settings_class(self.config["kind"])(**self.config)
        texts = self.titles, self.equations, self.sources, self.captions
        study = StudyPage(settings, work, *texts, self.remarks, self.as_read)
        page, (html, *attachments) = importlib.import_module(self.page).build(study), work.outputs
        for path in attachments:
            with atomic(path) as draft:
                draft.write_text(page.attachments[path.name], encoding="utf-8")
        write_page(html, self.title, page.answer, [*page.sections, study.provenance()])
