"""From a config to the study of its kind."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from predprey.studies.config import complete_settings, in_context
from predprey.studies.identification.study import SimulationStudy
from predprey.studies.study import Study

_CLASSES: dict[str, type[Study]] = {}


def open_study(changes: Mapping[str, Any], config_files: Sequence[Path] = ()) -> Study:
    settings = complete_settings(in_context(changes, config_files))
    return _CLASSES.get(settings["kind"], SimulationStudy)(settings)
