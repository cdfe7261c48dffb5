"""The kinds of study. Each is a folder here, whose settings.py has a class `Settings` and whose
study.py has a function `plan`. Only the kind in use is imported."""

import importlib

from predprey.models.yaml_file import suggest
from predprey.studies.engine.settings import StudySettings

KINDS = {
    "identification": "How often is the winning model wrong?",
    "robustness": "Which of the paper's claims hold whatever it left open?",
    "interference": "What if the truth lies between the two models?",
    "omitted": "What if the truth has a mechanism that the models lack?",
    "losses": "Which loss serves best?",
    "design": "What data do you need?",
    "data": "Which model, and how sure?",
    "trials": "Which functional response, and how much interference?",
    "trial_design": "How often do feeding trials mislead?",
    "gradient": "Does the response depend on the predator?",
    "dynamics": "What do the models do?",
    "everything": "What do the five sources show, and what do we find?",
}
DEFAULT_KIND = "identification"


def settings_class(kind: object) -> type[StudySettings]:
    if not isinstance(kind, str) or kind not in KINDS:
        raise ValueError(f"Unknown kind of study {kind!r}. {suggest(str(kind), KINDS)}")
    return importlib.import_module(f"predprey.studies.{kind}.settings").Settings
