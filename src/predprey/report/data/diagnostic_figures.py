"""The figures of a series' residuals."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.analysis.series.question import FILTER
from predprey.fitting.losses.registry import find_loss
from predprey.report.data.figures import MANY_TIMES, SMALL, label_outer
from predprey.report.style import (
    GUIDE,
    Titles,
    new_panels,
    panel_title,
    point_style,
    shared_legend,
    short,
)


def _by_species(axes: Axes, table: pd.DataFrame, x: str, y: str, species: list[str]) -> None:
    for place, name in enumerate(species):
        rows = table[table["species"] == name]
        style = point_style(place) | (SMALL if len(rows) > MANY_TIMES else {})
        axes.plot(rows[x], rows[y], label=short(name), **style)


def residuals(table: pd.DataFrame, curves: pd.DataFrame, titles: Titles) -> Figure:
    places = [(model, loss) for model in table["model"].unique() for loss in table["loss"].unique()]
    figure, panels = new_panels(len(places), table["loss"].nunique(), 1.6)
    for index, (axes, (model, loss)) in enumerate(zip(panels, places, strict=True)):
        rows = table[(table["model"] == model) & (table["loss"] == loss)]
        if rows.empty:
            axes.remove()
            continue
        _by_species(axes, rows, "time", "residual", [*curves["species"].unique()])
        axes.axhline(0, **GUIDE)
        axes.locator_params(nbins=3)
        is_last = model == table.loc[table["loss"] == loss, "model"].iloc[-1]
        label_outer(axes, is_first=True, is_last=is_last)
        axes.set_ylabel(find_loss(loss).process.residual_label)
        axes.set_xlabel(short(curves["time_name"].iloc[0]))
        panel_title(axes, index, f"{short(titles[model], 26)},\n{loss}")
    shared_legend(figure)
    return figure


def diagnostics(
    errors: pd.DataFrame,
    lags: pd.DataFrame,
    quantiles: pd.DataFrame,
    curves: pd.DataFrame,
    verdicts: pd.DataFrame,
    titles: Titles,
) -> Figure:
    """Of the featured model."""
    errors, lags, quantiles = (
        table[table["model"].isin(verdicts["featured"])] for table in (errors, lags, quantiles)
    )
    if quantiles.empty:
        return new_panels(0, 1, 0.5)[0]
    figure, (in_time, by_lag, normal) = new_panels(3, 3, 2.0, widths=[1.5, 1.1, 1])
    species, label = [*curves["species"].unique()], find_loss(FILTER).process.residual_label
    _by_species(in_time, errors[errors["loss"] == FILTER], "time", "residual", species)
    in_time.set(xlabel=short(curves["time_name"].iloc[0]), ylabel=label)
    panel_title(in_time, 0, short(titles[quantiles["model"].iloc[0]], 26))

    _by_species(by_lag, lags, "lag", "correlation", species)
    if len(lags):
        by_lag.axhspan(-lags["limit"].min(), lags["limit"].min(), color="0.9", lw=0, zorder=-1)
    by_lag.set(xlabel="Lag, in counts", ylabel="Correlation", ylim=(-1, 1), xlim=(0, None))
    by_lag.locator_params(axis="x", integer=True)
    panel_title(by_lag, 1, "Autocorrelation")
    for axes in in_time, by_lag:
        axes.axhline(0, **GUIDE)

    _by_species(normal, quantiles, "expected", "error", species)
    normal.axline((0, 0), slope=1, **GUIDE)
    normal.set(xlabel="Normal quantile", ylabel=label)
    panel_title(normal, 2, "Quantiles")
    shared_legend(figure)
    return figure
