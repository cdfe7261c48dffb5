"""The parts that every study's report is made of."""

from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import pandas as pd
import yaml

from predprey.analysis.result import Result
from predprey.reading.excerpt import Excerpt
from predprey.report.page import Listing, Picture, Section, Table, versions
from predprey.report.reading import read_table
from predprey.series.remarks import Remark
from predprey.studies.analysed.batch import results_among
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.stage import Work

Config = TypeVar("Config", bound=StudySettings, covariant=True)
AnyResult = TypeVar("AnyResult", bound=Result)


@dataclass(frozen=True)
class StudyPage(Generic[Config]):
    config: Config
    work: Work
    titles: dict[str, str]
    written: dict[str, list[str]]  # each model's equations
    sources: dict[str, str]  # where each model is from
    captions: dict[str, str]
    remarks: list[Remark]
    as_read: list[Excerpt]

    def table(self, name: str) -> pd.DataFrame:
        return read_table(self.work.input(f"{name}.csv"))

    def results(self, kind: type[AnyResult]) -> list[AnyResult]:
        """The result of each series, or each set of trials, that the study analysed."""
        return [result for result in self._results if isinstance(result, kind)]

    @cached_property
    def _results(self) -> list[Result]:
        return results_among(self.work.inputs)

    def picture(self, name: str, prefix: str = "") -> Picture:
        return Picture(self.work.input(f"{prefix}{name}.svg"), self.captions[name])

    def equations(self) -> Listing:
        models = self.written.items()
        return Listing(
            "\n\n".join("\n  ".join([f"{x}: {self.titles[x]}", *lines]) for x, lines in models)
        )

    def reading(self, *further: str, said: Container[str] = ()) -> Section:
        """Without the remarks that the page has `said` already."""
        remarks = (text for text in map(str, self.remarks) if text not in said)
        tables = (Table(*excerpt) for excerpt in self.as_read)
        return Section("How the file was read", [*remarks, *further, *tables])

    def provenance(self) -> Section:
        text = (
            f"Seed {self.config.seed}. {versions()}. The numbers of every figure and table are "
            "in the folder tables, beside this file. The whole config:"
        )
        config = yaml.safe_dump(
            self.config.deciding(), sort_keys=False, default_flow_style=None, allow_unicode=True
        )
        return Section("Provenance", [text, Listing(config)], is_folded=True)
