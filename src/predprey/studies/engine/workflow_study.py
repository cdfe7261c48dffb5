"""A study as part of a Snakemake workflow, which may hold other studies and a user's own rules."""

import os
import shlex
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from predprey.series.remarks import Kind
from predprey.studies.engine.earlier import EARLIER, Earlier, Tell
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.prepare import prepare_folder, sole_run
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.study import Job, Study, plan_study

Planner = Callable[[Study, StudySettings, Path], Plan]


class WorkflowStudy:
    """Its plan, and the care of its folder from the first of its jobs to the end of the run.

    Nothing is written before `begin`. So a dry run changes nothing, and neither does a run that
    needs none of the study's jobs.
    """

    def __init__(
        self,
        settings: StudySettings,
        folder: Path,
        shown_folder: Path,
        owner: str,
        planner: Planner,
        tell: Tell,
    ) -> None:
        """`shown_folder` is the folder as the user reaches it, and `owner` is as in
        `prepare_folder`. The `planner` adds the report's jobs, which are of a higher layer."""
        self.settings, self.folder, self.owner = settings, folder, owner
        self._planner, self._tell = planner, tell
        self._earlier = Earlier(folder, shown_folder, tell)
        self._lock: ExitStack | None = None  # held from `begin` to `end`
        self._make_plan()
        self.downloads = {download.name: download for download in self.study.downloads}

    def _make_plan(self) -> None:
        self.study = plan_study(self.settings, self.folder)
        self.plan = self._planner(self.study, self.settings, self.folder)
        self.jobs = {job.name: job for job in self.plan.jobs}
        # One job of each rule, to stand for what they all have in common.
        self.rules = {job.rule: job for job in self.plan.jobs}
        self._makers = {
            os.path.normpath(self.folder / path): job for path, job in self.plan.makers.items()
        }

    def plan_after_downloads(self) -> None:
        """Plans again with what the downloads brought, or without the parts that needed them."""
        if self.downloads:
            known, self.downloads = list(self.study.remarks), {}
            self._make_plan()
            for remark in self.study.remarks:
                if remark not in known:
                    self._tell(str(remark))

    def maker_of(self, path: str) -> Job | None:
        """The job that makes a file, whose path counts from the working folder."""
        return self._makers.get(os.path.normpath(path))

    def has_left_out(self, path: str) -> bool:
        """Whether this file is an optional output that is not there."""
        job = self.maker_of(path)
        is_optional = job and os.path.relpath(path, self.folder) in job.optional
        return bool(is_optional) and not os.path.exists(path)

    def has_its_files(self, job: Job, inputs: Iterable[str], outputs: Iterable[str]) -> bool:
        """Whether those of its rule hold all that it will read, and are all that it will write."""
        reads, writes = (
            {os.path.normpath(self.folder / x) for x in own}
            for own in (job.input_files, job.output_files)
        )
        return reads <= {*map(os.path.normpath, inputs)} and writes == {
            *map(os.path.normpath, outputs)
        }

    def arguments_of(self, job: Job) -> str:
        """For scripts/run_job.py, all but the log."""
        return shlex.join([str(self.folder), job.name])

    def introduce(self) -> None:
        place = "" if self.folder.parent == Path("results") else f" in {self.folder}"
        self._tell(f"Study {self.settings.name!r}{place}: {self.study.size}")
        for remark in self.study.remarks:
            if remark.kind is Kind.UNUSED:
                self._tell(str(remark))

    @property
    def _report(self) -> Path:
        return self._earlier.shown_folder / "report.html"

    def say_if_unchanged(self) -> None:
        if not self.plan.pending():
            self._tell(f"Nothing has changed. The report is {self._report}")

    def foretell(self, running: Iterable[Job]) -> None:
        """For a dry run: what `begin` would do, and Snakemake's list of jobs does not show."""
        stale = set(self.plan.jobs) - self.plan.current - set(running)
        files = [x for job in stale for x in job.output_files if (self.folder / x).exists()]
        if files:
            self._tell(
                f"Outdated files that this run would not make again: {len(files)}. They would "
                f"move to {self._earlier.shown_folder / EARLIER}."
            )

    def begin(self, running: Iterable[Job]) -> None:
        """Readies the folder for these jobs. A user's checkpoint can bring further ones later,
        which need nothing more: by then, every job has its record."""
        self.plan.current -= set(running)
        if self._lock is None:
            self._lock = ExitStack()
            self._lock.enter_context(sole_run(self.folder))
            prepare_folder(self.plan, self.owner, self._earlier)

    def end(self, has_succeeded: bool) -> None:
        if self._lock is None:
            return
        with self._lock:
            # A run for some targets alone has not replaced the other results.
            is_replaced = has_succeeded and self._earlier.holds_outdated and self._is_whole()
            self._earlier.finish(is_replaced)
        if has_succeeded and (self.folder / self._report.name).exists():
            self._tell(f"The report is {self._report}")

    def _is_whole(self) -> bool:
        return not Plan(self.folder, self.plan.jobs).pending()
