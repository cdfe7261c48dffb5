"""The keys of every study."""

import os
from pathlib import Path
from typing import Any, Self

from predprey.models.keys import Keys, Whole, key, notes_of
from predprey.simulation.seeds import DEFAULT_SEED


class StudySettings(Keys):
    name: str = key(
        "paper",
        "letters, digits, spaces, dots, - and _, starting with a letter or digit",
        "Results go to `results/NAME/`. A config file without one takes the file's name.",
        pattern=r"^\w([\w .-]{0,78}\w)?$",
    )
    kind: str = key("identification", "a kind of study", "The question that the study asks.")
    seed: Whole = key(
        DEFAULT_SEED, "a whole number of 0 or more", "Settles every random draw.", flag="SEED", ge=0
    )

    def migrated(self) -> Self:
        """These settings, with today's names for what a config of an earlier release holds."""
        return self

    def deciding(self) -> dict[str, Any]:
        """The keys that can change a result, with their values."""
        fields = type(self).model_fields
        wanted = {name for name, field in fields.items() if notes_of(field).changes_results}
        return self.model_dump(mode="json", include=wanted, exclude_none=True)


def named_files(settings: StudySettings) -> dict[Path, str]:
    """The files of data and of models that the settings name, each with its key."""
    files = {}
    for name, value in settings:
        for item in value if isinstance(value, list | tuple) else [value]:
            if isinstance(item, str) and os.path.isfile(item):
                files[Path(item).resolve()] = name
    return files
