"""A Snakemake logger plugin that keeps its output in a log, and shows one progress bar."""

import contextlib
import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from predprey.cli.failure import Mishaps, failure_sentence
from predprey.kernels import cache
from predprey.studies.engine.job import QUIET_JOBS
from predprey.studies.engine.progress import Bar
from predprey.studies.engine.snakemake_patches import FOR_THE_USER

# Between two drawings of the bar. In a file, every drawing stays.
TERMINAL_SECONDS, FILE_SECONDS = 1.0, 60.0
_BAR = "{percentage:3.0f}%|{bar}| {n}/{total} jobs, {elapsed}"
# Snakemake has no event for these.
_STOPPING = ("Terminating processes on user request", "Will exit after finishing")


class Display:
    """What the user sees of one run."""

    def __init__(self, log: Path) -> None:
        self.log, self.mishaps = log, Mishaps()
        self.has_refused = False  # whether we have already said why the run stopped
        self._bar: Bar | None = None
        self._total = 0
        self._has_started = False  # whether the config has been read
        self._has_answer = False  # whether we have since said something, as that nothing changed
        self._unshown: list[str] = []  # all that Snakemake says until its first job

    def take(self, record: logging.LogRecord, text: str) -> None:
        """`text` is the record as Snakemake would print it."""
        with self.log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            print(text, file=file)
        event, fields = getattr(record, "event", None), vars(record)
        if fields.get(FOR_THE_USER):
            self.has_refused |= record.levelno >= logging.ERROR
            self._has_answer = self._has_started
            self._show(text)
            return
        if self._bar is None:
            self._unshown.append(text)
        if event == LogEvent.WORKFLOW_STARTED:
            self._has_started = True
        elif event == LogEvent.RUN_INFO:
            self._total = fields["stats"]["total"]
        elif event == LogEvent.JOB_STARTED and self._bar is None:
            self._open_bar()
        elif event == LogEvent.PROGRESS and self._bar is not None:
            self._bar.n, self._bar.total = fields["done"], fields["total"]
        elif event == LogEvent.JOB_ERROR:
            self.mishaps.job_logs += [Path(log) for log in fields["log"][:1]]
        elif text.startswith(_STOPPING):
            self.mishaps.is_stopped = True
        elif record.levelno >= logging.ERROR:
            self.mishaps.errors.append(text)

    def _open_bar(self) -> None:
        if not cache.has_compiled():
            self._show(cache.FIRST_COMPILATION)
        self._bar = Bar(total=self._total, bar_format=_BAR, ncols=80)
        threading.Thread(target=self._keep_drawing, daemon=True).start()

    def _keep_drawing(self) -> None:
        """Its clock shows that the run lives, however long a job takes."""
        while self._bar is not None and not self._bar.disable:
            time.sleep(TERMINAL_SECONDS if sys.stderr.isatty() else FILE_SECONDS)
            self._bar.refresh()

    def _show(self, line: str) -> None:
        if self._bar is not None and self._bar.n == self._bar.total:
            self._bar.close()
        Bar.write(line, sys.stderr)

    def close(self, has_succeeded: bool) -> None:
        if self._bar is not None:
            self._bar.close()
        elif has_succeeded and not self._has_answer:  # Snakemake has it, as under `--report`
            print(*self._unshown, sep="\n", file=sys.stderr)


def _register_plugin(display: Display) -> None:
    class LogHandler(LogHandlerBase):
        writes_to_stream = True  # in the place of Snakemake's own handler
        writes_to_file = has_filter = has_formatter = needs_rulegraph = False

        def emit(self, record: logging.LogRecord) -> None:
            text = self.format(record)
            if self.common_settings.dryrun and record.levelno < logging.ERROR:
                print(text, flush=True)  # the list of jobs is what was asked for
            else:
                display.take(record, text)

    plugin: Any = ModuleType("snakemake_logger_plugin_predprey")
    plugin.LogHandler = LogHandler
    LoggerPluginRegistry().register_plugin(plugin.__name__, plugin)


def run_quietly(snakemake: Callable[[list[str]], int], log: Path, directory: Path) -> int:
    """`snakemake` runs the workflow with further flags, and gives its status."""
    display = Display(log.absolute())
    _register_plugin(display)
    os.environ[QUIET_JOBS] = "1"
    with contextlib.chdir(Path.cwd()):  # Snakemake may change to the directory, and not come back
        status = snakemake(["--logger", "predprey"])
    display.close(has_succeeded=not status)
    if status and not display.has_refused:
        print(f"predprey: {failure_sentence(display.mishaps, log, directory)}", file=sys.stderr)
    return status
