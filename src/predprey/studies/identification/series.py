"""Stage 2: noisy series from each parameter set."""

import itertools

import numpy as np
import pandas as pd

from predprey.models.model_file import load_model
from predprey.series.series import Series, autocorrelation_horizon
from predprey.simulation.noise import Noise, simulate_series
from predprey.studies.identification.columns import species_columns
from predprey.studies.job import Settings, progress
from predprey.studies.seeds import generator_for


def noise_at(level: float, settings: Settings) -> Noise:
    return Noise(level, level, settings["euler_steps"], settings["noise_term"] == "dt")


def simulate_sets(sets: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    model = load_model(settings["true_model"])
    cases = list(itertools.product(settings["noise_levels"], range(settings["replicates"])))
    labels, blocks = [], []
    for row in progress(sets.to_dict("records"), len(sets), "parameter sets"):
        values = np.array([row[name] for name in model.parameters])
        initial = np.array([row[name] for name in model.initial_names])
        times = np.linspace(0, row["duration"], settings["samples"])
        for level, replicate in cases:
            name = f"{model.name}-{row['parameter_set']}-{level}-{replicate}"
            rng = generator_for(settings["seed"], "series", name)
            noise = noise_at(level, settings)
            abundances, redraws = simulate_series(model, values, initial, times, noise, rng)
            blocks.append(np.column_stack([times, abundances]))
            labels.append(
                {
                    "series": name,
                    "true_model": model.name,
                    "parameter_set": row["parameter_set"],
                    "noise": level,
                    "replicate": replicate,
                    "redraws": redraws,
                    "auto_horizon": autocorrelation_horizon(Series(times, abundances)),
                }
            )
    table = pd.DataFrame(labels).iloc[np.arange(len(labels)).repeat(settings["samples"])]
    table[["time", *species_columns(model)]] = np.vstack(blocks)
    return table.reset_index(drop=True)
