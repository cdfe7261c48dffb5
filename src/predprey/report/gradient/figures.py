"""The figures of Jost & Ellner (2000), for any series."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from predprey.report.style import (
    COLOURS,
    GUIDE,
    Titles,
    line_style,
    log_scale,
    new_panels,
    panel_title,
    point_style,
    shared_legend,
    short,
)


def series(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = table.groupby("series", sort=False)
    figure, panels = new_panels(groups.ngroups, 1, 1.7)
    for index, (name, own) in enumerate(groups):
        for place, (species, rows) in enumerate(own.groupby("species", sort=False)):
            counts, curve = (rows[rows["kind"] == kind] for kind in ("observed", "curve"))
            panels[index].plot(counts["x"], counts["y"], label=species, **point_style(place))
            panels[index].plot(curve["x"], curve["y"], lw=0.7, color=line_style(place)["color"])
        panels[index].set(xlabel="Time", ylabel="Abundance")
        panel_title(panels[index], index, f"Series {short(name)}")
    shared_legend(figure)
    return figure


def trajectory(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = new_panels(4, 2, 2.0, widths=[2.8, 1])
    for place, (species, own) in enumerate(table.groupby("species", sort=False)):
        course, slopes = panels[2 * place : 2 * place + 2]
        kinds = {kind: (rows["x"], rows["y"]) for kind, rows in own.groupby("kind")}
        course.plot(*kinds["observed"], label="Counts", **point_style(0))
        course.plot(*kinds["printed"], label="Printed parameters", color=COLOURS[1])
        course.plot(*kinds["refitted"], label="Refitted", color=COLOURS[4], ls="--", lw=1)
        course.set(xlabel="Time (days)", ylabel="Individuals per ml", ylim=(0, None))
        panel_title(course, 2 * place, f"{species.capitalize()} of series {own['series'].iloc[0]}")
        slopes.plot(*kinds["slopes"], **point_style(1))
        slopes.axline((0, 0), slope=1, **GUIDE)
        slopes.set(xlabel="True slope", ylabel="Estimated slope")
        panel_title(slopes, 2 * place + 1, f"Slopes of the {species}")
    shared_legend(figure)
    return figure


def slope_trial(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = table.groupby("series", sort=False)
    figure, panels = new_panels(groups.ngroups, 3, 2.2)
    for index, (name, own) in enumerate(groups):
        for place, (species, rows) in enumerate(own.groupby("species", sort=False)):
            panels[index].plot(rows["x"], rows["y"], label=species, **point_style(place))
        panels[index].axline((0, 0), slope=1, **GUIDE)
        panels[index].set(xlabel="True slope", ylabel="Estimated slope")
        panel_title(panels[index], index, f"Sampled like {short(name, 16)}")
    shared_legend(figure)
    return figure


def prey_growth(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = (
        table.drop(columns="series")
        .drop_duplicates()
        .groupby(["alone", "delay"], sort=False, dropna=False)
    )
    figure, panels = new_panels(groups.ngroups, table["delay"].nunique() + 1, 1.8)
    for index, ((name, delay), own) in enumerate(groups):
        axes, line = panels[index], own["kind"] == "curve"
        axes.plot(own.loc[~line, "x"], own.loc[~line, "y"], **point_style(0))
        axes.plot(own.loc[line, "x"], own.loc[line, "y"], **line_style(1))
        is_counts = pd.isna(delay)
        axes.set_xlabel("Time" if is_counts else "Earlier abundance")
        axes.set_ylabel("Abundance" if is_counts else "Growth rate")
        panel_title(axes, index, short(name, 16) if is_counts else f"Delay {delay:g}")
    return figure


def conversion(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = table.groupby(["series", "tau"], sort=False)
    figure, panels = new_panels(groups.ngroups, 2 if groups.ngroups == 4 else 3, 2.2)
    styles: dict[str, dict[str, Any]] = {
        "observed": point_style(1) | {"label": "At the observed abundances"},
        "line": line_style(0) | {"label": "Best line"},
        "bend": {"color": "0.5", "ls": "--", "label": "Best parabola"},
    }
    for index, ((name, tau), own) in enumerate(groups):
        for kind, rows in own.groupby("kind"):
            panels[index].plot(rows["x"], rows["y"], **styles[kind])
        panels[index].set(xlabel="Prey eaten per predator", ylabel="Predator's growth rate")
        panel_title(panels[index], index, f"{short(name, 12)}, τ = {tau:.2g}")
    shared_legend(figure)
    return figure


def responses(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = table.groupby(["series", "model", "m"], sort=False)
    figure, panels = new_panels(groups.ngroups, 2, 2.0)
    for index, ((name, model, m), own) in enumerate(groups):
        axes = panels[index]
        for place, (kind, rows) in enumerate(own.groupby("kind", sort=False)):
            is_curve = kind == "curve"
            style = {"color": COLOURS[4], "zorder": 4} if is_curve else point_style(place)
            axes.plot(
                rows["x"], rows["y"], label="fit" if is_curve else f"from the {kind}", **style
            )
        axes.set(
            xlabel="N / Pᵐ",
            ylabel="Prey eaten per predator",
            xlim=(own["x"].min() / 1.2, own["x"].max() * 1.2),
        )
        log_scale(axes, "x")
        panel_title(axes, index, f"{short(name, 12)}: {titles.get(model, 'Spline')}, m = {m:.2f}")
    shared_legend(figure)
    return figure
