"""The look of every figure: legible in print, in grey and with any colour vision."""

import functools
import io
import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator
from matplotlib.transforms import Bbox

from predprey.fitting.losses.registry import LOSSES
from predprey.studies.engine.files import atomic

Titles = Mapping[str, str]

PAGE_WIDTH, COLUMN_WIDTH = 7.2, 3.5  # inches: two columns of a journal, and one
# Okabe and Ito's colours, each with its own dashes so that colour never stands alone.
COLOURS = ("#000000", "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9")
DASHES = (
    "-",
    (0, (5, 1.5)),
    (0, (1, 1.2)),
    (0, (5, 1.3, 1, 1.3)),
    (0, (9, 2)),
    (0, (3, 1, 1, 1, 1, 1)),
)
MARKERS = "Do^svP"
GUIDE: dict[str, Any] = {"color": "0.65", "linewidth": 0.7, "zorder": 0}
_SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # fixed, since finding a free place measures every tick anew
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "legend.handlelength": 3.2,
    "lines.linewidth": 1.3,
    "savefig.dpi": 300,
    "pdf.fonttype": 42,
    "svg.hashsalt": "predprey",
    "text.parse_math": False,  # a $ in a user's name is a dollar sign
}
_NO_DATE = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def loss_style(loss: str) -> dict[str, Any]:
    return line_style(list(LOSSES).index(loss))


def point_style(index: int) -> dict[str, Any]:
    """For the counts of a species."""
    colour = COLOURS[index % len(COLOURS)]
    marks = {"marker": MARKERS[index % len(MARKERS)], "markersize": 3.2, "linestyle": "none"}
    return marks | {
        "color": colour,
        "markerfacecolor": "white" if index % 2 else colour,
        "zorder": 3,
    }


def short(text: str, length: int = 40) -> str:
    """A user's text as a label. A legend would hide one that begins with an underscore."""
    text = text if len(text) <= length else text[: length - 1] + "…"
    return " " + text if text.startswith("_") else text


def new_panels(
    count: int, columns: int, height: float = 2.5, widths: Sequence[float] | None = None
) -> tuple[Figure, list[Axes]]:
    columns = max(1, min(columns, count))
    rows = max(1, math.ceil(count / columns))
    figure = Figure(figsize=(PAGE_WIDTH, rows * height + 0.3), layout="constrained")
    if count == 0:
        figure.text(0.5, 0.5, "This study has nothing to show here.", ha="center")
    grid = figure.add_gridspec(rows, columns, width_ratios=widths)
    return figure, [figure.add_subplot(grid[i]) for i in range(count)]


def panel_title(axes: Axes, index: int, text: str) -> None:
    letter = chr(ord("a") + index) if index < 26 else index + 1
    axes.set_title(f"({letter}) {text}")


def log_scale(axes: Axes, which: str) -> None:
    """A log axis with plain numbers. Call it once the limits are known."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 150 else (1,), numticks=8))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_locator(NullLocator())  # they would take a third of the time to draw


def shared_legend(figure: Figure, columns: int = 6) -> None:
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


@contextmanager
def _house_style() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a script that the font lacks shows as boxes
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


class _NotebookFigure(Figure):
    def _repr_png_(self) -> bytes:
        """Jupyter shows a figure through this, also where pyplot was never imported."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def shown_figure(draw: Callable[[], Figure]) -> Figure:
    """For the user to change, show or save."""
    with _house_style():
        figure = draw()
        figure.draw_without_rendering()  # ticks take their style when they are first drawn
    figure.__class__ = _NotebookFigure
    return figure


def save_figure(draw: Callable[[], Figure], paths: Sequence[Path]) -> None:
    with _house_style():
        figure = draw()
        if figure.axes and (engine := figure.get_layout_engine()):
            engine.execute(figure)
        figure.set_layout_engine(None)  # one layout for all formats
        for axes in figure.axes:  # the solver's last digits vary, and SVG names clips by them
            axes.set_position(Bbox(axes.get_position(original=True).get_points().round(6)))
        for path in paths:
            kind = path.suffix[1:]
            with atomic(path) as draft:
                figure.savefig(draft, format=kind, metadata=_NO_DATE[kind])


def svg_of(draw: Callable[[], Figure]) -> bytes:
    with _house_style(), io.BytesIO() as file:
        draw().savefig(file, format="svg", metadata=_NO_DATE["svg"])
        return file.getvalue()


@functools.cache
def warm_up(kinds: tuple[str, ...] = ("svg", "pdf")) -> None:
    """Loads the fonts and the writers, which the first figure would else wait for."""
    with _house_style():
        figure = new_panels(1, 1, 0.5)[0]
        for kind in kinds:
            figure.savefig(io.BytesIO(), format=kind)
