# The study that the config asks for, and the functions by which the rules look up its jobs.
import re
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

from predprey.studies.engine.shell import job_command

# First of all, so that the jobs' libraries load while Snakemake plans.
RUN_JOB = job_command(
    DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method,
    preload="predprey.cli.preload" if workflow.is_main_process else None,
)

from predprey.cli.workflow import open_study
from predprey.report.plan import FIGURE_FORMATS
from predprey.studies.engine.snakemake_patches import sources_with_rules

STUDY = open_study(workflow, config)
# On a cluster's node, two Snakemake processes run beside each job.
SNAKEMAKE_MEGABYTES = 500


def in_results(*paths):
    """Paths within the study's folder."""
    return [f"results/{STUDY.settings.name}/{path}" for path in paths]


def tables(*names):
    return in_results(*(f"tables/{name}.csv" for name in names))


def every(pattern, **wanted):
    """All files of this pattern that the study plans. Functions of a wildcard can select some."""
    jobs = [job for job in STUDY.plan.jobs if pattern in job.outputs]
    for wildcard, is_wanted in wanted.items():
        jobs = [job for job in jobs if is_wanted(job.wildcards[wildcard])]
    return in_results(*(pattern.format_map(job.wildcards) for job in jobs))


def is_first(batch):
    return batch.startswith("0-")


def shown(path, category):
    """A file that also appears in Snakemake's own report."""
    (file,) = in_results(path)
    return report(file, caption="../report/caption.rst", category=category)


def await_downloads():
    """A dry run shows the jobs that follow if all of them succeed."""
    if STUDY.downloads and workflow.is_main_process and not workflow.output_settings.dryrun:
        for name in STUDY.downloads:
            checkpoints.download_public_data.get(study=name)
        STUDY.plan_after_downloads()


def all_results(wildcards):
    await_downloads()
    return in_results(*STUDY.plan.results)


def job_of(rule, wildcards):
    any_job = STUDY.rules[rule]
    return STUDY.jobs[any_job.name_with(wildcards[name] for name in any_job.wildcards)]


def own_sources(wildcards):
    """Files of data or of models that a user's rule makes. A module's prefix is not for them."""
    return [local(file) for file in sources_with_rules(workflow, STUDY)]


def planned_inputs(rule):
    def inputs(wildcards):
        await_downloads()
        return in_results(*job_of(rule, wildcards).input_files) or own_sources(wildcards)

    return inputs


def planned_values(rule):
    """For each wildcard, a pattern of the values that the study has. A user's own rule can so
    write beside our files."""
    jobs = [job for job in STUDY.plan.jobs if job.rule == rule]
    return {
        name: "|".join(sorted({re.escape(job.wildcards[name]) for job in jobs}))
        for name in jobs[0].wildcards
    }


def priority_of(rule):
    return lambda wildcards: job_of(rule, wildcards).priority


def megabytes_of(rule):
    """Like the minutes, they double with each retry."""

    def megabytes(wildcards, attempt):
        return (job_of(rule, wildcards).megabytes + SNAKEMAKE_MEGABYTES) * 2 ** (attempt - 1)

    return megabytes


def minutes_of(rule):
    return lambda wildcards, attempt: job_of(rule, wildcards).minutes * 2 ** (attempt - 1)


def caption_of(rule):
    return lambda wildcards: job_of(rule, wildcards).caption


def command_of(rule):
    """It runs the job's stage, with the settings that the job's record under provenance/ holds.
    It differs in every run. Since it takes `output`, Snakemake does not report that as a change."""
    return lambda wildcards, output: f"{RUN_JOB} {STUDY.arguments_of(job_of(rule, wildcards))}"


def generated_outputs(job):
    first, *others = job.outputs
    if job.caption:
        return [shown(first, "Figures" if job.wildcards else "Results"), *in_results(*others)]
    return in_results(first, *others)


def generated_log(job):
    wildcards = (f"{{{name}}}" for name in job.wildcards)
    return in_results(f"logs/{job.name_with(wildcards)}.log")
