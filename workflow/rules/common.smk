import sys
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

from predprey.studies.engine.shell import job_prefix

# First of all, so that the jobs' libraries load while Snakemake plans.
shell.prefix(
    job_prefix(
        DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method,
        preload="predprey.cli.preload" if workflow.is_main_process else None,
    )
)

from predprey.models.yaml_file import read_mapping
from predprey.report.plan import plan_with_report
from predprey.reading.suggested_flags import Refusal
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.config import COPY_OF, PAPER, complete_settings, study_owner
from predprey.studies.engine.study import plan_study


def refuse(error):
    print(f"predprey: {error}", file=sys.stderr)
    sys.exit(2)


try:
    CONFIG_FILES = [Path(file) for file in workflow.configfiles]
    for file in CONFIG_FILES:
        read_mapping(file)  # Snakemake's own reader lets a repeated key pass
    CONFIG = Path(config.pop(COPY_OF, [PAPER, *CONFIG_FILES][-1]))
    SETTINGS = complete_settings(config, CONFIG_FILES)
    RESULTS = Path("results", SETTINGS.name)
    OWNER = study_owner(SETTINGS, CONFIG, RESULTS)
    STUDY = plan_study(SETTINGS, RESULTS)
    PLAN = plan_with_report(STUDY, SETTINGS, RESULTS)
except Refusal as error:
    refuse(error.with_spelling("the config, with a line for each key", "{}: {!r}"))
except (ValueError, OSError) as error:
    refuse(error)
if workflow.is_main_process:
    print(f"Study {SETTINGS.name!r}: {STUDY.size}", file=sys.stderr)
    for remark in STUDY.remarks:
        if remark.kind is Kind.UNUSED:
            print(remark, file=sys.stderr)

# On a cluster's node, two Snakemake processes run beside each job.
SNAKEMAKE_MEGABYTES = 500
JOBS = {job.name: job for job in PLAN.jobs}
# One job of each stage, to stand for what they all have in common.
STAGES = {job.rule: job for job in PLAN.jobs}


def in_results(paths):
    return [f"{RESULTS}/{path}" for path in paths]


def job_at(stage, wildcards):
    return JOBS[stage.name_with(wildcards[name] for name in stage.wildcards)]


def from_job(stage, value_of):
    return lambda wildcards: value_of(job_at(stage, wildcards))


def doubled_on_retry(stage, amount_of):
    return lambda wildcards, attempt: amount_of(job_at(stage, wildcards)) * 2 ** (attempt - 1)


def stage_outputs(stage):
    first, *others = in_results(stage.outputs)
    if stage.caption:
        category = "Figures" if stage.wildcards else "Results"
        first = report(first, caption="../report/caption.rst", category=category)
    return [first, *others]


def stage_log(stage):
    wildcards = map("{{{}}}".format, stage.wildcards)
    return f"{RESULTS}/logs/{stage.name_with(wildcards)}.log"
