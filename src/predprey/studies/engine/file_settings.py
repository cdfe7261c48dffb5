"""The keys that name a file of counts and say how to read it."""

from dataclasses import fields
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from predprey.models.keys import Different, FileName, NotNegative, key
from predprey.reading.choices import Choices
from predprey.reading.context import Chosen
from predprey.studies.engine.settings import StudySettings

_COLUMN = "a column's name or number"
NO_FILE = "This study needs a file. Name it in the config: `data: counts.csv`."


def one_or_more(value: Any) -> Any:
    """A column's name may hold a comma, so it is not split there."""
    if not isinstance(value, str | int):
        return value
    return [] if value == "" else [value]


Names = Annotated[list[str], BeforeValidator(one_or_more)]


class TableSettings(StudySettings):
    """They hold for any file, and are flags of [Reading files](../docs/files.md) too."""

    sheet: str = key("", "the name of a sheet", "The sheet of a workbook.", flag="SHEET")
    decimal: Literal["point", "comma", ""] = key(
        "", "point or comma", "The decimal mark: `point` or `comma`.", flag="MARK"
    )
    where: Names = key(
        [],
        'one or more conditions, such as [site=pond, "stage!=egg,pupa", "day<=30"]',
        "Keeps [the rows that meet all conditions](../docs/files.md#part-of-a-file), such as "
        "`site=pond`, `stage!=egg,pupa` or `day<=30`.",
        flag="CONDITION",
    )
    rename: dict[str, str] = key(
        {},
        "the right label for each wrong one, such as {preditor: predator}",
        "Reads a misspelt label as another.",
        flag="OLD=NEW",
    )
    as_is: Different[str] = key(
        [],
        "one or more of the topics that the reader asked about, or all",
        "Confirms that the file is as it looks, on [what the reader asked "
        "about](../docs/questions.md).",
        flag="TOPIC",
    )

    def chosen(self, kind: type[Chosen], **own: Any) -> Chosen:
        given: dict[str, Any] = {
            field.name: getattr(self, field.name, None) or None for field in fields(kind)
        }
        return kind(**given | own)


class FileSettings(TableSettings):
    """All but the first are the flags of [Reading files](../docs/files.md)."""

    data: FileName = key(
        "", "the path of a file", "The file of counts, from the config's folder or the current one."
    )
    time: str = key("", _COLUMN, "The column of times or dates.", flag="COLUMN")
    row_interval: NotNegative = key(
        0,
        "a number above 0",
        "For a file without times: the rows of a run are evenly spaced, this far apart.",
        flag="TIME",
    )
    prey: Different[str] = key(
        [],
        "one or more columns' names or numbers",
        "The prey's column, or its label in a long table. In a config of kind `data`, a list gives "
        "series for each.",
        flag="COLUMN",
    )
    predator: str = key(
        "", _COLUMN, "The predator's column, or its label in a long table.", flag="COLUMN"
    )
    group: Names = key(
        [],
        "one or more columns' names or numbers",
        "The column that tells runs apart. For several, repeat the flag, or list them in a config.",
        flag="COLUMN",
    )
    repeats: Literal["runs", "counts", ""] = key(
        "",
        "runs or counts",
        "With `runs`, a time that starts again begins a new run. With `counts`, rows that `group` "
        "does not part are counts of one population.",
        flag="MEANING",
    )
    value: str = key("", _COLUMN, "The column of counts in a long table.", flag="COLUMN")
    sum_over: Names = key(
        [],
        "one or more columns' names or numbers",
        "Adds up the rows that differ only in this column, such as the stages of one population.",
        flag="COLUMN",
    )
    logged: Annotated[Literal["e", "10", "2", "none", ""], BeforeValidator(str)] = key(
        "",
        "e, 10, 2 or none",
        "The base, if the counts are saved as logarithms: `e`, `10` or `2`. `none` says that they "
        "are not, whatever their names.",
        flag="BASE",
    )
    dates: Literal["day-first", "month-first", ""] = key(
        "",
        "day-first or month-first",
        "How 01/02/2024 reads: `day-first` or `month-first`.",
        flag="ORDER",
    )
    detection_limit: NotNegative | dict[str, NotNegative] = key(
        0,
        "a number of 0 or more, or one for each species, such as {prey: 1000, predator: 5}",
        "Values under it, zeros too, are only known to be so. It holds for all species, or for one "
        "as `prey=1000`. Without one, a zero is missing "
        "unless it is a [count](../docs/state-space.md#laws-of-error).",
        flag="[SPECIES=]X",
    )

    def choices(self, prey: str | None) -> Choices:
        return self.chosen(Choices, prey=prey)
