"""The figures of one series."""

import re
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.analysis.result.series_rows import OBSERVED
from predprey.fitting.priors import Normal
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

UNDER_LIMIT: dict[str, Any] = {"marker": "v", "markersize": 4}
SMALL: dict[str, Any] = {"markersize": 1.8, "markeredgewidth": 0.6}
MOST_RUNS = 6
_UNIT = re.compile(r"[(\[][^(\[]*[)\]]$")
MANY_TIMES = 40  # beyond which full-sized marks would hide the curves
LONG_SERIES = 60  # times, beyond which half the width is too narrow


def _abundance_label(observed: pd.DataFrame) -> str:
    """With the species' unit, if all have the same. Otherwise the legend has each one's."""
    units = {"".join(_UNIT.findall(name)) for name in observed["species"].unique()}
    return f"Abundance {short(units.pop(), 20)}".strip() if len(units) == 1 else "Abundance"


def draw_counts(axes: Axes, observed: pd.DataFrame, *also_shown: pd.Series) -> None:
    for index, (name, counts) in enumerate(observed.groupby("species", sort=False)):
        seen, low = counts[~counts["under_limit"]], counts[counts["under_limit"]]
        style = point_style(index) | (SMALL if counts["time"].nunique() > MANY_TIMES else {})
        axes.plot(seen["time"], seen["abundance"], label=short(name), **style)
        if len(low):
            label = f"{short(name)}, none seen or too few to count"
            axes.plot(
                low["time"], low["abundance"], label=label, **point_style(index) | UNDER_LIMIT
            )
    abundances = pd.concat([observed["abundance"], *also_shown])
    axes.set(ylim=(abundances.min() / 3, abundances.max() * 3), ylabel=_abundance_label(observed))
    axes.set_xlabel(short(observed["time_name"].iloc[0]))
    axes.locator_params(axis="x", steps=[1, 2, 5, 10])
    log_scale(axes, "y")


def _draw_predictions(axes: Axes, species: list[str], predictions: pd.DataFrame) -> None:
    for index, name in enumerate(species):
        rows, colour = predictions[predictions["species"] == name], line_style(index)["color"]
        axes.plot(rows["time"], rows["abundance"], color=colour, lw=0.8)
        low = rows["low"].clip(lower=axes.get_ylim()[0])  # a band of counts can reach zero
        axes.fill_between(rows["time"], low, rows["high"], color=colour, alpha=0.15, lw=0)


def _draw_simulations(axes: Axes, species: list[str], runs: pd.DataFrame) -> None:
    for (name, number), rows in runs.groupby(["species", "simulation"]):
        style: dict[str, Any] = {"lw": 0.5, "alpha": 0.3} if number else {"lw": 0.9}
        axes.plot(
            rows["time"], rows["abundance"], c=line_style(species.index(name))["color"], **style
        )


def label_outer(axes: Axes, is_first: bool, is_last: bool) -> None:
    """For panels that have the same scales."""
    axes.tick_params(labelleft=is_first, labelbottom=is_last)
    axes.yaxis.label.set_visible(is_first)
    axes.xaxis.label.set_visible(is_last)


def _fits(
    curves: pd.DataFrame, predictions: pd.DataFrame, runs: pd.DataFrame, titles: Titles
) -> Figure:
    """A long series gets the whole width, and one simulated run under its counts, not over them."""
    observed, species = curves[curves["loss"] == OBSERVED], list(curves["species"].unique())
    models, labels = predictions["model"].unique(), curves["run"].unique()[:MOST_RUNS]
    is_long = observed.groupby("run")["time"].nunique().max() > LONG_SERIES
    if is_long:
        runs = runs[
            runs["simulation"] == runs.groupby(["run", "model"])["simulation"].transform("min")
        ]
        runs = runs.assign(simulation=0)
    places = [(run, model) for run in labels for model in models]
    figure, panels = new_panels(2 * len(places), 1 if is_long else 2, 1.9)
    sides = (_draw_predictions, predictions, "next count"), (_draw_simulations, runs, "simulated")
    for index, ((run, model), (draw, table, what)) in enumerate(product(places, sides)):
        axes, is_simulated = panels[index], table is runs
        draw_counts(axes, observed[observed["run"] == run])
        for counts in [*axes.lines] if is_long and is_simulated else ():
            counts.remove()
        draw(axes, species, table[(table["run"] == run) & (table["model"] == model)])
        is_last = model == models[-1] and (is_simulated or not is_long)
        label_outer(axes, is_first=is_long or not is_simulated, is_last=is_last)
        where = f", {short(run, 16)}" if len(labels) > 1 else ""
        panel_title(axes, index, f"{short(titles[model], 26)}{where}: {what}")
    shared_legend(figure)
    return figure


