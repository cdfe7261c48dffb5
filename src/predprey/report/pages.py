"""The report of each kind of study."""

import importlib
from pathlib import Path

from predprey.report.page import write_page
from predprey.report.study_page import StudyPage
from predprey.studies.job import Settings

# Each module has a function `build`, from a StudyPage to a Page.
_PAGES = {
    "identification": "identification_page",
    "losses": "losses_page",
    "design": "design_page",
    "data": "data.page",
    "gradient": "gradient.page",
    "dynamics": "dynamics.page",
}


def write_report(settings: Settings, path: Path) -> list[str]:
    """Returns the paragraphs that the page opens with."""
    study = StudyPage(settings)
    module = importlib.import_module(f"predprey.report.{_PAGES[study.config['kind']]}")
    title, answer, sections = module.build(study)
    write_page(path, f"{title} “{study.config['name']}”", answer, [*sections, study.provenance()])
    return list(answer)
