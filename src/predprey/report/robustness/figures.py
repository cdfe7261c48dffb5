"""The claims by variant, the models by damping, and Table 1 by variant."""

import re
import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.style import (
    COLOURS,
    GUIDE,
    MARKERS,
    Titles,
    line_style,
    log_scale,
    new_panels,
    panel_title,
    shared_legend,
    short,
)

STANDINGS = ("always", "sometimes", "never", "undecided")
# By the verdict and whether the estimate lies where the claim holds: label, colour and marker.
_CELLS = {
    ("reproduced", True): ("Reproduced", COLOURS[1], "o"),
    ("inconclusive", True): ("Inconclusive, leaning for", "#B5D5E8", "o"),
    ("inconclusive", False): ("Inconclusive, leaning against", "#F3CDB0", "X"),
    ("not reproduced", False): ("Not reproduced", COLOURS[4], "X"),
}


def _group_borders(groups: pd.Series) -> np.ndarray:
    return np.flatnonzero(groups.to_numpy()[1:] != groups.to_numpy()[:-1]) + 0.5


def _claim_label(claim: str, published: str) -> str:
    is_number = re.search(r"%|^[\d.]+$", published) and published not in claim
    return textwrap.fill(f"{claim}: {published}" if is_number else claim, 48)


def _label_standings(axes: Axes, standings: pd.Series) -> None:
    middles = standings.reset_index(drop=True).reset_index().groupby("standing")["index"].mean()
    side = axes.secondary_yaxis("right")
    side.set_yticks(middles, middles.index.str.capitalize(), rotation=270, va="center")
    side.tick_params(length=0)
    for border in _group_borders(standings):
        axes.axhline(border, color="black", linewidth=0.7)


def claims_by_variant(claims: pd.DataFrame, standing: pd.DataFrame, titles: Titles) -> Figure:
    standing = standing.assign(place=standing["standing"].map(STANDINGS.index))
    standing = standing.sort_values(["place", "not_reproduced", "inconclusive"], kind="stable")
    variants = claims.drop_duplicates("variant")
    figure, (axes,) = new_panels(1, 1, 1.8 + 0.23 * len(standing))
    x = pd.Index(variants["variant"]).get_indexer(claims["variant"])
    y = pd.Index(standing["claim"]).get_indexer(claims["claim"])
    is_settled = claims["verdict"] != "inconclusive"
    holds = claims["estimate_holds"].where(~is_settled, claims["verdict"] == "reproduced")
    for (verdict, side), (label, colour, marker) in _CELLS.items():
        own = (claims["verdict"] == verdict) & (holds == side)
        axes.scatter(x[own], y[own], 60, colour, marker=marker, linewidths=0, label=label)
    names = [f"{short(row.variant, 28)} ({row.sets})" for row in variants.itertuples()]
    axes.set_xticks(range(len(names)), names, rotation=90, fontsize=7)
    published = claims.groupby("claim")["published"].first()
    wrapped = [_claim_label(claim, published[claim]) for claim in standing["claim"]]
    axes.set_yticks(range(len(standing)), wrapped, fontsize=6.5, linespacing=0.95)
    axes.set(xlim=(-0.6, len(names) - 0.4), ylim=(len(standing) - 0.4, -0.6))
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    for border in _group_borders(variants["choice"]):
        axes.axvline(border, **GUIDE)
    _label_standings(axes, standing["standing"])
    shared_legend(figure, 4)
    return figure


def by_damping(table: pd.DataFrame, titles: Titles) -> Figure:
    groups = table.groupby(["loss", "noise"], sort=False)
    figure, panels = new_panels(2 * groups.ngroups, 2, 1.75)
    for row, ((loss, noise), own) in enumerate(groups):
        for column, (name, scale) in enumerate([("x2_ratio", 1), ("wrong", 100)]):
            axes = panels[2 * row + column]
            for index, (model, rows) in enumerate(own.groupby("true_model", sort=False)):
                x, style = np.arange(len(rows)) + 0.08 * (index - 0.5), line_style(index)
                label = f"{titles[model]} data"
                axes.plot(x, scale * rows[name], marker=MARKERS[index], ms=3, label=label, **style)
                limits = (scale * rows[f"{name}_{end}"] for end in ("low", "high"))
                axes.vlines(x, *limits, color=style["color"], linewidth=0.7)
            bands = [f"{x.damping_from:g}–{x.damping_to:g}" for x in rows.itertuples()]
            axes.set_xticks(range(len(bands)), bands)
            axes.set_ylim(0, 1.05 * scale * max(table[f"{name}_high"].max(), 0.01))
            axes.set_ylabel("Wrong model (%)" if column else "Typical X² ratio")
            panel_title(axes, 2 * row + column, f"{loss}, noise {noise:g}")
    for axes in panels[-2:]:
        axes.set_xlabel("Damping, −Re λ / Im λ")
    shared_legend(figure)
    return figure


def table1_distance(table: pd.DataFrame, titles: Titles) -> Figure:
    table = table[table["true_model"].isin(titles)].dropna(subset="level")
    variants = pd.Index(table["variant"].unique())
    figure, panels = new_panels(min(1, len(table)), 1, 0.8 + 0.2 * len(variants))
    for axes in panels:
        for index, (model, rows) in enumerate(table.groupby("true_model", sort=False)):
            y = variants.get_indexer(rows["variant"]) + 0.3 * (index - 0.5)
            colour, label = COLOURS[index], f"{titles[model]} data"
            axes.plot(rows["level"], y, MARKERS[index], ms=3.5, color=colour, label=label)
            axes.hlines(y, rows["level_low"], rows["level_high"], colour, linewidth=0.7)
        axes.axvline(1, **GUIDE)
        axes.set_yticks(range(len(variants)), [*map(short, variants)])
        axes.set(ylim=(len(variants) - 0.4, -0.6), xlabel="Our spread over the paper's")
        log_scale(axes, "x")
    shared_legend(figure)
    return figure
