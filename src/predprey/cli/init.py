"""`predprey init`: the paper's config with each key explained, to edit."""

import re
import shlex
import textwrap
from pathlib import Path

import yaml

from predprey.models.yaml_file import read_mapping
from predprey.studies.config import CONFIGS, DEFAULTS


def _starter_text() -> str:
    manual = (CONFIGS / "README.md").read_text(encoding="utf-8")
    meanings = dict(re.findall(r"^\| `(\w+)` \| (.*) \|$", manual, re.MULTILINE))
    parts = ["# The paper's study. Change what you need: a key that you delete keeps this value.\n"]
    for key, value in read_mapping(DEFAULTS).items():
        comment = textwrap.indent(textwrap.fill(meanings[key].replace("`", ""), 96), "# ")
        style = None if isinstance(value, list | dict) else False
        setting = yaml.safe_dump({key: value}, default_flow_style=style, sort_keys=False)
        parts.append(f"{comment}\n" + ("# name: my_study\n" if key == "name" else setting))
    return "\n".join(parts)


def write_config(name: str) -> None:
    path = Path(name)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(_starter_text())
    except FileExistsError:
        raise ValueError(
            f"{path} exists already. Name another file: predprey init NEW.yaml"
        ) from None
    print(f"Wrote {path}. Edit it, then run: predprey study {shlex.quote(name)} --cores all")
