"""What `predprey study` prints."""

import os
import signal
import subprocess
import time

from small_studies import copy_inputs, run_study


def test_a_run_prints_its_size_one_bar_and_the_report(tmp_path):
    lines = run_study(copy_inputs(tmp_path), "losses").split("\n")
    size, report = (line for line in lines if line and "%|" not in line)
    assert size.startswith("Study 'losses': 16 fits")
    assert report == "The report is results/losses/report.html"
    assert any(line.startswith("100%|") for line in lines)


def test_a_failure_names_its_cause_and_its_log(tmp_path):
    hopeless = ["--config", "max_equilibrium_ratio=1"]
    output = run_study(copy_inputs(tmp_path), "losses", *hopeless, status=1)
    cause, _, log = output.splitlines()[-1].partition(" The log is ")
    assert "max_equilibrium_ratio" in cause and "Traceback" not in output
    assert "Traceback" in (tmp_path / log).read_text()


def test_an_unclear_file_gets_its_cure_as_a_key(tmp_path):
    counts = copy_inputs(tmp_path) / "counts.csv"
    counts.write_text("".join(x.partition(",")[2] for x in counts.read_text().splitlines(True)))
    output = run_study(tmp_path, "data", status=2)
    assert "\n  --row-interval 1\n" in output and output.endswith("row_interval: 1\n")
    counts.write_text("day,u,v,w\n0,5,9,2\n1,7,3,8\n2,4,6,5\n3,9,2,7\n")
    assert "4  w " in (output := run_study(tmp_path, "data", status=2)) and "--prey ___" in output


def test_ctrl_c_says_how_to_go_on(tmp_path):
    command = ["predprey", "study", "losses.yaml", "--cores", "1", "--config", "parameter_sets=900"]
    with subprocess.Popen(
        command,
        cwd=copy_inputs(tmp_path),
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(tmp_path.glob("results/*/logs/*/*.log")):
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        output = process.stderr.read()
    assert process.returncode and "Stopped. Run the same command again" in output
