"""The subfolder `earlier`, where a run puts what it must not delete."""

import contextlib
import itertools
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path

from predprey.studies.engine.records import log_path, record_path, stored_records

EARLIER, LAST_RUN = "earlier", "last_long_run"
NOT_OURS = "files that this run would have replaced, but that were edited or not its own,"
Tell = Callable[[str], None]  # shows the user a line


def _print(line: str) -> None:
    print(line, file=sys.stderr)


def remove(folder: Path, paths: Iterable[Path]) -> None:
    """With the subfolders that this empties."""
    for path in paths:
        path.unlink(missing_ok=True)
        with contextlib.suppress(OSError):  # at the first folder that holds something
            for parent in path.relative_to(folder).parents[:-1]:
                (folder / parent).rmdir()


def _is_untouched(copy: Path) -> bool:
    """Whether it holds nothing but what its jobs wrote."""
    ours = set()
    for name, record in stored_records(copy).items():
        ours |= {record_path(copy, name), log_path(copy, name)}
        ours |= {copy / path for path in record.outputs if record.wrote(copy, path)}
    return all(path in ours or path.is_dir() for path in copy.rglob("*"))


class Earlier:
    """What one run moves aside. Each file keeps its path within the folder of results."""

    def __init__(self, folder: Path, shown_folder: Path | None = None, tell: Tell = _print) -> None:
        """`shown_folder` is the folder as the user reaches it, if their current one is not ours."""
        self.folder, self.shown_folder, self.tell = folder, shown_folder or folder, tell
        self.sentences = dict[Path, str]()
        self._outdated: tuple[Path, bool] | None = None  # their place, and whether they took long

    @cached_property
    def _root(self) -> Path:
        """The user may have a file of that name."""
        places = (self.folder / f"{EARLIER}{'_' * number}" for number in itertools.count())
        return next(place for place in places if place.is_dir() or not place.exists())

    def _unused_place(self) -> Path:
        now = time.strftime("%Y-%m-%d_%H%M%S")
        names = itertools.chain([now], (f"{now}_{number}" for number in itertools.count(2)))
        return next(self._root / name for name in names if not (self._root / name).exists())

    @cached_property
    def _dated(self) -> Path:
        return self._unused_place()

    def _move(self, place: Path, moved: Sequence[Path], copied: Sequence[Path]) -> None:
        for transfer, paths in (shutil.copy2, copied), (shutil.move, moved):
            for path in dict.fromkeys(paths):
                target = place / path.relative_to(self.folder)
                target.parent.mkdir(parents=True, exist_ok=True)
                transfer(path, target)
        remove(self.folder, moved)

    def keep(
        self, moved: Sequence[Path], copied: Sequence[Path] = (), what: str = NOT_OURS
    ) -> None:
        """For good, in a folder named after the time."""
        if moved:
            self._move(self._dated, moved, copied)
            self.sentences.setdefault(self._dated, what)

    def keep_until_replaced(
        self, moved: Sequence[Path], copied: Sequence[Path], is_costly: bool
    ) -> None:
        """They are kept for good too, unless the run comes to `finish`."""
        place = self._unused_place()
        self._move(place, moved, copied)
        self._outdated = place, is_costly

    def _keep_as_last_run(self, outdated: Path) -> None:
        """They take the place of the last such copy, unless the user has worked in that."""
        if (place := self._root / LAST_RUN).exists():
            if _is_untouched(place):
                shutil.rmtree(place)
            else:
                renamed = place.rename(self._unused_place())
                self.sentences[renamed] = f"the files of {LAST_RUN}, which you have changed,"
        outdated.rename(place)
        self.sentences[place] = "the outdated results, which took long to compute,"

    @property
    def holds_outdated(self) -> bool:
        return self._outdated is not None

    def finish(self, is_replaced: bool) -> None:
        """At the end of a run. The outdated results go only if new ones are ready."""
        if self._outdated and self._outdated[0].exists():
            place, is_costly = self._outdated
            if not (is_replaced and _is_untouched(place)):
                self.sentences[place] = "the earlier results, which this run did not replace,"
            elif is_costly:
                self._keep_as_last_run(place)
            else:
                shutil.rmtree(place)
                with contextlib.suppress(OSError):  # if it holds something else
                    self._root.rmdir()
        self._outdated = None
        self.announce()

    def announce(self) -> None:
        for place, what in self.sentences.items():
            shown = self.shown_folder / place.relative_to(self.folder)
            self.tell(f"Kept: {what} are now in {shown}")
        self.sentences.clear()
