# What runs again follows from the records stored with the results. Snakemake's own records and the
# files' times may be missing or wrong, as after a copy, so they are given no say.
import contextlib
import functools
import os

from predprey.studies.engine.earlier import Earlier
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.prepare import prepare_folder, sole_run
from predprey.studies.engine.shell import quote_cluster_scripts, schedule_cheaply

# Under --directory, the user's current folder is not ours.
SHOWN = Path(workflow.overwrite_workdir or "", RESULTS)
REPORT = SHOWN / "report.html"
EARLIER = Earlier(RESULTS, SHOWN)
LOCKS = contextlib.ExitStack()


def named_outputs(names):
    """Of rules and files that the command line names."""
    names = {*map(str, names)}
    files = {os.path.relpath(name, RESULTS) for name in names}
    return [x for x, job in PLAN.makers.items() if x in files or job.rule in names]


def leave_it_to_the_records():
    """Snakemake's marks of unfinished jobs and its lock would only ask for flags after a crash."""
    workflow.dag_settings.rerun_triggers = frozenset()
    workflow.dag_settings.force_incomplete = workflow.dag.ignore_incomplete = True
    workflow.persistence.lock = workflow.persistence.noop
    if workflow.execution_settings and workflow.execution_settings.no_hooks:
        workflow.execution_settings.no_hooks = False
        print(Remark("--no-hooks. A hook tells each job what to do.", Kind.UNUSED), file=sys.stderr)


def pending_with_followers(wanted):
    """Snakemake reaches a forced job only through an unbroken chain of jobs that run."""
    while True:
        pending = set(PLAN.pending(wanted))
        remade = {path for job in pending for path in job.output_files}
        followers = {job for job in PLAN.current if remade.intersection(job.input_files)}
        if not followers:
            return pending
        PLAN.current -= followers


@functools.cache
def forced_jobs():
    """Snakemake reads its flags after this file, so the rules' input functions call this."""
    if not workflow.is_main_process:
        return set()
    flags = workflow.dag_settings
    is_whole = not flags.targets or "all" in flags.targets
    wanted = None if is_whole else named_outputs(flags.targets)
    forced = [*flags.forcerun, *(flags.targets if flags.forcetargets else [])]
    try:
        if flags.forceall and is_whole and not (flags.until or flags.omit_from):
            PLAN.current.clear()  # or a job that the cluster loses would leave its old output
        PLAN.force(named_outputs(forced), wanted)
        pending = pending_with_followers(wanted)
    except ValueError as error:
        refuse(error)
    if not (PLAN.pending() or flags.forceall or flags.forcerun or flags.forcetargets):
        print(f"Nothing has changed. The report is {REPORT}", file=sys.stderr)
    workflow.dag.forcefiles.update(x for job in pending for x in in_results(job.output_files))
    leave_it_to_the_records()
    quote_cluster_scripts(workflow.executor_settings)
    return pending


def inputs_of(job):
    paths = in_results(job.input_files)
    return paths if job in forced_jobs() else [ancient(path) for path in paths]


onstart:
    schedule_cheaply(workflow)
    try:
        LOCKS.enter_context(sole_run(RESULTS))
        prepare_folder(PLAN, OWNER, EARLIER)
    except (ValueError, OSError) as error:
        EARLIER.finish(is_replaced=False)
        refuse(error)


onerror:
    EARLIER.finish(is_replaced=False)


onsuccess:
    # A run for some targets alone has not replaced the other results.
    if EARLIER.holds_outdated:
        EARLIER.finish(is_replaced=not Plan(RESULTS, PLAN.jobs).pending())
    if (RESULTS / REPORT.name).exists():
        print(f"The report is {REPORT}", file=sys.stderr)
