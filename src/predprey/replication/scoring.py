"""The one way into this layer for a study's plan: `with_scoring`.

A kind of study plans its jobs without knowing of any claim. To judge its results, give it a folder
here with a `scoring.py`, whose function `add_scoring(study, settings)` returns the study with the
jobs that judge it. Then register the kind in `SCORED_KINDS`.
"""

import importlib
from dataclasses import replace

from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.study import Study

# Each kind, and the setting without which it is not scored, if there is one.
SCORED_KINDS: dict[str, str | None] = {
    "identification": None,
    "robustness": None,
    "data": "published",
    "trial_design": None,
    "gradient": None,
    "dynamics": "scorecard",
    "everything": None,
}


def _is_scored(settings: StudySettings) -> bool:
    if settings.kind not in SCORED_KINDS:
        return False
    needed = SCORED_KINDS[settings.kind]
    return needed is None or bool(getattr(settings, needed))


def with_scoring(study: Study, settings: StudySettings) -> Study:
    """The study and each of its parts, with the jobs that judge the sources' claims on them.

    Call it once, on the whole study. Only the kinds that it scores are imported.
    """
    if study.parts:
        parts = [x._replace(study=with_scoring(x.study, x.settings)) for x in study.parts]
        study = replace(study, parts=parts)
    if not _is_scored(settings):
        return study
    scoring = importlib.import_module(f"{__package__}.{settings.kind}.scoring")
    return scoring.add_scoring(study, study.settings or settings)
