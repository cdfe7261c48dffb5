"""The wall time of the paper's study."""

import os
import subprocess
import sys
import tempfile
import time

import pandas as pd

from benchmarks.cases import ROOT

REPEATS = 2


def _seconds(*flags: str) -> float:
    command = [sys.executable, "-c", "from predprey.cli import run; run()", "study", "paper"]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "src")}
    with tempfile.TemporaryDirectory() as folder:
        begun = time.perf_counter()
        subprocess.run(
            [*command, *flags], cwd=folder, env=environment, check=True, capture_output=True
        )
        return time.perf_counter() - begun


def wall_times() -> pd.DataFrame:
    """The seconds of each run in an empty folder, once a tiny study has compiled the code."""
    _seconds("--config", "parameter_sets=1", "replicates=1")
    return pd.DataFrame({"run": run + 1, "seconds": _seconds()} for run in range(REPEATS))
