"""Everything in which we reach into Snakemake, each with its reason.

Snakemake decides what runs from file times and from its records in `.snakemake/`. For a study's
jobs, content decides: their records lie with the results, and survive a copy. The patches bring
that about for those jobs alone, so a user's own rules behave as in any workflow. They use no hook
and no `shell.prefix`, since a module's are ignored and a user's would take their place.

tests/workflow/test_snakemake_patches.py fails if a new version moves any of this.
"""

import functools
import os
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NoReturn

from snakemake.api import Workflow  # first, since the other modules import each other in a circle
from snakemake.dag import DAG
from snakemake.logging import logger
from snakemake.persistence import PersistenceBase
from snakemake.scheduling.job_scheduler import JobScheduler

from predprey.studies.engine.settings import named_files
from predprey.studies.engine.study import Job
from predprey.studies.engine.workflow_study import WorkflowStudy

FOR_THE_USER = "predprey"  # marks the log records that `predprey study` shows
OUR_PARAMETER = "run_job"  # every rule of a study has it
UNREACHED_JOBS_PER_SECOND = 100  # Snakemake's default limit


def tell(line: str) -> None:
    """Through Snakemake's logger, so that it is in the log too, and in order with the rest."""
    logger.info(line, extra={FOR_THE_USER: True})


def refuse(cause: object) -> NoReturn:
    """An exception would be shown with a traceback."""
    logger.error(f"predprey: {cause}", extra={FOR_THE_USER: True})
    sys.exit(2)


def is_module(workflow: Any) -> bool:
    """Whether the file being read is imported as a module, whose config is not the workflow's."""
    return not workflow.modifier.is_main_snakefile()


def with_prefix(workflow: Any, folder: str) -> Path:
    """Where a module's `prefix` puts a folder. A plan must read it before any rule exists."""
    return Path(workflow.modifier.path_modifier.replace_prefix(f"{folder}/"))


def sources_with_rules(workflow: Any, study: WorkflowStudy) -> list[str]:
    """The study's files of data and of models that a rule of the user's makes."""
    files = map(os.path.relpath, named_files(study.settings))
    return [file for file in files if any(rule.is_producer(file) for rule in workflow.rules)]


def studies_of(workflow: Any) -> dict[Path, WorkflowStudy]:
    """By their folders. Modules share nothing but the workflow, so that holds them."""
    return vars(workflow).setdefault("predprey_studies", {})


def _wraps(owner: type, name: str) -> Callable[[Callable[..., Any]], None]:
    """Puts the decorated function in the place of a method, which is its first argument."""

    def install(wrapper: Callable[..., Any]) -> None:
        original = getattr(owner, name)

        @functools.wraps(original)
        def method(*arguments: Any, **options: Any) -> Any:
            return wrapper(original, *arguments, **options)

        setattr(owner, name, method)

    return install


def _studies_in_charge(workflow: Any) -> list[WorkflowStudy]:
    """On a cluster's node there are none: it runs the one job that it was sent."""
    return list(studies_of(workflow).values()) if workflow.is_main_process else []


def _jobs_of(study: WorkflowStudy, theirs: Iterable[Any]) -> dict[Any, Job]:
    """Those of Snakemake's jobs that are the study's, each with its job in the plan."""
    found = {job: study.maker_of(job.output[0]) for job in theirs if job.output}
    return {job: planned for job, planned in found.items() if planned}


def _not_ours(workflow: Any, files: Iterable[str]) -> list[str]:
    studies = _studies_in_charge(workflow)
    return [file for file in files if not any(study.maker_of(file) for study in studies)]


def _check_files_as_planned(dag: Any) -> None:
    """A job reads and writes what its record says, whatever `use rule ... with:` gives its rule."""
    studies = _studies_in_charge(dag.workflow)
    ours = {job: (x, planned) for x in studies for job, planned in _jobs_of(x, dag.jobs).items()}
    for job in dag.jobs:
        runs_a_stage = job.rule.params.get(OUR_PARAMETER) is not None
        if job in ours:
            study, planned = ours[job]
            is_kept = study.downloads or study.has_its_files(planned, job.input, job.output)
            is_sound = is_kept and runs_a_stage
        else:
            is_sound = not studies or not runs_a_stage
        if not is_sound:
            refuse(
                f"the rule {job.rule.name} changes which files a study reads or writes, or makes "
                "one of them itself. A study's files are fixed. Add a rule that reads them instead."
            )


def _due(dag: Any, study: WorkflowStudy, ours: dict[Any, Job]) -> set[Job]:
    """The study's jobs that must run for the targets, and for the user's jobs that lead to them."""
    study.plan.current |= {planned for job, planned in ours.items() if dag.finished(job)}
    read = (study.maker_of(file) for job in dag.jobs if job not in ours for file in job.input)
    wanted, forced = {planned for planned in read if planned}, set[Job]()
    for job, planned in ours.items():
        if job in dag.targetjobs:
            wanted.add(planned)
        is_forced = job.rule in dag.forcerules or not dag.forcefiles.isdisjoint(job.output)
        if is_forced and not dag.finished(job):
            forced.add(planned)
    due = study.plan.due(wanted, forced, among=set(ours.values()))
    if not study.downloads and (lacking := {job.rule for job in due - set(ours.values())}):
        refuse(
            f"files in {study.folder} are out of date, and the workflow leaves out the rules that "
            f"make them: {', '.join(sorted(lacking))}. Import all with `use rule *`."
        )
    return due


