"""Where the workflow's own files are, and how results are written without risk of half a file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from predprey.kernels.imports import PACKAGE

# The folder with the Snakefile: inside the package when installed, else the checkout.
HOME = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parent.parent


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A draft path that takes the place of `path` only once it is complete."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield draft
        with draft.open("rb") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
