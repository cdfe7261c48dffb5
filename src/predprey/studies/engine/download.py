"""Fetching a public file that a study needs, and that does not come with predprey."""

from dataclasses import dataclass
from pathlib import Path

from predprey.studies.engine.files import atomic

TIMEOUT_SECONDS = 30


def _first_cause(error: BaseException) -> BaseException:
    """Such as "Connection refused", from under the layers that the libraries wrap around it."""
    while deeper := error.__cause__ or error.__context__:
        error = deeper
    return error


def download(url: str, sha256: str, path: Path) -> None:
    """The file appears only if it is whole. A failure is a ValueError that gives its reason."""
    import pooch  # it takes long to load, and few runs need it

    pooch.get_logger().setLevel("WARNING")
    try:
        downloader = pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)
        pooch.retrieve(url, sha256 or None, path.name, path.parent, downloader=downloader)
    except OSError as error:
        cause = _first_cause(error)
        reason = getattr(cause, "strerror", None) or cause
        raise ValueError(f"The download of {url} failed: {reason}.") from None
    except ValueError:
        raise ValueError(f"{url} is not the expected file: its SHA-256 is not {sha256}.") from None


@dataclass(frozen=True)
class OptionalDownload:
    """A file without which a part of a study is left out. What the study's jobs are depends on it,
    so the workflow fetches it first, in a checkpoint."""

    name: str  # of the part
    url: str
    sha256: str
    folder: Path

    @property
    def file(self) -> Path:
        return self.folder / f"{self.name}.dat"

    @property
    def outcome(self) -> Path:
        """It says why the download failed, or else is empty."""
        return self.folder / f"{self.name}.txt"

    def failure(self) -> str:
        return self.outcome.read_text(encoding="utf-8") if self.outcome.exists() else ""

    def attempt(self) -> None:
        failure = ""
        try:
            download(self.url, self.sha256, self.file)
        except ValueError as error:
            failure = str(error)
        with atomic(self.outcome) as draft:
            draft.write_text(failure, encoding="utf-8")