def fits(
    curves: pd.DataFrame,
    predictions: pd.DataFrame,
    runs: pd.DataFrame,
    verdicts: pd.DataFrame,
    titles: Titles,
) -> Figure:
    """The featured model. Without the filter's predictions, its curve by any other loss."""
    featured = predictions[predictions["model"].isin(verdicts["featured"])]
    others = curves[curves["model"].isin(verdicts["featured"])]
    if featured.empty and len(others):
        by_one_loss = others[others["loss"] == others["loss"].iloc[0]]
        return fitted_curves(curves[curves["loss"] == OBSERVED], by_one_loss, titles)
    return _fits(curves, featured, runs, titles)


def other_fits(
    curves: pd.DataFrame,
    predictions: pd.DataFrame,
    runs: pd.DataFrame,
    verdicts: pd.DataFrame,
    titles: Titles,
) -> Figure:
    return _fits(
        curves, predictions[~predictions["model"].isin(verdicts["featured"])], runs, titles
    )


def fitted_curves(counts: pd.DataFrame, curves: pd.DataFrame, titles: Titles) -> Figure:
    """A panel for each run and model. The curves may have bands."""
    species, models = list(counts["species"].unique()), curves["model"].unique()
    places = [(run, model) for run in counts["run"].unique()[:MOST_RUNS] for model in models]
    figure, panels = new_panels(len(places), 2, 2.2)
    for index, (axes, (run, model)) in enumerate(zip(panels, places, strict=True)):
        rows = curves[(curves["run"] == run) & (curves["model"] == model)]
        draw_counts(axes, counts[counts["run"] == run], rows["abundance"])
        _draw_predictions(axes, species, rows.reindex(columns=[*{*rows, "low", "high"}]))
        where = f", {short(run, 16)}" if len(places) > len(models) else ""
        panel_title(axes, index, f"{short(titles[model], 26)}{where}")
    shared_legend(figure)
    return figure


def forecast(curves: pd.DataFrame, ahead: pd.DataFrame, titles: Titles) -> Figure:
    begins = ahead.groupby("run")["time"].min()
    is_past = (curves["loss"] == "state_space") & (curves["time"] <= curves["run"].map(begins))
    whole = pd.concat([curves[is_past].drop(columns=["low", "high"]), ahead])
    return fitted_curves(curves[curves["loss"] == OBSERVED], whole, titles)


def calibration(simulations: pd.DataFrame, verdicts: pd.DataFrame, titles: Titles) -> Figure:
    verdict = next(verdicts.itertuples())
    simulated = simulations.dropna(subset="lead")
    simulated = simulated[simulated["loss"] == verdict.loss]
    if simulated.empty:  # a fit failed, so there was nothing to simulate from
        return new_panels(0, 1, 0.5)[0]
    figure, (axes,) = new_panels(1, 1, 2.2)
    ends = np.quantile([verdict.plain_lead, *simulated["lead"]], [0.01, 0.99])
    bins = np.linspace(min(ends[0], 0) - 1, max(ends[1], verdict.plain_lead) + 1, 50)
    for index, model in enumerate(simulated["true_model"].unique()):
        lead = simulated.loc[simulated["true_model"] == model, "lead"].clip(bins[0], bins[-1])
        label = f"simulated from {titles[model]}"
        axes.hist(lead, bins.tolist(), histtype="step", lw=1.2, label=label, **line_style(index))
    axes.axvline(0, **GUIDE)
    axes.axvline(verdict.plain_lead, color="#D55E00", lw=2, label="your data")
    axes.set(xlabel=f"Lead of {titles[verdict.plain_winner]} in AICc", ylabel="Simulations")
    shared_legend(figure, 3)
    return figure


def priors(parameters: pd.DataFrame, draws: pd.DataFrame, titles: Titles) -> Figure:
    """On a log scale where the range is positive."""
    rows = parameters[parameters["model"].isin(draws["model"])].dropna(subset="prior_low")
    figure, panels = new_panels(len(rows), min(max(len(rows), 1), 3), 1.7)
    for index, (axes, row) in enumerate(zip(panels, rows.itertuples(), strict=True)):
        values = draws.loc[draws["model"] == row.model, row.parameter].dropna().to_numpy(float)
        is_log = row.prior_low > 0 and values.min() > 0
        scaled, unscaled = (np.log, np.exp) if is_log else (np.positive, np.positive)
        mean, deviation = Normal.between(*scaled([row.prior_low, row.prior_high]))
        heights, edges = np.histogram(scaled(values), 15, density=True)
        grid = np.linspace(
            min(edges[0], mean - 3 * deviation), max(edges[-1], mean + 3 * deviation), 200
        )
        density = np.exp(-(((grid - mean) / deviation) ** 2) / 2) / (deviation * (2 * np.pi) ** 0.5)
        axes.plot(unscaled(grid), density, label="Prior", **line_style(1))
        axes.stairs(
            heights,
            unscaled(edges),
            label="Posterior",
            fill=True,
            alpha=0.5,
            color=line_style(0)["color"],
        )
        axes.set(xlabel=short(row.parameter), yticks=[])
        if is_log:
            log_scale(axes, "x")
        panel_title(axes, index, short(titles[row.model], 26))
    if len(rows):
        shared_legend(figure)
    return figure
