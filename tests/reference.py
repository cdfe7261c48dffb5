"""The paper's equations and losses, written out again on scipy to check the project against."""

from functools import partial
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp

import predprey

# `predprey.fit` as a simulation study sets it up, which takes a small part of its defaults' time.
study_fit = partial(
    predprey.fit,
    loss="observation",
    effort="default",
    errors="shared",
    process_errors="shared",
    mechanisms="none",
)
ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
NUMBERS = ROOT / "tests/data/numbers"  # synthetic files that tempt an analysis to a wrong number
NAMES = ("r", "K", "a", "h", "e", "mu")
TRUE = {
    "holling2": dict(zip(NAMES, (1.2, 900.0, 0.008, 0.17, 0.5, 0.8), strict=True)),
    "ratio_dependent": dict(zip(NAMES, (1.29, 900.0, 4.7, 0.172, 0.207, 1.01), strict=True)),
}
TIMES = {"holling2": np.linspace(0, 22, 20), "ratio_dependent": np.linspace(0, 50, 20)}
START = (90.0, 20.0)
REFERENCE_LOSSES = (
    "observation",
    "process",
    "cb1",
    "cb2",
    "observation_laplace",
    "process_laplace",
)


def derivatives(model, p, state):
    prey, predator = state
    g = p["a"] * prey / ((predator if model == "ratio_dependent" else 1) + p["a"] * p["h"] * prey)
    growth = p["r"] * prey * (1 - prey / p["K"])
    return np.array([growth - g * predator, (p["e"] * g - p["mu"]) * predator])


def solve(model, p, start, times):
    def rates(_, logs):
        return derivatives(model, p, np.exp(logs)) / np.exp(logs)

    span = times[0], times[-1]
    solution = solve_ivp(rates, span, np.log(start), "LSODA", times, rtol=1e-12, atol=1e-12)
    return np.exp(solution.y.T)


def losses(model, p, times, y, loss, horizon=2, cv=0.1):
    """The objective and the sum of squared log residuals."""
    if loss.startswith("observation"):
        misses = np.abs(np.log(solve(model, p, (p["N0"], p["P0"]), times) / y))
        return np.nansum(misses ** (1 if "laplace" in loss else 2)), np.nansum(misses**2)
    sums = np.zeros(4)
    for i in range(horizon, len(times)):
        start, span = y[i - horizon], times[[i - horizon, i]]
        if np.isnan(start).any():
            continue
        predicted, weight = solve(model, p, start, span)[1], (cv * y[i]) ** 2
        for nudge in 1e-4 * np.diag(start) if loss.startswith("cb") else ():
            up, down = (solve(model, p, start + sign * nudge, span)[1] for sign in (1, -1))
            weight += (cv * (up - down) / 2e-4) ** 2
        squares = (predicted - y[i]) ** 2 / weight
        terms = np.log(predicted / y[i]) ** 2, squares, (squares + np.log(2 * np.pi * weight)) / 2
        sums += np.nansum([*terms, terms[0] ** 0.5], axis=1)
    return sums[("process", "cb1", "cb2", "process_laplace").index(loss)], sums[0]


def noisy_series(model, seed=0, times=None):
    times = TIMES[model] if times is None else times
    exact = solve(model, TRUE[model], START, times)
    return times, exact * np.exp(0.1 * np.random.default_rng(seed).standard_normal(exact.shape))
