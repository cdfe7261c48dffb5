"""Figures that set losses, or designs, against each other."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from predprey.report.style import (
    MARKERS,
    Titles,
    line_style,
    log_scale,
    loss_style,
    new_panels,
    panel_title,
    shared_legend,
)

NOISE_KINDS = {
    "both": "Both noises",
    "process": "Process noise alone",
    "observation": "Observation error alone",
}
FACTOR_NAMES = {
    "samples": "Samples",
    "cultures": "Cultures",
    "duration_factor": "Duration factor",
    "perturbation": "Perturbation",
    "observation_cv": "Observation CV",
    "process_noise": "Process noise",
}
_MEASURES = {
    "wrong": "Wrong model named (%)",
    "stability_error": "Error in stability (factor)",
    "parameter_error": "Error in parameters (factor)",
}


def loss_comparison(table: pd.DataFrame, titles: Titles) -> Figure:
    kinds = table["noise_kind"].unique()
    figure, panels = new_panels(len(_MEASURES) * len(kinds), len(kinds), 2.0)
    for index, axes in enumerate(panels):
        measure, kind = list(_MEASURES)[index // len(kinds)], kinds[index % len(kinds)]
        own = table[(table["measure"] == measure) & (table["noise_kind"] == kind)]
        scale = 100 if measure == "wrong" else 1
        for place, (loss, rows) in enumerate(own.sort_values("noise").groupby("loss")):
            x = rows["noise"] + 0.012 * own["noise"].max() * (place - own["loss"].nunique() / 2)
            style, marker = loss_style(loss), MARKERS[place % len(MARKERS)]
            axes.plot(x, scale * rows["estimate"], marker=marker, ms=3, label=loss, **style)
            axes.vlines(x, scale * rows["low"], scale * rows["high"], style["color"], lw=0.6)
        axes.set(xlabel="Noise", ylabel=_MEASURES[measure])
        panel_title(axes, index, NOISE_KINDS[kind])
    shared_legend(figure)
    return figure


def _draw_map(axes: Axes, cells: pd.DataFrame, worst: float) -> None:
    grid = cells.pivot(index="y", columns="x", values="right")
    axes.pcolormesh(grid, cmap="cividis", vmin=worst, vmax=1)
    for cell in cells.itertuples():
        x, y = grid.columns.get_loc(cell.x), grid.index.get_loc(cell.y)
        colour = "black" if cell.right > (worst + 1) / 2 else "white"
        text = f"{100 * cell.right:.0f}\n({np.floor(100 * cell.right_low):.0f})"
        axes.text(x + 0.5, y + 0.5, text, color=colour, ha="center", va="center", size=7)
        if cell.meets_target:
            axes.add_patch(Rectangle((x + 0.06, y + 0.06), 0.88, 0.88, fill=False, lw=1.1))
    axes.set_xticks(np.arange(grid.shape[1]) + 0.5, [f"{x:g}" for x in grid.columns])
    axes.set_yticks(np.arange(len(grid)) + 0.5, [f"{y:g}" * (len(grid) > 1) for y in grid.index])


def design_maps(table: pd.DataFrame, titles: Titles) -> Figure:
    if table.empty:
        return new_panels(0, 1, 0.5)[0]
    groups = table.groupby(["loss", "x_factor", "y_factor"], sort=False)
    figure, panels = new_panels(groups.ngroups, 3, 2.2)
    for index, ((loss, x, y), cells) in enumerate(groups):
        _draw_map(panels[index], cells, min(0.8, table["right"].min()))
        panels[index].set(xlabel=FACTOR_NAMES[x], ylabel=FACTOR_NAMES.get(y, ""))
        panel_title(panels[index], index, f"Right by {loss} (%)")
    return figure


def design_precision(table: pd.DataFrame, titles: Titles) -> Figure:
    if table.empty:
        return new_panels(0, 1, 0.5)[0]
    groups = table.groupby(["loss", "true_model", "factor"], sort=False)
    figure, panels = new_panels(groups.ngroups, 3, 1.8)
    names = list(table["parameter"].unique())
    in_order = sorted(groups, key=lambda group: group[0][:2])
    for index, ((loss, model, factor), own) in enumerate(in_order):
        axes = panels[index]
        for name, rows in own.groupby("parameter", sort=False):
            style, band = line_style(names.index(name)), (rows["error_low"], rows["error_high"])
            axes.plot(rows["value"], rows["error"], label=name, **style)
            axes.fill_between(rows["value"], *band, color=style["color"], alpha=0.1, lw=0)
        top = np.nanmax([2.0, *table["error"][np.isfinite(table["error"])]])
        axes.set(xlabel=FACTOR_NAMES[factor], ylabel="Error (factor)", ylim=(1, min(1.1 * top, 30)))
        log_scale(axes, "y")
        several = f",\n{loss}" * (table["loss"].nunique() > 1)
        panel_title(axes, index, titles[model] + several)
    shared_legend(figure)
    return figure
