"""How often each method is wrong, by the truth's mechanism."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from predprey.models.mechanism import NONE
from predprey.report.style import (
    MARKERS,
    Titles,
    line_style,
    new_panels,
    panel_title,
    shared_legend,
    short,
)
from predprey.studies.omitted.summary import ANY
from predprey.studies.omitted.trials import ROBUST

_PANELS = {"wrong_winner": "The wrong model fits best (%)", "missed": "The interval misses m (%)"}


def by_truth(table: pd.DataFrame, titles: Titles) -> Figure:
    truths, methods = table.drop_duplicates("truth"), [*table["method"].unique()]
    figure, panels = new_panels(2, 2, 1.2 + 0.3 * len(truths))
    for index, (axes, (name, label)) in enumerate(zip(panels, _PANELS.items(), strict=True)):
        for place, method in enumerate(methods):
            rows = table[table["method"] == method]
            if rows[name].isna().all() or (name, method) == ("wrong_winner", ROBUST):
                continue  # the best fit is the same with mechanisms
            heights = np.arange(len(rows)) + 0.18 * (place - (len(methods) - 1) / 2)
            colour, marker = line_style(place)["color"], MARKERS[place % len(MARKERS)]
            axes.hlines(
                heights, 100 * rows[f"{name}_low"], 100 * rows[f"{name}_high"], colour, lw=0.7
            )
            axes.plot(100 * rows[name], heights, marker, color=colour, ms=3.5, label=method)
        names = [
            short(str(x.truth)) + (" *" if not x.is_tried and x.truth not in (NONE, ANY) else "")
            for x in truths.itertuples()
        ]
        axes.set_yticks(range(len(truths)), names if index == 0 else [""] * len(names))
        axes.set(xlim=(-3, 103), ylim=(len(truths) - 0.5, -0.5), xlabel=label)
        panel_title(axes, index, "")
    shared_legend(figure)
    return figure
