"""A stage: one step of a study, from files to files."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import pandas as pd

from predprey.inference import Mapper
from predprey.models.keys import Fields
from predprey.studies.engine.progress import one_by_one
from predprey.studies.engine.tables import write_csv


@dataclass(frozen=True)
class Work:
    """The files of one job, and a way to share its work between cores."""

    inputs: list[Path]
    outputs: list[Path]
    each: Mapper = one_by_one

    def input(self, name: str) -> Path:
        """The one input of this name, in whatever folder."""
        (path,) = (path for path in self.inputs if path.name == name)
        return path

    def write_tables(self, tables: Mapping[str, pd.DataFrame]) -> None:
        """Each output gets the table of its name, as CSV."""
        for path in self.outputs:
            write_csv(path, tables[path.stem])


class Stage(Fields):
    """A job is given the stage's fields and its input files, and nothing else. Those, and the code
    that the stage's module imports, identify its result. So what a stage uses is never stale."""

    # Whether results that the study no longer asks for are kept, in case it grows again.
    IS_WORTH_KEEPING: ClassVar[bool] = False

    @classmethod
    def rule(cls) -> str:
        return re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()

    def modules(self) -> tuple[str, ...]:
        """Where its code begins. A stage that imports a module by a computed name adds it here."""
        return (type(self).__module__,)

    def run(self, work: Work) -> None:
        raise NotImplementedError
