"""The designs of feeding trials against each other."""

import pandas as pd
from matplotlib.figure import Figure

from predprey.report.style import (
    GUIDE,
    Titles,
    new_panels,
    panel_title,
    point_style,
    shared_legend,
    short,
)
from predprey.studies.trial_design.experiments import IGNORED, SOLVED

_PANELS = (
    (SOLVED, "wrong_winner", 100, "Wrong best fit", "% of experiments"),
    (SOLVED, "bias", 1, "Depletion solved", "Error of m"),
    (IGNORED, "bias", 1, "Depletion ignored", "Error of m"),
)


def outcomes(table: pd.DataFrame, titles: Titles) -> Figure:
    designs, truths = table.drop_duplicates("design"), [*table["truth"].unique()]
    figure, panels = new_panels(3, 3, 1.1 + 0.36 * len(designs))
    heights = {name: i for i, name in enumerate(designs["design"])}
    for index, (axes, (depletion, name, factor, title, label)) in enumerate(
        zip(panels, _PANELS, strict=True)
    ):
        for truth, rows in table[table["depletion"] == depletion].groupby("truth", sort=False):
            place = truths.index(truth)
            y, style = (
                rows["design"].map(heights) + 0.6 * ((place + 0.5) / len(truths) - 0.5),
                point_style(place),
            )
            axes.hlines(
                y,
                *(factor * rows[name + end] for end in ("_low", "_high")),
                color=style["color"],
                lw=0.8,
            )
            axes.plot(factor * rows[name], y, label=f"{short(str(truth))} is true", **style)
        axes.axvline(0, **GUIDE)
        names = [
            f"{short(x.design, 24)} ({x.trials})" if not index else "" for x in designs.itertuples()
        ]
        axes.set_yticks(range(len(designs)), names)
        axes.set(xlabel=label, ylim=(len(designs) - 0.5, -0.5))
        panel_title(axes, index, title)
    panels[0].set_ylabel("Design (trials)")
    panels[2].sharex(panels[1])
    panels[1].autoscale(axis="x")
    shared_legend(figure, 3)
    return figure
