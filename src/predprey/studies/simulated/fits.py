"""Stage 3: one model fitted by one loss to a batch of series."""

import dataclasses
import time
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from predprey.dynamics.equilibrium import find_equilibria
from predprey.fitting.errors.registry import find_law
from predprey.fitting.fit import failed_fit, run_fit
from predprey.fitting.options import FitOptions
from predprey.fitting.task import build_task
from predprey.models.held_inputs import with_inputs_held
from predprey.models.model import Model
from predprey.series.checks import check_series
from predprey.series.series import Series
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import progress
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet, write_parquet
from predprey.studies.simulated.columns import SERIES_KEY, TIMINGS, fit_columns
from predprey.studies.simulated.protocol import Protocol

Rows = Mapping[str, np.ndarray]  # of one series, by column


def split_series(series: pd.DataFrame) -> list[Rows]:
    """As plain arrays, since picking from a DataFrame would take a fifth as long as the fit."""
    columns = {name: series[name].to_numpy() for name in series}
    groups = sorted(series.groupby("series").indices.values(), key=min)
    return [{name: column[rows] for name, column in columns.items()} for rows in groups]


def series_of(rows: Rows, species: list[str], plan: Protocol, model: Model) -> Series:
    counts = np.column_stack([rows[name] for name in species])
    if plan.cultures:
        return plan.series(rows["time"], counts, rows["culture"], model)
    return check_series(rows["time"], counts, model.column_names, rows["culture"])


class FitBatch(Stage, FitOptions):
    IS_WORTH_KEEPING = True

    seed: int
    model: Equations
    species: list[str]  # the columns of the series
    loss: str
    known: dict[str, dict[str, float]]  # by design, the noises that the loss is told
    optimiser: str
    plan: Protocol = Protocol()

    @cached_property
    def _columns(self) -> dict[str, type]:
        return fit_columns([self.model], find_law(self.errors, self.process_errors))

    def fit_series(self, rows: Rows) -> dict[str, Any]:
        """One row of the table of fits. The true parameters are not among its arguments."""
        model = self.model
        key = {name: rows[name][0] for name in SERIES_KEY}
        rng = generator_for(self.seed, "fit", key["series"], model.name, self.loss)
        residuals = unknowns = 0
        begun = time.process_time()
        try:
            series = series_of(rows, self.species, self.plan, model)
            known = self.known[key["design"]]
            bounds = self.bounds | {name: [value, value] for name, value in known.items()}
            options = self.model_copy(update={"bounds": bounds})
            task = build_task(model, series, self.loss, options, None, float(key["noise"]))
            residuals, unknowns = len(task.predicted_logs), task.unknowns
            fit = run_fit(task, rng, self.effort_level, self.optimiser)
        except (ValueError, ArithmeticError) as error:
            fit = failed_fit(model.parameters, 0, str(error))
        result = dataclasses.asdict(fit) | {"on_bound": " ".join(fit.on_bound)}
        labels = {"model": model.name, "loss": self.loss}
        del result["parameters"], result["errors"], result["process_errors"]
        # The starts of further cultures, such as N0[2], have no column.
        estimates = {name: x for name, x in fit.parameters.items() if name in self._columns}
        sizes = {
            "residuals": residuals,
            "unknowns": unknowns,
            "seconds": time.process_time() - begun,
        }
        return key | labels | result | sizes | estimates

    def fit_all(self, sets: pd.DataFrame, series: pd.DataFrame) -> pd.DataFrame:
        model, parts = self.model, split_series(series)
        fits = pd.DataFrame(map(self.fit_series, progress(parts, len(parts), "fits")))
        values = fits[list(model.parameters)].to_numpy()
        centres = series.groupby("series", sort=False)[self.species].median().to_numpy()
        centres = centres[:, model.leading_columns]
        held = with_inputs_held(model, self.plan.usual_inputs)
        eigenvalue = find_equilibria(held, values, centres).eigenvalue.real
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

    def run(self, work: Work) -> None:
        fits = self.fit_all(*map(read_parquet, work.inputs))
        write_parquet(work.outputs[0], self._columns | TIMINGS, [fits])
