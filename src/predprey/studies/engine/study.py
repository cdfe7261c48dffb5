"""A study as its kind plans it: a list of jobs, each a stage with its files."""

import importlib
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from predprey.models.model import Model
from predprey.reading.excerpt import Excerpt
from predprey.series.remarks import Remark
from predprey.studies.engine.download import OptionalDownload
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.stage import Stage

BATCHES = "batches"  # the folder of outputs that only serve as inputs


@dataclass(frozen=True, eq=False)
class Job:
    """Paths count from the study's folder. Jobs of one stage have the same `outputs`, and differ in
    the `wildcards` that fill their braces. Those hold only letters, digits, _ and -."""

    stage: Stage
    outputs: Sequence[str]
    inputs: Sequence[str] = ()
    wildcards: Mapping[str, str] = field(default_factory=dict)
    minutes: int = 5  # with the memory, what it asks of a cluster
    megabytes: int = 1000
    priority: float = 0
    is_local: bool = False  # too short to be worth a cluster's queue
    caption: str = ""  # of its first output, in Snakemake's own report
    part: str = ""  # the study within a study that it belongs to
    # Those of its outputs that it leaves out if they would be empty. No other job may read one.
    optional: Sequence[str] = ()

    @cached_property
    def output_files(self) -> list[str]:
        return [path.format_map(self.wildcards) for path in self.outputs]

    @cached_property
    def input_files(self) -> list[str]:
        return [path.format_map(self.wildcards) for path in self.inputs]

    @cached_property
    def name(self) -> str:
        return self.name_with(self.wildcards.values())

    @property
    def rule(self) -> str:
        return f"{self.part}_{self.stage.rule()}" if self.part else self.stage.rule()

    def name_with(self, wildcards: Iterable[str]) -> str:
        return f"{self.rule}/{'.'.join(wildcards)}".rstrip("/")

    def within(self, part: str) -> "Job":
        """The same job, in a subfolder and under a rule of its own."""
        outputs, inputs, optional = (
            [f"{part}/{path}" for path in paths]
            for paths in (self.outputs, self.inputs, self.optional)
        )
        return replace(self, outputs=outputs, inputs=inputs, optional=optional, part=part)


class SubStudy(NamedTuple):
    """A whole study within another. Its results go to a subfolder of this name."""

    name: str
    settings: StudySettings
    study: "Study"


@dataclass(frozen=True)
class Study:
    size: str  # the amount of work, in words
    jobs: Sequence[Job]  # each after those that it reads from
    models: Sequence[Model] = ()
    remarks: Sequence[Remark] = ()  # on the user's files
    series: Sequence[str] = ()  # the names under batches/ that get figures of their own
    results: Sequence[str] = ()  # the file of each one's whole `Result`, if the study analyses them
    blank_figures: Container[str] = ()  # those that would have nothing to show
    question: str = ""  # in the title of its page, if not the kind's
    as_read: Sequence[Excerpt] = ()  # of the user's files
    settings: StudySettings | None = None  # as it runs, where the models ruled some choices out
    parts: Sequence[SubStudy] = ()  # their jobs come first
    downloads: Sequence[OptionalDownload] = ()  # the plan assumes that they will succeed


def table_files(*names: str, folder: str = "tables") -> list[str]:
    return [f"{folder}/{name}.csv" for name in names]


def outputs_of(jobs: Iterable[Job]) -> list[str]:
    """The files that these jobs are sure to write."""
    return [path for job in jobs for path in job.output_files if path not in job.optional]


def plan_study(settings: StudySettings, folder: Path) -> Study:
    """Reads and checks the models and the data, and writes nothing."""
    return importlib.import_module(f"predprey.studies.{settings.kind}.study").plan(settings, folder)
