"""Fits with a known best loss, and a referee that shares no code with predprey."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import odeint
from scipy.signal import find_peaks

ROOT = Path(__file__).resolve().parents[2]
PARAMETERS = ("r", "K", "a", "h", "e", "mu")
POINTS_PER_INTERVAL = 200


@dataclass(frozen=True)
class Case:
    model: str
    loss: str
    horizon: int
    times: np.ndarray
    abundances: np.ndarray
    bounds: dict[str, tuple[float, float]]
    best_ssq: float


def _read(optima: Path, series: Callable[[str], pd.DataFrame]) -> list[Case]:
    cases = []
    for row in pd.read_csv(optima).to_dict("records"):
        data = series(row["series"])[["time", "prey", "predator"]].to_numpy(float)
        data = data[(data[:, 1:] > 0).all(axis=1)]
        names = PARAMETERS + ("N0", "P0") * (row["loss"] == "observation")
        bounds = {name: (row[f"{name}_low"], row[f"{name}_high"]) for name in names}
        labels = row["model"], row["loss"], row["horizon"]
        cases.append(Case(*labels, data[:, 0], data[:, 1:], bounds, row["ssq"]))
    return cases


def simulated_cases(folder: Path, file: str = "resolved.csv") -> list[Case]:
    table = pd.read_csv(folder / "series.csv")
    return _read(folder / file, lambda name: table[table["series"] == name])


def real_cases(shared: Path) -> list[Case]:
    """Other people's series, which do not ship with the project. Empty where they are absent."""
    optima = shared / "optima" / "real_resolved.csv"
    if not optima.exists():
        return []
    return _read(optima, lambda name: pd.read_csv(shared / "data" / "tidy" / f"{name}.csv"))


def log_rates(model: str, prey: Any, predator: Any, values: Any) -> list[Any]:
    r, capacity, a, h, e, mu = (values[i] for i in range(len(PARAMETERS)))
    attack = a / ((predator if model == "ratio_dependent" else 1) + a * h * prey)
    return [r * (1 - prey / capacity) - attack * predator, e * attack * prey - mu]


def scipy_residuals(case: Case, values: np.ndarray, tolerance: float, steps: int) -> np.ndarray:
    logs, lag, numbers = np.log(case.abundances), case.horizon, values.tolist()

    def single(z: np.ndarray, _: float) -> list[float]:
        prey, predator = (math.exp(min(max(x, -300), 300)) for x in z.tolist())
        return log_rates(case.model, prey, predator, numbers)

    # All segments of a process fit go in one call, each on its own clock.
    spans = case.times[lag:] - case.times[: len(logs) - lag]

    def stacked(z: np.ndarray, _: float) -> np.ndarray:
        x, out = np.exp(z.clip(-300, 300)), np.empty_like(z)
        prey, predator = log_rates(case.model, x[::2], x[1::2], numbers)
        out[::2], out[1::2] = prey * spans, predator * spans
        return out

    options = {"rtol": tolerance, "atol": tolerance, "mxstep": steps}
    with warnings.catch_warnings(record=True) as trouble:
        warnings.simplefilter("always")
        if lag:
            path = odeint(stacked, logs[:-lag].ravel(), [0, 1], ml=1, mu=1, **options)[1]
        else:
            path = odeint(single, np.log(values[-2:]), case.times, **options).ravel()
    return np.full(len(path), np.nan) if trouble else path - logs[lag:].ravel()


def count_turns(path: np.ndarray) -> int:
    """The peaks and troughs of a finely sampled log abundance that stand out by over 2%."""
    return sum(len(find_peaks(sign * path, prominence=math.log(1.02))[0]) for sign in (1, -1))


def refereed_turns(case: Case, values: np.ndarray) -> float:
    """Per sampling interval, for the species that has most. From 1 up, the fit is an alias."""
    lag, last = case.horizon, len(case.times) - 1
    starts = np.log(case.abundances[:-lag] if lag else [values[-2:]])

    def rates(z: np.ndarray, _: float) -> list[float]:
        prey, predator = np.exp(z.clip(-300, 300))
        return log_rates(case.model, prey, predator, values)

    turns = np.zeros(2)
    for row, start in enumerate(starts):
        times = case.times[row : row + (lag or last) + 1]
        fine = np.linspace(times[0], times[-1], POINTS_PER_INTERVAL * len(times))
        path = odeint(rates, start, fine, rtol=1e-10, atol=1e-10, mxstep=100_000)
        turns += [count_turns(own) for own in path.T]
    return float(turns.max() / (len(starts) * (lag or last)))


def refereed_ssq(case: Case, values: np.ndarray) -> float:
    low, high = np.array(list(case.bounds.values())).T
    if not ((values >= low * (1 - 1e-9)) & (values <= high * (1 + 1e-9))).all():
        return math.inf
    ssq = float((scipy_residuals(case, values, 1e-12, 1_000_000) ** 2).sum())
    return ssq if math.isfinite(ssq) else math.inf
