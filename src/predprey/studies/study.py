"""What every kind of study has: settings, a folder, figures and a page.

A job is told only what its result depends on, the relevant source included. Snakemake reruns a job
when that changes, and no other.
"""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from predprey.models.model import Model
from predprey.models.yaml_file import read_mapping
from predprey.studies.files import HOME, source_hash
from predprey.studies.job import Settings

_cached_hash = cache(source_hash)


def model_titles(models: Iterable[Model]) -> dict[str, str]:
    """Each model's title, or its name where a copied file has kept another's title."""
    titles = {model.name: model.title for model in models}
    taken = list(titles.values())
    return {name: title if taken.count(title) == 1 else name for name, title in titles.items()}


class Study:
    size: str  # the amount of work, in words
    models: list[Model]

    def __init__(self, settings: Settings) -> None:
        self.settings, self.kind = settings, settings["kind"]
        self.stages = [self.kind]  # its files under workflow/rules
        self.folder = f"results/{settings['name']}"
        self.figures = read_mapping(HOME / "workflow" / "report" / "figures.yaml")[self.kind]

    def describe(self, sources: Sequence[str], keys: Iterable[str], **more: Any) -> str:
        told = {key: self.settings[key] for key in keys} | more
        return json.dumps(told | {"source": _cached_hash(*sources)})

    def figure_job(self) -> str:
        sources = ("report/style.py", "report/**/*figures.py")
        return self.describe(sources, [], titles=model_titles(self.models))

    def page_job(self, **more: Any) -> str:
        return self.describe(
            ("report/**/*.py", "report/templates/*"),
            [],
            folder=self.folder,
            config={key: value for key, value in self.settings.items() if key != "batch_size"},
            equations={model.name: list(model.written) for model in self.models},
            titles=model_titles(self.models),
            captions={name: figure["caption"] for name, figure in self.figures.items()},
            **more,
        )
