"""The smoother on trial: its slopes against those of a known cycle with counting errors."""

import itertools

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.signal import lombscargle
from scipy.stats import binom

from predprey.fitting.gradient.slopes import LogCurve
from predprey.fitting.gradient.target import Target
from predprey.inference.monte_carlo import TAIL, Interval
from predprey.simulation.seeds import generator_for
from predprey.studies.gradient.responses import Slopes
from predprey.studies.gradient.views import SPECIES, points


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


def cycle_like(target: Target) -> tuple[np.ndarray, np.ndarray]:
    """Abundances and per-capita rates at the series' times, with its period, swing and size."""
    series, period = target.series, _period(target.times, target.rates[0])
    swing = float(np.ptp(np.log(target.levels[0])))
    levels, growth = _known_cycle((series.times - series.times[0]) / period, swing)
    sizes = np.nanmean(series.abundances, axis=0) / levels.mean(axis=1)
    return levels * sizes[:, None], growth / period


def slope_trials(
    target: Target, slopes: Slopes, levels: np.ndarray, rates: np.ndarray, trials: int
) -> pd.DataFrame:
    """True (x) against estimated (y) slopes, where the true `levels` and `rates` are counted with
    this series' times, gaps and errors."""
    series, inner, found = target.series, target.times, []
    rng = generator_for(slopes.seed, "trial", slopes.label)
    for trial, (i, error) in itertools.product(range(trials), enumerate(slopes.errors_of(series))):
        level = levels[i]
        counts = level * np.exp(error / np.sqrt(level) * rng.standard_normal(len(level)))
        counts[np.isnan(series.abundances[:, i])] = np.nan
        curve = LogCurve(series.times, counts, slopes.smoothing)
        exact = (rates[i] * level)[np.isin(series.times, inner)]
        estimated = curve.growth(inner) * curve.level(inner)
        found.append(points(exact, estimated, species=SPECIES[i], trial=trial))
    return pd.concat(found, ignore_index=True)


def first_trial(trials: pd.DataFrame) -> pd.DataFrame:
    return trials[trials["trial"] == 0].drop(columns="trial")


def accuracies(trials: pd.DataFrame) -> pd.DataFrame:
    """r² of the estimated slopes, with a row for each trial and a column for each species."""
    return (trials.groupby(["trial", "species"])["x"].corr(trials["y"]) ** 2).unstack()


def typical_accuracy(trials: pd.DataFrame) -> Interval:
    """The median over the trials of the poorer species' r², with the exact interval of a median."""
    poorer = np.sort(accuracies(trials).min(axis=1))
    outside = int(binom.ppf(TAIL, len(poorer), 0.5)) - 1
    return Interval(float(np.median(poorer)), poorer[outside], poorer[-1 - outside])
