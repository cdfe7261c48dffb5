"""The wall time of the paper's study, beside that of an earlier commit."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks.cases import ROOT

RELEASE = "c0e6430"
REPEATS = 2


def _seconds(checkout: Path, *flags: str) -> float:
    command = [
        sys.executable,
        "-c",
        "from predprey.cli import run; run()",
        "study",
        "paper",
        *flags,
    ]
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    with tempfile.TemporaryDirectory() as folder:
        begun = time.perf_counter()
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
        return time.perf_counter() - begun


def against_commit(commit: str, scratch: Path) -> pd.DataFrame:
    """The two take turns, once a tiny study has compiled each."""
    earlier = scratch.absolute() / commit
    earlier.mkdir(exist_ok=True)
    files = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    subprocess.run(["tar", "-x", "-C", earlier], input=files.stdout, check=True)
    checkouts = {commit: earlier, "this checkout": ROOT}
    for checkout in checkouts.values():
        _seconds(checkout, "--config", "parameter_sets=1", "replicates=1")
    runs = [{name: _seconds(path) for name, path in checkouts.items()} for _ in range(REPEATS)]
    table = pd.DataFrame(runs).mean().rename("seconds").rename_axis("version").reset_index()
    return table.assign(times_earlier=table["seconds"] / table["seconds"][0])
