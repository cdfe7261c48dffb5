"""The jobs of kind `trial_design`."""

import itertools
import math
from dataclasses import replace
from pathlib import Path

from predprey.models.arena import in_arena
from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.models.special_cases import bridge_of, find_wider
from predprey.series.trials import MOST_TRIALS
from predprey.studies.engine.batches import batch_ends, folder_name, plan_batches
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.trial_design.experiments import RunExperiments
from predprey.studies.trial_design.settings import Settings, Truth
from predprey.studies.trial_design.summary import SummariseExperiments
from predprey.studies.trials.settings import OF_PREDATORS, OF_PREY
from predprey.studies.trials.study import TITLES

BATCH_EXPERIMENTS, SECONDS_PER_EXPERIMENT = 100, 0.7
FEWEST_TRIALS = 6


def _true_m(truth: Truth, model: Model, wider: Model) -> float | None:
    arena, wide = in_arena(model), in_arena(wider)
    if {*truth.parameters} != {*arena.parameters}:
        raise ValueError(
            f"The truth {model.name} needs just these parameters: {', '.join(arena.parameters)}."
        )
    if wrong := [
        x
        for x, value in truth.parameters.items()
        if value < 0 or (not value and arena.is_positive(x))
    ]:
        raise ValueError(f"{wrong[0]} of the truth {model.name} must be above 0.")
    bridge = bridge_of(wide, [wide, arena])
    return (
        bridge.places[arena.name]
        if bridge
        else truth.parameters["m"]
        if arena.name == wide.name
        else None
    )


def plan(settings: Settings, folder: Path) -> Study:
    if len({design.name for design in settings.designs}) < len(settings.designs):
        raise ValueError("Two of the designs have the same name. Rename one.")
    for design in (x for x in settings.designs if not FEWEST_TRIALS <= x.trials <= MOST_TRIALS):
        raise ValueError(
            f"The design {design.name} has {design.trials:,} trials. Give it {FEWEST_TRIALS} to "
            f"{MOST_TRIALS:,}."
        )
    rivals = {name: load_model(name) for name in (*OF_PREY, *OF_PREDATORS)}
    wider, true = find_wider([*rivals.values()]), [load_model(x.model) for x in settings.truths]
    assert wider
    rivals |= {model.name: model for model in true}
    jobs = []
    for (number, truth), design in itertools.product(enumerate(settings.truths), settings.designs):
        model, true_m = true[number], _true_m(truth, true[number], wider)
        title = TITLES.get(model.name, model.title)
        is_repeated = [x.name for x in true].count(model.name) > 1
        label = f"{title} ({number + 1})" if is_repeated else title
        place = folder_name(f"{label} {design.name}")
        for batch in plan_batches(
            folder / "batches" / place, settings.experiments, BATCH_EXPERIMENTS
        ):
            stage = RunExperiments.of(
                settings,
                truth=label,
                model=model,
                parameters=truth.parameters,
                true_m=true_m,
                design=design,
                ends=batch_ends(batch),
                rivals=[*rivals.values()],
                wider=wider,
            )
            outputs = table_files("experiments", folder="batches/{case}/{batch}")
            jobs.append(
                Job(stage, outputs, [], {"case": place, "batch": batch}, 20 + design.trials // 50)
            )
    tables = table_files("experiments", "outcomes")
    summary = Job(SummariseExperiments.of(settings), tables, outputs_of(jobs), is_local=True)
    count = len(true) * len(settings.designs) * settings.experiments
    size = (
        f"{count:,} experiments, roughly {math.ceil(count * SECONDS_PER_EXPERIMENT / 60)} min of "
        "CPU time in all."
    )
    return Study(
        size,
        [*jobs, summary],
        [replace(in_arena(x), title=TITLES.get(x.name, x.title)) for x in rivals.values()],
    )
