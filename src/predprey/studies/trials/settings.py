"""The keys of kind `trials`, which are the flags of `predprey trials` too."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from predprey.analysis.trials.question import TrialOptions
from predprey.models.keys import Different, FileName, ModelName, key
from predprey.models.model_file import load_model
from predprey.reading.trials import TrialChoices
from predprey.studies.engine.file_settings import Names, TableSettings, one_or_more

_COLUMN = "a column's name or number"
OF_PREY = ("holling1", "holling2", "holling3")
OF_PREDATORS = ("ratio_dependent", "hassell_varley2", "deangelis_beddington", "crowley_martin")


class Settings(TrialOptions, TableSettings):
    """It runs the analysis of [`predprey trials`](../docs/trials.md) on each file."""

    data: Annotated[list[FileName], BeforeValidator(one_or_more)] = key(
        [],
        "one or more paths of files, or patterns such as trials/*.csv",
        "The files of trials, from the config's folder or the current one. A pattern such as "
        "`trials/*.csv` counts from the current one.",
    )
    offered: str = key("", _COLUMN, "The column of the prey offered.", flag="COLUMN")
    eaten: str = key(
        "", _COLUMN, "The column of the prey eaten, by all predators together.", flag="COLUMN"
    )
    left: str = key(
        "", _COLUMN, "The column of the prey left, in place of those eaten.", flag="COLUMN"
    )
    predators: str = key(
        "",
        "a column's name, or a number",
        "The column of the number of predators, or their number in every trial.",
        flag="COLUMN",
    )
    duration: str = key(
        "",
        "a column's name, or a number",
        "The column of the trials' durations, or the duration of all.",
        flag="COLUMN",
    )
    replaced: bool | list[str] = key(
        False,
        "true, false, or a list of files' names",
        "Eaten prey were replaced at once. A config may list the files in which they were.",
        flag="",
    )
    group: Names = key(
        [],
        "one or more columns' names or numbers",
        "The column of the treatments. Each is analysed alone, unless `by_run` or `joint` joins "
        "them.",
        flag="COLUMN",
    )
    joint: bool = key(False, "true or false", "Fits all treatments together.", flag="")
    controls: str = key(
        "",
        "a condition, such as treatment=control",
        "The trials that had no predator, where no column of predators says so. It is a condition "
        "as for `where`.",
        flag="CONDITION",
    )
    units: dict[
        Literal["time", "prey", "predator"], Annotated[str, Field(pattern=r"^[^()\[\]]+$")]
    ] = key(
        {},
        "a unit without brackets for time, prey or predator, such as {time: hours}",
        "The unit of `time`, and what the `prey` and the `predator` are counted in. They label the "
        "results, and convert nothing.",
        flag="NAME=UNIT",
    )
    models: Different[ModelName] = key(
        [],
        "a list of different catalogue names or model files",
        "The models whose responses are compared. Without any, those are Holling's types I, II and "
        "III, and four with interference where the number of predators varies.",
        flag="MODEL",
    )

    def choices(self, is_replaced: bool) -> TrialChoices:
        return self.chosen(TrialChoices, replaced=is_replaced)

    @property
    def calibrates(self) -> bool:
        return len(self.models) != 1 and self.simulations > 0

    @property
    def has_priors(self) -> bool:
        return bool(self.priors) or any(load_model(source).priors for source in self.models)
