"""The numbers behind the figures of one series, and the checks that go with them."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.interpolate import RBFInterpolator
from scipy.signal import lombscargle

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.parametric import consumption
from predprey.fitting.gradient.slopes import LogCurve
from predprey.fitting.gradient.spline import GENERAL
from predprey.fitting.gradient.spline_problem import FOLDS
from predprey.fitting.gradient.target import Growth, Target, fit_growth, growth_points
from predprey.models.model import Model
from predprey.series.series import Series
from predprey.simulation.seeds import generator_for
from predprey.studies.gradient.responses import Slopes, spline_fits

SPECIES = ("prey", "predator")
SURFACE_SMOOTHINGS = 10.0 ** np.arange(-1, 4.1, 0.5)
SHOWN_MODEL = "hassell_varley2"


def _points(x: np.ndarray, y: np.ndarray, **labels: object) -> pd.DataFrame:
    return pd.DataFrame({"x": x, "y": y}).assign(**labels)


def data_view(target: Target) -> Iterator[pd.DataFrame]:
    series = target.series
    for name, counts, curve in zip(SPECIES, series.abundances.T, target.curves, strict=True):
        fine = np.linspace(curve.times[0], curve.times[-1], 6 * len(curve.times))
        yield _points(series.times, counts, species=name, kind="observed")
        yield _points(fine, curve.level(fine), species=name, kind="curve")


def growth_view(alone: Series, slopes: Slopes) -> Iterator[pd.DataFrame]:
    """The prey alone, and its growth rate against its abundance at three delays."""
    curve, delay = (
        LogCurve(alone.times, alone.abundances[:, 0], slopes.smoothing),
        slopes.prey_delay,
    )
    yield _points(alone.times, alone.abundances[:, 0], delay=np.nan, kind="counts")
    for lag in sorted({0.0, delay / 2, delay}):
        yield _points(*growth_points(curve, lag), delay=lag, kind="observed")
    growth = fit_growth(curve, delay)
    yield _points(np.array([0, growth.K]), np.array([growth.r, 0]), delay=delay, kind="curve")


def _period(times: np.ndarray, rates: np.ndarray) -> float:
    periods = np.geomspace(3 * np.median(np.diff(times)), np.ptp(times), 400)
    return float(periods[lombscargle(times, rates - rates.mean(), 2 * np.pi / periods).argmax()])


def _known_cycle(phases: np.ndarray, swing: float) -> tuple[np.ndarray, np.ndarray]:
    """The Lotka-Volterra cycle whose logs span `swing`: abundances, and growth per period."""

    def rates(_: float, logs: np.ndarray) -> np.ndarray:
        return np.array([1 - np.exp(logs[1]), np.exp(logs[0]) - 1])

    start = [np.log(swing / np.expm1(swing)), 0.0]  # the prey's trough
    orbit = solve_ivp(
        rates, (0, 100), start, dense_output=True, events=lambda _, x: x[1], rtol=1e-9, atol=1e-9
    )
    period = orbit.t_events[0][orbit.t_events[0] > 1][1]
    logs = orbit.sol(period * (phases % 1))
    return np.exp(logs), period * rates(0, logs)


def slope_trial(target: Target, slopes: Slopes, trials: int) -> Iterator[pd.DataFrame]:
    """True against estimated slopes, on a known cycle that has this series' period, swing, size,
    times and counting errors."""
    series, period = target.series, _period(target.times, target.rates[0])
    swing = float(np.ptp(np.log(target.levels[0])))
    true, growth = _known_cycle((series.times - series.times[0]) / period, swing)
    rng = generator_for(slopes.seed, "trial", slopes.label)
    for trial, (i, error) in itertools.product(range(trials), enumerate(slopes.errors_of(series))):
        level = true[i] * np.nanmean(series.abundances[:, i]) / true[i].mean()
        counts = level * np.exp(error / np.sqrt(level) * rng.standard_normal(len(level)))
        counts[np.isnan(series.abundances[:, i])] = np.nan
        curve, inner = LogCurve(series.times, counts, slopes.smoothing), target.times
        exact = (growth[i] / period * level)[np.isin(series.times, inner)]
        yield _points(
            exact, curve.growth(inner) * curve.level(inner), species=SPECIES[i], trial=trial
        )


def _eaten(target: Target, growth: Growth, times: np.ndarray, prey_delay: float) -> np.ndarray:
    """Per predator, from the prey's equation alone."""
    prey, predator = target.curves
    unhindered = growth.r * (1 - prey.level(times - prey_delay) / growth.K)
    return (unhindered - prey.growth(times)) * prey.level(times) / predator.level(times)


def _spline_growth(target: Target, fit: spline.SplineFit) -> Growth:
    rate, crowding = fit.coefficients[-2:].clip(min=1e-100)
    return target.growth or Growth(rate, rate / crowding)


def _surface(states: np.ndarray, values: np.ndarray, weights: np.ndarray) -> RBFInterpolator:
    """A thin-plate spline, as smooth as cross-validation over stretches of time suggests."""
    slack = np.mean(weights**2) / weights**2
    folds = np.arange(len(values)) * FOLDS // len(values)

    def error(smoothing: float) -> float:
        total = 0.0
        for out in (folds == fold for fold in range(FOLDS)):
            fit = RBFInterpolator(states[~out], values[~out], smoothing=smoothing * slack[~out])
            total += ((fit(states[out]) - values[out]) ** 2 / slack[out]).sum()
        return total

    return RBFInterpolator(states, values, smoothing=min(SURFACE_SMOOTHINGS, key=error) * slack)


def conversion(
    target: Target, splines: pd.DataFrame, slopes: Slopes
) -> tuple[pd.DataFrame, dict[str, float]]:
    """Consumption and the predator's growth, each as a surface over both abundances from its own
    equation alone, against each other at the observed abundances."""
    fit, logs = spline_fits(target, splines)[GENERAL], np.log(target.levels).T
    now, before = (
        (x - logs.mean(axis=0)) / logs.std(axis=0)
        for x in (logs, np.log(target.delayed(fit.shape.tau)).T)
    )
    raw = _eaten(target, _spline_growth(target, fit), target.times, slopes.prey_delay)
    eaten = _surface(now, raw, target.weights[0] * target.levels[1] / target.levels[0])(now)
    rates, order = _surface(before, target.rates[1], target.weights[1])(now), np.argsort(eaten)
    line, bend = (np.polynomial.Polynomial.fit(eaten, rates, degree)(eaten) for degree in (1, 2))
    view = [
        _points(eaten[order], y[order], kind=kind, tau=fit.shape.tau)
        for kind, y in {"observed": rates, "line": line, "bend": bend}.items()
    ]
    return pd.concat(view), {
        "conversion_slope": np.polyfit(eaten, rates, 1)[0],
        "conversion_r2": line.var() / rates.var(),
        "bend_r2": bend.var() / rates.var(),
    }


def response_view(
    target: Target,
    splines: pd.DataFrame,
    parametric: pd.DataFrame,
    slopes: Slopes,
    models: Sequence[Model],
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
        eaten = _eaten(target, growth, target.times, slopes.prey_delay)
        yield _points(now, eaten, kind="prey", **labels)
        yield _points(before, (target.rates[1] + row["mu"]) / row["e"], kind="predator", **labels)
        if name == GENERAL:
            yield _points(z, spline.response(target, fit, z), kind="curve", **labels)
        else:
            (model,) = (x for x in models if x.name == name)
            curve = consumption(model, row.to_dict(), z, np.ones_like(z))
            yield _points(z, curve, kind="curve", **labels)
