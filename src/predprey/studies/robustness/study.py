"""The jobs of kind `robustness`: the paper's study once for each variant, and once in bands of
damping. Each of these parts keeps its files in a folder of its own under batches/. The jobs that
judge them are added by `replication/robustness/`."""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from predprey.models.model import Model
from predprey.models.yaml_file import suggest
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.config import check_keys, merge_keys
from predprey.studies.engine.study import BATCHES, Job, Study
from predprey.studies.identification.study import slices_job
from predprey.studies.robustness.settings import Settings
from predprey.studies.simulated.cost import total_in_words
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.sets import DrawParameterSets
from predprey.studies.simulated.settings import PAPER_MODELS
from predprey.studies.simulated.study import Simulation

BASELINE = "Baseline"
BAND_LOSSES = ("observation", "process")  # the paper compares its models under these
_BANDS_PART = "damping-bands"  # no variant's folder has a hyphen
_SHARED_KEYS = {"name", "kind", "variants", "damping_bands", "true_models", "fitted_models"}
SLOW_SHARE = 0.5  # of the sets, for searches that take 4 to 15 times as long
BAND_SERIES = 2  # times the baseline's, since the rates to compare are only a few percent


class PartSimulation(Simulation):
    """A simulation that keeps its files in the folder batches/PART."""

    def __init__(self, settings: Settings, folder: Path, part: str) -> None:
        self.part = part
        designs = noise_designs(settings.samples, settings.noise_levels)
        super().__init__(settings, folder / BATCHES / part, designs)

    def placed(self, job: Job) -> Job:
        """The same job, reading and writing in this part's folder."""
        return dataclasses.replace(
            job,
            outputs=[f"{BATCHES}/{{part}}/{path}" for path in job.outputs],
            inputs=[f"{BATCHES}/{{part}}/{path}" for path in job.inputs],
            wildcards={"part": self.part, **job.wildcards},
        )

    def jobs(self, *further: Job) -> list[Job]:
        return [self.placed(job) for job in self.study(*further).jobs]


class BandSimulation(PartSimulation):
    """Equally many sets from each band of damping, with one series from each set."""

    def __init__(self, settings: Settings, folder: Path) -> None:
        self.bands = tuple(itertools.pairwise(settings.damping_bands))
        sets = len(self.bands) * BAND_SERIES * settings.parameter_sets * settings.replicates
        changes = {"parameter_sets": sets, "replicates": 1, "losses": list(BAND_LOSSES)}
        super().__init__(settings.model_copy(update=changes), folder, _BANDS_PART)

    def draw_stage(self, true: Model, batch: str) -> DrawParameterSets:
        return super().draw_stage(true, batch).model_copy(update={"bands": self.bands})


class Variant(NamedTuple):
    choice: str  # the heading that the config lists it under
    title: str
    simulation: PartSimulation


@dataclasses.dataclass(frozen=True, kw_only=True)
class RobustnessStudy(Study):
    """It also has the simulations behind its jobs, so that each can be given a summary."""

    variants: Sequence[Variant]
    bands: BandSimulation


def _variant_settings(baseline: Settings, changes: Mapping[str, Any]) -> Settings:
    variable = [key for key in Settings.model_fields if key not in _SHARED_KEYS]
    if fixed := [key for key in changes if key not in variable]:
        raise ValueError(f"It cannot change {fixed[0]!r}. {suggest(fixed[0], variable)}")
    # Other ranges must not change the damping too.
    values = baseline.model_dump() | {"damping": baseline.damping_limits or "any"}
    if changes.get("optimiser") == "published" or changes.get("aliases") == "allow":
        values["parameter_sets"] = math.ceil(SLOW_SHARE * baseline.parameter_sets)
    return check_keys(Settings, merge_keys(values, changes))


def _variants(settings: Settings, folder: Path) -> Iterator[Variant]:
    titles = set()
    unchanged: dict[str, dict[str, Any]] = {BASELINE: {}}
    for choice, variants in [(BASELINE, unchanged), *settings.variants.items()]:
        for title, changes in variants.items():
            try:
                if title in titles:
                    raise ValueError("Another variant has that title. Rename one.")
                changed = _variant_settings(settings, changes)
                simulation = PartSimulation(changed, folder, folder_name(title))
            except ValueError as error:
                raise ValueError(f"In the variant {title!r}: {error}") from None
            titles.add(title)
            yield Variant(choice, title, simulation)


def plan(settings: Settings, folder: Path) -> Study:
    if not sorted(settings.true_models) == sorted(settings.fitted_models) == PAPER_MODELS:
        raise ValueError(
            "A study of kind robustness judges the paper's claims on its own two models. Remove "
            "true_models and fitted_models, or use kind identification."
        )
    bands, variants = BandSimulation(settings, folder), list(_variants(settings, folder))
    simulations = [variant.simulation for variant in variants]
    jobs = [job for simulation in simulations for job in simulation.jobs(slices_job(simulation))]
    size = total_in_words([simulation.cost for simulation in (*simulations, bands)])
    return RobustnessStudy(size, [*jobs, *bands.jobs()], bands.true, variants=variants, bands=bands)
