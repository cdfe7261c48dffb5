"""Why `predprey compare` and the gradient test differ on Veilleux's series: each is given series
like his, with something that only the other allows for."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import predprey
from predprey.inference import ALPHA
from predprey.series.series import Series
from validation.delay import PREY_DELAY, Experiment, delayed_series
from validation.responses import INTERFERING, START, tested

CROWDED = """species: [N, P]
parameters: [r, K, a, h, e, mu, c]
define: {g: a * N / (1 + a * h * N)}
equations: {N: r * N * (1 - N / K) - g * P, P: e * g * P - mu * P - c * P^2}
"""
# Its state_space fit to series 11a, with the first counts.
FITTED = {"r": 2.04, "K": 566, "a": 0.0332, "h": 0.0596, "e": 0.381, "mu": 0.442, "c": 0.00868}
FIRST_COUNTS, PROCESS_NOISE, TIMES = (15.65, 5.76), 0.42, np.arange(71) / 2


def trial(number: int) -> dict[str, Any]:
    delayed = delayed_series(INTERFERING, START, np.random.default_rng(number))
    result = predprey.compare(
        delayed.times, delayed.abundances, quick=True, losses=["state_space"], cores=1
    )
    limits = result.interference or {}
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "crowded.yaml")).write_text(CROWDED)
        counts = predprey.simulate(
            file, FITTED, FIRST_COUNTS, TIMES, process_noise=PROCESS_NOISE, seed=number
        )
    crowded = Experiment(Series.undisturbed(TIMES, counts), PREY_DELAY, [], PROCESS_NOISE)
    return {
        "With both delays, compare says that no model fits": result.verdict.startswith("No model"),
        "With both delays, its interval covers m": (limits["low"] or 0)
        <= INTERFERING["m"]
        <= (limits["high"] or 3),
        "With crowding, the gradient test rejects a true g(N)": tested(crowded, 0, number)[
            "simulated g(N)"
        ]
        <= ALPHA,
    }


def summary(trials: pd.DataFrame) -> str:
    return "\n".join(f"{name} in {own.sum()} of {len(own)}." for name, own in trials.items())
