"""Figures of single series and their fits."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.style import (
    GUIDE,
    Titles,
    line_style,
    log_scale,
    loss_style,
    new_panels,
    panel_title,
    point_style,
    shared_legend,
)


def _draw_fit(axes: Axes, curves: pd.DataFrame) -> None:
    for index, (species, rows) in enumerate(curves.groupby("species", sort=False)):
        style, observed = line_style(index), rows[rows["kind"] == "observed"]
        label = f"{species}, observed"
        axes.plot(observed["time"], observed["abundance"], label=label, **point_style(index))
        segments = rows[rows["kind"] == "fitted"].groupby("segment")
        for _, path in segments:
            ends: dict[str, Any] = (
                {"marker": "|", "markevery": [-1]} if segments.ngroups > 1 else {}
            )
            label = f"{species}, fitted"
            axes.plot(path["time"], path["abundance"], lw=0.9, label=label, **style, **ends)
    axes.set(xlabel="Time", ylabel="Abundance")
    log_scale(axes, "y")


def cross_fits(curves: pd.DataFrame, titles: Titles) -> Figure:
    groups = curves.groupby(["true_model", "model"], sort=False)
    figure, panels = new_panels(groups.ngroups, 2)
    for index, ((true, fitted), rows) in enumerate(groups):
        _draw_fit(panels[index], rows)
        panel_title(panels[index], index, f"{titles[true]} data,\n{titles[fitted]} model")
    shared_legend(figure)
    return figure


def two_kinds_of_fit(curves: pd.DataFrame, titles: Titles) -> Figure:
    names = {
        "observation": "Observation error: one trajectory",
        "process": "Process error: steps ahead",
    }
    figure, panels = new_panels(len(names), 2)
    for index, (loss, name) in enumerate(names.items()):
        _draw_fit(panels[index], curves[curves["loss"] == loss])
        panel_title(panels[index], index, name)
    panels[1].set_ylim(panels[0].get_ylim())
    shared_legend(figure)
    return figure


def loss_slices(slices: pd.DataFrame, titles: Titles) -> Figure:
    groups = slices.groupby("parameter", sort=False)
    figure, panels = new_panels(groups.ngroups, 3, height=1.9)
    for index, (parameter, rows) in enumerate(groups):
        axes = panels[index]
        for loss, curve in rows.groupby("loss", sort=False):
            axes.plot(curve["value"], curve["height"], label=loss, **loss_style(loss))
        true_value = rows["true_value"].iloc[0]
        axes.axvline(true_value, label="true value", **GUIDE)
        axes.set(xlabel=parameter, ylabel="Loss above its minimum", ylim=(-10, 400))
        axes.locator_params(axis="x", nbins=4)
        panel_title(axes, index, f"{parameter} = {true_value:.3g}")
    shared_legend(figure)
    return figure
