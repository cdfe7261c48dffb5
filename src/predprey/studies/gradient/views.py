"""The numbers behind the figures of one series, and the checks that go with them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.signal import lombscargle
from scipy.special import fdtrc

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.parametric import consumption, rate_functions
from predprey.fitting.gradient.target import Growth, Target, fit_growth, growth_points
from predprey.kernels.solve import log_trajectories
from predprey.models.model_file import load_model
from predprey.series.series import Series
from predprey.series.slopes import LogCurve
from predprey.studies.gradient.responses import GENERAL, count_errors, spline_fits
from predprey.studies.job import Settings
from predprey.studies.seeds import generator_for

SPECIES = ("prey", "predator")
# The cycle on which Jost & Ellner (2000, Fig. 1) tried their smoother.
TRIAL_MODEL = "deangelis_beddington"
TRIAL = {"r": 2.0, "K": 6620, "a": 0.045, "h": 0.021, "c": 0.0016, "e": 0.284, "mu": 1.06}
TRIAL_START, TRIAL_DAYS = (15.65, 5.76), 35.0
SHOWN_MODEL = "hassell_varley2"


def _points(x: np.ndarray, y: np.ndarray, **labels: object) -> pd.DataFrame:
    return pd.DataFrame({"x": x, "y": y}).assign(**labels)


def data_view(target: Target) -> Iterator[pd.DataFrame]:
    series = target.series
    for name, counts, curve in zip(SPECIES, series.abundances.T, target.curves, strict=True):
        fine = np.linspace(curve.times[0], curve.times[-1], 6 * len(curve.times))
        yield _points(series.times, counts, species=name, kind="observed")
        yield _points(fine, curve.level(fine), species=name, kind="curve")


def growth_view(alone: Series, settings: Settings) -> Iterator[pd.DataFrame]:
    """The prey alone, and its growth rate against its abundance at three delays."""
    curve, delay = (
        LogCurve(alone.times, alone.abundances[:, 0], settings["smoothing"]),
        settings["prey_delay"],
    )
    yield _points(alone.times, alone.abundances[:, 0], delay=np.nan, kind="counts")
    for lag in sorted({0.0, delay / 2, delay}):
        yield _points(*growth_points(curve, lag), delay=lag, kind="observed")
    growth = fit_growth(curve, delay)
    yield _points(np.array([0, growth.K]), np.array([growth.r, 0]), delay=delay, kind="curve")


def _period(times: np.ndarray, logs: np.ndarray) -> float:
    periods = np.geomspace(3 * np.median(np.diff(times)), np.ptp(times), 400)
    return float(periods[lombscargle(times, logs - logs.mean(), 2 * np.pi / periods).argmax()])


def slope_trial(target: Target, settings: Settings) -> Iterator[pd.DataFrame]:
    """True against estimated slopes, on a known cycle that has this series' period, size, times
    and counting errors."""
    model, series, prey = load_model(TRIAL_MODEL), target.series, target.curves[0]
    values, days = (
        np.array([TRIAL[name] for name in model.parameters]),
        np.linspace(0, TRIAL_DAYS, 300),
    )

    def path(times: np.ndarray) -> np.ndarray:
        return log_trajectories(model, values, np.log(TRIAL_START), times)[0]

    speed = _period(days, path(days)[:, 0]) / _period(prey.times, np.log(prey.level(prey.times)))
    true = np.exp(path(speed * (series.times - series.times[0]))).T
    rng = generator_for(settings["seed"], "trial", settings["label"])
    for i, error in enumerate(count_errors(series, settings)):
        level = true[i] * np.nanmean(series.abundances[:, i]) / true[i].mean()
        slopes = speed * rate_functions(model)[i](*true, *values) * level
        counts = level * np.exp(error / np.sqrt(level) * rng.standard_normal(len(level)))
        counts[np.isnan(series.abundances[:, i])] = np.nan
        curve, inner = LogCurve(series.times, counts, settings["smoothing"]), target.times
        estimated = curve.growth(inner) * curve.level(inner)
        yield _points(slopes[np.isin(series.times, inner)], estimated, species=SPECIES[i])


def _eaten(target: Target, growth: Growth, times: np.ndarray, prey_delay: float) -> np.ndarray:
    """Per predator, from the prey's equation alone."""
    prey, predator = target.curves
    unhindered = growth.r * (1 - prey.level(times - prey_delay) / growth.K)
    return (unhindered - prey.growth(times)) * prey.level(times) / predator.level(times)


def _spline_growth(target: Target, fit: spline.SplineFit) -> Growth:
    rate, crowding = fit.coefficients[-2:].clip(min=1e-100)
    return target.growth or Growth(rate, rate / crowding)


def conversion(
    target: Target, splines: pd.DataFrame, settings: Settings
) -> tuple[pd.DataFrame, dict]:
    """The predator's growth rate against what it ate one delay before, and a test for a bend."""
    fit, delay = spline_fits(target, splines)[GENERAL], settings["prey_delay"]
    usable = target.times - fit.shape.tau - delay >= target.curves[0].times[0]
    eaten = _eaten(target, _spline_growth(target, fit), target.times[usable] - fit.shape.tau, delay)
    rates, order = target.rates[1][usable], np.argsort(eaten)
    line, bend = (np.polynomial.Polynomial.fit(eaten, rates, degree)(eaten) for degree in (1, 2))
    straight, bent = (((rates - x) ** 2).sum() for x in (line, bend))
    view = [
        _points(eaten[order], y[order], kind=kind, tau=fit.shape.tau)
        for kind, y in {"observed": rates, "line": line, "bend": bend}.items()
    ]
    return pd.concat(view), {
        "conversion_r2": 1 - straight / (len(rates) * rates.var()),
        "bend_r2": 1 - bent / (len(rates) * rates.var()),
        "bend_p_value": fdtrc(1, len(rates) - 3, (straight / bent - 1) * (len(rates) - 3)),
    }


def response_view(
    target: Target, splines: pd.DataFrame, parametric: pd.DataFrame, settings: Settings
) -> Iterator[pd.DataFrame]:
    """The general spline and Hassell-Varley II, with the response that each equation implies."""
    fit = spline_fits(target, splines)[GENERAL]
    shown = [(GENERAL, splines.set_index("form").loc[GENERAL], _spline_growth(target, fit))]
    for _, row in parametric[parametric["model"] == SHOWN_MODEL].iterrows():
        shown.append((SHOWN_MODEL, row, Growth(row["r"], row["K"])))
    for name, row, growth in shown:
        now, before = (n / p ** row["m"] for n, p in (target.levels, target.delayed(row["tau"])))
        z, labels = (
            np.geomspace(min(*now, *before), max(*now, *before), 200),
            {"model": name, "m": row["m"]},
        )
        eaten = _eaten(target, growth, target.times, settings["prey_delay"])
        yield _points(now, eaten, kind="prey", **labels)
        yield _points(before, (target.rates[1] + row["mu"]) / row["e"], kind="predator", **labels)
        if name == GENERAL:
            yield _points(z, spline.response(target, fit, z), kind="curve", **labels)
        else:
            curve = consumption(load_model(name), row.to_dict(), z, np.ones_like(z))
            yield _points(z, curve, kind="curve", **labels)
