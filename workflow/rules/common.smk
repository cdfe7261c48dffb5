import sys
from pathlib import Path

from snakemake.settings.types import DeploymentMethod

from predprey.studies.shell import job_prefix

# First of all, so that the jobs' libraries load while Snakemake plans.
shell.prefix(
    job_prefix(
        DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method,
        preload="predprey.cli.preload" if workflow.is_main_process else None,
    )
)

from predprey.models.yaml_file import read_mapping
from predprey.studies.kinds import open_study
from predprey.studies.run_lock import hold_run_lock

try:
    for file in workflow.configfiles:
        read_mapping(Path(file))  # Snakemake's own reader lets a repeated key pass
    STUDY = open_study(config, [Path(file) for file in workflow.configfiles])
except ValueError as error:
    print(f"predprey: {error}", file=sys.stderr)
    sys.exit(2)
if workflow.is_main_process:
    print(STUDY.size, file=sys.stderr)

RESULTS = STUDY.folder
LOGS = f"{RESULTS}/logs"
BATCH = f"{RESULTS}/batches/{{true}}/{{batch}}"
ENVIRONMENT = "../../envs/conda.yaml"


onstart:
    hold_run_lock(RESULTS)


wildcard_constraints:
    true=r"\w+",
    model=r"\w+",
    loss=r"\w+",
    series=r"\w+",
    figure=r"\w+",
    batch=r"\d+-\d+",


# Every rule's `job` is a function, since Snakemake reads braces in a plain string as wildcards.


def raised_on_retry(amount):
    """A resource that doubles with each attempt. `amount` may be a function of the wildcards."""

    def resource(wildcards, attempt):
        return (amount(wildcards) if callable(amount) else amount) * 2 ** (attempt - 1)

    return resource


def table_files(*names):
    return [f"{RESULTS}/tables/{name}.csv" for name in names]


def figure_tables(wildcards):
    return table_files(*STUDY.figures[wildcards.figure].get("tables", [wildcards.figure]))
