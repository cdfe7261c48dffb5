"""The figures that show all series of a study together."""

import pandas as pd
from matplotlib.figure import Figure

from predprey.analysis.jost1998.criteria import NAMES
from predprey.report.data.figures import draw_counts
from predprey.report.style import (
    COLOURS,
    DASHES,
    GUIDE,
    MARKERS,
    Titles,
    line_style,
    new_panels,
    panel_title,
    shared_legend,
    short,
)

MOST_SERIES = 24
PUBLISHED = "published"


def trajectories(curves: pd.DataFrame, titles: Titles) -> Figure:
    """The first run of each series, with every model's observation-error fit."""
    labels = curves["series"].unique()[:MOST_SERIES]
    columns, height = (4, 1.5) if len(labels) > 6 else (2, 2.2)
    figure, panels = new_panels(len(labels), columns, height)
    for index, (axes, label) in enumerate(zip(panels, labels, strict=True)):
        rows = curves[curves["series"] == label]
        rows = rows[rows["run"] == rows["run"].iloc[0]]
        species = [*rows["species"].unique()]
        if len(species) == 2:  # the series name them differently, and share a legend
            rows = rows.replace({"species": dict(zip(species, ["prey", "predator"], strict=True))})
        draw_counts(axes, rows[rows["loss"] == "observed"])
        fitted = rows[rows["loss"] == "observation"]
        for place, (model, paths) in enumerate(fitted.groupby("model", sort=False)):
            for kind, (_, path) in enumerate(paths.groupby("species", sort=False)):
                style = {"color": line_style(kind)["color"], "ls": DASHES[place % len(DASHES)]}
                name = "" if kind else short(titles[model])
                axes.plot(path["time"], path["abundance"], lw=0.9, label=name, **style)
        axes.yaxis.label.set_visible(index % columns == 0)
        axes.xaxis.label.set_visible(index >= len(labels) - columns)
        panel_title(axes, index, short(label, 18))
    shared_legend(figure)
    return figure


def windows(winners: pd.DataFrame, titles: Titles) -> Figure:
    """A panel for each fit and criterion: the winner of each series in each window."""
    published = winners.dropna(subset="published_winner").drop_duplicates(
        ["series", "fit_type", "criterion"]
    )
    published = published.assign(window=PUBLISHED, winner=published["published_winner"])
    cells = pd.concat([published, winners])
    labels, names = [*winners["series"].unique()], [*cells["window"].unique()]
    groups = cells.groupby(["fit_type", "criterion"])
    figure, panels = new_panels(len(groups), 4, 1.3 + 0.16 * len(labels))
    for index, (axes, ((fit_type, criterion), rows)) in enumerate(zip(panels, groups, strict=True)):
        for place, model in enumerate(titles):
            if len(won := rows[rows["winner"] == model]):
                colour = COLOURS[(place + 1) % len(COLOURS)]
                axes.plot(
                    [*map(names.index, won["window"])],
                    [*map(labels.index, won["series"])],
                    MARKERS[place % len(MARKERS)],
                    color=colour,
                    markerfacecolor="white" if place % 2 else colour,
                    markersize=4.5,
                    label=short(titles[model]),
                )
        if len(published):
            axes.axvline(0.5, **GUIDE)
        axes.set_xticks(range(len(names)), names, rotation=90)
        axes.set_yticks(range(len(labels)), [short(x, 20) if index == 0 else "" for x in labels])
        axes.set(xlim=(-0.6, len(names) - 0.4), ylim=(len(labels) - 0.4, -0.6))
        panel_title(axes, index, f"{fit_type}, {NAMES[criterion]}")
    shared_legend(figure)
    return figure
