"""The manual's catalogue page, written from the model files."""

import itertools

from predprey.models.model import Model
from predprey.models.model_file import catalogue_names, load_model
from predprey.models.parts import all_parts

_INTRODUCTION = """\
# The catalogue

Any name here works wherever a model is asked for. The examples are this project's own, unless the
source says otherwise. `scripts/run python scripts/write_reference.py` writes this page from
`src/predprey/models/`.
"""
_PARTS = """\
# Parts

Equations can call these building blocks from Appendix A of Jost (1998), who credits the sources
named. x is the prey and y the predator. A growth function gives the whole change of x per time, and
a response gives the prey eaten per predator and time.
"""


def _entry(model: Model) -> list[str]:
    rows = [
        f"| `{name}` | {model.meaning[name]} | {model.example[name]:g} |"
        for name in model.parameters
    ]
    for name, start in zip(model.species, model.initial_names, strict=True):
        meaning = model.meaning.get(name, name)
        rows.append(f"| `{start}` | {meaning} at the start | {model.example[start]:g} |")
    header = [f"## {model.name}", "", f"{model.title}. Source: {model.source}.", ""]
    return [
        *header,
        "```",
        *model.written,
        "```",
        "",
        "| Name | Meaning | Example |",
        "|---|---|---|",
        *rows,
        "",
    ]


def catalogue_page() -> str:
    names = catalogue_names()
    lines = [_INTRODUCTION, ", ".join(f"[{x}](#{x})" for x in [*names, "parts"]), ""]
    for name in names:
        lines += _entry(load_model(name))
    lines.append(_PARTS)
    for kind, parts in itertools.groupby(all_parts(), lambda part: part.kind):
        lines += [
            f"## {kind.capitalize()}",
            "",
            "| Call | Formula | Source | Example |",
            "|---|---|---|---|",
        ]
        for part in parts:
            call = f"{part.name}({', '.join(part.arguments)})"
            example = ", ".join(f"{name} = {value:g}" for name, value in part.example.items())
            lines.append(f"| `{call}` | `{part.formula}` | {part.source} | {example} |")
        lines.append("")
    return "\n".join(lines)
