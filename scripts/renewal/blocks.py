"""The marked places in the manual that hold measured text."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

Blocks = dict[str, str]  # the text, by the name of its place


def markdown_table(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    def line(cells: Iterable[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)])


def replace_block(pages: Iterable[Path], name: str, text: str) -> Path | None:
    """The page, if this changed it."""
    opening, closing = f"<!-- measured: {name} -->\n", "<!-- end -->"
    place = re.compile(f"{re.escape(opening)}.*?{closing}", re.S)
    for page in pages:
        if place.search(before := page.read_text("utf-8")):
            after = place.sub(lambda _: f"{opening}\n{text}\n\n{closing}", before)
            page.write_text(after, "utf-8")
            return page if after != before else None
    raise ValueError(f"No page has the mark {opening.strip()}. Put it back, with {closing}.")
