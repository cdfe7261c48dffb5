"""Whether delays, stocks, stages, volumes and additions are found again, in series from a solver
that shares no code with predprey's."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import predprey

HOLLING = {"r": 1.2, "K": 900.0, "a": 0.008, "h": 0.17, "e": 0.5, "mu": 0.8}
STAGED = HOLLING | {"m": 2.0, "mu": 0.5}
TIMES = np.linspace(0, 30, 40)
ADDED = np.where(np.arange(len(TIMES)) % 6 == 3, 60.0, 0.0)
NOISES, CV = (0.05, 0.05), 0.1
DELAYS = {"5%": 0.45, "10%": 0.9, "20%": 1.8}  # of the cycle without a delay
_RESPONSE = "define: {g: a * N / (1 + a * h * N)}"
STAGES = f"""species: [N, J, A]
parameters: [r, K, a, h, e, m, mu]
{_RESPONSE}
equations:
  N: r * N * (1 - N / K) - g * A
  J: e * g * A - m * J
  A: m * J - mu * A
"""
WITH_U = f"""species: [N, P]
parameters: [r, K, a, h, e, mu, u]
{_RESPONSE}
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
"""


def path(
    times: np.ndarray,
    p: Mapping[str, float] = HOLLING,
    noises: Sequence[float] = (0, 0),
    added: np.ndarray | None = None,
    rng: np.random.Generator | None = None,
    steps: int = 100,
) -> np.ndarray:
    """Prey and predator, by the midpoint rule on the abundances. A `tau` delays the births, and
    with an `m` they are juveniles, which come last. `added` is for the predator."""
    h, state = (times[1] - times[0]) / steps, np.array([100.0, 20.0, 5.0])
    births, found, sizes = list[float](), [state], np.array([*noises, noises[1]])

    def eaten(x: np.ndarray) -> float:
        return p["a"] * x[0] * x[1] / (1 + p["a"] * p["h"] * x[0])

    def rates(x: np.ndarray, step: float) -> np.ndarray:
        born = p["e"] * eaten(x)
        if "tau" in p:
            place = max(step - p["tau"] / h, 0)
            before = min(int(place), len(births) - 2)
            born = births[before] + (place - before) * (births[before + 1] - births[before])
        grown = p["m"] * x[2] if "m" in p else born
        growth = p["r"] * x[0] * (1 - x[0] / p["K"])
        return np.array([growth - eaten(x), grown - p["mu"] * x[1], born - grown])

    for step in range(steps * (len(times) - 1)):
        if added is not None and step % steps == 0:
            state = state + np.array([0, added[step // steps], 0])
        births.append(p["e"] * eaten(state))
        state = state + h * rates(state + h / 2 * rates(state, step), step + 0.5)
        if rng:
            state = state * np.exp(rng.normal(-(sizes**2) * h / 2, sizes * h**0.5))
        if (step + 1) % steps == 0:
            found.append(state)
    return np.array(found)[:, : 2 + ("m" in p)]


def with_errors(values: np.ndarray, rng: np.random.Generator, cv: float = CV) -> np.ndarray:
    return values * np.exp(np.sqrt(np.log1p(cv**2)) * rng.standard_normal(values.shape))


class Case(NamedTuple):
    model: str  # its name or its text
    truth: Mapping[str, float]
    shown: str  # the parameter of interest
    columns: np.ndarray
    options: Mapping[str, Any] = {}


def _cases(rng: np.random.Generator) -> dict[str, Case]:
    def noisy(truth: Mapping[str, float] = HOLLING, added: np.ndarray | None = None) -> np.ndarray:
        return path(TIMES, truth, NOISES, added, rng, steps=40)

    plain, volumes = noisy(), rng.choice([0.1, 0.5, 1], len(TIMES))
    lagged = {share: HOLLING | {"tau": tau} for share, tau in DELAYS.items()}
    uneven = {"process_noise[N]": 0.05, "process_noise[P]": 0.25}
    return {
        f"A delay of {share} of a cycle": Case("holling2_lagged", truth, "tau", noisy(truth))
        for share, truth in lagged.items()
    } | {
        "An inedible stock": Case(
            WITH_U + "observe: {a: N + u, b: P}", HOLLING | {"u": 80.0}, "u", np.add(plain, [80, 0])
        ),
        "Two methods": Case(
            WITH_U + "observe: {a: N, b: u * N, c: P}",
            *(HOLLING | {"u": 0.2}, "u", plain[:, [0, 0, 1]] * [1, 0.2, 1]),
        ),
        "Both stages counted together": Case(
            STAGES + "observe: {a: N, b: J + A}",
            STAGED,
            "K",
            noisy(STAGED) @ [[1, 0], [0, 1], [0, 1]],
        ),
        "Varying volumes": Case(
            "holling2",
            HOLLING,
            "K",
            plain * volumes[:, None],
            {"sampled": volumes, "errors": "counts"},
        ),
        "Additions": Case("holling2", HOLLING, "e", noisy(added=ADDED), {"added": {"P": ADDED}}),
        "A process noise for each species": Case(
            *("holling2", HOLLING | uneven, "process_noise[P]"),
            path(TIMES, HOLLING, [*uneven.values()], rng=rng, steps=40),
            {"process_errors": "by_species"},
        ),
    }


def trial(number: int) -> dict[str, Any]:
    cases = [*_cases(rng := np.random.default_rng([number, 3])).items()]
    kind, case = cases[number % len(cases)]
    counts = with_errors(case.columns, rng)
    counts = rng.poisson(counts) if "sampled" in case.options else counts
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "model.yaml")).write_text(case.model)
        model = file if "\n" in case.model else case.model
        options = {"errors": "shared", "process_errors": "shared", "effort": 1, **case.options}
        fit = predprey.fit(TIMES, counts, model, **options)
    ratio = fit.parameters[case.shown] / case.truth[case.shown]
    return {"kind": kind, "parameter": case.shown, "ratio": ratio}


def rates(trials: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Series with": kind,
            "Parameter": f"`{own['parameter'].iloc[0]}`",
            "Median estimate / truth": f"{own['ratio'].median():.2f}",
            "Median error": f"{(own['ratio'] - 1).abs().median():.0%}",
        }
        for kind, own in trials.groupby("kind", sort=False)
    )


def summary(trials: pd.DataFrame) -> str:
    return rates(trials).to_string(index=False)
