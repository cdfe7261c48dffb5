"""`predprey init`: a config of one kind with each key explained, to edit."""

import shlex
import textwrap
from pathlib import Path

import yaml

from predprey.models.keys import notes_of, plain_meaning
from predprey.studies.engine.kinds import KINDS, settings_class


def _starter_text(kind: str) -> str:
    fields = settings_class(kind).model_fields
    parts = [f"# {KINDS[kind]}\n# Change what you need. A key that you delete takes its default.\n"]
    for key, field in fields.items():
        value = kind if key == "kind" else notes_of(field).starter or field.default
        comment = textwrap.indent(textwrap.fill(plain_meaning(field), 96), "# ")
        style = None if isinstance(value, list | dict) else False
        setting = yaml.safe_dump({key: value}, default_flow_style=style, sort_keys=False)
        parts.append(f"{comment}\n" + ("# name: my_study\n" if key == "name" else setting))
    return "\n".join(parts)


def write_config(name: str, kind: str) -> None:
    path, text = Path(name), _starter_text(kind)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise ValueError(
            f"{path} exists already. Name another file: predprey init NEW.yaml"
        ) from None
    needs_file = "data" in settings_class(kind).model_fields
    first = "Name your file of counts in it, under `data`" if needs_file else "Edit it"
    print(f"Wrote {path}. {first}, then run: predprey study {shlex.quote(name)} --cores all")
