"""Where the workflow's own files are, and how results are written without risk of half a file."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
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


def source_hash(*patterns: str) -> str:
    """A fingerprint of package files. Snakemake cannot see that an imported module changed."""
    digest = hashlib.sha256()
    for pattern in patterns:
        paths = sorted(PACKAGE.glob(pattern))
        assert paths, f"no source file matches {pattern}"
        for path in paths:
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
