"""Which of a study's jobs must run. Content alone decides that, never a file's time."""

from collections.abc import Sequence, Set
from functools import cached_property
from pathlib import Path

from predprey.kernels.imports import code_digest
from predprey.studies.engine.records import Record, stored_records
from predprey.studies.engine.study import BATCHES, Job, outputs_of


class Plan:
    def __init__(self, folder: Path, jobs: Sequence[Job]) -> None:
        self.folder, self.jobs = folder, jobs
        self.makers: dict[str, Job] = {}  # by output
        self.records: dict[Job, Record] = {}
        for job in jobs:
            self.records[job] = self._describe(job)
            if shared := [path for path in job.output_files if path in self.makers]:
                first = self.makers[shared[0]].name
                raise ValueError(f"The jobs {first} and {job.name} would both write {shared[0]}.")
            self.makers |= dict.fromkeys(job.output_files, job)
        self.results = [path for path in outputs_of(jobs) if f"/{BATCHES}/" not in f"/{path}"]

    def _describe(self, job: Job) -> Record:
        stage = type(job.stage)
        return Record(
            stage=f"{stage.__module__}:{stage.__name__}",
            settings=job.stage.model_dump(mode="json"),
            code=code_digest(*job.stage.modules()),
            inputs={path: self.records[self.makers[path]].identity for path in job.input_files},
            outputs=job.output_files,
            optional=list(job.optional),
            is_worth_keeping=stage.IS_WORTH_KEEPING,
            makers={path: self.makers[path].name for path in job.input_files},
        )

    @cached_property
    def stored(self) -> dict[str, Record]:
        return stored_records(self.folder)

    def is_described(self, job: Job) -> bool:
        """Whether the folder's record of this job is the one planned."""
        stored = self.stored.get(job.name)
        return stored is not None and stored.identity == self.records[job].identity

    @cached_property
    def current(self) -> set[Job]:
        described = filter(self.is_described, self.jobs)
        return {job for job in described if self.stored[job.name].is_intact(self.folder)}

    def pending(self) -> list[Job]:
        """The jobs that must run for all results, in an order that works. A batch that is gone is
        made again only if something needs it."""
        needed = {self.makers[path] for path in self.results}
        for job in reversed(self.jobs):
            if job in needed and job not in self.current:
                needed.update(self.makers[path] for path in job.input_files)
        return [job for job in self.jobs if job in needed and job not in self.current]

    def due(self, wanted: Set[Job], forced: Set[Job], among: Set[Job]) -> set[Job]:
        """The jobs that a workflow runs, if it needs the outputs of those `wanted`: all that are
        pending or `forced`, and all that follow them, as Snakemake has it. Followers count only if
        they are `among` the jobs that the workflow's targets lead to."""
        due = {*forced, *(wanted - self.current)}
        while True:
            count = len(due)
            for job in reversed(self.jobs):
                if job in due:
                    due |= {self.makers[path] for path in job.input_files} - self.current
            for job in self.jobs:
                if job in among and any(self.makers[path] in due for path in job.input_files):
                    due.add(job)
            if len(due) == count:
                return due
