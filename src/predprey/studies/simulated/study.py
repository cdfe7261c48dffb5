"""The jobs that draw parameter sets, simulate series, fit them and gather the results."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from predprey.fitting.errors.noises import OBSERVATION_CV, column_cvs, root_mean_square
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.unused import unused_horizon
from predprey.models.model import Model
from predprey.models.model_file import load_without_inputs
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.batches import batch_ends, folder_name, plan_batches, set_count
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.simulated.check import (
    check_settings,
    parameter_ranges,
    study_bounds,
    with_usable_losses,
)
from predprey.studies.simulated.columns import species_columns
from predprey.studies.simulated.cost import Cost
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.fits import FitBatch
from predprey.studies.simulated.gather import GatherBatches
from predprey.studies.simulated.protocol import Protocol
from predprey.studies.simulated.results import Summary
from predprey.studies.simulated.sampler import SetConditions
from predprey.studies.simulated.series import SimulateSeries
from predprey.studies.simulated.sets import DrawParameterSets
from predprey.studies.simulated.settings import SimulationSettings

BATCH = "batches/{true}/{batch}"
SETS, SERIES = f"{BATCH}/parameter_sets.parquet", f"{BATCH}/series.parquet"
_FITS = f"{BATCH}/{{model}}.{{loss}}.parquet"
_GATHERED = ("parameter_sets.parquet", "series.parquet", "fits.parquet", "timings.parquet")


class Simulation:
    """With `shares_draws`, all designs watch the same paths of each parameter set."""

    plan = Protocol()

    def __init__(
        self,
        settings: SimulationSettings,
        folder: Path,
        designs: list[Design],
        shares_draws: bool = False,
    ) -> None:
        self.true, self.fitted = self.load_models(settings)
        settings, self._left_out = with_usable_losses(settings, self.fitted)
        self.settings, self.designs, self.shares_draws = settings, designs, shares_draws
        check_settings(settings, designs, self.true, self.fitted)
        self.cost = Cost(settings, designs, len(self.true))
        self.size = self.cost.in_words()
        self.batches = [
            (true, batch)
            for true in self.true
            for batch in plan_batches(
                folder / "batches" / folder_name(true.name),
                self.sets_of(true),
                self.cost.batch_size(),
            )
        ]

    def load_models(self, settings: SimulationSettings) -> tuple[list[Model], list[Model]]:
        """The true ones and the fitted ones."""
        true, fitted = settings.true_models, settings.fitted_models
        return [*map(load_without_inputs, true)], [*map(load_without_inputs, fitted)]

    def sets_of(self, true: Model) -> int:
        """How many parameter sets this true model gets."""
        return self.settings.parameter_sets

    def require_contest(self) -> None:
        fitted = {model.name for model in self.fitted}
        if len(fitted) < 2 or any(model.name not in fitted for model in self.true):
            raise ValueError(
                f"A study of kind {self.settings.kind} asks how often the true model wins. List "
                "every true model, and at least one rival, under fitted_models."
            )

    def conditions(self, model: Model) -> dict[str, Any]:
        given = self.settings.model_dump(include={field.name for field in fields(SetConditions)})
        given["ranges"] = parameter_ranges(self.settings, model)
        given["draws"] = self.settings.parameter_draws.get(model.name, [])
        given["damping"] = self.settings.damping_limits
        return given

    def draw_stage(self, true: Model, batch: str) -> DrawParameterSets:
        return DrawParameterSets.of(
            self.settings,
            model=true,
            ends=batch_ends(batch),
            conditions=self.conditions(true),
            usual_inputs={name: self.plan.usual_inputs[name] for name in true.inputs},
        )

    def simulate_stage(self, true: Model) -> SimulateSeries:
        return SimulateSeries.of(
            self.settings,
            model=true,
            designs=self.designs,
            shares_draws=self.shares_draws,
            plan=self.plan,
        )

    def true_noises(self, model: Model, design: Design, kinds: Sequence[str]) -> dict[str, float]:
        known: dict[str, float] = {name: getattr(design, name) for name in kinds}
        if OBSERVATION_CV in known and self.settings.cv_factors:
            cvs = design.observation_cv * np.array(self.settings.cv_factors)
            known |= dict(zip(column_cvs(model), cvs.tolist(), strict=True))
            known[OBSERVATION_CV] = float(root_mean_square(cvs))
        return known

    def fit_stage(self, true: Model, model: Model, loss: str) -> FitBatch:
        process = find_loss(loss).process
        return FitBatch.of(
            self.settings,
            model=model,
            species=species_columns(true),
            loss=loss,
            plan=self.plan,
            horizon=self.settings.horizon if process.has_horizon else "auto",
            bounds=study_bounds(self.settings, model),
            known={
                x.design: self.true_noises(model, x, self.settings.known_noise)
                if process.is_likelihood
                else {}
                for x in self.designs
            },
        )

    def _batch_jobs(self, true: Model, batch: str) -> Iterator[Job]:
        place, sets = {"true": folder_name(true.name), "batch": batch}, set_count(batch)
        minutes, megabytes = self.cost.simulation_minutes(sets), self.cost.megabytes(sets)
        yield Job(self.draw_stage(true, batch), [SETS], [], place, minutes, priority=1)
        yield Job(self.simulate_stage(true), [SERIES], [SETS], place, minutes, megabytes, 1)
        for model in self.fitted:
            for loss in self.settings.losses:
                seconds = sets * self.cost.seconds_per_set(loss)
                yield Job(
                    self.fit_stage(true, model, loss),
                    [_FITS],
                    [SETS, SERIES],
                    place | {"model": folder_name(model.name), "loss": loss},
                    # For a node five times slower than ours, which must compile first.
                    minutes=10 + math.ceil(5 * seconds / 60),
                    megabytes=megabytes,
                    # Long jobs go first, so that no core waits for one at the end.
                    priority=1 - 1 / (1 + seconds),
                )

    @property
    def first_batches(self) -> list[str]:
        """The files of each true model's first sets and series."""
        return [
            path.format(true=folder_name(true.name), batch=batch)
            for true, batch in self.batches
            for path in (SETS, SERIES)
            if batch_ends(batch)[0] == 0
        ]

    def summary_job(
        self, summary: type[Summary], tables: Sequence[str], *inputs: str, **given: Any
    ) -> Job:
        names = [model.name for model in self.fitted]
        return Job(
            summary.of(self.settings, true_models=self.true, fitted_names=names, **given),
            table_files(*tables),
            [*_GATHERED, *inputs],
            minutes=10 + self.cost.fits // 50_000,
            megabytes=800 + self.cost.fits // 1000,
            priority=1,
        )

    def _unused(self) -> Iterator[Remark]:
        settings = self.settings
        default = type(settings).model_fields["horizon"].default
        yield from unused_horizon(settings.horizon, default, settings.losses)
        has_filter = any(find_loss(name).process.is_likelihood for name in settings.losses)
        if settings.known_noise and not has_filter:
            yield Remark("known_noise. It is for the state_space loss.", Kind.UNUSED)

    def study(self, *further: Job) -> Study:
        jobs = [job for batch in self.batches for job in self._batch_jobs(*batch)]
        stage = GatherBatches.of(
            self.settings,
            true_models=self.true,
            fitted_models=self.fitted,
            sets={true.name: self.sets_of(true) for true in self.true},
        )
        gather = Job(stage, _GATHERED, outputs_of(jobs), minutes=10, priority=1, is_local=True)
        return Study(
            self.size,
            [*jobs, gather, *further],
            self.true + self.fitted,
            [*self._left_out, *self._unused()],
            settings=self.settings,
        )
