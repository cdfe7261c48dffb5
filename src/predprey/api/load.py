"""`predprey.load`: a folder of results as the object that `compare` and `trials` return."""

import json
import os
import shutil
from functools import partial
from pathlib import Path

from predprey.api.comparison import Comparison
from predprey.studies.analysed.folder import SUMMARY, Stored, read_folder
from predprey.studies.analysed.gather import QUESTIONS
from predprey.studies.engine.records import PROVENANCE

# The folder may also hold the user's own files, as after `--out .`, which must not spread.
OUR_FILES = (SUMMARY, QUESTIONS, "report.html", "methods.md", "fits.csv")
OUR_FOLDERS = ("tables", "figures", "batches", PROVENANCE)


def _is_unchanged(stored: Stored, source: Path) -> bool:
    summary = source / SUMMARY
    return summary.is_file() and json.loads(summary.read_bytes()) == stored.summary


def _is_taken(path: Path) -> bool:
    return path.is_file() or (path.is_dir() and any(path.iterdir()))


def _copy(stored: Stored, source: Path, folder: Path) -> None:
    """The files are copied as they are. Written anew, the report would describe today's methods,
    which need not be those that made the numbers."""
    target = folder.resolve()
    if not _is_unchanged(stored, source):
        raise ValueError(f"{source} has changed since this result was loaded. Load it again.")
    if target == source:
        return
    if target.is_relative_to(source) or _is_taken(target):
        raise ValueError(
            f"A loaded result is copied with all its files, so {folder} must be a new or empty "
            f"folder outside {source}."
        )
    target.mkdir(parents=True, exist_ok=True)
    for name in OUR_FILES:
        if (source / name).is_file():
            shutil.copy2(source / name, target / name)
    for name in OUR_FOLDERS:
        if (source / name).is_dir():
            shutil.copytree(source / name, target / name)


def load(folder: str | os.PathLike[str]) -> Comparison:
    """The result that `compare`, `fit` or `trials` wrote into a folder, by any release.

    Nothing is fitted again. The verdict keeps the words in which it was stored, and `plot` draws
    the figures from the stored tables.
    """
    stored = read_folder(Path(folder).expanduser())
    writer = partial(_copy, stored, stored.folder.resolve())
    return Comparison(stored.results, stored.summary, stored.titles, writer)
