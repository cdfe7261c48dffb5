"""Figures of the differential equations."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from predprey.dynamics.regions import NEUTRAL
from predprey.report.style import Titles, line_style, log_scale, new_panels, panel_title, short

REGIONS = {
    "no equilibrium": "#FFFFFF",
    "stable node": "#56B4E9",
    "stable focus": "#CDE7F7",
    "unstable focus": "#E69F00",
    "unstable node": "#A34700",
    "neutral cycles": "#009E73",
}
_ISOCLINES = {"prey": ("#0072B2", "-"), "predator": ("#D55E00", "--")}
_FATES = {"both last": "#FFFFFF", "one is lost": "#F7E3B0", "both are lost": "#BBBBBB"}


def case_panels(
    table: pd.DataFrame, columns: int, height: float
) -> tuple[Figure, Iterator[tuple[Axes, pd.DataFrame]]]:
    cases = [rows for _, rows in table.groupby("case")] if len(table) else []
    figure, panels = new_panels(len(cases), columns, height)
    for index, rows in enumerate(cases):
        panel_title(panels[index], index, rows["title"].iloc[0])
        panels[index].set(
            **{f"{x}label": rows[f"{x}_name"].iloc[0] for x in "xy" if f"{x}_name" in rows}
        )
    return figure, zip(panels, cases, strict=True)


def colour_key(figure: Figure, colours: dict[str, str], *more: Patch | Line2D) -> None:
    patches = [Patch(fc=colour, ec="0.4", lw=0.5, label=name) for name, colour in colours.items()]
    if figure.axes:
        figure.legend(
            handles=[*patches, *more], loc="outside lower center", ncols=6, handlelength=2
        )


def field(rows: pd.DataFrame, name: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    wide = rows.pivot(index="y", columns="x", values=name)
    return wide.columns.to_numpy(), wide.index.to_numpy(), wide.to_numpy(float)


def _shade(axes: Axes, rows: pd.DataFrame, name: str, colours: dict[str, str], first: int) -> None:
    limits = first - 0.5, first + len(colours) - 0.5
    palette = ListedColormap(list(colours.values()))
    axes.pcolormesh(*field(rows, name), cmap=palette, clim=limits, rasterized=True)


def portraits(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 2, 2.3)
    for axes, rows in panels:
        _shade(axes, rows, "region", REGIONS, 1)
        if rows["origin_attracts"].any():
            hatched = axes.contourf(
                *field(rows, "origin_attracts"), [0.5, 1.5], colors="none", hatches=["//"]
            )
            hatched.set(hatch_linewidth=0.3)
        if rows["controlled"].any():
            axes.contour(*field(rows, "controlled"), [0.5], colors="black", linewidths=1.5)
    has_neutral = (table["region"] == NEUTRAL).any()
    shown = dict(list(REGIONS.items())[: NEUTRAL if has_neutral else NEUTRAL - 1])
    colour_key(
        figure, shown, Patch(fc="white", ec="0.4", lw=0.5, hatch="////", label="origin attracts")
    )
    return figure


def draw_isoclines(axes: Axes, plane: pd.DataFrame) -> None:
    for name, (colour, dashes) in _ISOCLINES.items():
        rates = field(plane, f"{name}_rate")
        axes.contour(*rates, [0], colors=colour, linestyles=dashes, linewidths=1.2)


def isocline_key() -> list[Line2D]:
    return [
        Line2D([], [], color=c, ls=d, label=f"{x} isocline") for x, (c, d) in _ISOCLINES.items()
    ]


def _is_crowded(table: pd.DataFrame) -> bool:
    """Whether two columns of panels would outgrow a page."""
    return table["case"].nunique() > 8


def phase_planes(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, *((3, 2.0) if _is_crowded(table) else (2, 2.3)))
    for axes, rows in panels:
        plane = rows[rows["kind"] == "grid"]
        _shade(axes, plane, "lost", _FATES, 0)
        draw_isoclines(axes, plane)
        axes.autoscale(False)
        for kind, path in rows[rows["kind"] != "grid"].groupby("kind"):
            if kind == "equilibrium":
                fill = "black" if path["eigenvalue"].iloc[0] < 0 else "white"
                axes.plot(path["x"], path["y"], "ko", ms=4, mfc=fill, zorder=5)
            else:
                axes.plot(path["x"], path["y"], "k", lw=0.4, marker=".", markevery=[0], ms=4)
    colour_key(figure, _FATES, *isocline_key())
    return figure


def sweeps(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 2, 2.1)
    for axes, own in panels:
        for index, (name, rows) in enumerate(own.groupby("species", sort=False)):
            colour, stable = (
                line_style(index)["color"],
                rows["equilibrium"].where(rows["eigenvalue"] < 0),
            )
            axes.plot(
                rows["x"], stable, color=colour, label=name, marker="o"[:index], ms=2, markevery=4
            )
            axes.plot(rows["x"], rows["equilibrium"], ":", color=colour)
            axes.fill_between(rows["x"], rows["low"], rows["high"], color=colour, alpha=0.15, lw=0)
        axes.set(ylabel="Abundance", ylim=(0, None))
        axes.legend(loc="upper left")
    return figure


def trajectories(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 2, 1.2 if _is_crowded(table) else 1.45)
    for axes, own in panels:
        for index, (name, rows) in enumerate(own.groupby("species", sort=False)):
            axes.plot(rows["time"], rows["abundance"], lw=1, label=short(name), **line_style(index))
        top = own["abundance"][np.isfinite(own["abundance"])].max()
        axes.set(xlabel="Time", ylim=(max(own["abundance"].min(), top / 1e4) / 1.5, top * 1.5))
        log_scale(axes, "y")
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), handlelength=2)
    return figure


def depletion(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = new_panels(1, 1, 2.3)
    for axes in panels:
        for index, (level, rows) in enumerate(table.groupby("interference")):
            axes.plot(
                rows["interval"], rows["apparent_m"], label=f"i = {level:g}", **line_style(index)
            )
        axes.set(xlabel="Length of the trial", ylabel="Apparent interference m")
        log_scale(axes, "x")
        axes.legend()
    return figure
