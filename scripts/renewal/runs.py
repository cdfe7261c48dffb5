"""Running the studies and scripts that the manual quotes, and measuring the studies."""

import contextlib
import functools
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil

from predprey.report.reading import read_table

ROOT = Path(__file__).resolve().parents[2]
RESULTS = ROOT / "results"
POLL_SECONDS = 0.5
DATA_FOLDER = "PREDPREY_DATA"  # a variable that names the folder with other people's series


def _largest_process(command: psutil.Popen) -> int:
    sizes = [0]
    with contextlib.suppress(psutil.NoSuchProcess):
        for process in command, *command.children(recursive=True):
            sizes.append(process.memory_info().rss)
    return max(sizes)


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def table(self, name: str) -> pd.DataFrame:
        return read_table(self.folder / "tables" / f"{name}.csv")

    def publish(self, figure: str, name: str = "") -> None:
        publish(self.folder / "figures" / f"{figure}.png", name or figure)


class Study(Results):
    """A shipped study, brought up to date. Only a run from nothing is timed."""

    def __init__(self, config: str, *changes: str, name: str = "") -> None:
        super().__init__(RESULTS / (name or config))
        is_from_nothing, begun, peak = not self.folder.exists(), time.monotonic(), 0
        settings = ["--config", f"name={self.folder.name}", *changes]
        command = psutil.Popen(["predprey", "study", config, *settings], cwd=ROOT)
        while command.poll() is None:
            peak = max(peak, _largest_process(command))
            time.sleep(POLL_SECONDS)
        if not (self.folder / "report.html").exists() or command.wait():
            sys.exit(f"The study {config} failed. Mend that, and run this again.")
        if is_from_nothing:
            cost = {"seconds": time.monotonic() - begun, "bytes": peak, "cores": psutil.cpu_count()}
            (self.folder / "timing.json").write_text(json.dumps(cost))

    def timing(self) -> list[object]:
        """Cores, wall time and peak memory."""
        if not (path := self.folder / "timing.json").exists():
            sys.exit(f"{self.folder} was not timed. Delete it, and run this again.")
        cost = json.loads(path.read_text())
        seconds = cost["seconds"]
        wall = f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"
        return [cost["cores"], wall, f"{cost['bytes'] / 2**20:,.0f} MiB"]


@functools.cache
def everything() -> Study:
    folder = os.environ.get(DATA_FOLDER)
    return Study("everything", *[f"data_folder={os.path.abspath(folder)}"] if folder else [])


def of_everything(name: str) -> Results:
    if not (folder := everything().folder / name).exists():
        sys.exit(f"The study {name} was skipped. Set {DATA_FOLDER} to a folder with its series.")
    return Results(folder)


def publish(figure: Path, name: str) -> None:
    shutil.copyfile(figure, ROOT / "docs" / "figures" / f"{name}.png")


def run_script(name: str, *arguments: str) -> None:
    subprocess.run([sys.executable, ROOT / "scripts" / name, *arguments], cwd=ROOT, check=True)
