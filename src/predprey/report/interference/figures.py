"""The winners and the estimates of m, against the true m."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.style import (
    GUIDE,
    MARKERS,
    Titles,
    loss_style,
    new_panels,
    panel_title,
    shared_legend,
)

_SHARES = {
    "ratio_wins": "Ratio-dependent wins of two (%)",
    "wider_wins": "Wider model wins of three (%)",
}


def _by_loss(axes: Axes, table: pd.DataFrame, columns: list[str], scale: float = 1) -> None:
    """The columns are a value and the two ends of its bar."""
    for place, (loss, rows) in enumerate(table.groupby("loss", sort=False)):
        x = rows["true_m"] + 0.018 * (place - (table["loss"].nunique() - 1) / 2)
        middle, low, high = (scale * rows[name] for name in columns)
        style = loss_style(loss)
        axes.plot(x, middle, marker=MARKERS[place % len(MARKERS)], ms=3, label=loss, **style)
        axes.vlines(x, low, high, style["color"], linewidth=0.7)
    axes.set_xlabel("True m")


def winners(table: pd.DataFrame, titles: Titles) -> Figure:
    noises = sorted(table["noise"].unique())
    figure, panels = new_panels(len(_SHARES) * len(noises), len(noises), 2.3)
    for index, axes in enumerate(panels):
        name, noise = list(_SHARES)[index // len(noises)], noises[index % len(noises)]
        _by_loss(axes, table[table["noise"] == noise], [name, f"{name}_low", f"{name}_high"], 100)
        axes.set(ylim=(-3, 103), ylabel=_SHARES[name])
        panel_title(axes, index, f"Noise {noise:g}")
    shared_legend(figure)
    return figure


def exponent(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = table.groupby("noise")
    figure, panels = new_panels(groups.ngroups, 2, 2.8)
    for index, (noise, rows) in enumerate(groups):
        axes = panels[index]
        axes.axline((0, 0), (1, 1), **GUIDE)
        _by_loss(axes, rows, ["m", "m_5", "m_95"])
        axes.set(ylabel="Estimated m", ylim=(-0.05, 0.05 + max(1, table["m_95"].max())))
        panel_title(axes, index, f"Noise {noise:g}")
    shared_legend(figure)
    return figure
