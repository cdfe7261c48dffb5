"""The keys of kind `data`, which are the flags of `predprey compare` too."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from predprey.analysis.options import Options, mechanisms_key
from predprey.models.keys import (
    Different,
    FileName,
    ListOf,
    ModelName,
    OptionalPair,
    Pair,
    key,
)
from predprey.models.mechanism import Mechanism, load_mechanisms
from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.studies.engine.file_settings import FileSettings
from predprey.studies.engine.renamed import SHARED_DELAY, SLOW_RESPONSE, with_response_time

Day = Annotated[str, Field(pattern=r"^(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$")]


def _for_all(value: object) -> object:
    return {"": value} if isinstance(value, str | int | float) and value != "" else value or {}


BySpecies = Annotated[dict[str, Annotated[str, BeforeValidator(str)]], BeforeValidator(_for_all)]


class SeriesSettings(FileSettings):
    species: ListOf[str] = key(
        [],
        "a list of columns' names or numbers",
        "The species' columns in the models' order, for other than two.",
        flag="COLUMN",
    )
    season: OptionalPair[Day] = key(
        [],
        'two days of the year, such as ["03-01", "10-31"]',
        'Two days, such as `["03-01", "10-31"]`. Each year\'s rows between them become a series.',
    )
    files: dict[str, str] = key(
        {},
        "a file's name for each series, with where its original is, such as {a.csv: our archive}",
        "With these, `data` is a folder, and each of them that it holds gives a series. Each name "
        "has a note on where to get the file.",
    )
    complete_rows: bool = key(
        False, "true or false", "Leaves out the counts of a row that lacks one of a species."
    )
    joint: bool = key(
        False, "true or false", "Fits all runs together, with shared parameters.", flag=""
    )
    removal: str = key(
        "",
        "a column's name or number",
        "The column with the share of every species that is taken out just after each count.",
        flag="COLUMN",
    )
    inputs: dict[str, str] = key(
        {},
        "a column for each input, such as {temp: T5}",
        "The column of each [measured driver](../docs/experiments.md#measured-drivers), by its "
        "name under the model file's `inputs`.",
        flag="NAME=COLUMN",
    )
    sampled: BySpecies = key(
        {},
        "a column, or one for each species, such as {prey: ml}",
        "The column with the [volume, area or "
        "effort](../docs/experiments.md#samples-of-varying-size) behind each count, for all "
        "species or as `prey=COLUMN`. A number with a decimal point holds for every row.",
        flag="[SPECIES=]COLUMN",
    )
    dilution: BySpecies = key(
        {},
        "a column, or one for each species, such as {prey: dilution}",
        "The column that says [how far each sample was "
        "diluted](../docs/experiments.md#samples-of-varying-size) to be counted, for all species "
        "or as `prey=COLUMN`.",
        flag="[SPECIES=]COLUMN",
    )
    added: dict[str, str] = key(
        {},
        "a column for each species, such as {predator: immigrants}",
        "The column with the abundance of a species that is "
        "[put in](../docs/experiments.md#additions) just after each count.",
        flag="SPECIES=COLUMN",
    )
    units: dict[str, Annotated[str, Field(pattern=r"^[^()\[\]]+$")]] = key(
        {},
        "a unit without brackets for the time or a species, such as {time: days, prey: per ml}",
        "The [units](../docs/manuscript.md#units) of the time and of each species, where the file "
        "does not name them. They label the results, and convert nothing.",
        flag="NAME=UNIT",
    )
    leading_zeros: Literal["auto", "absent", "counted"] = key(
        "auto",
        "auto, absent or counted",
        "Whether zeros before a species' first count mean that it was `absent`, or are zeros like "
        "any other (`counted`). `auto` [judges by the counts](../docs/experiments.md#controls-and-"
        "late-arrivals).",
        flag="RULE",
    )
    models: Different[ModelName] = key(
        ["holling2", "ratio_dependent"],
        "a list of different catalogue names or model files",
        "The models compared: catalogue names or files. One alone is fitted, with no contest.",
        flag="MODEL",
        min_length=1,
    )

    @field_validator("data")
    @classmethod
    def _folder_beside_config(cls, name: str, info: ValidationInfo) -> str:
        """The type of `data` only looks there for a file."""
        beside = (folder / name for folder in (info.context or {}).get("folders", ()) if name)
        return name if Path(name).exists() else next((str(x) for x in beside if x.is_dir()), name)


class Settings(Options, SeriesSettings):
    """It runs the analysis of [`predprey compare`](../docs/your-data.md)."""

    mechanisms: Different[FileName] = mechanisms_key()
    trials: str = key(
        "",
        "the path of a folder",
        "The results of `predprey trials`, whose interference is [set beside the "
        "series'](../docs/trials.md#trials-beside-a-time-series).",
        flag="DIR",
    )
    published: FileName = key(
        "",
        "the path of a CSV file",
        "[Verdicts to set beside ours](../docs/your-data.md#published-verdicts), in the form of "
        "`data/lake_geneva_verdicts.csv`. Its horizons replace `horizon: auto`.",
    )
    other_seasons: Different[Pair[Day]] = key(
        [],
        'a list of different pairs of days, such as [["04-01", "09-30"]]',
        "Other choices of `season`. Each is judged by X² and XL alone, to show how many winners "
        "change.",
    )

    @field_validator("resamples")
    @classmethod
    def _only_for_a_contest(cls, count: int, info: ValidationInfo) -> int:
        return count if len(info.data.get("models", ())) > 1 else 0

    def migrated(self) -> Self:
        """A range of tau is that of `slow_response` where nothing else has a tau."""
        if SLOW_RESPONSE not in self.mechanisms:
            return self
        owners: list[Model | Mechanism] = [*map(load_model, self.models), *self.tried_mechanisms]
        if any(SHARED_DELAY in owner.parameters for owner in owners):
            return self
        ranges = {"priors": self.priors, "bounds": self.bounds}
        return self.model_copy(update={key: with_response_time(x) for key, x in ranges.items()})

    @property
    def has_rivals(self) -> bool:
        return len(self.models) > 1

    @property
    def calibrates(self) -> bool:
        return self.has_rivals and self.simulations > 0

    @property
    def tried_mechanisms(self) -> list[Mechanism]:
        return load_mechanisms(self.mechanisms)

    @property
    def weighs_mechanisms(self) -> bool:
        """One model with one mechanism has it built in, and leaves nothing to weigh."""
        return len(self.tried_mechanisms) > (0 if self.has_rivals else 1)

    @property
    def has_priors(self) -> bool:
        return bool(self.priors) or any(load_model(source).priors for source in self.models)


def require_rivals(models: Sequence[object]) -> None:
    if len(models) < 2:
        raise ValueError("A comparison needs two or more models. For one alone, use `fit`.")
