"""Snakemake's submit, status and cancel requests, in the words of PBS, SGE or LSF."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

SCHEDULERS = ("pbs", "sge", "lsf")
QUERIES = {"pbs": "qstat -f", "sge": "qstat -j", "lsf": "bjobs -noheader -o stat"}
# Sites print messages of their own first, which may hold numbers too.
_LINE_OF_AN_ID = r"^\s*(\d[\w.-]*)\s*$"
JOB_ID = {"pbs": _LINE_OF_AN_ID, "sge": _LINE_OF_AN_ID, "lsf": r"\bJob <(\d+)> is submitted"}
# The scheduler keeps these jobs in its queue, and will never start them.
STUCK = {
    "pbs": r"job held, too many failed attempts",
    "sge": r"^error reason",  # the state Eqw
    "lsf": r"^ZOMBI\b",
}
FAILED = {"pbs": r"job_state = [CFX]\b[\s\S]*exit_status = -?[1-9]", "lsf": r"^EXIT\b"}
ENDED = {
    "pbs": r"unknown job|has finished|job_state = [CFX]\b",
    "sge": r"do not exist",
    "lsf": r"^DONE\b|is not found",
}


def scheduler() -> str:
    tools = {"lsf": "bsub", "sge": "qconf", "pbs": "qsub"}
    found = next((name for name, tool in tools.items() if shutil.which(tool)), "")
    name = os.environ.get("PREDPREY_SCHEDULER", found).lower()
    if name not in SCHEDULERS:
        sys.exit("predprey: found no scheduler. Set PREDPREY_SCHEDULER to pbs, sge or lsf.")
    return name


def submit_command(name: str, resources: dict, logs: str) -> list[str]:
    megabytes, minutes = resources["mem_mb"], resources["runtime"]
    clock = f"{minutes // 60}:{minutes % 60:02}"
    command = {
        "pbs": f"qsub -V -j oe -l select=1:ncpus=1:mem={megabytes}mb -l walltime={clock}:00",
        "sge": f"qsub -V -terse -cwd -j y -l h_vmem={4 * megabytes}M -l h_rt={clock}:00",
        "lsf": f"bsub -n 1 -M {megabytes}MB -R rusage[mem={megabytes}MB] -W {clock}",
    }[name].split()
    for flag, key in ("-P" if name == "lsf" else "-A", "account"), ("-q", "partition"):
        command += [flag, str(resources[key])] if resources.get(key) else []
    command += ["-o", f"{logs}/%J.log" if name == "lsf" else f"{logs}/"]
    return command + shlex.split(os.environ.get("PREDPREY_SUBMIT_FLAGS", ""))


def submit(script: str) -> None:
    header = re.search(r"^# properties = (.*)", Path(script).read_text(), re.MULTILINE)
    assert header, f"{script} is not one of Snakemake's job scripts"
    logs = Path(".snakemake", "cluster_logs").absolute()
    logs.mkdir(parents=True, exist_ok=True)
    name = scheduler()
    command = submit_command(name, json.loads(header[1])["resources"], str(logs))
    answer = subprocess.run([*command, script], stdout=subprocess.PIPE, text=True, check=False)
    jobs = re.findall(JOB_ID[name], answer.stdout, re.MULTILINE)
    if answer.returncode or not jobs:
        sys.exit(f"predprey: the scheduler refused `{shlex.join(command)}`. {answer.stdout}")
    print(jobs[-1])


def status(job: str) -> None:
    """A job that has left the queue without a word counts as a success. Old outputs are removed
    before a run and new ones appear only when whole, so Snakemake finds them missing, and retries,
    if the job in fact failed. Any other answer, even an error of the scheduler, means to wait."""
    name = scheduler()
    query = [*QUERIES[name].split(), job]
    answer = subprocess.run(query, capture_output=True, text=True, check=False)
    reply = f"{answer.stdout}\n{answer.stderr}"

    def says(patterns: dict[str, str]) -> bool:
        return name in patterns and bool(re.search(patterns[name], reply, re.I | re.M))

    if says(STUCK):
        logs = Path(".snakemake", "cluster_logs")
        logs.mkdir(parents=True, exist_ok=True)
        (logs / f"{job}.stuck.log").write_text(reply)  # the reason goes when the job does
        cancel(job)
    print("failed" if says(STUCK) or says(FAILED) else "success" if says(ENDED) else "running")


def cancel(*jobs: str) -> None:
    command = ["bkill" if scheduler() == "lsf" else "qdel", *jobs]
    subprocess.run(command, capture_output=True, check=False)


if __name__ == "__main__":
    request, *arguments = sys.argv[1:]
    if request == "cancel":
        cancel(*arguments)
    else:
        (submit if request == "submit" else status)(*arguments)
