# What runs again follows from the records stored with the results. Snakemake's own records and the
# files' times may be missing or wrong, as after a copy, so they are given no say.
import functools
import os

from predprey.studies.engine.prepare import prepare_folder
from predprey.studies.engine.run_lock import take_run_lock

REPORT = RESULTS / "report.html"
LOCKS = []


def wanted_outputs(targets):
    """Of the rules and files named on the command line, or None for the whole study."""
    if not targets or "all" in targets:
        return None
    files = {os.path.relpath(target, RESULTS) for target in targets}
    return [x for x, job in PLAN.makers.items() if x in files or job.stage.rule() in targets]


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
    wanted = wanted_outputs(flags.targets)
    try:
        if flags.forceall and wanted is None and not (flags.until or flags.omit_from):
            PLAN.current.clear()  # or a job that the cluster loses would leave its old output
        pending = pending_with_followers(wanted)
    except ValueError as error:
        refuse(error)
    if not (PLAN.pending() or flags.forceall or flags.forcerun or flags.forcetargets):
        print(f"Nothing has changed. The report is {REPORT}", file=sys.stderr)
    workflow.dag.forcefiles.update(x for job in pending for x in in_results(job.output_files))
    flags.rerun_triggers = frozenset()
    return pending


def inputs_of(job):
    paths = in_results(job.input_files)
    return paths if job in forced_jobs() else [ancient(path) for path in paths]


onstart:
    try:
        LOCKS.append(take_run_lock(RESULTS))
        prepare_folder(PLAN)
    except (ValueError, OSError) as error:
        refuse(error)


onsuccess:
    if REPORT.exists():
        print(f"The report is {REPORT}", file=sys.stderr)
