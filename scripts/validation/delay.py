"""Series with a known delay and exponent."""

from typing import NamedTuple

import numpy as np

from predprey.fitting.gradient.slopes import check_for_slopes
from predprey.series.series import Series
from predprey.simulation.gradient.delays import DelayModel, simulate_delays

STEP = 0.005
COUNT_ERRORS = [0.417, 0.165]
PREY_DELAY = 0.5
_PLACES = np.linspace(0, 1 - 1e-9, 1001)
_Z = _PLACES / (1 - _PLACES)  # in units of the half-saturation
SHAPES = {"Holling II": _PLACES, "Ivlev": 1 - 2.0**-_Z, "sigmoid": _Z**1.5 / (1 + _Z**1.5)}


def delayed_series(
    p: dict[str, float], start: tuple[float, float], rng: np.random.Generator, days: int = 35
) -> Series:
    """Hassell-Varley II with both delays, from a constant past. It is counted twice a day, with
    Veilleux's errors."""
    rates = p["r"], p["r"] / p["K"], PREY_DELAY, p["e"], p["mu"], p["tau"], p["m"]
    model = DelayModel(*rates, 1 / (p["a"] * p["h"]), _PLACES / p["h"])
    times = np.arange(2 * days + 1) / 2
    true = np.exp(simulate_delays(model, lambda _: np.log(start)[:, None], 0, times, STEP)).T
    counts = true * np.exp(COUNT_ERRORS / np.sqrt(true) * rng.standard_normal(true.shape))
    return Series.undisturbed(times, counts)


class Experiment(NamedTuple):
    series: Series
    prey_delay: float
    count_errors: list[float]  # as the user would give them: mostly not at all
    process_noise: float


def _random_model(m: float, rng: np.random.Generator) -> DelayModel:
    """With an equilibrium at 100 prey and 30 predators."""
    r, mu, capacity = rng.uniform(1, 3), rng.uniform(0.5, 1.5), rng.uniform(250, 800)
    shape, z = SHAPES[rng.choice([*SHAPES], p=[0.6, 0.2, 0.2])], rng.uniform(0.15, 1.2)
    eaten = r * (1 - 100 / capacity) * 100 / 30
    response = shape * eaten / np.interp(z / (1 + z), _PLACES, shape)
    prey_delay, tau = rng.choice([0, PREY_DELAY]), rng.uniform(0, 1) * (rng.random() < 0.7)
    return DelayModel(
        r, r / capacity, prey_delay, mu / eaten, mu, tau, m, 100 / 30**m / z, response
    )


def _attempt(
    m: float, process_noise: float, has_delay: bool, rng: np.random.Generator
) -> Experiment | None:
    model, start = _random_model(m, rng), np.log([[100], [30]]) + rng.uniform(-1.2, 0.5, (2, 1))
    model = model if has_delay else model._replace(tau=0.0)
    times = rng.choice([0, 10]) + np.arange(rng.integers(30, 101)) * rng.choice([0.5, 0.5, 0.75])
    logs = simulate_delays(model, lambda _: start, 0, times, STEP, process_noise, rng).T
    if np.ptp(logs, axis=0).max() > np.log(300) or logs[len(logs) // 2 :].std(axis=0).min() < 0.2:
        return None
    errors = np.array(COUNT_ERRORS) * rng.uniform(0.7, 3)
    is_by_count = rng.random() < 0.5
    spread = errors / np.exp(logs / 2) if is_by_count else rng.uniform(0.03, 0.2)
    series = Series.undisturbed(times, np.exp(logs + spread * rng.standard_normal(logs.shape)))
    try:
        check_for_slopes(series, "")
    except ValueError:
        return None
    is_told = is_by_count and rng.random() < 0.5
    return Experiment(series, model.prey_delay, errors.tolist() * is_told, process_noise)


def random_experiment(m: float, rng: np.random.Generator, has_delay: bool = True) -> Experiment:
    """One whose species go on swinging, by less than 300-fold, and that the study would accept."""
    process_noise = rng.uniform(0.03, 0.25) * (rng.random() < 0.5)
    while not (experiment := _attempt(m, process_noise, has_delay, rng)):
        pass
    return experiment
