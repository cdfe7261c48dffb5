"""Veilleux's public file, and the stage that gives each series a file of its own."""

import hashlib
import io
import re
from pathlib import Path

import pandas as pd

from predprey.reading.cells import MOST_BYTES
from predprey.studies.engine.by_value import StoredTable
from predprey.studies.engine.download import download
from predprey.studies.engine.progress import logger
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import write_csv

# Each series with predators, and the series of its prey alone in the same medium.
VEILLEUX = {"11a": "2b", "12a": "2c", "14c": "2b"}
# What Jost & Ellner (2000) used for their figures, and we use for ours: the series, model and
# parameters of the trajectory in Fig. 1, and each series' delays in the panels of Fig. 3.
TRAJECTORY_SERIES, TRAJECTORY_MODEL = "11a", "deangelis_beddington"
TRAJECTORY_PARAMETERS = {
    "r": 2.0,
    "K": 6620,
    "a": 0.045,
    "h": 0.021,
    "c": 0.0016,
    "e": 0.284,
    "mu": 1.06,
}
CONVERSION_DELAYS = {"11a": [0.3], "12a": [0.6], "14c": [0.1, 0.3]}
_HEADING = re.compile(r"From Figure (\w+) in Veilleux")
Counts = dict[str, pd.DataFrame]


def _check_digest(content: bytes, expected: str, source: str) -> None:
    if expected and (found := hashlib.sha256(content).hexdigest()) != expected.lower():
        raise ValueError(
            f"{source} is not the expected file: its SHA-256 is {found}, not {expected}. Get a "
            "fresh copy, and give it with --config data=PATH."
        )


def is_veilleux(path: str) -> bool:
    try:
        with open(path, "rb") as file:
            text = file.read(MOST_BYTES).decode("latin-1")
    except OSError as error:
        raise ValueError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    return set(_HEADING.findall(text)) == {*VEILLEUX, *VEILLEUX.values()}


def split_veilleux(path: str, sha256: str) -> Counts:
    content = Path(path).read_bytes()
    _check_digest(content, sha256, path)
    _, *parts = _HEADING.split(content.decode("latin-1"))
    tables = {}
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        rows = "\n".join(line for line in text.splitlines()[1:] if re.fullmatch(r"[\d.\s]+", line))
        table = pd.read_csv(io.StringIO(rows), sep=r"\s+", header=None)
        tables[name] = table.set_axis(["time", "prey", "predator"][: table.shape[1]], axis=1)
    return tables


class DownloadData(Stage):
    url: str
    sha256: str

    def run(self, work: Work) -> None:
        logger.info("Downloading %s", self.url)
        try:
            download(self.url, self.sha256, work.outputs[0])
        except ValueError as error:
            cure = "Fetch the file another way, and run again with --config data=PATH."
            raise ValueError(f"{error} {cure}") from None


class SplitData(Stage):
    label: str
    counts: StoredTable | None  # or else they are in the download

    def run(self, work: Work) -> None:
        counts = self.counts
        if counts is None:
            if not is_veilleux(path := str(work.inputs[0])):
                raise ValueError(
                    "url does not lead to Veilleux's file. Name your own under `data`."
                )
            counts = split_veilleux(path, sha256="")[self.label]
        write_csv(work.outputs[0], counts)
