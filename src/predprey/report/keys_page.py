"""The manual's tables of config keys, and each kind's schema, from the settings classes."""

import inspect
from collections.abc import Iterator
from typing import Any

import yaml
from pydantic.json_schema import GenerateJsonSchema

from predprey.models.keys import Keys
from predprey.studies.engine.kinds import KINDS, settings_class
from predprey.studies.engine.settings import StudySettings

FIRST_HEADING = "## Every study"
_LONGEST_DEFAULT = 75  # characters that still read well in a table's cell


def _kinds_using(keys: type[Keys]) -> list[str]:
    return [kind for kind in KINDS if issubclass(settings_class(kind), keys)]


def _heading(kinds: list[str]) -> str:
    *others, last = (f"`{kind}`" for kind in kinds)
    if len(kinds) == len(KINDS):
        return FIRST_HEADING
    return f"## Kinds {', '.join(others)} and {last}" if others else f"## Kind {last}"


def _default_cell(value: Any) -> str:
    text = yaml.safe_dump([value], default_flow_style=True, width=10_000).strip()[1:-1]
    if value in ("", [], {}):
        return "None"
    return f"`{text}`" if len(text) <= _LONGEST_DEFAULT else "See `predprey init`"


def _declared(keys: type[StudySettings]) -> list[str]:
    """The keys that a class adds to the settings it is built on, or gives another meaning."""
    base = next(x for x in keys.__bases__ if issubclass(x, StudySettings) or x is Keys)
    changed = inspect.get_annotations(keys)
    return [x for x in keys.model_fields if x in changed or x not in base.model_fields]


def _section(heading: str, classes: list[type[StudySettings]]) -> Iterator[str]:
    yield from (heading, "")
    for keys in classes:
        if keys.__doc__:
            yield from (inspect.cleandoc(keys.__doc__), "")
    yield from ("| Key | Default | Meaning |", "|---|---|---|")
    for name, field in ((x, keys.model_fields[x]) for keys in classes for x in _declared(keys)):
        meaning = field.description
        if name == "kind":
            meaning = " ".join(f"`{kind}`: {question}" for kind, question in KINDS.items())
        yield f"| `{name}` | {_default_cell(field.default)} | {meaning} |"
    yield ""


def keys_page(present: str) -> str:
    """The page's own introduction, and then a section for each set of kinds that share keys."""
    lineages = (reversed(settings_class(kind).__mro__) for kind in KINDS)
    sections: dict[str, list[type[StudySettings]]] = {}
    for keys in dict.fromkeys(x for lineage in lineages for x in lineage):
        if issubclass(keys, StudySettings) and _declared(keys):
            sections.setdefault(_heading(_kinds_using(keys)), []).append(keys)
    lines = (line for section in sections.items() for line in _section(*section))
    return present.partition(FIRST_HEADING)[0] + "\n".join(lines)


class _Schema(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def generate_inner(self, schema: Any) -> dict[str, Any]:
        """pydantic keeps its own names for the limits of a type that has a validator."""
        described = super().generate_inner(schema)
        for own, standard in ("ge", "minimum"), ("le", "maximum"):
            if own in described:
                described[standard] = described.pop(own)
        return described


def schema_text(kind: str) -> str:
    schema = settings_class(kind).model_json_schema(schema_generator=_Schema)
    schema |= {"$schema": _Schema.schema_dialect, "title": KINDS[kind]}
    for described in schema["properties"].values():
        for note in "must_be", "flag", "starter", "changes_results":
            described.pop(note, None)
    schema["properties"]["kind"] = {"const": kind}
    text = yaml.safe_dump(schema, default_flow_style=None, allow_unicode=True, width=120)
    return f"# For editors. scripts/write_reference.py writes it from the kind's settings.\n{text}"
