"""A verdict in its three parts."""

import textwrap
from collections.abc import Mapping
from typing import Any, NamedTuple


class Answer(NamedTuple):
    """The sentences of each part. An empty sentence is left out."""

    shows: list[str]
    how_sure: list[str]
    next: list[str]

    def paragraphs(self) -> dict[str, str]:
        """Each part as one text, by its name in result.json."""
        return {name: " ".join(filter(None, part)) for name, part in self._asdict().items()}


HEADINGS = {
    "shows": "What the data show",
    "how_sure": "How sure that is",
    "next": "What to do next",
}


def headed_parts(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The paragraphs that open a result, each with its heading or with none, from the content of
    result.json. Only the verdict on a single series has the three parts."""
    first, *warnings = summary["summary"]
    entry, *others = summary["series"]
    parts = [("", first)]
    if not others and (answer := entry.get("answer")):
        parts = [(HEADINGS[name], text) for name, text in answer.items() if text]
    return [*parts, *(("", warning) for warning in warnings)]


def as_plain_text(parts: list[tuple[str, str]]) -> str:
    """Those paragraphs for a terminal, with each part indented under its heading."""
    blocks = []
    for heading, text in parts:
        indent = "  " if heading else ""
        lines = textwrap.wrap(
            text, 100, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
        )
        blocks.append("\n".join([heading, *lines] if heading else lines))
    return "\n\n".join(blocks)
