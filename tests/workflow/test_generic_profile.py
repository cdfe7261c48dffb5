"""The generic profile, against a stand-in for PBS that runs jobs on this machine."""

import os
import runpy
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from reference import ROOT
from small_studies import copy_inputs, run_study

SCHEDULER = runpy.run_path(str(ROOT / "workflow/profiles/generic/scheduler.py"))
# The first fitting job is lost without a trace, as when a node dies.
QSUB = """#!/bin/bash
script=${!#}; echo "$@" >>submitted
if grep -q '"rule": "fit_batch"' "$script" && mkdir lost 2>/dev/null; then echo "$$.pbs"; exit; fi
touch "running.$$.pbs"
(sh "$script"; rm "running.$$.pbs") >"job.$$.log" 2>&1 &
echo "$$.pbs"
"""
QSTAT = """#!/bin/bash
if [ -e "running.$2" ]; then echo "job_state = R"
else echo "qstat: Unknown Job Id $2" >&2; exit 153; fi
"""


@pytest.mark.slow
def test_a_study_finishes_although_a_job_is_lost_on_a_rerun(tmp_path):
    for name, text in {"qsub": QSUB, "qstat": QSTAT}.items():
        (tmp_path / name).write_text(text)
        (tmp_path / name).chmod(0o755)
    copy_inputs(tmp_path)
    run_study(tmp_path, "identification", "--until", "gather_batches")  # leaves outputs to be lost
    profile = shutil.copytree(ROOT / "workflow/profiles/generic", tmp_path / "my lab's/generic")
    study = ["predprey", "study", "identification.yaml", "--profile", profile]
    cluster = ["--account", "007", "--partition", "short-q", "--jobs", "2", "--latency-wait", "1"]
    brief = ["--seconds-between-status-checks", "1", "--until", "gather_batches"]
    done = subprocess.run(
        [*study, *cluster, *brief, "--config", "samples=14"],
        cwd=tmp_path,
        env=os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}", "PREDPREY_SCHEDULER": "pbs"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-4000:]
    fits = pd.read_parquet(tmp_path / "results/identification/fits.parquet")
    assert fits["residuals"].tolist() == [2 * (14 - 2)] * 8
    submitted = (tmp_path / "submitted").read_text().splitlines()
    assert len(submitted) == 3 + 1 and all("-A 007 -q short-q" in line for line in submitted)
    assert sum("mem=3000mb -l walltime=0:22:00" in line for line in submitted) == 1


@pytest.mark.parametrize(
    ("name", "tool", "answer", "state"),
    [
        ("sge", "qstat", "Following jobs do not exist:", "success"),
        ("sge", "qstat", "job_number: 7", "running"),
        ("sge", "qstat", "job_number: 7\nerror reason    1: cannot chdir", "removed"),
        ("lsf", "bjobs", "DONE", "success"),
        ("lsf", "bjobs", "Job <7> is not found", "success"),
        ("lsf", "bjobs", "EXIT", "failed"),
        ("lsf", "bjobs", "ZOMBI", "removed"),
        ("lsf", "bjobs", "SSUSP", "running"),
        ("pbs", "qstat", "job_state = C\nexit_status = 0", "success"),
        ("pbs", "qstat", "job_state = F\nExit_status = 271", "failed"),
        ("pbs", "qstat", "job_state = E", "running"),
        ("pbs", "qstat", "job_state = H", "running"),
        ("pbs", "qstat", "comment = job held, too many failed attempts to run", "removed"),
        ("lsf", "bjobs", "PEND", "running"),
        ("pbs", "qstat", "qstat: cannot connect to server", "running"),
    ],
)
def test_only_a_clear_answer_ends_the_wait(tmp_path, name, tool, answer, state):
    for command, text in {
        tool: f"echo '{answer}'",
        "qdel": ">removed",
        "bkill": ">removed",
    }.items():
        (tmp_path / command).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / command).chmod(0o755)
    status = [sys.executable, SCHEDULER["__file__"], "status", "7"]
    environment = {"PATH": str(tmp_path), "PREDPREY_SCHEDULER": name}
    told = subprocess.check_output(status, env=environment, cwd=tmp_path, text=True).strip()
    assert told == state.replace("removed", "failed")
    assert (tmp_path / "removed").exists() == (state == "removed")


@pytest.mark.parametrize(
    ("name", "words"), [("sge", "h_rt=2:05:00 -A lab"), ("lsf", "-W 2:05 -P lab")]
)
def test_each_scheduler_gets_its_own_flags(name, words):
    resources = {"mem_mb": 900, "runtime": 125, "account": "lab"}
    assert words in " ".join(SCHEDULER["submit_command"](name, resources, "logs"))


@pytest.mark.parametrize(
    ("name", "tool", "answer", "job"),
    [
        ("lsf", "bsub", "Job <4711> is submitted to queue <q2>.", "4711"),
        ("pbs", "qsub", "4711.head-1", "4711.head-1"),
        ("sge", "qsub", "4711", "4711"),
    ],
)
def test_a_sites_message_is_not_taken_for_the_jobs_id(tmp_path, name, tool, answer, job):
    (tmp_path / tool).write_text(f"#!/bin/sh\necho '120 hours are left of 500'; echo '{answer}'\n")
    (tmp_path / tool).chmod(0o755)
    (tmp_path / "job").write_text('# properties = {"resources": {"mem_mb": 9, "runtime": 9}}\n')
    submit = [sys.executable, SCHEDULER["__file__"], "submit", "job"]
    environment = {"PATH": str(tmp_path), "PREDPREY_SCHEDULER": name}
    assert subprocess.check_output(submit, env=environment, cwd=tmp_path, text=True) == f"{job}\n"
