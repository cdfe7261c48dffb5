"""The graph of the peaks and troughs that can follow each other."""

import itertools
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from predprey.report.dynamics.equation_figures import case_panels
from predprey.report.style import COLOURS, Titles

_CORNERS = {"++": (-1, 1), "-+": (1, 1), "--": (1, -1), "+-": (-1, -1)}
_SIZES = {"": 1, "+": 1, "-": 0.45, "++": 1, "+-": 0.75, "--": 0.5, "-+": 0.25}
_BEND = 0.12  # parts two arrows that join the same nodes


def _place(signs: str) -> np.ndarray:
    """The first two species choose a square's corner, and the others one of the nested squares."""
    return np.array(_CORNERS[signs[:2]]) * _SIZES[signs[2:]]


def transitions(table: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = case_panels(table, 2, 3.2)
    for axes, rows in panels:
        arrows = {(x.before[1:-1], x.after[1:-1]): x for x in rows.itertuples()}
        for signs in map("".join, itertools.product("+-", repeat=len(next(iter(arrows))[0]))):
            box = {"boxstyle": "round", "fc": "white", "lw": 0.6}
            x, y = _place(signs)
            axes.text(x, y, signs.replace("-", "−"), ha="center", va="center", bbox=box)
        for (before, after), row in arrows.items():
            start, end = _place(before), _place(after)
            bend = _BEND * ((after, before) in arrows)
            style: dict[str, Any] = (
                {"color": "black"} if row.fits_spring else {"color": COLOURS[4], "ls": "--"}
            )
            shape: dict[str, Any] = {
                "arrowstyle": "-|>",
                "connectionstyle": f"arc3,rad={bend}",
                "shrinkA": 17,
                "shrinkB": 17,
            }
            axes.add_patch(
                FancyArrowPatch(tuple(start), tuple(end), mutation_scale=9, **shape, **style)
            )
            if not row.is_certain:
                right = np.array([1, -1]) * (end - start)[::-1]
                x, y = (start + end) / 2 + right * (bend / 2 + 0.07 / np.linalg.norm(right))
                axes.text(x, y, "p", ha="center", va="center", color=style["color"])
        axes.set(xlim=(-1.3, 1.3), ylim=(-1.3, 1.3), aspect=1, xticks=[], yticks=[])
        axes.set_xlabel(f"Signs of the slopes of {rows['signs_of'].iloc[0]}")
        axes.spines[:].set_visible(False)
    return figure
