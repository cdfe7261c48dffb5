"""The entries that the keys of kind `dynamics` list."""

from typing import Annotated

from pydantic import Field

from predprey.models.keys import (
    Count,
    Different,
    Keys,
    ListOf,
    ModelName,
    NotNegative,
    Number,
    Pair,
    Positive,
)


class Entry(Keys):
    model: ModelName
    title: Annotated[str, Field(max_length=60)] | None = None
    values: dict[str, Number] = Field(default={})


class TrajectoryEntry(Entry):
    duration: Positive | None = None


class PhasePlane(TrajectoryEntry):
    window: Pair[Positive] | None = None


class Line(Entry):
    x: str
    x_range: Pair[Number] | None = None


class SweepEntry(Line, TrajectoryEntry):
    pass


class Plane(Line):
    y: str
    y_range: Pair[Number] | None = None


class Portrait(Plane):
    control: Positive | None = None


class Isoclines(Entry):
    x: str
    levels: Different[Number] = Field(min_length=1, max_length=6)
    window: Pair[Positive] | None = None


class Rivals(Entry):
    rival: ModelName


class NoisyRuns(TrajectoryEntry):
    noise: Annotated[Positive, Field(le=1)] = 0.1
    replicates: Annotated[Count, Field(ge=2, le=100_000)] = 100


class FeedingTrial(Keys):
    a: Positive
    h: Positive
    interference: ListOf[NotNegative] = Field(min_length=1)
    prey: Different[Positive] = Field(min_length=2)
    predators: Different[Positive] = Field(min_length=2)
    intervals: Pair[Positive]
