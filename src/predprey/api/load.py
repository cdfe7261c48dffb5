"""`predprey.load`: a folder of results as the object that `compare` and `trials` return."""

import json
import os
import shutil
from functools import partial
from pathlib import Path

from predprey.api.comparison import Comparison
from predprey.studies.analysed.folder import SUMMARY, Stored, read_folder
from predprey.studies.engine.earlier import EARLIER


def _copy(stored: Stored, source: Path, folder: Path) -> None:
    """The files are copied as they are. Written anew, the report would describe today's methods,
    which need not be those that made the numbers."""
    target = folder.resolve()
    if (
        not (source / SUMMARY).is_file()
        or json.loads((source / SUMMARY).read_bytes()) != stored.summary
    ):
        raise ValueError(f"{source} has changed since this result was loaded. Load it again.")
    if target == source:
        return
    if target.is_relative_to(source) or (
        target.exists() and (target.is_file() or any(target.iterdir()))
    ):
        raise ValueError(
            f"A loaded result is copied with all its files, so {folder} must be a new or empty "
            f"folder outside {source}."
        )
    shutil.copytree(source, target, ignore=shutil.ignore_patterns(EARLIER), dirs_exist_ok=True)


def load(folder: str | os.PathLike[str]) -> Comparison:
    """The result that `compare`, `fit` or `trials` wrote into a folder, by any release.

    Nothing is fitted again. The verdict keeps the words in which it was stored, and `plot` draws
    the figures from the stored tables.
    """
    stored = read_folder(Path(folder).expanduser())
    writer = partial(_copy, stored, stored.folder.resolve())
    return Comparison(stored.results, stored.summary, stored.titles, writer)
