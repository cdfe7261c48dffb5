"""The numbers behind the figures of one series."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.parametric import consumption
from predprey.fitting.gradient.slopes import LogCurve
from predprey.fitting.gradient.spline import GENERAL
from predprey.fitting.gradient.target import Growth, Target, fit_growth, growth_points
from predprey.models.model import Model
from predprey.series.series import Series
from predprey.studies.gradient.responses import Slopes, spline_fits

SPECIES = ("prey", "predator")
SHOWN_MODEL = "hassell_varley2"


def points(x: np.ndarray, y: np.ndarray, **labels: object) -> pd.DataFrame:
    return pd.DataFrame({"x": x, "y": y}).assign(**labels)


def data_view(target: Target) -> Iterator[pd.DataFrame]:
    series = target.series
    for name, counts, curve in zip(SPECIES, series.abundances.T, target.curves, strict=True):
        fine = np.linspace(curve.times[0], curve.times[-1], 6 * len(curve.times))
        yield points(series.times, counts, species=name, kind="observed")
        yield points(fine, curve.level(fine), species=name, kind="curve")


def growth_view(alone: Series, slopes: Slopes) -> Iterator[pd.DataFrame]:
    """The prey alone, and its growth rate against its abundance at three delays."""
    curve, delay = (
        LogCurve(alone.times, alone.abundances[:, 0], slopes.smoothing),
        slopes.prey_delay,
    )
    yield points(alone.times, alone.abundances[:, 0], delay=np.nan, kind="counts")
    for lag in sorted({0.0, delay / 2, delay}):
        yield points(*growth_points(curve, lag), delay=lag, kind="observed")
    growth = fit_growth(curve, delay)
    yield points(np.array([0, growth.K]), np.array([growth.r, 0]), delay=delay, kind="curve")


def eaten_by_each(target: Target, growth: Growth) -> np.ndarray:
    """Per predator, from the prey's equation alone."""
    unhindered = growth.r * (1 - target.earlier_prey / growth.K)
    return (unhindered - target.rates[0]) * target.levels[0] / target.levels[1]


def spline_growth(target: Target, fit: spline.SplineFit) -> Growth:
    rate, crowding = fit.coefficients[-2:].clip(min=1e-100)
    return target.growth or Growth(rate, rate / crowding)


def response_view(
    target: Target,
    splines: pd.DataFrame,
    parametric: pd.DataFrame,
    models: Sequence[Model],
) -> Iterator[pd.DataFrame]:
    """The general spline and Hassell-Varley II, with the response that each equation implies."""
    fit = spline_fits(target, splines)[GENERAL]
    shown = [(GENERAL, splines.set_index("form").loc[GENERAL], spline_growth(target, fit))]
    for _, row in parametric[parametric["model"] == SHOWN_MODEL].iterrows():
        shown.append((SHOWN_MODEL, row, Growth(row["r"], row["K"])))
    for name, row, growth in shown:
        now, before = (n / p ** row["m"] for n, p in (target.levels, target.delayed(row["tau"])))
        z, labels = (
            np.geomspace(min(*now, *before), max(*now, *before), 200),
            {"model": name, "m": row["m"]},
        )
        eaten = eaten_by_each(target, growth)
        yield points(now, eaten, kind="prey", **labels)
        yield points(before, (target.rates[1] + row["mu"]) / row["e"], kind="predator", **labels)
        if name == GENERAL:
            yield points(z, spline.response(target, fit, z), kind="curve", **labels)
        else:
            (model,) = (x for x in models if x.name == name)
            curve = consumption(model, row.to_dict(), z, np.ones_like(z))
            yield points(z, curve, kind="curve", **labels)
