"""A small study of each kind, and how to run one and compare its results."""

import re
import shutil
import subprocess
from pathlib import Path

import pandas as pd

SMALL = Path(__file__).parent / "data" / "small"
COUNTS = SMALL / "counts.csv"


def copy_inputs(folder):
    return shutil.copytree(SMALL, folder, dirs_exist_ok=True)


def run_study(folder, kind, *flags, status=0, **options):
    """What it prints."""
    command = ["predprey", "study", f"{kind}.yaml", "--cores", "1", *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
    assert done.returncode == status, done.stderr[-4000:]
    return done.stdout + done.stderr


def _content(path):
    if path.suffix == ".parquet":
        return pd.read_parquet(path).to_csv()
    return re.sub(rb"The median fit takes.*", b"", path.read_bytes())


def results_in(folder):
    """The content of each table, figure and page, by its path. Running times are left out."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        str(path): _content(folder / path)
        for path in paths
        if path.parts[0] not in ("batches", "logs", "provenance", "timings.parquet")
        and not path.name.startswith((".", "cost.csv"))
    }


def differing(first, second):
    """The paths at which two results folders differ."""
    first, second = results_in(first), results_in(second)
    assert "report.html" in first
    return sorted(path for path in first | second if first.get(path) != second.get(path))
