"""From a folder of results back to the results themselves, whichever release wrote it."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from predprey.analysis.question import Question
from predprey.analysis.result import Result
from predprey.analysis.result.result import RESULT_TYPES
from predprey.analysis.result.table import Row, defaults_of
from predprey.models.yaml_file import suggest
from predprey.studies.analysed import migration
from predprey.studies.analysed.gather import QUESTIONS, table_file
from predprey.studies.analysed.stages import STAGES
from predprey.studies.engine.tables import FORMAT_VERSION, read_csv

SUMMARY = "result.json"
MOST_NAMED = 5  # folders in one message


class NoResults(ValueError):
    """A folder holds no results of `compare`, `fit` or `trials`."""


@dataclass(frozen=True)
class Stored:
    """What a folder of results holds."""

    folder: Path
    results: Sequence[Result]
    summary: dict[str, Any]  # the content of result.json, in the words of the release that wrote it
    titles: dict[str, str]  # of the models
    _questions: Mapping[str, dict[str, Any]]  # by label, as the fields of their stages

    def result(self, label: str | None = None) -> Result:
        """The result with this label, or else the first."""
        by_label = {result.label: result for result in self.results}
        if label is not None and label not in by_label:
            raise ValueError(f"{self.folder} has no series {label!r}. {suggest(label, by_label)}")
        return self.results[0] if label is None else by_label[label]

    def question(self, result: Result) -> Question | None:
        """What a result answers. The first release did not store that."""
        fields = self._questions.get(result.label)
        return STAGES[result.KIND](**fields).question if fields else None


def _damaged(path: Path, why: object) -> ValueError:
    return ValueError(
        f"{path} is not as predprey wrote it ({why}). Restore it, or run the analysis again."
    )


def _read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
        version = content["format_version"]
    except FileNotFoundError:
        raise _damaged(path, "it is missing") from None
    except (ValueError, KeyError, TypeError) as error:
        raise _damaged(path, "it is cut short, or was edited") from error
    if version > FORMAT_VERSION:
        raise ValueError(f"A later predprey wrote {path}. Upgrade predprey.")
    return content


def _read_table(path: Path, row_type: type[Row]) -> pd.DataFrame:
    texts = [name for name, default in defaults_of(row_type).items() if isinstance(default, str)]
    try:
        return read_csv(path, ["series", *texts])
    except FileNotFoundError:
        raise _damaged(path, "it is missing") from None
    except (ValueError, KeyError) as error:
        raise _damaged(path, "it was saved in another form") from error


def _check_whole(
    path: Path, table: pd.DataFrame, row_type: type[Row], labels: Collection[str]
) -> None:
    """A spreadsheet may have dropped a column, or turned a label such as 007 into a number."""
    if lacking := [name for name in ("series", *defaults_of(row_type)) if name not in table]:
        raise _damaged(path, f"it lacks the column {lacking[0]}")
    if unknown := [label for label in table["series"].unique() if label not in labels]:
        raise _damaged(path, f"it has the series {unknown[0]!r}")


def _of_series(table: pd.DataFrame, label: str) -> pd.DataFrame:
    """Without the columns of parameters that only the other series have."""
    rows = table[table["series"] == label].drop(columns="series")
    return rows if len(rows) == len(table) else rows.dropna(axis="columns", how="all")


def _why_no_results(path: Path) -> str:
    if not path.exists():
        return f"There is no folder {path}. Give the one that --out named."
    nearby = [path.parent / SUMMARY, *sorted(path.glob(f"*/{SUMMARY}"))]
    folders = [str(summary.parent) for summary in nearby if summary.is_file()]
    advice = (
        f"Try {' or '.join(folders[:MOST_NAMED])}." if folders else "Give the one that --out named."
    )
    return f"{path} is no folder of results of predprey compare, fit or trials. {advice}"


def read_folder(folder: Path) -> Stored:
    """The results that `compare`, `fit`, `trials` or a study of those kinds left in a folder."""
    if not (folder / SUMMARY).is_file():
        raise NoResults(_why_no_results(folder))
    summary = _read_json(folder / SUMMARY)
    if not (verdicts := folder / table_file("verdicts")).is_file():
        raise _damaged(verdicts, "it is missing")
    is_current = "titles" in summary  # no earlier release wrote those
    index = _read_json(folder / QUESTIONS) if is_current else migration.index_of(folder)
    result_type, tables = RESULT_TYPES[index["kind"]], {}
    labels = [entry["series"] for entry in summary["series"]]
    for name in index["tables"]:
        row_type = result_type.row_types()[name]
        # The first release had fits.csv only among the other tables.
        path = folder / (table_file(name) if is_current else f"tables/{name}.csv")
        tables[name] = _read_table(path, row_type)
        if is_current:
            _check_whole(path, tables[name], row_type, labels)
    results = []
    for label in labels:
        of_series = {name: _of_series(table, label) for name, table in tables.items()}
        if not is_current:
            of_series = migration.with_todays_columns(of_series, result_type)
        try:
            results.append(result_type.of(label, **of_series))
        except (ValueError, AssertionError) as error:
            raise _damaged(folder / "tables", error) from error
    titles = summary["titles"] if is_current else migration.titles_in(folder, results)
    return Stored(folder, results, summary, titles, index["questions"])
