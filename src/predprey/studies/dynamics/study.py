"""The jobs of kind `dynamics`: for the equations, for noisy runs, and for each outcome map."""

from collections.abc import Iterator
from pathlib import Path

from predprey.studies.dynamics.cases import Case
from predprey.studies.dynamics.check import case_of, check_use
from predprey.studies.dynamics.individuals import SimulateEvents
from predprey.studies.dynamics.noisy import NOISY_TOPICS, FitNoisyRuns
from predprey.studies.dynamics.settings import Settings
from predprey.studies.dynamics.solve import ALWAYS_WRITTEN, TOPICS, SolveEquations
from predprey.studies.dynamics.summary import SummariseDynamics
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.study import Job, Study, outputs_of, table_files

MOST_RUNS = 2_000_000  # in one job, which holds them all
SLOW_EVENTS_PER_MINUTE = 2e9  # a tenth of our speed
_SUMMARY = table_files(
    "outcomes", "enrichment", "scorecard", "portrait_shares", "outcome_shares", "event_counts"
)


def _event_job(stage: SimulateEvents) -> Job:
    (prey, predators), model = stage.start, stage.case.model.name
    run = folder_name(f"{stage.number}_{model}_{prey}_{predators}_{stage.removal:.12g}")
    most_events = stage.cells[0] * stage.cells[1] * stage.replicates * stage.max_events
    return Job(
        stage,
        ["batches/{run}/{table}.csv"],
        wildcards={"run": run, "table": stage.table},
        minutes=10 + min(1400, int(most_events / SLOW_EVENTS_PER_MINUTE)),
    )


def _event_stages(settings: Settings, number: int, case: Case) -> Iterator[SimulateEvents]:
    own = {"number": number, "case": case}
    for removal in settings.removals:
        for start in (settings.removal_starts if removal else []) or settings.starts:
            yield SimulateEvents.of(settings, **own, table="outcomes", start=start, removal=removal)
    curves = {"start": settings.starts[0], "removal": 0.0, "replicates": settings.curve_replicates}
    yield SimulateEvents.of(settings, **own, table="enrichment", **curves)


def plan(settings: Settings, folder: Path) -> Study:
    keys = *TOPICS, *NOISY_TOPICS, "outcome_maps"
    cases = {key: [*map(case_of, getattr(settings, key))] for key in keys}
    for key, own in cases.items():
        for case in own:
            check_use(key, case)
    models = [x for own in cases.values() for case in own for x in (case.model, case.rival) if x]
    if not (models or settings.depletion):
        raise ValueError(f"This study is empty. Give it any of {', '.join(cases)}.")
    cells = settings.cells[0] * settings.cells[1]
    if cells * max(settings.replicates, settings.curve_replicates) > MOST_RUNS:
        raise ValueError(f"A map has over {MOST_RUNS:,} runs. Lower cells or the replicates.")
    mapped = cases.pop("outcome_maps")
    stages = [
        x for number, case in enumerate(mapped) for x in _event_stages(settings, number, case)
    ]
    noisy = {key: cases.pop(key) for key in NOISY_TOPICS}
    listed = {key: own for key, own in cases.items() if own or key in ALWAYS_WRITTEN}
    tables = table_files(*(name for key in listed for name in TOPICS[key][1]), "depletion")
    jobs = [Job(SolveEquations.of(settings, cases=listed), tables, minutes=30)]
    if noisy := {key: own for key, own in noisy.items() if own}:
        tables = table_files(*(name for key in noisy for name in NOISY_TOPICS[key][1]))
        jobs.append(Job(FitNoisyRuns.of(settings, cases=noisy), tables, minutes=60))
    jobs += map(_event_job, stages)
    solved, maps = sum(map(len, cases.values())), len(stages) - len(mapped)
    with_noise = sum(map(len, noisy.values()))
    return Study(
        f"{solved} deterministic case{'s' * (solved != 1)}"
        + (f", {with_noise} with noise" if with_noise else "")
        + (
            f", and {maps} map{'s' * (maps != 1)} of {cells * settings.replicates:,} runs."
            if maps
            else "."
        ),
        [*jobs, Job(SummariseDynamics.of(settings), _SUMMARY, outputs_of(jobs), minutes=10)],
        models,
    )
