"""A study of dynamics: one job for the differential equations, and one for each outcome map."""

import itertools

from predprey.models.events import event_rates
from predprey.studies.batches import folder_name
from predprey.studies.dynamics.cases import Case
from predprey.studies.job import Settings
from predprey.studies.study import Study

TOPICS = ("portraits", "phase_planes", "sweeps", "trajectories")
MOST_RUNS = 2_000_000  # in one job, which holds them all
_KERNELS = ("kernels/*.py", "studies/dynamics/cases.py")
_RESERVED = {"case", "title", "model", "x", "y", "N0", "P0", "removal", "replicates", "capped"}


def _check(key: str, case: Case) -> None:
    model = case.model
    if key != "trajectories" and not model.is_autonomous:
        raise ValueError(f"{model.name} changes with t, so it has no {key}. Use trajectories.")
    if key == "phase_planes" and len(model.species) != 2:
        raise ValueError(f"A phase plane needs two species, unlike {model.name}. Use trajectories.")
    if "control" in case.entry and "K" not in model.parameters:
        raise ValueError(f"control is a share of K, which {model.name} lacks. Remove it.")
    if key == "outcome_maps":
        event_rates(model)
        for name in _RESERVED.intersection([case.entry["x"], case.entry["y"]]):
            raise ValueError(f"{name!r} is a column of the results. Rename it in {model.name}.")


class DynamicsStudy(Study):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.cases = {key: [*map(Case, settings[key])] for key in (*TOPICS, "outcome_maps")}
        for key, cases in self.cases.items():
            for case in cases:
                _check(key, case)
        self.models = [case.model for cases in self.cases.values() for case in cases]
        if not (self.models or settings["depletion"]):
            raise ValueError(f"This study is empty. Give it any of {', '.join(self.cases)}.")
        cells = settings["cells"][0] * settings["cells"][1]
        if cells * max(settings["replicates"], settings["curve_replicates"]) > MOST_RUNS:
            raise ValueError(f"A map has over {MOST_RUNS:,} runs. Lower cells or the replicates.")
        self.runs: dict[str, Settings] = {}
        for number, case in enumerate(self.cases["outcome_maps"]):
            for start, removal in itertools.product(settings["starts"], settings["removals"]):
                self._add("outcomes", number, case, start, removal, settings["replicates"])
            self._add(
                "enrichment", number, case, settings["starts"][0], 0.0, settings["curve_replicates"]
            )
        maps = sum(name.endswith("outcomes") for name in self.runs)
        self.size = (
            f"Study {settings['name']!r}: {sum(len(self.cases[key]) for key in TOPICS)} "
            f"deterministic cases, and {maps} maps of {cells * settings['replicates']:,} runs."
        )

    def _add(
        self, table: str, number: int, case: Case, start: list[int], removal: float, replicates: int
    ) -> None:
        name = folder_name(f"{number}_{case.model.name}_{start[0]}_{start[1]}_{removal:g}")
        told = {"table": table, "number": number, "entry": case.entry, "start": start}
        more = {"removal": removal, "replicates": replicates, "fingerprint": case.model.fingerprint}
        self.runs[f"{name}/{table}"] = told | more | {"values": case.named}

    def minutes(self, run: str) -> int:
        """If every run hit its cap, at a tenth of our speed."""
        cells, most = self.settings["cells"], self.settings["max_events"]
        return 10 + min(1400, int(cells[0] * cells[1] * self.runs[run]["replicates"] * most / 2e9))

    def events_job(self, run: str) -> str:
        own = ("models/events.py", "simulation/events.py", "studies/dynamics/individuals.py")
        keys = ["seed", "cells", "duration", "max_events", "waiting"]
        return self.describe((*_KERNELS, *own), keys, **self.runs[run])

    def equations_job(self) -> str:
        sources = (*_KERNELS, "dynamics/*.py", "studies/dynamics/deterministic.py")
        models = [
            [x.model.fingerprint, x.title, x.named] for key in TOPICS for x in self.cases[key]
        ]
        return self.describe(sources, [*TOPICS, "depletion"], models=models)

    def summary_job(self) -> str:
        return self.describe(("studies/dynamics/*claims.py",), ["scorecard", "seed"])
