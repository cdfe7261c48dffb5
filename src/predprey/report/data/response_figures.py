"""The figures that a manuscript is about: the response, the phase plane and the profile of m."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.analysis.result.series_rows import COUNTS, EQUILIBRIUM, ISOCLINES, PATH
from predprey.report.data.figures import MANY_TIMES, MOST_RUNS, SMALL
from predprey.report.page import number
from predprey.report.style import (
    COLOURS,
    COLUMN_WIDTH,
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

WIDE_RANGE = 30  # a factor between the counts, beyond which they need a log scale
MOST_GAIN = 4  # times the critical one: further up, a profile is of no interest
ARROWS = 5  # on a path


def _panels(table: pd.DataFrame, titles: Titles) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    """One for each model and treatment."""
    groups = [*table.groupby(["model", "run"], sort=False)][:MOST_RUNS]
    figure, panels = new_panels(len(groups), 2, 2.7 if groups else 0.5)
    if len(groups) == 1:
        figure.set_figwidth(COLUMN_WIDTH)
    for index, (axes, ((model, run), panel)) in enumerate(zip(panels, groups, strict=True)):
        title = short(titles[model], 30) + (f", {short(run, 16)}" if run else "")
        panel_title(axes, index, title) if len(groups) > 1 else axes.set_title(title)
        axes.set_xlabel(short(panel["x_name"].iloc[0]))
    return figure, [(axes, panel) for axes, (_, panel) in zip(panels, groups, strict=True)]


def response(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = _panels(table, titles)
    for axes, panel in panels:
        first: Any = next(panel.itertuples())
        for index, (level, rows) in enumerate(panel.groupby("predator", dropna=False)):
            style = line_style(index)
            axes.fill_between(
                rows["prey"], rows["low"], rows["high"], color=style["color"], alpha=0.08, lw=0
            )
            for edge in "low", "high":
                axes.plot(rows["prey"], rows[edge], lw=0.4, alpha=0.6, **style)
            is_outside = ~rows["is_covered"]
            is_thin = is_outside.rolling(3, min_periods=1, center=True).max() > 0
            axes.plot(rows["prey"], rows["eaten"].where(is_thin), lw=0.6, **style)
            label = "any" if np.isnan(level) else number(level)
            axes.plot(rows["prey"], rows["eaten"].where(rows["is_covered"]), label=label, **style)
        axes.set_ylabel(f"Eaten ({short(first.y_name, 50)})")
        # A band that the data leave open would flatten the curves.
        top = min(table["high"].max(), 4 * table["eaten"].max())
        axes.set(xlim=(0, None), ylim=(min(0, table["eaten"].min()), 1.05 * top))
        title = f"{short(first.title, 30)}, with {100 * first.level:.4g}% bands"
        axes.legend(title=title, title_fontsize=7, loc="upper left", alignment="left")
    return figure


def _draw_path(axes: Axes, path: pd.DataFrame) -> None:
    points = path[["prey", "predator"]].to_numpy()
    axes.plot(*points.T, color="0.55", lw=0.5, label="Fitted path")
    axes.plot(*points[0], "s", color="0.3", ms=4, zorder=4)
    arrow = {"arrowstyle": "-|>", "color": "0.4", "lw": 0, "shrinkA": 0, "shrinkB": 0}
    for i in np.linspace(0, len(points) - 2, ARROWS + 2)[1:-1].astype(int):
        axes.annotate("", points[i + 1], points[i], arrowprops=arrow)


def _frame(axes: Axes, shown: pd.DataFrame) -> None:
    for which, values in zip("xy", (shown["prey"], shown["predator"]), strict=True):
        low, high = values.min(), values.max()
        margin = (high / low) ** 0.12 * 1.01
        if shown["prey"].max() / shown["prey"].min() > WIDE_RANGE or high / low > WIDE_RANGE:
            axes.set(**{f"{which}lim": (low / margin, high * margin)})
            log_scale(axes, which)
        else:
            axes.set(**{f"{which}lim": (low / margin, high + 0.08 * (high - low))})


def phase_plane(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = _panels(table, titles)
    for axes, panel in panels:
        for (line, draw, _), rows in panel.groupby(["line", "draw", "piece"]):
            points = rows["prey"], rows["predator"]
            if line == PATH:
                _draw_path(axes, rows)
            elif line == COUNTS:
                style = point_style(0) | (SMALL if len(rows) > MANY_TIMES else {})
                axes.plot(*points, label="Counts", **style)
            elif line == EQUILIBRIUM:
                axes.plot(*points, "*", color=COLOURS[4], ms=8, zorder=5, label="Equilibrium")
            elif draw:
                axes.plot(*points, color=COLOURS[1 + ISOCLINES.index(line)], lw=0.5, alpha=0.25)
            else:
                style = line_style(1 + ISOCLINES.index(line))
                axes.plot(*points, lw=1.6, zorder=4, label=line.capitalize(), **style)
        axes.set_ylabel(short(panel["y_name"].iloc[0]))
        counts = panel[panel["line"] == COUNTS]
        _frame(axes, counts if len(counts) > 1 else panel[panel["line"] == PATH])
    shared_legend(figure, 3 if len(panels) > 1 else 2)
    return figure


def profile(table: pd.DataFrame, tested: pd.DataFrame, titles: Titles) -> Figure:
    if table.empty:
        return new_panels(0, 1, 0.5)[0]
    first: Any = next(table.itertuples())
    figure, (axes,) = new_panels(1, 1, 2.2)
    figure.set_figwidth(COLUMN_WIDTH)
    left, right = table["value"].min(), table["value"].max()
    shaded = np.nan_to_num(first.low, nan=left), np.nan_to_num(first.high, nan=right)
    axes.axvspan(*shaded, color=COLOURS[1], alpha=0.12, lw=0, label="The verdict's interval")
    tested_range = np.nan_to_num(first.own_low, nan=left), np.nan_to_num(first.own_high, nan=right)
    axes.plot(
        tested_range,
        [0, 0],
        color=COLOURS[4],
        lw=4,
        solid_capstyle="butt",
        clip_on=False,
        label="This model's" if tested_range != shaded else "",
    )
    axes.plot(table["value"], table["gain"], label="Profile", **line_style(0))
    axes.plot(table["value"], table["critical"], lw=0.9, label="Critical", **line_style(1))
    cases = tested[tested["wider_model"] == first.model].dropna(subset="place")
    names = {x.place: short(titles[x.model], 24).replace("-", "-\n", 1) for x in cases.itertuples()}
    for place in table.loc[table["is_place"], "value"]:
        axes.axvline(place, **GUIDE)
    if names:
        axes.secondary_xaxis("top").set_xticks([*names], [*names.values()])
    at_places = table.loc[table["is_place"] & np.isfinite(table["gain"]), "gain"]
    critical = table["critical"].max()
    top = np.clip(1.15 * np.nan_to_num(at_places.max()), 2 * critical, MOST_GAIN * critical)
    axes.set(xlabel=short(first.parameter), ylabel="Loss in log-likelihood", ylim=(0, top))
    shared_legend(figure, 2)
    return figure
