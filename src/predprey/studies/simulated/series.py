"""Stage 2: noisy series from each parameter set."""

import dataclasses
import itertools
from typing import Any

import numpy as np
import pandas as pd

from predprey.dynamics.equilibrium import find_equilibria
from predprey.fitting.errors.registry import find_law
from predprey.models.held_inputs import with_inputs_held
from predprey.models.model import Model
from predprey.series.series import Series, autocorrelation_horizon, join_runs
from predprey.simulation.noise import Noise, simulate_run, with_errors
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import progress
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet, write_parquet
from predprey.studies.simulated.columns import series_columns, species_columns
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.protocol import Protocol

# Euler's steps feed a cycle. Where nothing damps it, the usual 500 make it spiral outward.
NEUTRAL_STEPS = 50_000


def noise_of(design: Design, euler_steps: int, noise_term: str) -> Noise:
    return Noise(design.process_noise, design.observation_cv, euler_steps, noise_term == "dt")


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


class SimulateSeries(Stage):
    IS_WORTH_KEEPING = True

    seed: int
    model: Equations
    designs: list[Design]
    shares_draws: bool
    replicates: int
    euler_steps: int
    noise_term: str
    errors: str
    cv_factors: list[float]
    plan: Protocol = Protocol()

    def _one_series(
        self, row: dict[str, Any], design: Design, replicate: int
    ) -> tuple[dict[str, Any], Series]:
        model = self.model
        values = np.array([row[name] for name in model.parameters])
        own = np.array([row[x] for x in model.initial_names])
        initial = _start(with_inputs_held(model, self.plan.usual_inputs), values, own, design)
        name = f"{model.name}-{row['parameter_set']}-{design.design}-{replicate}"
        noise, draws = noise_of(design, self.euler_steps, self.noise_term), []
        cvs = tuple(design.observation_cv * x for x in self.cv_factors or [1])
        noise = dataclasses.replace(noise, observation_cv=cvs)
        if row.get("eigenvalue") == 0:
            noise = dataclasses.replace(noise, steps=max(noise.steps, NEUTRAL_STEPS))
        for culture in range(len(self.plan.controls) + design.cultures):
            counted = self.plan.counted_times(culture, design.times(row["duration"]))
            experiment = self.plan.experiment(culture, counted, model)
            identity: tuple[Any, ...] = (name,)
            if self.shares_draws:
                identity = model.name, row["parameter_set"], replicate, culture
                noise = dataclasses.replace(noise, shared_span=row["duration"])
            rng = generator_for(self.seed, "series", *identity)
            logs, redraws = simulate_run(model, values, experiment, np.log(initial), noise, rng)
            counts = find_law(self.errors).record(np.nan_to_num(with_errors(logs, noise, rng)), rng)
            is_counted = np.isin(experiment.times, counted)[:, None] & ~experiment.absent
            draws.append((Series(experiment, np.where(is_counted, counts, np.nan)), redraws))
        series = join_runs([run for run, _ in draws])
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

    def simulate(self, sets: pd.DataFrame) -> pd.DataFrame:
        cases = list(itertools.product(self.designs, range(self.replicates)))
        labels, drawn = zip(
            *(
                self._one_series(row, *case)
                for row in progress(sets.to_dict("records"), len(sets), "parameter sets")
                for case in cases
            ),
            strict=True,
        )
        table = pd.DataFrame(labels).iloc[
            np.arange(len(labels)).repeat([len(x.times) for x in drawn])
        ]
        table["culture"] = np.concatenate([np.cumsum(x.times == 0) - 1 for x in drawn])
        table[["time", *species_columns(self.model)]] = np.vstack(
            [np.column_stack([x.times, x.abundances]) for x in drawn]
        )
        return table.reset_index(drop=True)

    def run(self, work: Work) -> None:
        series = self.simulate(read_parquet(work.inputs[0]))
        write_parquet(work.outputs[0], series_columns([self.model]), [series])
