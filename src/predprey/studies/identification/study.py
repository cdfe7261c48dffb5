"""A checked study, and what each of its jobs is told.

A job is told only what its result depends on, the relevant source included. Snakemake reruns a job
when that changes, and no other.
"""

import json
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from predprey.fitting.losses.names import find_loss
from predprey.models.model_file import load_model
from predprey.studies.config import complete_settings, in_context
from predprey.studies.files import HOME, source_hash
from predprey.studies.identification.batches import folder_name, plan_batches, set_count
from predprey.studies.identification.check import check_settings, parameter_ranges, study_bounds
from predprey.studies.identification.cost import (
    batch_size,
    describe_size,
    fit_count,
    seconds_per_set,
)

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


class Study:
    def __init__(self, changes: Mapping[str, Any], config_files: Sequence[Path] = ()) -> None:
        self.settings = settings = complete_settings(in_context(changes, config_files))
        true, fitted = (
            [*map(load_model, settings[key])] for key in ("true_models", "fitted_models")
        )
        check_settings(settings, true, fitted)
        self.size, self.fits = describe_size(settings), fit_count(settings)
        self.folder = f"results/{settings['name']}"
        sources = settings["true_models"] + settings["fitted_models"]
        self._models = {
            folder_name(model.name): (source, model)
            for source, model in zip(sources, true + fitted, strict=True)
        }
        self.true = [folder_name(model.name) for model in true]
        self.fitted = [folder_name(model.name) for model in fitted]
        sets, size = settings["parameter_sets"], batch_size(settings)
        self.batches = [
            f"{name}/{batch}"
            for name in self.true
            for batch in plan_batches(Path(self.folder, "batches", name), sets, size)
        ]
        self._hashes: dict[tuple[str, ...], str] = {}

    def _describe(self, sources: tuple[str, ...], keys: Sequence[str], **more: Any) -> str:
        if sources not in self._hashes:
            self._hashes[sources] = source_hash(*sources)
        told = {key: self.settings[key] for key in keys} | more
        return json.dumps(told | {"source": self._hashes[sources]})

    def _model(self, name: str, role: str) -> dict[str, str]:
        source, model = self._models[name]
        return {role: source, f"{role}_fingerprint": model.fingerprint}

    def draw_job(self, true: str, batch: str) -> str:
        model = self._models[true][1]
        first, last = map(int, batch.split("-"))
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
        return self._describe(sources, ["seed"], **self._model(true, "true_model"), **more)

    def simulate_job(self, true: str) -> str:
        keys = ["seed", "replicates", "samples", "noise_levels", "euler_steps", "noise_term"]
        sources = (*_SHARED, "simulation/noise.py", "series/series.py", f"{_STAGES}/series.py")
        return self._describe(sources, keys, **self._model(true, "true_model"))

    def fit_job(self, true: str, fitted: str, loss_name: str) -> str:
        loss = find_loss(loss_name)
        own = [f"fitting/losses/{name}" for name in ("normal_equations.py", *loss.sources)]
        others = ("models/dimensions.py", "series/series.py", "dynamics/equilibrium.py")
        return self._describe(
            (*_SHARED, "fitting/*.py", *own, *others, f"{_STAGES}/fits.py"),
            ["seed", "optimiser", "effort"],
            **self._model(true, "true_model"),
            **self._model(fitted, "model"),
            loss=loss_name,
            horizon=0 if loss.fits_initial else self.settings["horizon"],
            bounds=study_bounds(self.settings, self._models[fitted][1]),
        )

    def gather_job(self) -> str:
        keys = ["true_models", "fitted_models", "losses", "parameter_sets"]
        more = {"folder": self.folder, "batches": self.batches, "fitted": self.fitted}
        return self._describe((f"{_STAGES}/gather.py",), keys, **more)

    def examples_job(self) -> str:
        bounds = [study_bounds(self.settings, self._models[name][1]) for name in self.fitted]
        keys = [
            key
            for key in self.settings
            if key not in ("batch_size", "max_fits", "bounds", "parameter_sets")
        ]
        examples = [self._models[name][1].example for name in self.true]
        return self._describe(
            (*_SHARED, "fitting/**/*.py", f"{_STAGES}/examples.py", f"{_STAGES}/fits.py"),
            keys,
            bounds=bounds,
            examples=examples,
            models=[x.fingerprint for _, x in self._models.values()],
        )

    def summary_job(self) -> str:
        sources = ("inference/*.py", f"{_STAGES}/summary/*.py", f"{_STAGES}/summary/*.yaml")
        keys = ["seed", "true_models", "fitted_models", "losses", "noise_levels"]
        return self._describe(sources, keys, folder=self.folder)

    @property
    def _titles(self) -> dict[str, str]:
        """Each model's title, or its name where a copied file has kept another's title."""
        models = [model for _, model in self._models.values()]
        titles = [model.title for model in models]
        return {x.name: x.title if titles.count(x.title) == 1 else x.name for x in models}

    @property
    def captions(self) -> dict[str, str]:
        paths = sorted(HOME.glob("workflow/report/fig[0-9]*.rst"))
        return {path.stem: path.read_text(encoding="utf-8") for path in paths}

    def figure_job(self) -> str:
        return self._describe(("report/style.py", "report/*figures.py"), [], titles=self._titles)

    def page_job(self) -> str:
        models = {model.name: list(model.written) for _, model in self._models.values()}
        config = {key: value for key, value in self.settings.items() if key != "batch_size"}
        paper = complete_settings({})
        departures = [key for key in (*_DESIGN, *_CONDITIONS) if self.settings[key] != paper[key]]
        more = {
            "config": config,
            "departures": departures,
            "equations": models,
            "titles": self._titles,
        }
        more["captions"] = self.captions
        return self._describe(("report/*.py", "report/templates/*"), [], folder=self.folder, **more)

    def fit_priority(self, batch: str, loss: str) -> float:
        """Long jobs go first, so that no core waits for one at the end."""
        return 1 - 1 / (1 + set_count(batch) * seconds_per_set(self.settings, loss))

    @property
    def first_batches(self) -> list[str]:
        return [batch for batch in self.batches if batch.partition("/")[2].startswith("0-")]

    # Time limits allow for a node several times slower than ours, which must compile first.

    def fit_minutes(self, batch: str, loss: str) -> int:
        return 10 + math.ceil(5 * set_count(batch) * seconds_per_set(self.settings, loss) / 60)

    def simulation_minutes(self, batch: str) -> int:
        steps = self._series_per_set * self.settings["euler_steps"]
        return 10 + math.ceil(set_count(batch) * (1 + steps / 1e5) / 60)

    def batch_megabytes(self, batch: str) -> int:
        return (
            1000 + set_count(batch) * self._series_per_set * (self.settings["samples"] + 20) // 2000
        )

    @property
    def _series_per_set(self) -> int:
        return self.settings["replicates"] * len(self.settings["noise_levels"])
