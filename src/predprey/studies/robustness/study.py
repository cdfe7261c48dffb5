"""The jobs of kind `robustness`: the paper's study once for each variant, and once in bands of
damping. Each of these parts keeps its files in a folder of its own under batches/."""

import dataclasses
import itertools
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from predprey.models.model import Model
from predprey.models.yaml_file import suggest
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.config import check_keys, merge_keys
from predprey.studies.engine.study import BATCHES, Job, Study, outputs_of, table_files
from predprey.studies.identification.study import slices_job
from predprey.studies.robustness.bands import LOSSES, SummariseBands
from predprey.studies.robustness.settings import Settings
from predprey.studies.robustness.standing import BASELINE, GatherVariants
from predprey.studies.robustness.variant import JudgeVariant
from predprey.studies.simulated.cost import total_in_words
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.sets import DrawParameterSets
from predprey.studies.simulated.settings import PAPER_MODELS
from predprey.studies.simulated.study import Simulation

_BANDS_PART = "damping-bands"  # no variant's folder has a hyphen
_OF_BANDS = ("by_damping", "asymmetry")
_OF_VARIANT = ("claims_by_variant", "table1_by_variant", "table1_distance", "stability_by_variant")
_SHARED_KEYS = {"name", "kind", "variants", "damping_bands", "true_models", "fitted_models"}
SLOW_SHARE = 0.5  # of the sets, for searches that take 4 to 15 times as long
BAND_SERIES = 2  # times the baseline's, since the rates to compare are only a few percent


class _Part(Simulation):
    def __init__(self, settings: Settings, folder: Path, part: str) -> None:
        self.part = part
        designs = noise_designs(settings.samples, settings.noise_levels)
        super().__init__(settings, folder / BATCHES / part, designs)

    def jobs(self, *further: Job) -> list[Job]:
        return [
            dataclasses.replace(
                job,
                outputs=[f"{BATCHES}/{{part}}/{path}" for path in job.outputs],
                inputs=[f"{BATCHES}/{{part}}/{path}" for path in job.inputs],
                wildcards={"part": self.part, **job.wildcards},
            )
            for job in self.study(*further).jobs
        ]


class _Bands(_Part):
    def __init__(self, settings: Settings, folder: Path) -> None:
        self.bands = tuple(itertools.pairwise(settings.damping_bands))
        sets = len(self.bands) * BAND_SERIES * settings.parameter_sets * settings.replicates
        own = {"parameter_sets": sets, "replicates": 1, "losses": list(LOSSES)}
        super().__init__(settings.model_copy(update=own), folder, _BANDS_PART)

    def draw_stage(self, true: Model, batch: str) -> DrawParameterSets:
        return super().draw_stage(true, batch).model_copy(update={"bands": self.bands})


def _variant_settings(baseline: Settings, changes: Mapping[str, Any]) -> Settings:
    variable = [key for key in Settings.model_fields if key not in _SHARED_KEYS]
    for key in changes.keys() - set(variable):
        raise ValueError(f"It cannot change {key!r}. {suggest(key, variable)}")
    # Other ranges must not change the damping too.
    values = baseline.model_dump() | {"damping": baseline.damping_limits or "any"}
    if changes.get("optimiser") == "published" or changes.get("aliases") == "allow":
        values["parameter_sets"] = math.ceil(SLOW_SHARE * baseline.parameter_sets)
    return check_keys(Settings, merge_keys(values, changes))


def _variants(settings: Settings, folder: Path) -> Iterator[tuple[_Part, list[Job]]]:
    titles = set()
    unchanged: dict[str, dict[str, Any]] = {BASELINE: {}}
    for choice, variants in [(BASELINE, unchanged), *settings.variants.items()]:
        for title, changes in variants.items():
            try:
                if title in titles:
                    raise ValueError("Another variant has that title. Rename one.")
                own = _variant_settings(settings, changes)
                part = _Part(own, folder, folder_name(title))
            except ValueError as error:
                raise ValueError(f"In the variant {title!r}: {error}") from None
            titles.add(title)
            dips = table_files("loss_dips")
            judge = part.summary_job(JudgeVariant, _OF_VARIANT, *dips, choice=choice, variant=title)
            yield part, part.jobs(slices_job(part), judge)


def plan(settings: Settings, folder: Path) -> Study:
    if not sorted(settings.true_models) == sorted(settings.fitted_models) == PAPER_MODELS:
        raise ValueError(
            "A study of kind robustness judges the paper's claims on its own two models. Remove "
            "true_models and fitted_models, or use kind identification."
        )
    bands = _Bands(settings, folder)
    summary = bands.summary_job(SummariseBands, [*_OF_BANDS, "claims_by_band"], bands=bands.bands)
    parts = [*_variants(settings, folder), (bands, bands.jobs(summary))]
    gather = Job(
        GatherVariants(),
        table_files(*_OF_VARIANT, *_OF_BANDS, "claim_standing"),
        outputs_of(jobs[-1] for _, jobs in parts),
        is_local=True,
    )
    return Study(
        total_in_words([part.cost for part, _ in parts]),
        [*(job for _, jobs in parts for job in jobs), gather],
        bands.true,
    )
