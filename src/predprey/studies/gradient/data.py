"""The study's series: Veilleux's public file, or a user's own."""

import hashlib
import http.client
import io
import re
import urllib.request
from pathlib import Path

import pandas as pd

from predprey.series.cells import MOST_BYTES
from predprey.series.reader import read_file, without_zeros
from predprey.series.roles import Choices
from predprey.studies.data.cases import reading_choices
from predprey.studies.files import atomic
from predprey.studies.job import Settings

# Each series with predators, and the series of its prey alone in the same medium.
VEILLEUX = {"11a": "2b", "12a": "2c", "14c": "2b"}
_HEADING = re.compile(r"From Figure (\w+) in Veilleux")
Counts = dict[str, pd.DataFrame]


def _check_digest(content: bytes, expected: str, source: str) -> None:
    if expected and (found := hashlib.sha256(content).hexdigest()) != expected.lower():
        raise ValueError(
            f"{source} is not the expected file: its SHA-256 is {found}, not {expected}. Get a "
            "fresh copy, and give it with --config data=PATH."
        )


def download(url: str, sha256: str, path: Path) -> None:
    try:
        with urllib.request.urlopen(url, timeout=30) as reply:
            content = reply.read(MOST_BYTES)
    except (OSError, http.client.HTTPException) as error:
        raise ValueError(
            f"The download of {url} failed: {getattr(error, 'reason', error)}. Fetch the file "
            "another way, and run again with --config data=PATH."
        ) from None
    _check_digest(content, sha256, url)
    with atomic(path) as draft:
        draft.write_bytes(content)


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


def _runs(path: str, choices: Choices, limit: float, remarks: list[str]) -> Counts:
    reading = without_zeros(read_file(path, choices), limit or None)
    remarks += reading.remarks
    groups = reading.table.groupby("series", sort=False)
    return {label: rows.drop(columns="series") for label, rows in groups}


def read_own(settings: Settings) -> tuple[Counts, dict[str, str], list[str]]:
    """The tables by name, each series' table of the prey alone (or ""), and remarks."""
    if len(settings["prey"]) > 1:
        raise ValueError("This kind of study takes one column for prey. Keep one.")
    remarks: list[str] = []
    choices = reading_choices(settings, prey=next(iter(settings["prey"]), None))
    runs = _runs(settings["data"], choices, settings["detection_limit"], remarks)
    if any("predator" not in table for table in runs.values()):
        raise ValueError(f"{settings['data']} has no predator. Name its column under `predator`.")
    alone: Counts = {}
    if settings["prey_alone"]:
        plain = Choices(decimal=choices.decimal, dates=choices.dates)
        alone = _runs(settings["prey_alone"], plain, settings["detection_limit"], remarks)
        if any(table.shape[1] > 2 or table["prey"].count() < 6 for table in alone.values()):
            raise ValueError("prey_alone must hold times and prey only, with six or more counts.")
    tables, partners = {}, {}
    for label, table in runs.items():
        name, own = label or "all", next(iter(alone)) if len(alone) == 1 else label
        tables[name], partners[name] = table, f"{own} prey alone".strip() * (own in alone)
        if own in alone:
            tables[partners[name]] = alone[own]
        else:
            remarks.append(f"Series {name} has no prey alone, so r and K are fitted with the rest.")
    return tables, partners, remarks


def read_counts(settings: Settings) -> Counts:
    if is_veilleux(settings["data"]):
        return split_veilleux(settings["data"], settings["sha256"])
    return read_own(settings)[0]