@_wraps(DAG, "update_needrun")
async def _let_records_decide(original: Any, dag: Any, **options: Any) -> None:
    """A job of ours that is due is forced. The others count as finished while Snakemake decides,
    so that none of its triggers looks at them. `--touch` cannot bring a record up to date."""
    _check_files_as_planned(dag)
    resting = set()
    for study in _studies_in_charge(dag.workflow):
        ours = _jobs_of(study, dag.jobs)
        due = set() if dag.workflow.touch else _due(dag, study, ours)
        for job, planned in ours.items():
            if planned in due:
                dag.forcefiles.update(job.output)
            else:
                resting.add(job)
    is_finished = dag.finished
    dag.finished = lambda job: job in resting or is_finished(job)
    try:
        await original(dag, **options)
    finally:
        del dag.finished
    if dag.workflow.scheduler:  # a checkpoint has changed the jobs in the middle of a run
        _begin(dag.workflow)
    elif not any(dag.needrun_jobs()):
        for study in _studies_in_charge(dag.workflow):
            study.say_if_unchanged()


def _running(workflow: Any) -> Iterator[tuple[WorkflowStudy, dict[Any, Job]]]:
    for study in _studies_in_charge(workflow):
        if running := _jobs_of(study, workflow.dag.needrun_jobs()):
            yield study, running


def _check_sources(workflow: Any, study: WorkflowStudy) -> None:
    """A plan holds the data and the models as they were before any job ran."""
    sources = named_files(study.settings)
    for job in workflow.dag.needrun_jobs():
        for file in job.output:
            if key := sources.get(Path(file).resolve()):
                raise ValueError(
                    f"The rule {job.rule.name} would make {file} again, which the study has "
                    f"already read as {key!r}. Run `snakemake {file}` first."
                )


def _begin(workflow: Any) -> None:
    try:
        for study in _studies_in_charge(workflow):
            if _jobs_of(study, workflow.dag.jobs):
                _check_sources(workflow, study)
        for study, running in _running(workflow):
            if workflow.dryrun:
                study.foretell(running.values())
            elif not study.downloads:  # or else its plan is not final
                study.begin(running.values())
    except (ValueError, OSError) as error:
        refuse(error)


def _schedule_cheaply(scheduler: Any) -> None:
    """Spares a local run the work of Snakemake's scheduler, which can take most of a core.

    Under a limit on jobs per second, it looks at all waiting jobs once a second for every job that
    has finished. And its solver gains nothing where each job takes one core.
    """
    workflow = scheduler.workflow
    ours = {job for _, running in _running(workflow) for job in running}
    has_theirs = any(job.output and job not in ours for job in workflow.dag.needrun_jobs())
    if ours and not has_theirs and not workflow.non_local_exec:
        limiter = scheduler.job_rate_limiter
        if limiter and limiter.max_jobs / limiter.timespan >= UNREACHED_JOBS_PER_SECOND:
            scheduler.job_rate_limiter = None
        scheduler._job_selector = scheduler.job_selector_greedy


@_wraps(JobScheduler, "schedule")
def _tend_folders(original: Any, scheduler: Any) -> bool:
    """What `onstart`, `onsuccess` and `onerror` would do, if they were ours to use."""
    has_succeeded = False
    try:
        _begin(scheduler.workflow)
        _schedule_cheaply(scheduler)
        has_succeeded = original(scheduler)
    finally:
        for study in _studies_in_charge(scheduler.workflow):
            study.end(has_succeeded)
    return has_succeeded


@_wraps(DAG, "check_and_touch_output")
async def _empty_tables_may_be_missing(original: Any, dag: Any, job: Any, **options: Any) -> None:
    """Snakemake has no optional outputs. Ours are declared all the same, so that a user's rule can
    ask for one."""
    for study in studies_of(dag.workflow).values():
        left_out = [file for file in job.output if study.has_left_out(file)]
        if left_out and not options.get("ignore_missing_output"):
            options["ignore_missing_output"] = left_out
    await original(dag, job, **options)


# After a crash, Snakemake asks for `--rerun-incomplete` and `--unlock`. Our files appear only when
# they are whole, and each folder has a lock that ends with its process. So the same command can
# simply go on, and Snakemake's marks and locks are left to guard the user's files.


@_wraps(DAG, "incomplete_files")
async def _ours_are_never_incomplete(original: Any, dag: Any) -> list[str]:
    return _not_ours(dag.workflow, await original(dag))


@_wraps(DAG, "incomplete_external_jobid")
def _ours_are_submitted_anew(original: Any, dag: Any, job: Any) -> str | None:
    """A job that a killed run left on the cluster may have other settings."""
    return original(dag, job) if _not_ours(dag.workflow, job.output) else None


@_wraps(PersistenceBase, "all_inputfiles")
def _our_inputs_are_not_locked(original: Any, persistence: Any) -> list[str]:
    return _not_ours(persistence.dag.workflow, original(persistence))


@_wraps(PersistenceBase, "all_outputfiles")
def _our_outputs_are_not_locked(original: Any, persistence: Any) -> list[str]:
    return _not_ours(persistence.dag.workflow, original(persistence))


@_wraps(Workflow, "execute")
def _quote_cluster_scripts(original: Any, workflow: Any, **options: Any) -> Any:
    """The generic executor hands its profile's scripts to a shell, whatever their paths hold. It
    also fills in any braces of the first."""
    executor = options["executor_settings"]
    for name in "submit_cmd", "status_cmd":
        if os.path.isfile(path := getattr(executor, name, None) or ""):
            quoted = shlex.quote(path)
            if name == "submit_cmd":
                quoted = quoted.replace("{", "{{").replace("}", "}}")
            setattr(executor, name, quoted)
    return original(workflow, **options)
