# What runs again follows from the records stored with the results. Snakemake's own records and the
# files' times may be missing or wrong, as after a copy, so they are given no say.
import os

from predprey.studies.prepare import prepare_folder
from predprey.studies.run_lock import take_run_lock

REPORT = RESULTS / "report.html"
LOCKS = []


def wanted_outputs(targets):
    """Of the rules and files named on the command line, or None for the whole study."""
    if not targets or "all" in targets:
        return None
    files = {os.path.relpath(target, RESULTS) for target in targets}
    return [x for x, job in PLAN.makers.items() if x in files or job.stage.rule() in targets]


def force_outdated(dag):
    pending = PLAN.pending(wanted_outputs(dag.targets))
    if not (PLAN.pending() or dag.forceall or dag.forcerun):
        print(f"Nothing has changed. The report is {REPORT}", file=sys.stderr)
    outputs = (path for job in pending for path in in_results(job.output_files))
    dag.forcerun = frozenset({*dag.forcerun, *filter(os.path.exists, outputs)})
    dag.rerun_triggers = frozenset()


if workflow.is_main_process and workflow.dag_settings:
    try:
        force_outdated(workflow.dag_settings)
    except ValueError as error:
        refuse(error)


onstart:
    try:
        LOCKS.append(take_run_lock(RESULTS))
        prepare_folder(PLAN)
    except (ValueError, OSError) as error:
        refuse(error)


onsuccess:
    if REPORT.exists():
        print(f"The report is {REPORT}", file=sys.stderr)
