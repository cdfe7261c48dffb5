"""The keys of kind `everything`."""

from typing import Any

from predprey.models.keys import Different, FileName, key
from predprey.studies.engine.settings import StudySettings

OF_THE_SOURCES = (
    *("paper", "published_method", "three_parameter"),
    *("dynamics", "lake_geneva", "table_8_4", "veilleux", "jensen_trials"),
)


class Settings(StudySettings):
    studies: Different[str] = key(
        list(OF_THE_SOURCES),
        "a list of shipped studies",
        "The shipped studies to run, each in a subfolder of its name and with this seed.",
        min_length=1,
    )
    data_folder: FileName = key(
        "",
        "the path of a folder",
        "Where you keep other people's series. Its subfolders are searched too. A study whose "
        "files are not there, and cannot be downloaded, is skipped with a notice.",
    )
    changes: dict[str, dict[str, Any]] = key(
        {},
        "a mapping from studies to their keys",
        "Keys to change in a study, as in `{paper: {parameter_sets: 200}}`.",
    )
