"""Stage 3: one model fitted by one loss to a batch of series."""

import dataclasses
import time
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from predprey.dynamics.equilibrium import find_equilibria
from predprey.fitting.effort import effort_level
from predprey.fitting.fit import failed_fit, run_fit
from predprey.fitting.task import build_task
from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.series.series import check_series
from predprey.studies.identification.columns import SERIES_KEY, species_columns
from predprey.studies.job import Settings, progress
from predprey.studies.seeds import generator_for

Rows = Mapping[str, np.ndarray]  # of one series, by column


def split_series(series: pd.DataFrame) -> list[Rows]:
    """As plain arrays, since picking from a DataFrame would take a fifth as long as the fit."""
    columns = {name: series[name].to_numpy() for name in series}
    groups = sorted(series.groupby("series").indices.values(), key=min)
    return [{name: column[rows] for name, column in columns.items()} for rows in groups]


def fit_series(rows: Rows, species: list[str], model: Model, settings: Settings) -> dict[str, Any]:
    """One row of the table of fits. The true parameters are not among its arguments."""
    key = {name: rows[name][0] for name in SERIES_KEY}
    rng = generator_for(settings["seed"], "fit", key["series"], model.name, settings["loss"])
    residuals = unknowns = 0
    begun = time.process_time()
    try:
        counts = np.column_stack([rows[name] for name in species])
        series = check_series(rows["time"], counts, model.species, rows["culture"])
        known = settings.get("known", {}).get(key["design"], {})
        bounds = settings["bounds"] | {name: (value, value) for name, value in known.items()}
        options = settings["loss"], settings["horizon"], float(key["noise"]), bounds
        task = build_task(model, series, *options, settings["aliases"])
        residuals, unknowns = len(task.predicted_logs), task.unknowns
        fit = run_fit(task, rng, effort_level(settings["effort"]), settings["optimiser"])
    except (ValueError, ArithmeticError) as error:
        fit = failed_fit(model.parameters, 0, str(error))
    result = dataclasses.asdict(fit) | {"on_bound": " ".join(fit.on_bound)}
    labels = {"model": model.name, "loss": settings["loss"]}
    del result["parameters"]
    # The starts of further cultures, such as N0[2], have no column.
    estimates = {name: x for name, x in fit.parameters.items() if "[" not in name}
    sizes = {"residuals": residuals, "unknowns": unknowns, "seconds": time.process_time() - begun}
    return key | labels | result | sizes | estimates


def fit_batch(sets: pd.DataFrame, series: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    model = load_model(settings["model"])
    species = list(species_columns(load_model(settings["true_model"])))
    parts = split_series(series)
    fits = pd.DataFrame(
        fit_series(rows, species, model, settings) for rows in progress(parts, len(parts), "fits")
    )
    values = fits[list(model.parameters)].to_numpy()
    centres = series.groupby("series", sort=False)[species].median().to_numpy()
    eigenvalue = find_equilibria(model, values, centres).eigenvalue.real
    if not model.is_autonomous:
        eigenvalue = np.full(len(fits), np.nan)
    true_eigenvalue = fits["parameter_set"].map(sets.set_index("parameter_set")["eigenvalue"])
    is_unknown = (fits["status"] != "ok") | (not model.is_autonomous)
    cases = [is_unknown, np.isnan(eigenvalue), eigenvalue < 0, eigenvalue == 0]
    return fits.assign(
        equilibrium=np.select(cases, ["unknown", "none", "stable", "neutral"], "unstable"),
        eigenvalue=eigenvalue,
        eigenvalue_ratio=(eigenvalue / true_eigenvalue.where(true_eigenvalue != 0)).abs(),
    )
