import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from predprey.studies.engine import job_client
from predprey.studies.engine.job_server import start_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs start afresh elsewhere")


@pytest.fixture(scope="module")
def address():
    return start_server({}, "colorsys")


def start(address, folder, script, *arguments):
    (folder / "job.py").write_text(script)
    command = [sys.executable, "-I", "-S", job_client.__file__, str(address), "job.py", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.Popen(command, cwd=folder, env=os.environ | {"PLACE": "pond"}, **pipes)


@pytest.mark.parametrize("is_served", [True, False])
def test_a_job_gets_its_arguments_folder_and_variables(address, tmp_path, is_served):
    script = (
        "import os, sys\n"
        "print(len(sys.argv[1]), sys.argv[2], os.getcwd(), os.environ['PLACE'])\n"
        "print('colorsys' in sys.modules, file=sys.stderr)"
    )
    job = start(address if is_served else "gone", tmp_path, script, "x" * 100_000, "$a 'b'\n")
    assert job.communicate() == (f"100000 $a 'b'\n {tmp_path} pond\n", f"{is_served}\n")
    assert job.returncode == 0


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("raise SystemExit(2)", 2, ""),
        ("1 / 0", 1, "ZeroDivisionError"),
        ("import os; os.kill(os.getpid(), 9)", 137, ""),
    ],
)
def test_a_failure_reaches_the_caller(address, tmp_path, script, status, message):
    job = start(address, tmp_path, script)
    assert message in job.communicate()[1] and job.returncode == status


def test_a_job_ends_with_its_caller_even_if_it_ignores_an_interrupt(address, tmp_path):
    script = (
        "import os, signal, time\n"
        "signal.signal(signal.SIGINT, signal.SIG_IGN)\n"
        "print(os.getpid(), flush=True)\n"
        "time.sleep(600)"
    )
    job = start(address, tmp_path, script)
    process = Path("/proc", job.stdout.readline().strip())
    assert process.exists()
    job.send_signal(signal.SIGKILL)
    job.communicate(timeout=60)  # the job holds these pipes open for as long as it lives
    for _ in range(600):
        if not process.exists():
            return
        time.sleep(0.1)
    pytest.fail("the job outlived its caller")


def test_only_its_owner_can_reach_the_server(address):
    assert address.parent.stat().st_mode & 0o077 == 0
