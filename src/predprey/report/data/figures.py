"""The figures of one series."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.report.style import (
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

_LINES = {"state_space": "smoothed", "observation": "one trajectory"}


def _limits(counts: pd.Series) -> tuple[float, float]:
    return counts.min() / 2.5, counts.max() * 2.5


def _draw_run(axes: Axes, observed: pd.DataFrame, fitted: pd.DataFrame) -> None:
    for index, (name, counts) in enumerate(observed.groupby("species", sort=False)):
        axes.plot(counts["time"], counts["abundance"], label=short(name), **point_style(index))
        colour = line_style(index)["color"]
        for loss, curve in fitted[fitted["species"] == name].groupby("loss"):
            style = {"lw": 1.1} if loss == "state_space" else {"lw": 0.7, "ls": "--"}
            label = _LINES[loss] if index == 0 else None
            axes.plot(curve["time"], curve["abundance"], color=colour, label=label, **style)
            if loss == "state_space":
                band = curve["time"], curve["low"], curve["high"]
                axes.fill_between(*band, color=colour, alpha=0.15, lw=0)
    axes.set(ylim=_limits(observed["abundance"]), ylabel="Abundance")
    axes.set_xlabel(short(observed["time_name"].iloc[0]))
    axes.locator_params(axis="x", steps=[1, 2, 5, 10])
    log_scale(axes, "y")


def _draw_phase(axes: Axes, observed: pd.DataFrame, fitted: pd.DataFrame) -> None:
    first, last = observed["species"].iloc[0], observed["species"].iloc[-1]
    for loss, rows in pd.concat([observed, fitted]).groupby("loss"):
        x, y = (rows.loc[rows["species"] == name, "abundance"] for name in (first, last))
        styles = {"observed": point_style(0), "state_space": {"lw": 0.9, "color": "0.3"}}
        axes.plot(x, y, **styles.get(loss, {"lw": 0.6, "ls": "--", "color": "0.5"}))
        if loss == "observed":
            limits = _limits(x), _limits(y)
    axes.set(xlim=limits[0], ylim=limits[1], xlabel=short(first), ylabel=short(last))
    log_scale(axes, "x")
    log_scale(axes, "y")


def fits(curves: pd.DataFrame, titles: Titles) -> Figure:
    places = [(run, model) for run in curves["run"].unique() for model in titles]
    figure, panels = new_panels(2 * len(places), 2, 2.0, widths=[2, 1])
    for index, (run, model) in enumerate(places):
        own = curves[curves["run"] == run]
        parts = own[own["loss"] == "observed"], own[own["model"] == model]
        _draw_run(panels[2 * index], *parts)
        _draw_phase(panels[2 * index + 1], *parts)
        where = f", {short(run)}" * (len(places) > len(titles))
        panel_title(panels[2 * index], 2 * index, titles[model] + where)
        panel_title(panels[2 * index + 1], 2 * index + 1, "Phase plane")
    shared_legend(figure)
    return figure


def residuals(table: pd.DataFrame, curves: pd.DataFrame, titles: Titles) -> Figure:
    places = [(model, loss) for model in titles for loss in table["loss"].unique()]
    figure, panels = new_panels(len(places), table["loss"].nunique(), 1.6)
    for index, (axes, (model, loss)) in enumerate(zip(panels, places, strict=True)):
        own = table[(table["model"] == model) & (table["loss"] == loss)]
        for place, name in enumerate(curves["species"].unique()):
            rows = own[own["species"] == name]
            axes.plot(rows["time"], rows["residual"], label=short(name), **point_style(place))
        axes.axhline(0, **GUIDE)
        axes.locator_params(nbins=4)
        axes.set_ylabel("Error / its SD" if loss == "state_space" else "Log residual")
        axes.set_xlabel(short(curves["time_name"].iloc[0]))
        panel_title(axes, index, f"{short(titles[model], 26)},\n{loss}")
    shared_legend(figure)
    return figure


def calibration(simulations: pd.DataFrame, verdicts: pd.DataFrame, titles: Titles) -> Figure:
    verdict = next(verdicts.itertuples())
    simulated = simulations.dropna(subset="lead")
    simulated = simulated[simulated["loss"] == verdict.loss]
    if simulated.empty:  # a fit failed, so there was nothing to simulate from
        return new_panels(0, 1, 0.5)[0]
    figure, (axes,) = new_panels(1, 1, 2.2)
    ends = np.quantile([verdict.lead, *simulated["lead"]], [0.01, 0.99])
    bins = np.linspace(min(ends[0], 0) - 1, max(ends[1], verdict.lead) + 1, 50)
    for index, model in enumerate(titles):
        lead = simulated.loc[simulated["true_model"] == model, "lead"].clip(bins[0], bins[-1])
        label = f"simulated from {titles[model]}"
        axes.hist(lead, bins.tolist(), histtype="step", lw=1.2, label=label, **line_style(index))
    axes.axvline(0, **GUIDE)
    axes.axvline(verdict.lead, color="#D55E00", lw=2, label="your data")
    axes.set(xlabel=f"Lead of {titles[verdict.winner]} in AICc", ylabel="Simulations")
    shared_legend(figure, 3)
    return figure
