"""Stage 2: noisy series from each parameter set."""

import dataclasses
import itertools
from typing import Any

import numpy as np
import pandas as pd

from predprey.dynamics.equilibrium import find_equilibria
from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.series.series import Series, autocorrelation_horizon, join_runs
from predprey.simulation.noise import Noise, simulate_series
from predprey.studies.identification.columns import species_columns
from predprey.studies.identification.designs import Design
from predprey.studies.job import Settings, progress
from predprey.studies.seeds import generator_for

# Euler's steps feed a cycle. Where nothing damps it, the usual 500 make it spiral outward.
NEUTRAL_STEPS = 50_000


def noise_of(design: Design, settings: Settings) -> Noise:
    as_printed = settings["noise_term"] == "dt"
    return Noise(design.process_noise, design.observation_cv, settings["euler_steps"], as_printed)


def _start(model: Model, values: np.ndarray, own: np.ndarray, design: Design) -> np.ndarray:
    if isinstance(design.perturbation, str):
        return own
    equilibrium = find_equilibria(model, values, own).abundances[0]
    if np.isnan(equilibrium).any():
        raise ValueError(
            f"A parameter set of {model.name} has no positive equilibrium to perturb. Set "
            "perturbation to auto, and give the initial abundances under parameter_ranges."
        )
    return equilibrium / design.perturbation


def _simulate(
    model: Model, row: dict[str, Any], design: Design, replicate: int, settings: Settings
) -> tuple[dict[str, Any], Series]:
    values = np.array([row[name] for name in model.parameters])
    initial = _start(model, values, np.array([row[x] for x in model.initial_names]), design)
    times = np.linspace(0, row["duration"] * design.duration_factor, design.samples)
    name = f"{model.name}-{row['parameter_set']}-{design.design}-{replicate}"
    noise, draws = noise_of(design, settings), []
    if row.get("eigenvalue") == 0:
        noise = dataclasses.replace(noise, steps=max(noise.steps, NEUTRAL_STEPS))
    for culture in range(design.cultures):
        identity: tuple[Any, ...] = (name,)
        if settings["shares_draws"]:
            identity = model.name, row["parameter_set"], replicate, culture
            noise = dataclasses.replace(noise, shared_span=row["duration"])
        rng = generator_for(settings["seed"], "series", *identity)
        draws.append(simulate_series(model, values, initial, times, noise, rng))
    series = join_runs([Series(times, abundances) for abundances, _ in draws])
    return {
        "series": name,
        "true_model": model.name,
        "parameter_set": row["parameter_set"],
        "design": design.design,
        "noise": design.noise,
        "replicate": replicate,
        "redraws": sum(redraws for _, redraws in draws),
        "auto_horizon": autocorrelation_horizon(series),
    }, series


def simulate_sets(sets: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    model = load_model(settings["true_model"])
    designs = map(Design._make, settings["designs"])
    cases = list(itertools.product(designs, range(settings["replicates"])))
    labels, drawn = zip(
        *(
            _simulate(model, row, *case, settings)
            for row in progress(sets.to_dict("records"), len(sets), "parameter sets")
            for case in cases
        ),
        strict=True,
    )
    table = pd.DataFrame(labels).iloc[np.arange(len(labels)).repeat([len(x.times) for x in drawn])]
    table["culture"] = np.concatenate([np.cumsum(x.times == 0) - 1 for x in drawn])
    table[["time", *species_columns(model)]] = np.vstack(
        [np.column_stack([x.times, x.abundances]) for x in drawn]
    )
    return table.reset_index(drop=True)
