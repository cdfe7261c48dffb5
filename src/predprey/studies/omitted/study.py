"""The jobs of kind `omitted`."""

import math
from collections.abc import Iterator
from pathlib import Path

from predprey.fitting.losses.registry import find_loss
from predprey.models.mechanism import NONE, Mechanism, load_mechanisms
from predprey.models.with_mechanism import with_mechanism
from predprey.studies.engine.batches import batch_ends, folder_name, plan_batches
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.interference.settings import Settings as InterferenceSettings
from predprey.studies.interference.study import AlikeSimulation
from predprey.studies.omitted.settings import Settings
from predprey.studies.omitted.summary import SummariseOmitted
from predprey.studies.omitted.trials import RunTrials

BATCH_SETS = 3
SECONDS_PER_SAMPLE = 0.2  # of one series' two analyses


def _jobs(
    settings: Settings,
    folder: Path,
    simulation: AlikeSimulation,
    truth: Mechanism | None,
    samples: int,
) -> Iterator[Job]:
    name = f"{folder_name(truth.name if truth else NONE)}_{samples}"
    count = settings.parameter_sets if truth else settings.plain_sets
    seconds = BATCH_SETS * len(settings.exponents) * samples * SECONDS_PER_SAMPLE
    for batch in plan_batches(folder / "batches" / name, count, BATCH_SETS):
        stage = RunTrials.of(
            settings,
            sets=simulation.draw_stage(simulation.true[0], "0-0"),
            rivals=simulation.fitted[:2],
            truth=truth,
            tried=load_mechanisms(settings.mechanisms),
            ends=batch_ends(batch),
            samples=samples,
        )
        outputs = table_files("trials", folder="batches/{truth}/{batch}")
        yield Job(stage, outputs, [], {"truth": name, "batch": batch}, 15 + int(seconds / 10), 1200)


def plan(settings: Settings, folder: Path) -> Study:
    for loss in settings.losses:
        find_loss(loss)
    alike = InterferenceSettings(seed=settings.seed, exponents=settings.exponents)
    simulation, truths = AlikeSimulation(alike, folder), load_mechanisms(settings.true_mechanisms)
    for truth in truths:
        with_mechanism(simulation.true[0], truth)
    sizes = dict.fromkeys([settings.samples, *settings.plain_samples])
    cases = [*((None, size) for size in sizes), *((truth, settings.samples) for truth in truths)]
    jobs = [job for case in cases for job in _jobs(settings, folder, simulation, *case)]
    sets = len(sizes) * settings.plain_sets + len(truths) * settings.parameter_sets
    series = sets * len(settings.exponents)
    minutes = math.ceil(series * settings.samples * SECONDS_PER_SAMPLE / 60)
    tables = table_files("trials", "by_truth", "by_strength", "price")
    summary = Job(SummariseOmitted.of(settings), tables, outputs_of(jobs), is_local=True)
    size = f"{series:,} series, roughly {minutes} min of CPU time in all."
    return Study(size, [*jobs, summary], simulation.fitted)
