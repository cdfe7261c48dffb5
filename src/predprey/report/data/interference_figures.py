"""m between the rivals: as the verdict has it, and under each mechanism."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.page import number
from predprey.report.style import COLOURS, COLUMN_WIDTH, GUIDE, Titles, new_panels, short

COLOUR = COLOURS[1]


def _landmarks(verdict: Any, tested: pd.DataFrame, titles: Titles) -> dict[str, float]:
    """The values of m that have a name, by that name."""
    if verdict.prey_dependent_at < verdict.ratio_dependent_at:
        return {
            "Prey\ndependence": verdict.prey_dependent_at,
            "Ratio\ndependence": verdict.ratio_dependent_at,
        }
    cases = tested[tested["wider_model"] == verdict.interference_model].dropna(subset="place")
    return {short(titles[case.model], 24): case.place for case in cases.itertuples()}


def _frame(axes: Axes, landmarks: dict[str, float], values: np.ndarray) -> None:
    """An axis that shows the values and the landmarks, with room for an open limit to run on."""
    shown = np.append(values, [*landmarks.values()])
    margin = (0.3 if np.isnan(values).any() else 0.12) * (np.nanmax(shown) - np.nanmin(shown))
    axes.set_xlim(np.nanmin(shown) - (margin or 0.1) / 2, np.nanmax(shown) + (margin or 0.1))
    for place in landmarks.values():
        axes.axvline(place, **GUIDE)
    axes.secondary_xaxis("top").set_xticks([*landmarks.values()], [*landmarks])


def _ends(axes: Axes, low: float, high: float) -> np.ndarray:
    """An open limit runs off the panel."""
    return np.where(np.isnan([low, high]), axes.get_xlim(), [low, high])


def interference(verdicts: pd.DataFrame, tested: pd.DataFrame, titles: Titles) -> Figure:
    verdict: Any = next(verdicts.itertuples())
    if not verdict.interference_model:
        return new_panels(0, 1, 0.5)[0]
    figure, (axes,) = new_panels(1, 1, 1.25)
    figure.set_figwidth(COLUMN_WIDTH)
    estimate = verdict.interference_estimate
    limits = np.array([verdict.interference_low, verdict.interference_high])
    is_closed = not np.isnan(limits).any()
    _frame(axes, _landmarks(verdict, tested, titles), limits)
    ends = _ends(axes, *limits)
    axes.plot(ends, [0, 0], color=COLOUR, lw=7, alpha=0.45, solid_capstyle="butt")
    for end, limit, marker in zip(ends, limits, "<>", strict=True):
        if np.isnan(limit):
            axes.plot(end, 0, marker, color=COLOUR, ms=9, clip_on=False)
    if is_closed:  # with an open limit, the estimate may be the edge of the search
        axes.plot(estimate, 0, "o", color=COLOUR, ms=7)
        axes.text(estimate, 0.35, number(round(estimate, 2)), ha="center", backgroundcolor="white")
    name = short(verdict.interference_parameter)
    is_interference = verdict.prey_dependent_at < verdict.ratio_dependent_at
    axes.set(ylim=(-0.8, 1), yticks=[], xlabel=f"Interference, {name}" if is_interference else name)
    axes.spines["left"].set_visible(False)
    return figure


def mechanisms(
    table: pd.DataFrame, verdicts: pd.DataFrame, tested: pd.DataFrame, titles: Titles
) -> Figure:
    verdict: Any = next(verdicts.itertuples())
    rows = table.dropna(subset="estimate").sort_values("weight", ascending=False, kind="stable")
    if not len(rows):
        return new_panels(0, 1, 0.5)[0]
    figure, (axes,) = new_panels(1, 1, 1.1 + 0.25 * len(rows))
    values = rows[["estimate", "low", "high"]].to_numpy(float).ravel()
    _frame(axes, _landmarks(verdict, tested, titles), values)
    shaded = _ends(axes, verdict.interference_low, verdict.interference_high)
    axes.axvspan(*shaded, color=COLOUR, alpha=0.12, lw=0)
    labels = []
    for height, row in enumerate(rows.itertuples()):
        style: dict[str, Any] = {"color": COLOUR if row.allowed else "0.6"}
        axes.plot(_ends(axes, row.low, row.high), [height] * 2, lw=1.5, **style)
        axes.plot(row.estimate, height, "o", ms=4, mfc=COLOUR if row.allowed else "white", **style)
        weight = "" if np.isnan(row.weight) else f" ({row.weight:.0%})"
        labels.append(short(row.title or "no mechanism", 44) + weight)
    axes.set_yticks(range(len(rows)), labels)
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel=short(verdict.interference_parameter))
    return figure
