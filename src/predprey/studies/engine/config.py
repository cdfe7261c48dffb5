"""From a config to checked settings: its kind's defaults, overridden by the user's."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from predprey.models.keys import check_keys
from predprey.models.model_file import catalogue_names
from predprey.models.yaml_file import read_mapping, suggest
from predprey.studies.engine.files import HOME
from predprey.studies.engine.kinds import DEFAULT_KIND, KINDS, settings_class
from predprey.studies.engine.prepare import owner_of
from predprey.studies.engine.settings import StudySettings

CONFIGS = HOME / "config"
PAPER = CONFIGS / "config.yaml"
COPY_OF = "copy_of"  # in a copy of a config, the key that names the original


def shipped_configs() -> dict[str, Path]:
    """By the name that `predprey study` knows each under."""
    others = (path for path in sorted(CONFIGS.glob("*.yaml")) if path != PAPER)
    return {path.stem: path for path in others} | {"paper": PAPER}


def merge_keys(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        # An empty mapping clears the default, as in `bounds: {}`.
        is_nested = isinstance(value, Mapping) and value and isinstance(base.get(key), Mapping)
        merged[key] = merge_keys(base[key], value) if is_nested else value
    return merged


def _defaults(kind: str) -> dict[str, Any]:
    """A kind's defaults. config/config.yaml may change those that it shares with the paper's."""
    fields = settings_class(kind).model_fields
    paper = settings_class(DEFAULT_KIND).model_fields
    defaults = {name: field.default for name, field in fields.items()}
    for name, value in read_mapping(PAPER).items():
        is_shared = name in fields and name in paper and fields[name].default == paper[name].default
        if is_shared or kind == DEFAULT_KIND:
            defaults[name] = value
    return defaults | ({} if kind == DEFAULT_KIND else {"kind": kind, "name": kind})


def name_after(file_name: str) -> str:
    return re.sub(r"[^\w .-]+", "_", file_name)[:80].strip(" .-") or "study"


def complete_settings(changes: Mapping[str, Any], files: Sequence[Path] = ()) -> StudySettings:
    """A study without a name takes that of its config file, and a path may count from that file."""
    kind = changes.get("kind", DEFAULT_KIND)
    keys = settings_class(kind)
    named = {"name": name_after(files[-1].stem)} if files else {}
    values = merge_keys(_defaults(kind) | named, changes)
    if unknown := [key for key in values if key not in keys.model_fields]:
        key = unknown[0]
        others = " or ".join(x for x in KINDS if key in settings_class(x).model_fields)
        cure = suggest(key, keys.model_fields)
        if others:
            cure = (
                f"It belongs to studies of kind {others}. For the keys of kind {kind}, run: "
                f"predprey init --kind {kind}"
            )
        raise ValueError(f"Unknown config key {key!r}. {cure}")
    folders = [file.parent for file in reversed(files)]
    return check_keys(keys, values, folders=folders, shipped=catalogue_names()).migrated()


def study_owner(settings: StudySettings, config: Path, folder: Path) -> str:
    """A study is its kind and its config file. A shipped one is the same in every installation."""
    if config.resolve().is_relative_to(CONFIGS.resolve()):
        return f"study of kind {settings.kind}, shipped as {config.name}"
    return owner_of(f"study of kind {settings.kind}", config, folder)
