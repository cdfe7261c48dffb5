"""Finding the series that a shipped study needs, and that do not come with predprey."""

from pathlib import Path
from typing import Any

from predprey.reading.cells import MOST_BYTES
from predprey.studies.engine.records import file_digest
from predprey.studies.gradient.veilleux import download


class NoData(Exception):
    """Its text says what is lacking, and where to get it."""


def _files_in(folder: str) -> list[Path]:
    return sorted(path for path in Path(folder).rglob("*") if path.is_file()) if folder else []


def _folder_with(wanted: dict[str, str], data_folder: str) -> Path:
    """The subfolder that has most of the files. `wanted` says where each one's original is."""
    folders = [path.parent for path in _files_in(data_folder) if path.name in wanted]
    if not folders:
        origins = " ".join(f"{name} is {origin.rstrip('.')}." for name, origin in wanted.items())
        raise NoData(f"It needs any of {len(wanted)} files. {origins}")
    return max(folders, key=folders.count)


def _copy_of(url: str, sha256: str, data_folder: str, kept: Path) -> Path:
    """A file of any name with that content, or else the download, which is `kept`."""
    for path in *_files_in(data_folder), kept:
        if path.is_file() and path.stat().st_size <= MOST_BYTES and file_digest(path) == sha256:
            return path
    try:
        download(url, sha256, kept)
    except ValueError:
        raise NoData(f"It needs {url}, which could not be downloaded.") from None
    return kept


def with_data(config: dict[str, Any], data_folder: str, kept: Path) -> dict[str, Any]:
    """The config, with `data` filled in if it names files or an address in place of that."""
    if config.get("data"):
        return config
    if config.get("files"):
        found = _folder_with(config["files"], data_folder)
    elif config.get("url"):
        found = _copy_of(config["url"], config.get("sha256", "").lower(), data_folder, kept)
    else:
        return config
    return config | {"data": str(found.absolute())}
