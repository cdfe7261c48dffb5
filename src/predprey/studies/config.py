"""A study's settings: its kind's defaults, overridden by the user's, and checked."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema

from predprey.models.model_file import catalogue_names
from predprey.models.yaml_file import read_mapping, suggest
from predprey.studies.files import HOME

CONFIGS = HOME / "config"
DEFAULTS = CONFIGS / "config.yaml"
SCHEMAS = HOME / "workflow" / "schemas"
# The schemas of each kind of study. The defaults of `config` are the paper's study; every other
# schema holds its own.
KINDS = {
    "identification": ("config",),
    "losses": ("config", "losses"),
    "design": ("config", "design"),
    "data": ("file", "data"),
    "gradient": ("file", "gradient"),
    "dynamics": ("dynamics",),
}
_PATH_KEYS = {"true_models", "fitted_models", "models", "data", "published", "prey_alone"}


def _coerce(value: Any, schema: Mapping[str, Any]) -> Any:
    """What the user meant: Snakemake passes nested numbers as text, and a list of one bare."""
    kinds = schema.get("type", [])
    kinds = [kinds] if isinstance(kinds, str) else kinds
    if kinds == ["array"] and isinstance(value, str | int | float):
        # A comma between digits could be a decimal comma, so it is left for the schema to refuse.
        value = (
            re.split(r"\s*(?<!\d),\s*|\s*,(?!\d)\s*", value) if isinstance(value, str) else [value]
        )
    if isinstance(value, list | tuple):
        return [_coerce(item, schema.get("items", {})) for item in value]
    if isinstance(value, Mapping):
        named, others = schema.get("properties", {}), schema.get("additionalProperties") or {}
        return {str(key): _coerce(item, named.get(key, others)) for key, item in value.items()}
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return value
    if kinds == ["boolean"]:
        return {"true": True, "false": False}.get(str(value).lower(), value)
    if kinds == ["string"]:
        return str(value).strip()
    if "number" not in kinds and "integer" not in kinds:
        return value
    try:
        number = float(value)
    except (ValueError, OverflowError):
        return value
    if not math.isfinite(number):
        return str(value)
    if "integer" in kinds and number.is_integer():
        return value if isinstance(value, int) else int(number)
    return number


def _merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        # An empty mapping clears the default, as in `bounds: {}`.
        is_nested = isinstance(value, Mapping) and value and isinstance(base.get(key), Mapping)
        merged[key] = _merge(base[key], value) if is_nested else value
    return merged


def _locate(source: Any, folder: Path) -> Any:
    if (
        not isinstance(source, str)
        or source in catalogue_names()
        or not (folder / source).is_file()
    ):
        return source
    path = folder / source
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def in_context(changes: Mapping[str, Any], files: Sequence[Path]) -> dict[str, Any]:
    """A study without a name takes its file's, and a path may count from that file."""
    placed = dict(changes)
    for file in reversed(files):
        placed.setdefault("name", re.sub(r"[^\w .-]+", "_", file.stem).strip(" .-"))
        for key in placed.keys() & _PATH_KEYS:
            sources = placed[key] if isinstance(placed[key], list) else [placed[key]]
            located = [_locate(source, file.parent) for source in sources]
            if located != sources:
                placed[key] = located if isinstance(placed[key], list) else located[0]
        for key, entries in placed.items():
            if isinstance(entries, list) and all(
                isinstance(x, dict) and "model" in x for x in entries
            ):
                placed[key] = [x | {"model": _locate(x["model"], file.parent)} for x in entries]
    return placed


def kind_of(changes: Mapping[str, Any]) -> str:
    kind = changes.get("kind", "identification")
    if not isinstance(kind, str) or kind not in KINDS:
        raise ValueError(f"Unknown kind of study {kind!r}. {suggest(str(kind), KINDS)}")
    return kind


@cache
def key_schemas(kind: str) -> dict[str, Any]:
    files = (SCHEMAS / f"{name}.schema.yaml" for name in ("study", *KINDS[kind]))
    return {key: x for file in files for key, x in read_mapping(file)["properties"].items()}


@cache
def defaults(kind: str = "identification") -> dict[str, Any]:
    schemas = key_schemas(kind)
    paper = {key: value for key, value in read_mapping(DEFAULTS).items() if key in schemas}
    own = {key: schema["default"] for key, schema in schemas.items() if "default" in schema}
    return paper | own | {"kind": kind} | ({} if kind == "identification" else {"name": kind})


def check_value(key: str, given: Any, schema: Mapping[str, Any]) -> Any:
    value = _coerce(given, schema)
    for error in jsonschema.Draft202012Validator(schema).iter_errors(value):
        place = "".join(f" {part}:" for part in error.path if isinstance(part, str))
        if error.validator in ("required", "additionalProperties"):
            raise ValueError(
                f"The config key {key!r} must be {schema['description']}. {error.message}."
            )
        raise ValueError(
            f"The config key {key!r} must be {schema['description']}; "
            f"not{place} {error.instance!r}."
        )
    return value


def complete_settings(changes: Mapping[str, Any]) -> dict[str, Any]:
    kind = kind_of(changes)
    schemas = key_schemas(kind)
    if kind == "design" and "noise_levels" in changes:
        raise ValueError("The planner has no noise_levels. Set observation_cv and process_noise.")
    for key in changes:
        if key not in schemas:
            others = " or ".join(other for other in KINDS if key in key_schemas(other))
            cure = f"It belongs to studies of kind {others}." if others else suggest(key, schemas)
            raise ValueError(f"Unknown config key {key!r}. {cure}")
    merged = _merge(defaults(kind), changes)
    return {key: check_value(key, value, schemas[key]) for key, value in merged.items()}
