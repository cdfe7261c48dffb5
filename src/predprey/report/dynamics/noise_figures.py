"""Figures of fits to runs with process noise."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from predprey.report.dynamics.equation_figures import (
    case_panels,
    colour_key,
    draw_isoclines,
    isocline_key,
)
from predprey.report.style import Titles, new_panels, panel_title, point_style, short

_COUNTS: dict[str, Any] = point_style(0) | {"linestyle": ":", "lw": 0.6}
_PATHS = {"original": ("without noise", "-"), "fitted": ("best fit to the mean", "--")}


def weighted_fits(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = list(table.groupby(["case", "loss"], sort=False))
    figure, panels = new_panels(len(groups), 2, 2.8)
    for index, ((_, loss), rows) in enumerate(groups):
        axes, first, counts = panels[index], rows.iloc[0], rows[rows["kind"] == "counts"]
        axes.plot(counts["x"], counts["y"], **_COUNTS)
        if len(plane := rows[rows["kind"] == "grid"]):
            draw_isoclines(axes, plane)
            axes.set(xlim=(0, plane["x"].max()), ylim=(0, plane["y"].max()))
        for _, path in rows[rows["kind"].str.startswith("prediction")].groupby("kind"):
            axes.plot(path["x"], path["y"], "0.5", lw=0.7, marker="o", markevery=[-1], ms=2.5)
        axes.set(xlabel=first["x_name"], ylabel=first["y_name"])
        panel_title(axes, index, f"{short(first['title'], 24)}, {loss}: SSQ {first['ssq']:.3g}")
    counted = Line2D([], [], label="counts", **_COUNTS)
    predicted = Line2D([], [], color="0.5", lw=0.7, marker="o", ms=2.5, label="predictions")
    colour_key(figure, {}, counted, predicted, *isocline_key())
    return figure


def expectations(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 2, 2.6)
    for axes, own in panels:
        for index, (name, rows) in enumerate(own.groupby("species", sort=False)):
            style, mean = point_style(index), rows[rows["kind"] == "mean"]
            axes.plot(mean["time"], mean["abundance"], label=f"mean of {short(name)}", **style)
            for kind, (_, dashes) in _PATHS.items():
                path = rows[rows["kind"] == kind]
                axes.plot(path["time"], path["abundance"], dashes, color=style["color"], lw=0.9)
        axes.set(xlabel="Time", ylabel="Abundance", ylim=(0, 1.15 * own["abundance"].max()))
        axes.legend(loc="upper right", ncols=2, handlelength=1)
    key = (Line2D([], [], color="0.3", ls=dashes, lw=0.9, label=x) for x, dashes in _PATHS.values())
    colour_key(figure, {}, *key)
    return figure
