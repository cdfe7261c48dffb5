"""The keys of kind `trial_design`."""

from typing import Annotated

from pydantic import Field

from predprey.models.keys import (
    A_COUNT,
    Count,
    Different,
    Keys,
    ModelName,
    NotNegative,
    Number,
    Positive,
    key,
)
from predprey.studies.engine.settings import StudySettings


class Truth(Keys):
    model: ModelName
    parameters: dict[str, Number]


class TrialDesign(Keys):
    """Every number of prey meets every number of predators."""

    name: str
    offered: Annotated[Different[Annotated[Count, Field(le=10**6)]], Field(min_length=1)]
    predators: Annotated[Different[Positive], Field(min_length=2)]
    duration: Positive
    replicates: Count

    @property
    def trials(self) -> int:
        return len(self.offered) * len(self.predators) * self.replicates


class Settings(StudySettings):
    """It simulates [feeding trials](../docs/trials.md#how-often-trials-mislead) without
    replacement, and analyses each experiment as `predprey trials --quick` does."""

    truths: list[Truth] = key(
        [
            {"model": "holling2", "parameters": {"a": 0.2, "h": 0.2}},
            {"model": "hassell_varley2", "parameters": {"a": 0.28, "h": 0.2, "m": 0.5}},
        ],
        "a list of models with their parameters, such as [{model: holling1, parameters: {a: 0.2}}]",
        "Each true response: its `model`, and the `parameters` of that response.",
        min_length=1,
    )
    designs: list[TrialDesign] = key(
        [
            {
                "name": "small",
                "offered": [10, 30, 60, 120],
                "predators": [2, 5, 10],
                "duration": 1,
                "replicates": 2,
            }
        ],
        "a list of designs, each with name, offered, predators (two or more), duration and "
        "replicates",
        "Each has a `name`, lists of the prey `offered` and of the `predators`, a `duration`, and "
        "the `replicates` of each combination.",
        min_length=1,
    )
    rate_cv: NotNegative = key(
        0.3,
        "a number from 0 to 2",
        "The CV of the feeding rate between trials, which is lognormal.",
        le=2,
    )
    experiments: Count = key(40, A_COUNT, "For each truth and design.", le=100_000)
