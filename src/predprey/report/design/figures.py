"""The designs against each other."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from predprey.report.style import (
    Titles,
    line_style,
    log_scale,
    new_panels,
    panel_title,
    shared_legend,
)
from predprey.studies.design.summary import SURE

FACTOR_NAMES = {
    "samples": "Samples",
    "cultures": "Cultures",
    "duration_factor": "Duration factor",
    "perturbation": "Perturbation",
    "observation_cv": "Observation CV",
    "process_noise": "Process noise",
}
MOST_TICKS = 5  # that a panel has room for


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
    axes.set_yticks(
        np.arange(len(grid)) + 0.5, [f"{y:g}" if len(grid) > 1 else "" for y in grid.index]
    )


def design_maps(table: pd.DataFrame, titles: Titles) -> Figure:
    if table.empty:
        return new_panels(0, 1, 0.5)[0]
    table = table.assign(right=table[SURE], right_low=table[f"{SURE}_low"])
    groups = table.groupby(["loss", "x_factor", "y_factor"], sort=False)
    figure, panels = new_panels(groups.ngroups, 3, 2.2)
    for index, ((loss, x, y), cells) in enumerate(groups):
        _draw_map(panels[index], cells, min(0.8, table["right"].min()))
        panels[index].set(xlabel=FACTOR_NAMES[x], ylabel=FACTOR_NAMES.get(y, ""))
        by_loss = f",\nby {loss}" if table["loss"].nunique() > 1 else ""
        panel_title(panels[index], index, f"Confident and right (%){by_loss}")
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
        if len(values := own["value"].unique()) <= MOST_TICKS:
            axes.set_xticks(values, [f"{x:g}" for x in values])
        several = f",\n{loss}" if table["loss"].nunique() > 1 else ""
        panel_title(axes, index, titles[model] + several)
    shared_legend(figure)
    return figure
