"""Figures of the curves that the equations define."""

import pandas as pd
from matplotlib.figure import Figure

from predprey.report.dynamics.equation_figures import case_panels, field
from predprey.report.style import GUIDE, Titles, line_style, log_scale, short


def food_chains(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 3, 2.0)
    for axes, own in panels:
        for index, (name, rows) in enumerate(own.groupby("species", sort=False)):
            stable, style = rows["equilibrium"].where(rows["eigenvalue"] < 0), line_style(index)
            axes.plot(rows["x"], rows["equilibrium"], alpha=0.4, **style)
            axes.plot(rows["x"], stable, label=short(name), **style)
        axes.set(ylabel="Equilibrium")
        if own["equilibrium"].notna().any():
            low, high = own["equilibrium"].min() / 1.2, own["equilibrium"].max() * 1.2
            axes.set_ylim(low, high * (high / low) ** 0.3)  # with room for the legend
            log_scale(axes, "y")
        if own["x"].min() > 0:
            axes.set_xlim(own["x"].min(), own["x"].max())
            log_scale(axes, "x")
        axes.legend(loc="upper left", ncols=3, handlelength=2, columnspacing=0.8, borderpad=0)
    return figure


def growth_curves(table: pd.DataFrame, equilibria: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 3, 1.8)
    for axes, rows in panels:
        axes.axhline(0, **GUIDE)
        axes.plot(rows["x"], rows["rate"], "k")
        for point in equilibria[equilibria["case"] == rows["case"].iloc[0]].itertuples():
            axes.plot(point.x, 0, "ko", ms=5, mfc="black" if point.is_stable else "white")
        axes.set(ylabel="Growth per capita")
    return figure


def isoclines(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 2, 2.8)
    for axes, own in panels:
        first = own.iloc[0]
        for index, (level, rows) in enumerate(own.groupby("level")):
            style = line_style(index)
            lines = {"colors": style["color"], "linestyles": [style["linestyle"]]}
            axes.contour(*field(rows, "predator_rate"), [0], **lines)
            axes.plot([], [], label=short(f"{first['x_name']} = {level:g}"), **style)
        axes.set(xlabel=first["prey_name"], ylabel=first["predator_name"], box_aspect=1)
        axes.set(xlim=(0, None), ylim=(0, None))
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure
