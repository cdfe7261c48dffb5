"""Finding the series that a shipped study needs, and that do not come with predprey."""

from pathlib import Path
from typing import Any

from predprey.reading.cells import MOST_BYTES
from predprey.studies.engine.download import OptionalDownload
from predprey.studies.engine.records import file_digest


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


def _copy_of(download: OptionalDownload, data_folder: str) -> Path | None:
    """A file of any name with the right content. None if it is yet to be downloaded."""
    for path in *_files_in(data_folder), download.file:
        is_candidate = path.is_file() and path.stat().st_size <= MOST_BYTES
        if is_candidate and file_digest(path) == download.sha256.lower():
            return path
    if download.file.is_file() and not download.sha256:
        return download.file
    if failure := download.failure():
        note = download.outcome.relative_to(download.folder.parent)
        raise NoData(f"{failure} To try again, delete {note} from the results.")
    return None


def download_for(name: str, config: dict[str, Any], folder: Path) -> OptionalDownload | None:
    """That of a part with this config, if it has an address and no file."""
    if config.get("data") or not config.get("url"):
        return None
    return OptionalDownload(name, config["url"], config.get("sha256", ""), folder / "downloads")


def with_data(name: str, config: dict[str, Any], data_folder: str, folder: Path) -> dict[str, Any]:
    """The config of a part, with `data` filled in if it names files or an address in place of that
    and they are at hand. `folder` has the results of the whole study."""
    found = None
    if download := download_for(name, config, folder):
        found = _copy_of(download, data_folder)
    elif config.get("files") and not config.get("data"):
        found = _folder_with(config["files"], data_folder)
    return config | {"data": str(found.absolute())} if found else config
