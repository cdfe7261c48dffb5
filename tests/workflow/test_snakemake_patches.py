"""What we rely on inside Snakemake, and the paper's rules against the plan that its jobs follow."""

import inspect
import json
import re
import subprocess
import sys

import pytest
from reference import ROOT
from snakemake.api import Workflow  # first, since the other modules import each other in a circle
from snakemake.dag import DAG
from snakemake.modules import WorkflowModifier
from snakemake.path_modifier import PathModifier
from snakemake.persistence import PersistenceBase
from snakemake.rules import Rule
from snakemake.scheduling.job_scheduler import JobScheduler

# For each method that snakemake_patches.py wraps or depends on, what its source must still hold.
RELIED_ON = [
    (DAG.update_needrun, ["if not self.finished(job)", "self.forcefiles", "self.forcerules"]),
    (DAG.init, ["self.targetjobs.add", "self.update_needrun(create_inventory=True)"]),
    (DAG.check_incomplete, ["await self.incomplete_files()"]),
    (DAG.check_and_touch_output, ["isinstance(ignore_missing_output, list)"]),
    (DAG.incomplete_external_jobid, ["(self, job)"]),
    (Rule.is_producer, ["(self, requested_output)"]),
    (PersistenceBase.lock, ["self.all_inputfiles()", "self.all_outputfiles()"]),
    (JobScheduler.__init__, ["job_rate_limiter =", "_job_selector =", "job_selector_greedy ="]),
    (JobScheduler.schedule, ["Terminating processes on user request", "Will exit after finishing"]),
    (
        Workflow.execute,
        ["executor_settings:", "success = self.scheduler.schedule()"],
    ),
    (WorkflowModifier.is_main_snakefile, ["base_snakefile is None"]),
    (PathModifier.replace_prefix, ["(self, path, property=None)"]),
]
# Prints each job's rule, its files, whether it is local and its priority, twice.
BOTH_VIEWS = """
include: {snakefile!r}

import json


def both_views(wildcards):
    planned = [
        [x.rule, sorted(in_results(*x.input_files)), sorted(in_results(*x.output_files)),
         in_results(f"logs/{{x.name}}.log"), x.is_local, x.priority]
        for x in STUDY.plan.jobs
    ]
    written = [
        [x.name, sorted(x.input), sorted(x.output), list(x.log), x.name in workflow._localrules,
         x.rule.priority and x.rule.priority(x.wildcards)]
        for x in workflow.dag.jobs if x.output
    ]
    print("VIEWS", json.dumps([sorted(planned), sorted(written)]))


rule look:
    input: all_results
    params: both_views
    shell: "echo {{params}}"
"""


def test_snakemake_still_has_what_we_patch():
    for method, texts in RELIED_ON:
        source = inspect.getsource(inspect.unwrap(method))
        assert [text for text in texts if text not in source] == [], method


@pytest.fixture(scope="module")
def views(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rules")
    (folder / "Snakefile").write_text(BOTH_VIEWS.format(snakefile=str(ROOT / "Snakefile")))
    command = [sys.executable, "-m", "snakemake", "look", "-n", "-p", "--config", "batch_size=7"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return json.loads(re.findall(r"^VIEWS (.*)", done.stdout, re.M)[-1])


@pytest.mark.xdist_group("rules")
def test_the_papers_rules_have_the_files_of_its_plan(views):
    planned, written = views
    assert written == planned and len(planned) > 50


@pytest.mark.xdist_group("rules")
def test_the_readme_draws_the_rule_graph(views):
    makers = {path: rule for rule, _, outputs, *_ in views[1] for path in outputs}
    edges = {(makers[path], rule) for rule, inputs, *_ in views[1] for path in inputs}
    lines = re.findall(r"^ +(\w+) --> (.+)", (ROOT / "workflow/README.md").read_text(), re.M)
    assert {(first, then) for first, later in lines for then in later.split(" & ")} == edges
