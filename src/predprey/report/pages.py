"""The report of each kind of study."""

from collections.abc import Callable
from pathlib import Path

from predprey.report import design_page, identification_page, losses_page
from predprey.report.page import Page, write_page
from predprey.report.study_page import StudyPage
from predprey.studies.job import Settings

_PAGES: dict[str, Callable[[StudyPage], Page]] = {
    "identification": identification_page.build,
    "losses": losses_page.build,
    "design": design_page.build,
}


def write_report(settings: Settings, path: Path) -> None:
    study = StudyPage(settings)
    title, answer, sections = _PAGES[study.config["kind"]](study)
    title = f"{title} Study “{study.config['name']}”"
    write_page(path, title, answer, [*sections, study.provenance()])
