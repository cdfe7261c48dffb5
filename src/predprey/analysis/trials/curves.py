"""The trials, the fitted curves and the residuals of one set, for its figures."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.analysis.units import Units
from predprey.inference.drawn import Drawn
from predprey.inference.trials.fitted import FittedResponse
from predprey.models.response import as_function, response_of
from predprey.series.trials import Conditions, Trials

CURVE_POINTS = 40
MOST_LEVELS = 6  # of the predators or the durations, beyond which they are grouped
GROUPS = 4


class _Grouped(NamedTuple):
    middles: np.ndarray  # for each trial, the value at which its group's curve is drawn
    labels: list[str]


def _grouped(values: list[float], most: int, groups: int) -> _Grouped:
    column = pd.Series(values, dtype=float)
    by = column if column.nunique() <= most else np.ceil(groups * column.rank(pct=True))
    by = by.where(column > 0, 0)  # controls stay apart
    low, middle, high = (column.groupby(by).transform(x) for x in ("min", "median", "max"))
    labels = [
        f"{a:.3g}" if a == b else f"{a:.3g} to {b:.3g}" for a, b in zip(low, high, strict=True)
    ]
    return _Grouped(middle.to_numpy(), labels)


def trial_table(trials: Trials, is_split: bool) -> pd.DataFrame:
    """Each trial, with the panel and the curve that it belongs to."""
    predators, durations = (
        _grouped(trials.predators, MOST_LEVELS, GROUPS),
        _grouped(trials.duration, 3, 1),
    )
    columns = {
        name: getattr(trials, name) for name in ("offered", "predators", "duration", "eaten")
    }
    # Controls that serve all treatments are stored with the first.
    panels = [run if run in trials.labels else trials.labels[0] for run in trials.runs]
    return pd.DataFrame(columns).assign(
        run=trials.runs,
        panel_run=panels if is_split else "",
        panel_duration=durations.middles,
        curve_predators=predators.middles,
        predator_label=predators.labels,
        time_name=trials.names[0],
    )


def _curves(fitted: FittedResponse, drawn: Drawn, table: pd.DataFrame) -> Iterator[pd.DataFrame]:
    task, values = fitted.task, drawn.values.to_numpy()
    response = response_of(task.arena)
    assert response
    keys = ["panel_run", "panel_duration", "curve_predators"]
    for (run, duration, predators), rows in table.groupby(keys):
        prey = rows["offered"].max() * np.linspace(0.02, 1.02, CURVE_POINTS) ** 1.5
        ones, number = np.ones(len(prey)), task.trials.labels.index(run) if run else 0
        at = Conditions(prey, predators * ones, duration * ones, np.full(len(prey), number))
        means = task.law_at(at, np.arange(len(prey))).mean(task.levels(values, at))[0]
        named = {
            x: drawn.values[x if x in task.names else f"{x}[{run}]"].to_numpy()[:, None]
            for x in task.arena.parameters
        }
        state = dict(zip(task.arena.species, (prey, predators), strict=True))
        rates = as_function(response.formula)(named | state) + np.zeros(means.shape)
        rates = rates if predators else np.full(means.shape, np.nan)
        curves = {"offered": prey}
        for name, band in ("eaten", drawn.band(means)), ("rate", drawn.band(rates)):
            curves |= {name: band.estimate, f"{name}_low": band.low, f"{name}_high": band.high}
        yield pd.DataFrame(curves).assign(
            **dict(zip(keys, (run, duration, predators), strict=True))
        )


def curve_table(fitted: FittedResponse, drawn: Drawn, table: pd.DataFrame) -> pd.DataFrame:
    """The fitted curves with their bands. `eaten` is the mean of a whole trial, and `rate` the
    response at that abundance of prey."""
    arena = fitted.task.arena
    unit = Units(arena, fitted.task.trials.names).of_intake(0, 1)
    return pd.concat(_curves(fitted, drawn, table)).assign(
        model=arena.name, level=drawn.level, y_name=unit
    )


def residual_table(fitted: FittedResponse, table: pd.DataFrame) -> pd.DataFrame:
    """What one response expects of each trial, and the residual in standard deviations."""
    found = {"expected": fitted.expected, "residual": fitted.residuals()}
    return table[["run", "offered", "predators", "duration", "eaten"]].assign(
        model=fitted.task.arena.name, **found
    )
