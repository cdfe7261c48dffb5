"""The jobs of kind `dynamics`: for the equations, for noisy runs, and for each outcome map."""

from collections.abc import Iterator
from pathlib import Path

from predprey.models.model import Model
from predprey.studies.dynamics.cases import DynamicsCase
from predprey.studies.dynamics.check import case_of, check_use
from predprey.studies.dynamics.individuals import SimulateEvents
from predprey.studies.dynamics.noisy import NOISY_TOPICS, FitNoisyRuns
from predprey.studies.dynamics.settings import Settings
from predprey.studies.dynamics.solve import TOPICS, SolveEquations
from predprey.studies.dynamics.summary import OF_MAPS, OF_PORTRAITS, SummariseDynamics
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.study import Job, Study, outputs_of, table_files

MOST_RUNS = 2_000_000  # in one job, which holds them all
SLOW_EVENTS_PER_MINUTE = 2e9  # a tenth of our speed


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


def _event_stages(settings: Settings, number: int, case: DynamicsCase) -> Iterator[SimulateEvents]:
    common = {"number": number, "case": case}
    for removal in settings.removals:
        for start in (settings.removal_starts if removal else []) or settings.starts:
            yield SimulateEvents.of(
                settings, **common, table="outcomes", start=start, removal=removal
            )
    curves = {"start": settings.starts[0], "removal": 0.0, "replicates": settings.curve_replicates}
    yield SimulateEvents.of(settings, **common, table="enrichment", **curves)


def _solving_jobs(settings: Settings, cases: dict[str, list[DynamicsCase]]) -> Iterator[Job]:
    """One job for the cases without noise and one for those with it, where there are any."""
    plain = {key: cases[key] for key in TOPICS if cases[key]}
    names = [name for key in plain for name in TOPICS[key][1]]
    if settings.depletion:
        names.append("depletion")
    if names:
        yield Job(SolveEquations.of(settings, cases=plain), table_files(*names), minutes=30)
    if noisy := {key: cases[key] for key in NOISY_TOPICS if cases[key]}:
        names = [name for key in noisy for name in NOISY_TOPICS[key][1]]
        yield Job(FitNoisyRuns.of(settings, cases=noisy), table_files(*names), minutes=60)


def _summary_jobs(settings: Settings, event_jobs: list[Job]) -> Iterator[Job]:
    """The job that sums up the portraits and the maps, if the study has either."""
    names, inputs = list[str](), outputs_of(event_jobs)
    if event_jobs:
        names += OF_MAPS
    if settings.portraits:
        names += OF_PORTRAITS
        inputs += table_files("portraits")
    if names:
        yield Job(SummariseDynamics(), table_files(*names), inputs, minutes=10)


def _size(cases: dict[str, list[DynamicsCase]], maps: int, runs: int) -> str:
    solved = sum(len(cases[key]) for key in TOPICS)
    size = "1 deterministic case" if solved == 1 else f"{solved} deterministic cases"
    if with_noise := sum(len(cases[key]) for key in NOISY_TOPICS):
        size += f", {with_noise} with noise"
    if maps:
        size += f", and {maps} {'map' if maps == 1 else 'maps'} of {runs:,} runs"
    return f"{size}."


def plan(settings: Settings, folder: Path) -> Study:
    keys = *TOPICS, *NOISY_TOPICS, "outcome_maps"
    cases = {key: [*map(case_of, getattr(settings, key))] for key in keys}
    models: list[Model] = []
    for key in keys:
        for case in cases[key]:
            check_use(key, case)
            models += filter(None, [case.model, case.rival])
    if not (models or settings.depletion):
        raise ValueError(f"This study is empty. Give it any of {', '.join(cases)}.")
    cells = settings.cells[0] * settings.cells[1]
    if cells * max(settings.replicates, settings.curve_replicates) > MOST_RUNS:
        raise ValueError(f"A map has over {MOST_RUNS:,} runs. Lower cells or the replicates.")
    event_jobs = [
        _event_job(stage)
        for number, case in enumerate(cases["outcome_maps"])
        for stage in _event_stages(settings, number, case)
    ]
    maps = len(event_jobs) - len(cases["outcome_maps"])  # each case also has a job of curves
    jobs = [*_solving_jobs(settings, cases), *event_jobs, *_summary_jobs(settings, event_jobs)]
    return Study(_size(cases, maps, cells * settings.replicates), jobs, models)
