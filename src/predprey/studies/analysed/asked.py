"""What a user's file and settings ask, and the jobs that answer it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from predprey.analysis.question import Question
from predprey.analysis.result.result import RESULT_TYPES
from predprey.models.model import Model
from predprey.reading.excerpt import Excerpt
from predprey.series.remarks import Remark
from predprey.studies.analysed.batch import batch_file
from predprey.studies.analysed.gather import NEVER_EMPTY, QUESTIONS, GatherResults, table_file
from predprey.studies.analysed.stages import STAGES
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.study import Job, Study, outputs_of

AnyQuestion = TypeVar("AnyQuestion", bound=Question, covariant=True)
_OF_EXPONENT = ("interference", "profile", "mechanisms")  # figures


@dataclass(frozen=True)
class Asked(Generic[AnyQuestion]):
    """A question for each series or set of trials. Python answers them at once, and the command
    and the workflow through the jobs of `study_of`."""

    kind: str
    questions: Sequence[AnyQuestion]
    models: Sequence[Model]  # as the report shows them
    remarks: Sequence[Remark]
    as_read: Sequence[Excerpt]


def study_of(asked: Asked[Any], size: str, minutes: Callable[[Any], int], megabytes: int) -> Study:
    """A job for each question, which asks a cluster for its `minutes`, and one that gathers
    them."""
    jobs = [
        Job(
            STAGES[asked.kind].asking(question),
            [batch_file("{series}")],
            wildcards={"series": folder_name(question.label)},
            minutes=minutes(question),
            megabytes=megabytes,
        )
        for question in asked.questions
    ]
    names = RESULT_TYPES[asked.kind].row_types()
    gather = Job(
        GatherResults(),
        [*map(table_file, names), QUESTIONS],
        outputs_of(jobs),
        is_local=True,
        optional=[table_file(name) for name in names if name not in NEVER_EMPTY],
    )
    has_exponent = any(question.bridge for question in asked.questions)
    return Study(
        size,
        [*jobs, gather],
        asked.models,
        asked.remarks,
        series=[job.wildcards["series"] for job in jobs],
        results=outputs_of(jobs),
        blank_figures=() if has_exponent else _OF_EXPONENT,
        as_read=asked.as_read,
    )
