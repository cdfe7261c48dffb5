"""Runs that meet a crash, a damaged cache or an unusual computer."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import psutil
import pytest
from reference import ROOT
from small_studies import COUNTS, copy_inputs, run_study

import predprey
from predprey.cli.failure import Mishaps, failure_sentence
from predprey.kernels import cache
from predprey.kernels.locks import locked
from predprey.studies.engine.prepare import sole_run

LINUX = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux")


def python(code, *flags, **options):
    done = subprocess.run(
        [sys.executable, *flags, "-c", code], capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return done


def test_plain_snakemake_goes_on_after_a_crash(tmp_path):
    command = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "-c", "1", "--no-hooks"]
    command += ["--configfile", "losses.yaml", "--until", "simulate_series"]
    with subprocess.Popen(
        command, cwd=copy_inputs(tmp_path), stderr=subprocess.DEVNULL, start_new_session=True
    ) as process:
        while process.poll() is None and not any(tmp_path.glob(".snakemake/incomplete/*")):
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    (tmp_path / "results/losses/batches/mine/0-1/parameter_sets.parquet").write_text("half")
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert len(pd.read_parquet(tmp_path / "results/losses/batches/mine/0-1/series.parquet")) == 48


@pytest.mark.slow
def test_paths_are_shown_from_the_users_folder(tmp_path):
    (copy_inputs(tmp_path) / "there/results/dynamics").mkdir(parents=True)
    (tmp_path / "there/results/dynamics/report.html").write_text("mine")
    lines = run_study(tmp_path, "dynamics", "-d", "there").splitlines()
    (kept,) = (line.split()[-1] for line in lines if line.startswith("Kept: "))
    assert lines[-1] == "The report is there/results/dynamics/report.html"
    assert (tmp_path / kept / "report.html").read_text() == "mine"


def test_a_damaged_cache_is_compiled_again(tmp_path):
    code = (
        "import predprey; "
        "print(predprey.simulate('lotka_volterra', dict(r=1, a=1, e=1, mu=1), (1, 2), [0, 1]))"
    )
    environment = os.environ | {"PREDPREY_CACHE_DIR": str(tmp_path)}
    first = python(code, env=environment).stdout
    files = [path for path in tmp_path.rglob("*") if path.suffix in (".o", ".nbc")]
    assert len(files) >= 2
    for path in files:
        os.truncate(path, path.stat().st_size // 2)
    assert python(code, env=environment).stdout == first


def test_each_user_of_a_shared_cache_has_a_folder():
    from predprey.kernels.cache import cache_folder

    with mock.patch("os.getuid", lambda: 54321):
        theirs = cache_folder.__wrapped__()
    assert theirs != cache_folder() and theirs.parent == cache_folder().parent
    theirs.rmdir()


def test_logged_counts_are_the_same_on_every_cpu(tmp_path):
    logs = np.random.default_rng(0).uniform(1, 4, (200, 2)).round(3)
    pd.DataFrame(logs, columns=["prey", "predator"]).to_csv(tmp_path / "a.csv", index_label="day")
    ours = predprey.read_series(tmp_path / "a.csv", logged="10")
    np.testing.assert_allclose(ours[["prey", "predator"]], 10**logs, rtol=1e-15)
    code = "import predprey; print(predprey.read_series('a.csv', logged='10').to_csv(), end='')"
    older = os.environ | {"NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR"}
    assert python(code, cwd=tmp_path, env=older).stdout == ours.to_csv()


@LINUX
def test_a_killed_comparison_leaves_no_process(tmp_path):
    command = ["predprey", "compare", COUNTS, "--out", tmp_path, "--simulations", "100000"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        process.stderr.readline()
        children = psutil.Process(process.pid).children()
        process.kill()
        try:
            process.communicate(timeout=30)  # it ends once nothing holds the pipe open
        except subprocess.TimeoutExpired:
            children[0].kill()
            raise
    assert children


@pytest.mark.slow
def test_without_fork_a_comparison_ends_cleanly(tmp_path):
    (tmp_path / "temporary").mkdir()
    code = (
        "import multiprocessing, sys; from predprey.cli import run, run_here;"
        "multiprocessing.set_start_method('forkserver'); run_here.START_METHOD = 'spawn';"
        f"sys.argv[1:] = ['compare', {str(COUNTS)!r}, '--out', 'o', '--quick', '--mechanisms', "
        "'none']; run()"
    )
    done = python(code, cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path / "temporary")})
    assert "leaked" not in done.stderr and not any((tmp_path / "temporary").iterdir())


@LINUX
def test_the_job_server_forks_with_one_thread(tmp_path):
    from predprey.studies.engine import job_client
    from predprey.studies.engine.job_server import start_server

    address = start_server({"OPENBLAS_NUM_THREADS": "1"}, "predprey.cli.preload")
    (tmp_path / "job.py").write_text(
        "import psutil; print(psutil.Process().parent().parent().num_threads())"
    )
    command = [sys.executable, job_client.__file__, address, tmp_path / "job.py"]
    assert subprocess.check_output(command, text=True) == "1\n"


@LINUX
def test_the_default_cores_are_those_granted():
    code = (
        "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]);"
        "from predprey.studies.engine.progress import usable_cores; print(usable_cores())"
    )
    assert python(code).stdout == "1\n"


def test_a_full_disk_is_named(tmp_path):
    mishaps = Mishaps(job_logs=[Path("results/a/logs/fit_batch.log")])
    assert "lack of memory" in failure_sentence(mishaps, tmp_path / "log", tmp_path)
    with mock.patch("os.fsync", side_effect=OSError(errno.ENOSPC, "")):
        assert "no room left" in failure_sentence(mishaps, tmp_path / "log", tmp_path)


@pytest.mark.parametrize("number", [errno.ENOSYS, errno.ENOLCK])
def test_a_disk_without_locks_is_no_obstacle_even_after_a_kill(tmp_path, caplog, number):
    (tmp_path / ".running").write_text("4321\nanother-host\n")
    with mock.patch("fcntl.flock", side_effect=OSError(number, "")), sole_run(tmp_path):
        assert "has no locks" in caplog.text


def test_a_compiler_that_hangs_does_not_hold_up_the_others(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(cache, "PATIENCE_SECONDS", 0.01)
    with locked(tmp_path / "compile.lock", 0), cache._first_compilation("f") as folder:
        assert folder.is_dir() and not folder.is_relative_to(tmp_path)
    assert not (tmp_path / "f.done").exists()
