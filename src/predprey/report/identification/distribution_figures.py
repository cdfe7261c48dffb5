"""Figures of distributions over a study's series."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.identification.symbols import loss_symbol, parameter_symbol, typeset
from predprey.report.style import (
    GUIDE,
    Titles,
    log_scale,
    loss_style,
    new_panels,
    panel_title,
    shared_legend,
)
from predprey.studies.identification.rates import CONFIDENCE

SHARE = "Share of series"
LARGEST = 20  # ratio on any axis
CORNER = 0.5, 2  # the ratios around 1 that are shown enlarged


def _draw_distribution(axes: Axes, curve: pd.DataFrame, loss: str, label: str) -> None:
    ratios = [curve["ratio"].iloc[0], *curve["ratio"], max(curve["ratio"].iloc[-1], LARGEST)]
    shares = [0, *curve["quantile"], 1]
    axes.step(ratios, shares, where="post", label=label, **loss_style(loss))


def _finish(axes: Axes, label: str, limits: tuple[float, float]) -> None:
    axes.axvline(1, **GUIDE)
    axes.set(xlim=limits, ylim=(-0.02, 1.03), xlabel=label, ylabel=SHARE)
    log_scale(axes, "x")


def _by_noise_and_model(
    curves: pd.DataFrame, summary: pd.DataFrame, titles: Titles
) -> dict[str, list[tuple[pd.DataFrame, Any]]]:
    """By the title of each noise level and true model, each loss's curve and row of the summary."""
    if curves["true_model"].nunique() == 2:  # in the paper's order
        curves = curves.sort_values("noise", kind="stable")
    rows = summary.set_index(["noise", "true_model", "loss"], drop=False)
    return {
        f"{titles[model]} data, noise {noise:g}": [
            (curve, rows.loc[noise, model, loss]) for loss, curve in own.groupby("loss", sort=False)
        ]
        for (noise, model), own in curves.groupby(["noise", "true_model"], sort=False)
    }


def _construct_beta(axes: Axes, beta: float, loss: str) -> None:
    """Along the 95% level to the loss's curve, and from there down to the axis."""
    (left, right), bottom = axes.get_xlim(), axes.get_ylim()[0]
    if left < beta < right:
        colour = loss_style(loss)["color"]
        axes.plot([left, beta, beta], [CONFIDENCE, CONFIDENCE, bottom], color=colour, lw=0.7)
        side, offset = ("right", -2) if beta < 1 else ("left", 2)
        axes.annotate(
            "β", (beta, bottom), (offset, 3), textcoords="offset points", ha=side, color=colour
        )


def _draw_corner(axes: Axes, losses: list[tuple[pd.DataFrame, Any]], bottom: float) -> None:
    """The curves where they cross 1, and a key with each loss's rate and β."""
    for curve, row in losses:
        label = f"{loss_symbol(row['loss'])}: {row['rate']:.1%} wrong, β = {row['beta']:.2f}"
        _draw_distribution(axes, curve, row["loss"], label)
    _finish(axes, "", CORNER)
    axes.set(ylim=(bottom, 1.005), ylabel="", xticks=[CORNER[0], 0.7, 1, 1.4, CORNER[1]])
    betas = {row["loss"]: row["beta"] for _, row in losses}
    loss = "process" if "process" in betas else next(iter(betas))
    _construct_beta(axes, betas[loss], loss)
    typeset([axes.legend(loc="center left", bbox_to_anchor=(1.02, 0.5), handlelength=2.6)])


def identification(curves: pd.DataFrame, rates: pd.DataFrame, titles: Titles) -> Figure:
    rows = _by_noise_and_model(curves, rates, titles)
    figure, panels = new_panels(2 * len(rows), 2, 1.75)
    limits = (
        max(0.003, min([CORNER[0], *curves["ratio"]])),
        min(LARGEST, max([2, *curves["ratio"]])),
    )
    for index, (title, losses) in enumerate(rows.items()):
        whole, corner = panels[2 * index : 2 * index + 2]
        for curve, row in losses:
            _draw_distribution(whole, curve, row["loss"], "")
        _finish(whole, "", limits)
        panel_title(whole, index, title)
        bottom = max(0, min(0.8, CONFIDENCE - max(row["rate"] for _, row in losses)))
        whole.fill_between(CORNER, bottom, 1.005, color="0.92", linewidth=0, zorder=-1)
        _draw_corner(corner, losses, bottom)
    for axes in panels[-2:]:
        axes.set_xlabel("X² of the correct model / X² of the false")
    for axes in panels[1:2]:
        axes.set_title("The shaded corner, enlarged")
    return figure


def stability(curves: pd.DataFrame, summary: pd.DataFrame, titles: Titles) -> Figure:
    groups, limits = _by_noise_and_model(curves, summary, titles), (0.1, 10)
    figure, panels = new_panels(len(groups), 2)
    markers = {"^": "Median"}
    for index, (axes, (title, losses)) in enumerate(zip(panels, groups.items(), strict=True)):
        for curve, row in losses:
            _draw_distribution(axes, curve, row["loss"], loss_symbol(row["loss"]))
            marks = {"color": loss_style(row["loss"])["color"], "ms": 4.5, "clip_on": False}
            mean = min(row["mean"], limits[1])
            marker, meaning = ("o", "Mean") if mean < limits[1] else (">", "Mean beyond the axis")
            markers[marker] = meaning
            height = curve.loc[curve["ratio"] <= mean, "quantile"].max()
            axes.plot(max(mean, limits[0]), height, marker, **marks)
            axes.plot(np.clip(row["median"], *limits), 0.5, "^", **marks)
        axes.axhline(0.5, **GUIDE)
        _finish(axes, "|Re λ estimated / Re λ true|", limits)
        panel_title(axes, index, title)
    for axes in panels[-1:]:
        for marker, meaning in markers.items():
            axes.plot([], [], marker, color="0.4", ms=4.5, label=meaning)
    shared_legend(figure, 7)
    typeset(figure.legends)
    return figure


def parameters(curves: pd.DataFrame, titles: Titles) -> Figure:
    groups = curves.groupby(["true_model", "parameter"], sort=False)
    figure, panels = new_panels(groups.ngroups, 3, height=1.8)
    for index, ((model, name), rows) in enumerate(groups):
        for loss, curve in rows.groupby("loss", sort=False):
            _draw_distribution(panels[index], curve, loss, loss_symbol(loss))
        panels[index].axhline(0.5, **GUIDE)
        symbol = parameter_symbol(model, name)
        _finish(panels[index], f"{symbol} estimated / true", (0.1, 10))
        panel_title(panels[index], index, f"{titles[model]}: {symbol}")
    shared_legend(figure)
    typeset(figure.legends)
    return figure
