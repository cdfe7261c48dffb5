"""The losses against each other."""

import pandas as pd
from matplotlib.figure import Figure

from predprey.report.style import (
    MARKERS,
    Titles,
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
