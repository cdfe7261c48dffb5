"""From the config of a Snakemake workflow, or of one of its modules, to its study."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from predprey.models.yaml_file import read_mapping
from predprey.reading.suggested_flags import Refusal
from predprey.report.plan import plan_with_report
from predprey.studies.engine.config import COPY_OF, PAPER, complete_settings, study_owner
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.snakemake_patches import (
    is_module,
    refuse,
    studies_of,
    tell,
    with_prefix,
)
from predprey.studies.engine.workflow_study import WorkflowStudy


def _settings(workflow: Any, config: Mapping[str, Any]) -> tuple[StudySettings, Path]:
    """With the file that they belong to. For a module, that is the Snakefile that imports it."""
    keys = {key: value for key, value in config.items() if key != COPY_OF}
    if is_module(workflow):
        return complete_settings(keys), Path(workflow.main_snakefile)
    files = [Path(file) for file in workflow.configfiles]
    for file in files:
        read_mapping(file)  # Snakemake's own reader lets a repeated key pass
    return complete_settings(keys, files), Path(config.get(COPY_OF, [PAPER, *files][-1]))


def _open(workflow: Any, config: Mapping[str, Any]) -> WorkflowStudy:
    settings, source = _settings(workflow, config)
    folder, studies = with_prefix(workflow, f"results/{settings.name}"), studies_of(workflow)
    if folder in studies:  # each `use rule` reads its module again
        if studies[folder].settings != settings:
            raise ValueError(
                f"Two studies would both write {folder}. Give each module's config a `name` of "
                "its own, or each module a `prefix`."
            )
        return studies[folder]
    # Under --directory, the user's current folder is not ours.
    shown_folder = Path(workflow.overwrite_workdir or "", folder)
    owner = study_owner(settings, source, folder)
    studies[folder] = WorkflowStudy(settings, folder, shown_folder, owner, plan_with_report, tell)
    if workflow.is_main_process:
        studies[folder].introduce()
    return studies[folder]


def open_study(workflow: Any, config: Mapping[str, Any]) -> WorkflowStudy:
    """Checks and plans the study, and writes nothing. A bad config ends the run with a message."""
    try:
        return _open(workflow, config)
    except Refusal as error:
        refuse(error.with_spelling("the config, with a line for each key", "{}: {!r}"))
    except (ValueError, OSError) as error:
        refuse(error)
