"""One offline HTML page from text, figures and tables. All text is escaped."""

import base64
import math
import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

import jinja2

from predprey.studies.engine.files import atomic

NARROW_POINTS = 300  # two such figures stand side by side
_PACKAGES = ("predprey", "numpy", "scipy", "numba", "sympy", "pandas", "matplotlib", "snakemake")


def svg_address(svg: bytes) -> str:
    """One that holds the picture itself, so that a page needs no other file."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


@dataclass(frozen=True)
class Picture:
    path: Path
    caption: str

    @property
    def data(self) -> str:
        return svg_address(self.path.read_bytes())

    @property
    def is_narrow(self) -> bool:
        found = re.search(rb'<svg[^>]* width="([\d.]+)pt"', self.path.read_bytes())
        return bool(found and float(found[1]) < NARROW_POINTS)


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Listing:
    text: str


@dataclass(frozen=True)
class Heading:
    text: str
    anchor: str


@dataclass(frozen=True)
class Link:
    """A paragraph, or a table's cell."""

    text: str
    address: str


@dataclass(frozen=True)
class HeadedText:
    """Paragraphs that each have a heading or none, with a picture beside them."""

    parts: Sequence[tuple[str, str]]
    picture: Picture | None = None


Block = str | HeadedText | Picture | Table | Listing | Heading | Link


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    is_folded: bool = False  # until the reader opens it


@dataclass(frozen=True)
class Page:
    answer: Sequence[str | HeadedText]
    sections: Sequence[Section]
    attachments: Mapping[str, str] = field(default_factory=dict)  # texts, by the name of their file


def number(value: float, unit: str = "") -> str:
    if math.isnan(value):
        return "n/a"
    text = f"{100 * value:.1f}%" if unit == "%" else f"{float(f'{value:.3g}'):g}"
    return text.replace("-", "−")


def interval(estimate: float, low: float, high: float, unit: str = "") -> str:
    if math.isnan(estimate):
        return "n/a"
    limits = "\N{NO-BREAK SPACE}".join([number(low, unit), "to", number(high, unit)])
    return f"{number(estimate, unit)} ({limits})"


def interval_of(row: Any, name: str, unit: str = "") -> str:
    """From a table's columns NAME, NAME_low and NAME_high."""
    estimate, low, high = (getattr(row, name + end) for end in ("", "_low", "_high"))
    return interval(estimate, low, high, unit)


def listed(words: Iterable[str]) -> str:
    *most, last = words
    return f"{', '.join(most)} and {last}" if most else last


def versions() -> str:
    found = [f"Python {platform.python_version()}"]
    for package in _PACKAGES:
        try:
            found.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    return ", ".join(found)


def write_page(
    path: Path, title: str, answer: Sequence[str | HeadedText], sections: Sequence[Section]
) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    page = environment.get_template("page.html").render(
        title=title, answer=answer, sections=sections
    )
    with atomic(path) as draft:
        draft.write_text(page, encoding="utf-8")
