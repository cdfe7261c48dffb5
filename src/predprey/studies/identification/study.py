"""A checked simulation study, and what each of its jobs is told."""

import math
from pathlib import Path
from typing import Any

from predprey.fitting.losses.registry import find_loss
from predprey.models.model_file import load_model
from predprey.studies.batches import batch_ends, folder_name, plan_batches, set_count
from predprey.studies.config import defaults
from predprey.studies.identification import cost
from predprey.studies.identification.check import check_settings, parameter_ranges, study_bounds
from predprey.studies.identification.designs import list_designs
from predprey.studies.job import Settings
from predprey.studies.study import Study

_STAGES = "studies/identification"
_SHARED = ("kernels/*.py", "models/model.py", "studies/seeds.py", f"{_STAGES}/columns.py")
_DESIGN = ("replicates", "samples", "horizon", "bounds", "parameter_ranges", "euler_steps")
_CONDITIONS = (
    "start_below_equilibrium",
    "max_equilibrium_ratio",
    "oscillations",
    "min_oscillation",
    "min_predator_variation",
    "dynamics",
    "duration",
)


class SimulationStudy(Study):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.stages = ["simulate", "fit", "summarise"]
        true, fitted = (
            [*map(load_model, settings[key])] for key in ("true_models", "fitted_models")
        )
        check_settings(settings, true, fitted)
        self.size, self.fits = cost.describe_size(settings), cost.fit_count(settings)
        self.models, self.designs = true + fitted, list_designs(settings)
        sources = settings["true_models"] + settings["fitted_models"]
        self._models = {
            folder_name(model.name): (source, model)
            for source, model in zip(sources, true + fitted, strict=True)
        }
        self.true = [folder_name(model.name) for model in true]
        self.fitted = [folder_name(model.name) for model in fitted]
        sets, size = settings["parameter_sets"], cost.batch_size(settings)
        self.batches = [
            f"{name}/{batch}"
            for name in self.true
            for batch in plan_batches(Path(self.folder, "batches", name), sets, size)
        ]
        self._seconds = {loss: cost.seconds_per_set(settings, loss) for loss in settings["losses"]}
        self._series, self._rows = cost.series_per_set(settings), cost.rows_per_set(settings)

    def _model(self, name: str, role: str) -> dict[str, str]:
        source, model = self._models[name]
        return {role: source, f"{role}_fingerprint": model.fingerprint}

    def draw_job(self, true: str, batch: str) -> str:
        model = self._models[true][1]
        first, last = batch_ends(batch)
        conditions = {key: self.settings[key] for key in _CONDITIONS}
        conditions["ranges"] = parameter_ranges(self.settings, model)
        sources = (
            *_SHARED,
            "dynamics/equilibrium.py",
            "dynamics/cycles.py",
            f"{_STAGES}/sampler.py",
            f"{_STAGES}/sets.py",
        )
        more = {"first": first, "last": last, "conditions": conditions}
        return self.describe(sources, ["seed"], **self._model(true, "true_model"), **more)

    def simulate_job(self, true: str) -> str:
        keys = ["seed", "replicates", "euler_steps", "noise_term"]
        sources = (*_SHARED, "simulation/noise.py", "series/series.py", f"{_STAGES}/series.py")
        more = {"designs": self.designs, "shares_draws": self.kind == "design"}
        return self.describe(sources, keys, **self._model(true, "true_model"), **more)

    def fit_job(self, true: str, fitted: str, loss_name: str) -> str:
        loss = find_loss(loss_name)
        known = self.settings["known_noise"] if loss.process.is_filter else []
        others = ("models/dimensions.py", "series/series.py", "dynamics/equilibrium.py")
        return self.describe(
            (*_SHARED, "fitting/**/*.py", *others, f"{_STAGES}/fits.py"),
            ["seed", "optimiser", "aliases", "effort"],
            **self._model(true, "true_model"),
            **self._model(fitted, "model"),
            loss=loss_name,
            horizon=self.settings["horizon"] if loss.process.has_horizon else 0,
            known={
                design.design: {name: getattr(design, name) for name in known}
                for design in self.designs
                if known
            },
            bounds=study_bounds(self.settings, self._models[fitted][1]),
        )

    def gather_job(self) -> str:
        keys = ["true_models", "fitted_models", "losses", "parameter_sets"]
        more = {"folder": self.folder, "batches": self.batches, "fitted": self.fitted}
        return self.describe((f"{_STAGES}/gather.py",), keys, **more)

    def examples_job(self) -> str:
        bounds = [study_bounds(self.settings, self._models[name][1]) for name in self.fitted]
        keys = [
            key
            for key in self.settings
            if key not in ("batch_size", "max_fits", "bounds", "parameter_sets")
        ]
        examples = [self._models[name][1].example for name in self.true]
        return self.describe(
            (*_SHARED, "fitting/**/*.py", f"{_STAGES}/examples.py", f"{_STAGES}/fits.py"),
            keys,
            bounds=bounds,
            examples=examples,
            models=[x.fingerprint for _, x in self._models.values()],
        )

    def summary_job(self) -> str:
        sources = ("inference/*.py", f"{_STAGES}/summary/*.py", f"{_STAGES}/summary/*.yaml")
        keys = [key for key in self.settings if key not in ("batch_size", "max_fits")]
        return self.describe(sources, keys, folder=self.folder)

    def page_job(self, **more: Any) -> str:
        changed = [key for key in (*_DESIGN, *_CONDITIONS) if self.settings[key] != defaults()[key]]
        return super().page_job(departures=changed)

    def fit_priority(self, batch: str, loss: str) -> float:
        """Long jobs go first, so that no core waits for one at the end."""
        return 1 - 1 / (1 + set_count(batch) * self._seconds[loss])

    @property
    def first_batches(self) -> list[str]:
        return [batch for batch in self.batches if batch.partition("/")[2].startswith("0-")]

    # Time limits allow for a node several times slower than ours, which must compile first.

    def fit_minutes(self, batch: str, loss: str) -> int:
        return 10 + math.ceil(5 * set_count(batch) * self._seconds[loss] / 60)

    def simulation_minutes(self, batch: str) -> int:
        steps = self._series * self.settings["euler_steps"]
        return 10 + math.ceil(set_count(batch) * (1 + steps / 1e5) / 60)

    def batch_megabytes(self, batch: str) -> int:
        return 1000 + set_count(batch) * (self._rows + 20 * self._series) // 2000
