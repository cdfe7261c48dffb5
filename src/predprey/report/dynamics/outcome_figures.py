"""Figures of runs with whole individuals."""

import numpy as np
import pandas as pd
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from predprey.report.dynamics.equation_figures import colour_key
from predprey.report.style import Titles, line_style, new_panels, panel_title, shared_legend, short

_OUTCOMES = ["coexistence", "predator_extinction", "dual_extinction"]


def _maps(table: pd.DataFrame, colours: list[str]) -> Figure:
    groups = list(table.groupby(["case", "removal", "N0", "P0"]))
    per_case = len(groups) // table["case"].nunique()
    columns = per_case if per_case in (3, 5) else 4  # so that each case begins a row
    figure, panels = new_panels(len(groups), columns, 1.9 if len(groups) > 2 else 3)
    for index, ((_, removal, prey, predators), rows) in enumerate(groups):
        wide, axes, first = (
            rows.pivot(index="y", columns="x", values=_OUTCOMES),
            panels[index],
            rows.iloc[0],
        )
        shares = np.stack([wide[name] for name in _OUTCOMES], axis=-1)
        mixed = np.nan_to_num(shares @ np.array([to_rgb(x) for x in colours]), nan=1.0).clip(0, 1)
        axes.pcolormesh(wide["coexistence"].columns, wide.index, mixed, rasterized=True)
        is_repeat = index % columns and index % per_case
        axes.set(xlabel=first["x_name"], ylabel="" if is_repeat else first["y_name"])
        axes.tick_params(labelleft=not is_repeat)
        removed = f"; removal {removal:g}" if removal > 0 else ""
        axes.set_title(f"{short(first['title'], 24)}\n{prey:g}, {predators:g}{removed}", size=7)
    names = (name.replace("_", " ") for name in _OUTCOMES)
    colour_key(figure, dict(zip(names, colours, strict=True)))
    return figure


def outcomes(table: pd.DataFrame, titles: Titles) -> Figure:
    return _maps(table, ["#F0E442", "#2C8FD0", "#000000"])


def outcomes_rgb(table: pd.DataFrame, titles: Titles) -> Figure:
    return _maps(table, ["#00FF00", "#FF0000", "#0000FF"])


def enrichment(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = list(table.groupby(["case", "y"]))
    figure, panels = new_panels(len(groups), 3, 1.7)
    for index, ((_, level), rows) in enumerate(groups):
        axes, first = panels[index], rows.iloc[0]
        for place, name in enumerate(["prey", "predators"]):
            style, mean, spread = line_style(place), rows[name], rows[f"{name}_sd"]
            axes.plot(rows["x"], mean, label=name, **style)
            axes.fill_between(
                rows["x"], mean - spread, mean + spread, color=style["color"], alpha=0.15, lw=0
            )
        axes.set(xlabel=first["x_name"], ylabel="Final number", ylim=(0, None))
        panel_title(axes, index, f"{short(first['title'], 24)},\n{first['y_name']} {level:.3g}")
    shared_legend(figure)
    return figure
