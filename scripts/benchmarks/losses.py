"""Every loss: how often it reaches its optimum, and how its cost grows with the samples."""

import itertools
import math
import time
from collections.abc import Iterable
from operator import attrgetter

import numpy as np
import pandas as pd
from tqdm import tqdm

import predprey
from benchmarks.fresh import Fresh, fresh_series
from predprey.fitting.losses.loss import Loss
from predprey.fitting.losses.registry import LOSSES

LONG_EFFORT, SEEDS = 20, 2
SAMPLES = (20, 200, 2000)
MODELS = ("holling2", "ratio_dependent")
DAMPED = {"r": 1.2, "K": 900, "a": 0.008, "h": 0.17, "e": 0.5, "mu": 0.8}
DURATION = 22.0  # of 20 samples


def _timed(*arguments: object, **options: object) -> tuple[predprey.Fit, float]:
    """With the laws and the effort of a simulation study, unless the options name others."""
    options = {"errors": "shared", "process_errors": "shared", "effort": "default"} | options
    begun = time.process_time()
    fit = predprey.fit(*arguments, **options)  # type: ignore[arg-type]
    return fit, time.process_time() - begun


def _excess(fit: predprey.Fit, best: predprey.Fit, loss: str, residuals: int) -> float:
    """A negative log-likelihood counts by the sum of squares that has that likelihood."""
    if loss in ("cb2", "state_space"):
        return math.expm1(2 * (fit.objective - best.objective) / residuals)
    return fit.objective / best.objective - 1


def _searches(series: Fresh, model: str, loss: str) -> list[tuple[predprey.Fit, float]]:
    """A long one, and then the default ones. All are set up as in the paper's study."""
    options: dict[str, object] = {"loss": loss, "bounds": {"e": (0.001, 1)}}
    if LOSSES[loss].process.has_horizon:
        options["horizon"] = 2
    if LOSSES[loss].law.is_weighted:
        options["observation_cv"] = series.noise
    return [
        _timed(series.times, series.abundances, model, **options, effort=effort, seed=seed)
        for seed, effort in enumerate([LONG_EFFORT] + [1] * SEEDS)
    ]


def _winner(fits: Iterable[predprey.Fit], loss: Loss) -> str:
    misfit = "objective" if loss.process.is_likelihood else loss.law.ranks_by
    return min(fits, key=attrgetter(misfit)).model


def reliability() -> pd.DataFrame:
    """The default effort against the best of it and a long search, and how often both name the
    same model."""
    rows = []
    cases = list(itertools.product(LOSSES, fresh_series()))
    for loss, series in tqdm(cases, "losses", leave=False):
        searches = [_searches(series, model, loss) for model in MODELS]
        best = [min((fit for fit, _ in x), key=lambda fit: fit.objective) for x in searches]
        for short in list(zip(*searches, strict=True))[1:]:
            is_same = _winner((x for x, _ in short), LOSSES[loss]) == _winner(best, LOSSES[loss])
            for (fit, seconds), target in zip(short, best, strict=True):
                excess = _excess(fit, target, loss, series.abundances[2:].size)
                rows.append((loss, excess <= 1e-3, excess <= 0.05, 1000 * seconds, is_same))
    columns = ["loss", "within_0.1%", "within_5%", "ms_per_fit", "same_winner"]
    return pd.DataFrame(rows, columns=columns).groupby("loss", sort=False).mean().reset_index()


def _seconds(loss: str, times: np.ndarray) -> float:
    """For both models, fitted to damped and to lasting cycles."""
    total = 0.0
    for seed, capacity in enumerate((900, 1600) * 2):
        values = DAMPED | {"K": capacity}
        counts = predprey.simulate(
            "holling2", values, (90, 20), times, process_noise=0.03, observation_cv=0.1, seed=seed
        )
        total += sum(_timed(times, counts, model, loss=loss)[1] for model in MODELS)
    return total


def scaling() -> pd.DataFrame:
    """The CPU time at 200 samples over that at 20, and at 2,000 over that at 200."""
    rows = []
    for loss, samples_are in tqdm(list(itertools.product(LOSSES, ("longer", "denser"))), "scaling"):
        ends = [DURATION * (n / SAMPLES[0] if samples_are == "longer" else 1) for n in SAMPLES]
        grids = [np.linspace(0, end, n) for end, n in zip(ends, SAMPLES, strict=True)]
        _seconds(loss, grids[0])  # compiles
        few, more, most = (_seconds(loss, times) for times in grids)
        rows.append((loss, samples_are, more / few, most / more))
    return pd.DataFrame(rows, columns=["loss", "series", "20_to_200", "200_to_2000"])


def delay_cost() -> pd.DataFrame:
    """The CPU time of a state_space fit with a delay and without, to the same series."""
    times = np.linspace(0, 30, 40)
    series = [
        predprey.simulate(
            "holling2_lagged",
            DAMPED | {"tau": tau},
            (90, 20),
            times,
            seed=0,
            process_noise=0.05,
            observation_cv=0.1,
        )
        for tau in np.linspace(0, 1.8, 20)
    ]
    seconds = {
        model: [_timed(times, y, model, loss="state_space")[1] for y in [series[0], *series]][1:]
        for model in ("holling2", "holling2_lagged")
    }
    table = pd.DataFrame(
        {"model": [*seconds], "ms_per_fit": 1000 * np.mean([*seconds.values()], 1)}
    )
    return table.assign(times_plain=table["ms_per_fit"] / table["ms_per_fit"][0])
