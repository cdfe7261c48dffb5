"""From a config to the study of its kind."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from predprey.studies.config import complete_settings, in_context
from predprey.studies.study import Study


def open_study(changes: Mapping[str, Any], config_files: Sequence[Path] = ()) -> Study:
    settings = complete_settings(in_context(changes, config_files))
    # Only the kind in use is imported, since every cluster job reads the Snakefile again.
    if settings["kind"] == "data":
        from predprey.studies.data.study import DataStudy

        return DataStudy(settings)
    if settings["kind"] == "gradient":
        from predprey.studies.gradient.study import GradientStudy

        return GradientStudy(settings)
    if settings["kind"] == "dynamics":
        from predprey.studies.dynamics.study import DynamicsStudy

        return DynamicsStudy(settings)
    from predprey.studies.identification.study import SimulationStudy

    return SimulationStudy(settings)
