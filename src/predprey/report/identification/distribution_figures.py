"""Figures of distributions over a study's series."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.style import (
    GUIDE,
    Titles,
    log_scale,
    loss_style,
    new_panels,
    panel_title,
    shared_legend,
)

SHARE = "Share of series"


def _draw_distribution(axes: Axes, curve: pd.DataFrame, loss: str, label: str) -> None:
    ratios, shares = [curve["ratio"].iloc[0], *curve["ratio"]], [0, *curve["quantile"]]
    axes.step(ratios, shares, where="post", label=label, **loss_style(loss))


def _finish(axes: Axes, label: str, limits: tuple[float, float]) -> None:
    axes.axvline(1, **GUIDE)
    axes.set(xlim=limits, ylim=(-0.02, 1.03), xlabel=label, ylabel=SHARE)
    log_scale(axes, "x")


def _by_noise_and_model(
    curves: pd.DataFrame, summary: pd.DataFrame, titles: Titles
) -> tuple[Figure, list[tuple[Axes, Iterator[tuple[pd.DataFrame, Any]]]]]:
    """A panel per noise level and true model, with each loss's curve and row of the summary."""
    if curves["true_model"].nunique() == 2:  # a column for each, as in the paper
        curves = curves.sort_values("noise", kind="stable")
    groups = curves.groupby(["noise", "true_model"], sort=False)
    figure, panels = new_panels(groups.ngroups, 2, 3.1)
    rows = summary.set_index(["noise", "true_model", "loss"], drop=False)

    def losses(key: tuple[float, str], own: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, Any]]:
        return ((curve, rows.loc[(*key, loss)]) for loss, curve in own.groupby("loss", sort=False))

    for index, ((noise, model), _) in enumerate(groups):
        panel_title(panels[index], index, f"{titles[model]} data, noise {noise:g}")
    return figure, [(axes, losses(*group)) for axes, group in zip(panels, groups, strict=True)]


def _key_below(axes: Axes) -> None:
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.24), borderaxespad=0, borderpad=0)


def identification(curves: pd.DataFrame, rates: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = _by_noise_and_model(curves, rates, titles)
    limits = max(0.003, min([0.5, *curves["ratio"]])), min(20, max([2, *curves["ratio"]]))
    for axes, losses in panels:
        for curve, row in losses:
            label = f"{row['loss']}: {row['rate']:.1%} wrong, β = {row['beta']:.3g}"
            _draw_distribution(axes, curve, row["loss"], label)
            axes.plot(row["beta"], 0.95, "v", color=loss_style(row["loss"])["color"], ms=4.5)
        axes.axhline(0.95, **GUIDE)
        _finish(axes, "X² of the correct model / X² of the false", limits)
        _key_below(axes)
    return figure


def stability(curves: pd.DataFrame, summary: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = _by_noise_and_model(curves, summary, titles)
    limits = 0.05, 20
    for axes, losses in panels:
        for curve, row in losses:
            counts = f"{row['unstable']} unstable, {row['no_equilibrium']} no equilibrium"
            _draw_distribution(axes, curve, row["loss"], f"{row['loss']}: {counts}")
            colour = loss_style(row["loss"])["color"]
            axes.plot(row["median"], 0.5, "^", color=colour, ms=5)
            mean, marker = (row["mean"], "o") if row["mean"] <= limits[1] else (limits[1], ">")
            height = curve.loc[curve["ratio"] <= mean, "quantile"].max()
            axes.plot(mean, height, marker, color=colour, ms=4.5, clip_on=False)
        axes.axhline(0.5, **GUIDE)
        _finish(axes, "|Re λ estimated / Re λ true|", limits)
        _key_below(axes)
    return figure


def parameters(curves: pd.DataFrame, titles: Titles) -> Figure:
    groups = curves.groupby(["true_model", "parameter"], sort=False)
    figure, panels = new_panels(groups.ngroups, 3, height=1.8)
    for index, ((model, name), rows) in enumerate(groups):
        for loss, curve in rows.groupby("loss", sort=False):
            _draw_distribution(panels[index], curve, loss, loss)
        panels[index].axhline(0.5, **GUIDE)
        _finish(panels[index], f"{name} estimated / true", (0.1, 10))
        panel_title(panels[index], index, f"{titles[model]}: {name}")
    shared_legend(figure)
    return figure
