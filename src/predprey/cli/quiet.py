"""Snakemake's output kept in a log, and shown as one progress bar and one last sentence."""

import contextlib
import errno
import os
import re
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TextIO

from predprey.series.remarks import OPENINGS, Kind
from predprey.studies.engine.earlier import KEPT
from predprey.studies.engine.job import FAILED
from predprey.studies.engine.progress import Bar

STDERR = 2
POLL_SECONDS = 0.2
# Between two drawings of the bar. In a file, every drawing stays.
TERMINAL_SECONDS, FILE_SECONDS = 1.0, 60.0
_BAR = "{percentage:3.0f}%|{bar}| {n}/{total} jobs, {elapsed}{postfix}"
_AGAIN = "Run the same command again to go on: finished work is kept."
_PASSED_ON = ("Study ", KEPT, OPENINGS[Kind.UNUSED], OPENINGS[Kind.LEFT_OUT])
_FAILED_JOB = re.compile(r"^Error in rule \w+:\n(?:.*\n)*?\s+log: (.+?\.log)\b", re.M)
SPARE_BYTES = 2**20  # a disk that cannot take so many more is full


class _Display:
    def __init__(self, screen: TextIO) -> None:
        self.screen, self.drawn = screen, time.monotonic()
        self.bar: Bar | None = None
        self.pause = TERMINAL_SECONDS if screen.isatty() else FILE_SECONDS

    def read(self, line: str) -> None:
        if line.startswith(_PASSED_ON):
            Bar.write(line, self.screen, end="")
            self.screen.flush()
        elif (found := re.fullmatch(r"total +(\d+)\n", line)) and self.bar is None:
            self.bar = Bar(total=int(found[1]), file=self.screen, bar_format=_BAR, ncols=80)
        elif self.bar is None:
            return
        elif found := re.match(r"(\d+) of (\d+) steps", line):
            self.bar.n, self.bar.total = int(found[1]), int(found[2])
            self.bar.set_postfix_str("", refresh=False)
        elif line.startswith("Compiling predprey"):
            self.bar.set_postfix_str("compiling for this computer, once")

    def follow(self, log: Path, is_over: threading.Event) -> None:
        with log.open(encoding="utf-8", errors="replace") as file:
            unfinished, is_last_look = "", False
            while not is_last_look:
                is_last_look = is_over.wait(POLL_SECONDS)
                *lines, unfinished = (unfinished + file.read()).split("\n")
                for line in lines:
                    self.read(f"{line}\n")
                if self.bar is not None and time.monotonic() - self.drawn > self.pause:
                    self.drawn = time.monotonic()
                    self.bar.refresh()
        if self.bar is not None:
            self.bar.close()


@contextlib.contextmanager
def _errors_to(log: Path) -> Iterator[None]:
    """Of this process and of those that it starts."""
    sys.stderr.flush()
    with open(os.dup(STDERR), "w", encoding="utf-8", errors="backslashreplace") as screen:
        with log.open("ab") as file:
            os.dup2(file.fileno(), STDERR)
        is_over = threading.Event()
        follower = threading.Thread(target=_Display(screen).follow, args=(log, is_over))
        follower.start()
        try:
            yield
        finally:
            with contextlib.suppress(OSError):  # on a full disk
                sys.stderr.flush()
            is_over.set()
            follower.join()
            os.dup2(screen.fileno(), STDERR)


def _lines(path: Path) -> list[str]:
    text = path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
    return text.strip().split("\n")


def _full_disk(folder: Path) -> str:
    """It also keeps a job from saying why it failed."""
    try:
        with tempfile.TemporaryFile(dir=folder) as file:
            file.write(os.urandom(SPARE_BYTES))
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return f"There is no room left in {folder.absolute()}. Free some space. {_AGAIN}"
    return ""


def _job_failure(output: str, directory: Path) -> str:
    """Of the first job that failed and did not succeed on a retry."""
    for log in (directory / path for path in _FAILED_JOB.findall(output)):
        lines = _lines(log)
        if cause := next((line for line in lines if line.startswith(FAILED)), None):
            return f"{cause.removeprefix(FAILED)} The log is {log}"
        if "Done." not in lines:
            return (
                f"The job {log.stem} was killed or lost, perhaps for lack of memory or time. "
                f"{_AGAIN} The log is {log if log.is_file() else '{log}'}"
            )
    return ""


def failure_sentence(output: str, log: Path, directory: Path) -> str:
    if re.search(
        r"^(Terminating processes on user request|Will exit after finishing)", output, re.M
    ):
        return f"Stopped. {_AGAIN}"
    if sentence := _full_disk(directory / "results") or _full_disk(directory):
        return sentence
    if sentence := _job_failure(output, directory):
        return sentence.replace("{log}", str(log))
    # A question about a file goes on to the line that spells its flags as keys.
    if ours := re.search(r"^predprey: (.+(?:(?:\n.+)*?\nIn the config.+)?)", output, re.M):
        return ours[1]
    theirs = re.search(r"^(?:\S+: error|\w*(?:Error|Exception)\b[^:\n]*):\s+(.+)", output, re.M)
    cause = theirs[1] if theirs else _lines(log)[-1]
    return f"Snakemake stopped: {cause.rstrip('.:')}. The log is {log}"


def run_quietly(snakemake: Callable[[], int], log: Path, directory: Path) -> int:
    # Snakemake may change to the directory, and not come back.
    with _errors_to(log.absolute()), contextlib.chdir(Path.cwd()):
        status = snakemake()
    output = log.read_text(encoding="utf-8", errors="replace")
    if status:
        print(f"predprey: {failure_sentence(output, log, directory)}", file=sys.stderr)
    elif report := re.findall(r"^.*The report is .+", output, re.M):
        print(report[-1], file=sys.stderr)
    elif " steps (" not in output:  # it was asked for something else than a run
        lines = (line for line in output.splitlines(True) if not line.startswith(_PASSED_ON))
        print(*lines, sep="", end="", file=sys.stderr)
    return status
