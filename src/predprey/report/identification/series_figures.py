"""Figures of single series and their fits."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.identification.symbols import loss_symbol, parameter_symbol, typeset
from predprey.report.style import (
    COLOURS,
    GUIDE,
    Titles,
    line_style,
    log_scale,
    loss_style,
    new_panels,
    panel_title,
    point_style,
    shared_legend,
    short,
)


def _draw_counts(axes: Axes, rows: pd.DataFrame, index: int, label: str) -> None:
    counts = rows[rows["kind"] == "observed"]
    axes.plot(counts["time"], counts["abundance"], label=label, **point_style(index))


def _draw_fit(axes: Axes, curves: pd.DataFrame) -> None:
    for index, (species, rows) in enumerate(curves.groupby("species", sort=False)):
        _draw_counts(axes, rows, index, f"{species}, observed")
        path, label = rows[rows["kind"] == "fitted"], f"{species}, fitted"
        axes.plot(path["time"], path["abundance"], lw=0.9, label=label, **line_style(index))
    axes.set(xlabel="Time", ylabel="Abundance")
    log_scale(axes, "y")


def _draw_misses(axes: Axes, rows: pd.DataFrame) -> None:
    """One species' predictions and their residuals. Of segments that overlap, one is drawn."""
    counts = rows[rows["kind"] == "observed"].set_index("time")["abundance"]
    segments = rows[rows["kind"] == "fitted"].groupby("segment")
    drawn_until = -np.inf
    for _, path in segments:
        times, predicted = path["time"].to_numpy(), path["abundance"].to_numpy()
        if times[0] < drawn_until:
            continue
        drawn_until = times[-1]
        axes.plot(times, predicted, lw=0.9, color=COLOURS[1], label="Predicted")
        scored = counts if segments.ngroups == 1 else counts[counts.index == times[-1]]
        ends = np.interp(scored.index, times, predicted)
        axes.vlines(scored.index, scored, ends, COLOURS[4], linewidth=1.3, label="Residual")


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
    groups = curves.groupby("species", sort=False)
    figure, panels = new_panels(2 * groups.ngroups, 2, 1.9)
    for row, (species, own) in enumerate(groups):
        limits = own["abundance"].min() / 1.25, own["abundance"].max() * 1.25
        for column, (loss, name) in enumerate(names.items()):
            axes, rows = panels[2 * row + column], own[own["loss"] == loss]
            _draw_counts(axes, rows, 0, "Observed")
            _draw_misses(axes, rows)
            axes.set(ylabel=short(species).capitalize(), ylim=limits if limits[0] > 0 else None)
            log_scale(axes, "y")
            if row == 0:
                panel_title(axes, column, name)
    for axes in panels[-2:]:
        axes.set_xlabel("Time")
    shared_legend(figure)
    return figure


def loss_slices(slices: pd.DataFrame, titles: Titles) -> Figure:
    groups = slices.groupby(["model", "parameter"], sort=False)
    figure, panels = new_panels(groups.ngroups, 3, height=1.9)
    for index, ((model, name), rows) in enumerate(groups):
        axes, parameter = panels[index], parameter_symbol(model, name)
        for loss, curve in rows.groupby("loss", sort=False):
            axes.plot(curve["value"], curve["height"], label=loss_symbol(loss), **loss_style(loss))
        true_value = rows["true_value"].iloc[0]
        axes.axvline(true_value, label="True value", **GUIDE)
        axes.set(xlabel=parameter, ylabel="Loss above its minimum", ylim=(-10, 400))
        axes.locator_params(axis="x", nbins=4)
        panel_title(axes, index, f"{parameter} = {true_value:.3g}")
    shared_legend(figure)
    typeset(figure.legends)
    return figure
