"""The figures of one set of trials."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from predprey.analysis.units import unit_of_time
from predprey.report.analysed.phrases import plural
from predprey.report.data import response_figures
from predprey.report.data.figures import MANY_TIMES, MOST_RUNS, SMALL, calibration, priors
from predprey.report.style import (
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

__all__ = ["calibration", "fits", "priors", "profile", "residuals", "response"]
_PANEL = ["panel_run", "panel_duration"]
SHOWN_GAIN = 12.0  # of a profile, beyond which its values are of no interest


def _panels(
    trials: pd.DataFrame, curves: pd.DataFrame, keys: list[str], titles: Titles
) -> tuple[Figure, list[tuple[Axes, pd.DataFrame]]]:
    groups = [*trials.groupby(keys)][:MOST_RUNS]
    figure, panels = new_panels(len(groups), 2, 2.9)
    if len(groups) == 1:
        figure.set_figwidth(COLUMN_WIDTH)
    unit = unit_of_time(trials["time_name"].iloc[0]).amount
    for index, (axes, (_, panel)) in enumerate(zip(panels, groups, strict=True)):
        parts = [short(titles[curves["model"].iloc[0]], 24), short(panel["panel_run"].iloc[0], 16)]
        if "panel_duration" in keys and trials["panel_duration"].nunique() > 1:
            parts.append(f"{panel['panel_duration'].iloc[0]:g} {unit}")
        title = ", ".join(filter(None, parts))
        panel_title(axes, index, title) if len(groups) > 1 else axes.set_title(title)
    return figure, [(axes, panel) for axes, (_, panel) in zip(panels, groups, strict=True)]


def _by_predators(
    panel: pd.DataFrame, trials: pd.DataFrame, curves: pd.DataFrame
) -> Iterator[tuple[int, str, pd.DataFrame, pd.DataFrame]]:
    """The style's number, the label, the trials and the curve, for each number of predators."""
    levels = sorted(trials["curve_predators"].unique())
    for level, rows in panel.groupby("curve_predators"):
        keys = rows[[*_PANEL, "curve_predators"]].head(1)
        label = rows["predator_label"].iloc[0]
        yield (
            levels.index(level),
            f"{label} {plural('predator', rows['predators'].max())}" if level else "Controls",
            rows,
            curves.merge(keys),
        )


def _draw_curve(
    axes: Axes, curve: pd.DataFrame, name: str, index: int, label: str = "", per: float = 1
) -> None:
    estimate, low, high = (curve[name + end] / per for end in ("", "_low", "_high"))
    axes.plot(curve["offered"], estimate, label=label, **line_style(index))
    axes.fill_between(
        curve["offered"], low, high, color=line_style(index)["color"], alpha=0.12, lw=0
    )


def _in_every_panel(
    trials: pd.DataFrame, curves: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Controls that serve all treatments are stored with the first, and so is their curve."""
    shared = trials[trials["panel_run"].ne("") & trials["panel_run"].ne(trials["run"])]
    panel = curves.merge(shared[[*_PANEL, "curve_predators"]].drop_duplicates())
    has_controls = {*trials.loc[trials["predators"].eq(0), "panel_run"]}
    others = [run for run in trials["panel_run"].unique() if run not in has_controls]
    return (
        pd.concat([trials, *(shared.assign(panel_run=run) for run in others)]),
        pd.concat([curves, *(panel.assign(panel_run=run) for run in others)]),
    )


def _as_left(table: pd.DataFrame) -> pd.DataFrame:
    """With the prey left in the place of those eaten."""
    names = table.columns.intersection(["eaten", "eaten_low", "eaten_high"])
    return table.assign(**{name: table["offered"] - table[name] for name in names})


def fits(trials: pd.DataFrame, curves: pd.DataFrame, titles: Titles) -> Figure:
    # Beside controls, not all that vanished were eaten, and dividing those would mislead.
    has_controls, multiply = trials["predators"].eq(0).any(), trials["eaten"].min() < 0
    what = "Prey gone, in all" if has_controls else "Eaten per predator"
    if has_controls:
        trials, curves = _in_every_panel(trials, curves)
    trials = trials.assign(eaten=trials["eaten"] * trials["panel_duration"] / trials["duration"])
    if multiply:
        what, trials, curves = "Prey left", _as_left(trials), _as_left(curves)
    figure, panels = _panels(trials, curves, _PANEL, titles)
    unit = unit_of_time(trials["time_name"].iloc[0]).amount
    for axes, panel in panels:
        for index, label, rows, curve in _by_predators(panel, trials, curves):
            each = rows["eaten"] / (1 if has_controls else rows["predators"])
            style = point_style(index) | (SMALL if len(panel) > 3 * MANY_TIMES else {})
            axes.plot(rows["offered"], each, label=label, alpha=0.7, clip_on=False, **style)
            per = 1 if has_controls else rows["curve_predators"].iloc[0]
            _draw_curve(axes, curve, "eaten", index, per=per)
        is_scaled = bool((panel["duration"] != panel["panel_duration"]).any())
        label = f"{what} in {panel['panel_duration'].iloc[0]:.3g} {unit}" if is_scaled else what
        axes.set(xlabel="Prey offered", ylabel=label, xlim=(0, None))
    top = max(axes.get_ylim()[1] for axes, _ in panels)
    for axes, _ in panels:
        axes.set_ylim(0, top)
    shared_legend(figure, 2 * len(panels))
    return figure


def response(trials: pd.DataFrame, curves: pd.DataFrame, titles: Titles) -> Figure:
    figure, panels = _panels(trials, curves, _PANEL[:1], titles)
    for axes, panel in panels:
        for index, _, rows, curve in _by_predators(panel[panel["predators"] > 0], trials, curves):
            level = rows["curve_predators"].iloc[0]
            _draw_curve(axes, curve, "rate", index, f"{level:.3g} {plural('predator', level)}")
        label = f"Eaten ({short(curves['y_name'].iloc[0], 50)})"
        top = min(curves["rate_high"].max(), 3 * curves["rate"].max())
        axes.set(xlabel="Prey", ylabel=label, xlim=(0, None), ylim=(0, 1.05 * top))
    shared_legend(figure, 2 * len(panels))
    return figure


def profile(table: pd.DataFrame, tested: pd.DataFrame, titles: Titles) -> Figure:
    shown = table.loc[(table["gain"] < SHOWN_GAIN) | table["is_place"].eq(True), "value"]
    return response_figures.profile(
        table[table["value"].between(shown.min(), shown.max())], tested, titles
    )


def residuals(table: pd.DataFrame, verdicts: pd.DataFrame, titles: Titles) -> Figure:
    panel = table[table["model"].isin(verdicts["featured"])]
    labels = {"offered": "Prey offered", "predators": "Predators", "duration": "Duration"}
    labels = {"expected": "Expected"} | {x: y for x, y in labels.items() if panel[x].nunique() > 1}
    figure, panels = new_panels(len(labels), 4, 1.7)
    for axes, (name, label) in zip(panels, labels.items(), strict=True):
        axes.plot(panel[name], panel["residual"], **point_style(0) | SMALL)
        axes.axhline(0, **GUIDE)
        axes.set_xlabel(label)
        if panel[name].max() > 30 * panel[name].min() > 0:
            axes.set_xlim(panel[name].min() / 1.3, panel[name].max() * 1.3)
            log_scale(axes, "x")
    panels[0].set(ylabel="Error / its SD", title=short(titles[panel["model"].iloc[0]], 26))
    return figure
