"""Which of a study's `files` its folder holds."""

from collections.abc import Mapping
from pathlib import Path


class NoFiles(ValueError):
    """The study needs other people's series, and the user has none of them."""


def find_files(folder: str, wanted: Mapping[str, str]) -> tuple[dict[str, Path], list[str]]:
    """Those that are there, by their series' label, and the names of the others. `wanted` says
    where the original of each is."""
    found = {name: path for name in wanted if folder and (path := Path(folder, name)).is_file()}
    if not found:
        cause = f"{folder} has none of them" if Path(folder).is_dir() else f"{folder} is no folder"
        raise NoFiles(
            "This study needs files that do not come with predprey"
            + (f", and {cause}" if folder else "")
            + ". Put any of these in a folder, and name it with --config data=FOLDER. "
            + " ".join(f"{name} is {origin.rstrip('.')}." for name, origin in wanted.items())
        )
    labelled = {path.stem: path for path in found.values()}
    if len(labelled) < len(found):
        raise ValueError("Two of `files` differ only in their ending or folder. Rename one.")
    return labelled, [name for name in wanted if name not in found]
